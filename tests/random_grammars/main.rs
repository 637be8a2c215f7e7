//! Holds Ellone against exhaustive derivation and canonical LR(1), on seeded random grammars.

mod bnf;
mod inquiries;
mod lr1;
mod operands;
mod ordered;
mod ordered_operators;
mod precedence;
#[path = "../support/mod.rs"]
mod support;
mod verdicts;

use std::collections::{BTreeMap, BTreeSet};

use bnf::{Bnf, Language, TOKENS};
use ellone::Recovery;
use ellone::unstable::{Grammar, Parser};

/// Every input up to this length is parsed.
const ALL_INPUTS: usize = 4;
/// Every sentence up to this length is parsed, and a grammar with none that has two trees counts as unambiguous.
const SENTENCES: usize = 8;

#[derive(Debug, Default)]
struct Counts {
    ambiguous: usize,
    unambiguous: usize,
    ll1: usize,
    lr1: usize,
    accepted: usize,
}

#[test]
fn a_grammar_is_refused_or_parsed_exactly() {
    let counts = survey((0..100).map(Bnf::random));
    assert!(counts.ambiguous > 30 && counts.ll1 > 5, "{counts:?}");
}

#[test]
#[ignore = "takes minutes without optimisation"]
fn more_grammars_are_accepted_than_by_canonical_lr1() {
    let counts = survey((100..4_100).map(Bnf::random));
    let share = |count| 100.0 * count as f64 / counts.unambiguous as f64;
    println!(
        "{counts:?}: LL(1) {:.1}%, LR(1) {:.1}%, Ellone {:.1}%",
        share(counts.ll1),
        share(counts.lr1),
        share(counts.accepted)
    );
    assert!(counts.accepted >= counts.lr1);
}

#[test]
#[ignore = "takes a quarter of a minute without optimisation"]
fn a_grammar_with_options_and_loops_is_refused_or_parsed_exactly() {
    let counts = survey((0..60).map(Bnf::random_ebnf));
    assert!(counts.accepted > 10, "{counts:?}");
}

#[test]
#[ignore = "takes minutes without optimisation"]
fn so_are_a_thousand_of_them() {
    let counts = survey((60..1_060).map(Bnf::random_ebnf));
    println!("with options and loops: {counts:?}");
    assert!(counts.accepted >= counts.lr1);
}

#[test]
fn both_back_ends_agree_on_rewritten_grammars() {
    let grammars = (0..)
        .flat_map(|seed| [Bnf::random(seed), Bnf::random_ebnf(seed)])
        .filter(|it| !it.is_ll1() && Grammar::new(&it.to_string()).is_ok());
    let recoveries = [Recovery::Repair, Recovery::Synch, Recovery::None].into_iter().cycle();
    let case = |(bnf, recovery): (Bnf, _)| {
        let inputs =
            strings(ALL_INPUTS).into_iter().chain(bnf.language(SENTENCES).into_keys().take(300));
        support::Case::new(&bnf.to_string(), recovery, inputs)
    };
    support::agree(&Vec::from_iter(grammars.zip(recoveries).take(12).map(case)), &[]);
}

fn survey(grammars: impl Iterator<Item = Bnf>) -> Counts {
    let mut counts = Counts::default();
    for bnf in grammars {
        let language = bnf.language(SENTENCES);
        let is_ambiguous = language.values().any(|trees| trees.len() > 1);
        let (is_ll1, is_lr1) = (bnf.is_ll1(), !is_ambiguous && lr1::is_lr1(&bnf));
        counts.ambiguous += usize::from(is_ambiguous);
        counts.unambiguous += usize::from(!is_ambiguous);
        counts.ll1 += usize::from(is_ll1);
        counts.lr1 += usize::from(is_lr1);
        match Grammar::new(&bnf.to_string()) {
            Ok(grammar) => {
                assert!(!is_ambiguous, "an ambiguous grammar is accepted:\n{bnf}");
                grammar.interpret(|parser| check(&bnf, &language, parser)).unwrap();
                counts.accepted += 1;
            }
            Err(refusal) => {
                assert!(!is_ll1, "an LL(1) grammar is refused:\n{bnf}\n{refusal}");
                check_refusal(&bnf, &refusal);
            }
        }
    }
    counts
}

fn check(bnf: &Bnf, language: &Language, parser: &Parser) {
    let viable = bnf.prefixes(ALL_INPUTS + 1);
    for input in strings(ALL_INPUTS) {
        let errors = parser.parse(&input, Recovery::None).1;
        assert_eq!(errors.is_empty(), language.contains_key(&input), "{input:?} in\n{bnf}");
        // The error stands at the first token that no sentence has there, and expects exactly the others.
        if let [error] = &errors[..] {
            let prefix = (0..=input.len())
                .map(|end| &input[..end])
                .rfind(|it| viable.contains(*it))
                .unwrap();
            let mut expected = BTreeSet::from_iter(
                TOKENS
                    .chars()
                    .filter(|it| viable.contains(&format!("{prefix}{it}")))
                    .map(|it| format!("`{it}`")),
            );
            expected
                .extend(language.contains_key(prefix).then(|| "the end of the input".to_owned()));
            let found = BTreeSet::from_iter(error.expected().iter().map(|&kind| parser.name(kind)));
            assert_eq!(
                (error.span().start, found),
                (prefix.len(), expected),
                "{input:?} in\n{bnf}"
            );
        }
    }
    for (sentence, trees) in language.iter().step_by(1 + language.len() / 200) {
        let (tree, errors) = parser.parse(sentence, Recovery::None);
        assert_eq!(
            (tree.to_string(), errors),
            (
                trees[0].replace(" <", "").replace(|c: char| c == '>' || c.is_ascii_digit(), ""),
                Vec::new()
            ),
            "{sentence:?} in\n{bnf}"
        );
    }
    // Recovery ends, and gives a whole derivation of the tokens that it keeps or invents.
    for input in strings(ALL_INPUTS).iter().step_by(17) {
        for recovery in [Recovery::Repair, Recovery::Synch] {
            let outcome = support::interpret(parser, input, recovery);
            assert_eq!(
                outcome.errors.is_empty(),
                language.contains_key(input),
                "{input:?} in\n{bnf}"
            );
            assert!(
                bnf.has_groups() || bnf.is_derivation(&parser.parse(input, recovery).0, parser),
                "{input:?} in\n{bnf}{outcome:?}"
            );
        }
    }
}

/// A sentence that is said to have two trees has them.
fn check_refusal(bnf: &Bnf, refusal: &str) {
    let mut languages = BTreeMap::new();
    for claim in refusal
        .lines()
        .filter_map(|line| line.split_once("ambiguous: ")?.1.strip_suffix(" has two trees"))
    {
        let sentence = claim.replace("the empty input", "").replace(['`', ' '], "");
        if sentence.len() <= SENTENCES {
            let language = languages
                .entry(sentence.len())
                .or_insert_with(|| bnf.whole_language(sentence.len()));
            assert!(
                language.get(&sentence).is_some_and(|trees| trees.len() > 1),
                "{bnf}\n{refusal}"
            );
        }
    }
}

/// All strings of tokens up to a length.
fn strings(length: usize) -> Vec<String> {
    let longer = |strings: &Vec<String>| {
        Some(
            strings
                .iter()
                .flat_map(|it| TOKENS.chars().map(move |token| format!("{it}{token}")))
                .collect(),
        )
    };
    std::iter::successors(Some(vec![String::new()]), longer).take(length + 1).flatten().collect()
}
