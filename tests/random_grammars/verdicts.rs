//! Holds the three verdicts against canonical LR(1), and their examples against exhaustive derivation.

use ellone::unstable::Grammar;

use crate::bnf::{Bnf, Language};
use crate::lr1::is_lr1;

/// Every sentence up to this length is derived.
const SENTENCES: usize = 6;

#[derive(Debug, Default)]
struct Counts {
    lr1: usize,
    warned: usize,
    shown_ambiguous: usize,
}

#[test]
#[ignore = "takes half a minute without optimisation"]
fn small_grammars_get_their_verdict() {
    let counts = survey((0..150).map(Bnf::random));
    assert!(counts.lr1 > 20 && counts.shown_ambiguous > 20 && counts.warned > 0, "{counts:?}");
}

#[test]
#[ignore = "takes a minute without optimisation"]
fn so_do_grammars_of_up_to_eight_rules() {
    let counts = survey((0..100).map(Bnf::random_large));
    assert!(counts.lr1 > 10 && counts.shown_ambiguous > 10 && counts.warned > 0, "{counts:?}");
}

#[test]
#[ignore = "takes half a minute without optimisation"]
fn so_do_grammars_with_options_and_loops() {
    let counts = survey((0..100).map(Bnf::random_ebnf));
    assert!(counts.lr1 > 10 && counts.shown_ambiguous > 10, "{counts:?}");
}

#[test]
#[ignore = "takes minutes without optimisation"]
fn so_do_hundreds_more_of_each() {
    for random in [Bnf::random, Bnf::random_large, Bnf::random_ebnf] {
        println!("{:?}", survey((150..300).map(random)));
    }
}

fn survey(grammars: impl Iterator<Item = Bnf>) -> Counts {
    let mut counts = Counts::default();
    for bnf in grammars {
        let result = Grammar::new(&bnf.to_string()).map(|grammar| grammar.warnings);
        if is_lr1(&bnf) || (bnf.has_groups() && is_lr1(&bnf.with_left_lists())) {
            assert_eq!(result, Ok(String::new()), "an LR(1) grammar:\n{bnf}");
            counts.lr1 += 1;
            continue;
        }

        let language = bnf.language(SENTENCES);
        let ambiguous = language.iter().filter(|(_, trees)| trees.len() > 1);
        let shortest = ambiguous.map(|(sentence, _)| sentence.len()).min();
        let (Ok(messages) | Err(messages)) = &result;
        let examples = sentences(messages, "ambiguous: ", " has two trees");
        let has_cycle = messages.contains("without reading a token");

        check_derivations(&bnf, &language, &examples, 2);
        check_derivations(&bnf, &language, &sentences(messages, " leads to ", ": ("), 1);
        if !has_cycle {
            let shortest_example = examples.iter().map(String::len).min();
            let is_derived = |&length: &usize| length <= SENTENCES;
            assert_eq!(shortest_example.filter(is_derived), shortest, "{bnf}\n{messages}");
            assert_eq!(result.is_err(), !examples.is_empty(), "{bnf}\n{messages}");
        }
        counts.shown_ambiguous += usize::from(!examples.is_empty());
        counts.warned += usize::from(result.is_ok() && messages.contains("acts as if ordered"));
    }
    counts
}

/// Each sentence has at least this many trees.
fn check_derivations(bnf: &Bnf, language: &Language, sentences: &[String], least: usize) {
    // The language may have stopped short, at an ambiguity.
    let longest = language.keys().map(String::len).max().unwrap_or(0);
    for sentence in sentences.iter().filter(|sentence| sentence.len() <= longest) {
        let count = language.get(sentence).map_or(0, Vec::len);
        assert!(count >= least, "{sentence:?} has {count} trees in\n{bnf}");
    }
}

/// The sentences that stand between the two texts on a line.
fn sentences(messages: &str, before: &str, after: &str) -> Vec<String> {
    let mut sentences = Vec::new();
    for line in messages.lines() {
        if let Some((_, rest)) = line.split_once(before)
            && let Some((sentence, _)) = rest.split_once(after)
        {
            sentences.push(sentence.replace("the empty input", "").replace(['`', ' '], ""));
        }
    }
    sentences
}
