//! Holds ordered grammars and soft keywords against a backtracking parser.

mod backtrack;
mod ebnf;
mod inputs;
mod long;

use ellone::Recovery;
use ellone::unstable::{Grammar, Parser, SyntaxError, TokenKind, Tree, stages};

use self::backtrack::Failure;
use self::ebnf::{Ebnf, NAME};
use self::inputs::Inputs;
use crate::support;

/// Recovery is slow, so it gets one input in so many.
const RECOVERY_STEP: usize = 7;

#[derive(Debug, Default)]
struct Taken {
    proven: usize,
    warned: usize,
}

#[test]
#[ignore = "takes half a minute without optimisation"]
fn a_sentence_gets_the_first_tree_of_a_backtracking_parser() {
    survey((0..60).map(Ebnf::random));
}

#[test]
fn a_soft_keyword_loses_no_sentence() {
    survey((0..30).map(Ebnf::random_with_soft_keywords));
}

#[test]
fn a_soft_keyword_wins_wherever_it_leads_to_a_whole_parse() {
    let taken = survey_unordered((0..40).map(Ebnf::random_with_soft_keywords));
    assert!(taken.proven > 3, "{taken:?}");
}

#[test]
fn a_grammar_that_is_taken_with_a_warning_has_exactly_its_language() {
    let taken = survey_unordered((0..60).map(Ebnf::random));
    assert!(taken.warned > 0, "{taken:?}");
}

#[test]
fn both_back_ends_agree_under_each_recovery() {
    check_back_ends(0, 3);
}

#[test]
#[ignore = "takes minutes without optimisation"]
fn so_it_is_with_many_more_grammars() {
    survey((60..500).map(Ebnf::random));
    survey((30..250).map(Ebnf::random_with_soft_keywords));
    println!("{:?}", survey_unordered((60..1_000).map(Ebnf::random)));
    println!("{:?}", survey_unordered((40..500).map(Ebnf::random_with_soft_keywords)));
}

#[test]
#[ignore = "compiles many parsers"]
fn the_back_ends_agree_on_many_more() {
    check_back_ends(100, 10);
}

fn survey(grammars: impl Iterator<Item = Ebnf>) {
    for ebnf in grammars {
        check_grammar(&ebnf, &Inputs::new(&ebnf).short());
    }
}

fn check_grammar(ebnf: &Ebnf, inputs: &[String]) {
    let check_inputs = |parser: &Parser| {
        for input in inputs {
            // A case that can begin with a keyword is tried early, even if it then reads a name.
            if let Some(tree) = check_language(ebnf, parser, input)
                && !ebnf.features.soft_keywords
            {
                check_tree(ebnf, parser, input, &tree);
            }
        }
        for input in inputs.iter().step_by(RECOVERY_STEP) {
            check_recovery(ebnf, parser, input);
        }
    };
    support::grammar(&ebnf.text).interpret(check_inputs).unwrap();
}

/// Checks the grammars that are taken without `ordered;`, and counts them.
fn survey_unordered(grammars: impl Iterator<Item = Ebnf>) -> Taken {
    let mut taken = Taken::default();
    for ebnf in grammars.map(Ebnf::unordered) {
        // To refuse a grammar takes long, and `verdicts` checks that.
        let mut inputs = Inputs::new(&ebnf);
        if inputs.show_ambiguity() {
            continue;
        }
        let Ok(grammar) = Grammar::new(&ebnf.text) else { continue };
        let is_proven = !grammar.warnings.contains("acts as if ordered");
        // A far decision before a soft keyword goes by the order, whatever that makes of the keyword.
        let keywords_win = is_proven && !looks_far(&ebnf.text.replace("soft 'c' 'd';", ""));
        let check_inputs = |parser: &Parser| {
            for input in &inputs.short() {
                let Some(tree) = check_language(&ebnf, parser, input) else { continue };
                if is_proven || !ebnf.features.soft_keywords {
                    check_tree(&ebnf, parser, input, &tree);
                }
                if keywords_win {
                    check_keywords(&ebnf, input, &reading(parser, &tree));
                }
            }
        };
        grammar.interpret(check_inputs).unwrap();
        taken.proven += usize::from(is_proven);
        taken.warned += usize::from(!is_proven);
    }
    taken
}

/// A sentence gets a tree. Anything else gets an error where the backtracking parser comes furthest.
fn check_language<'a>(ebnf: &Ebnf, parser: &'a Parser, input: &'a str) -> Option<Tree<'a>> {
    let grammar = &ebnf.text;
    let (tree, errors) = parser.parse(input, Recovery::None);
    let found = errors.first().map(|error| failure(parser, error));
    assert_eq!(found, backtrack::parse(ebnf, input).err(), "{input:?} in\n{grammar}");
    if found.is_some() {
        return None;
    }

    let reading = reading(parser, &tree);
    let is_sentence = backtrack::parse(ebnf, &reading.to_uppercase()).is_ok();
    assert!(is_sentence, "{input:?} cannot be read as {reading:?} in\n{grammar}");
    Some(tree)
}

/// The tree is the first one of the tokens that it has.
fn check_tree(ebnf: &Ebnf, parser: &Parser, input: &str, tree: &Tree) {
    let reading = reading(parser, tree);
    let first_tree = backtrack::parse(ebnf, &reading.to_uppercase()).unwrap();
    let mut words = input.chars();
    // The letters between quotes are the tokens.
    let pieces = first_tree.split('"').enumerate().map(|(index, piece)| match index % 2 {
        0 => piece.to_owned(),
        _ => format!("\"{}\"", words.next().unwrap()),
    });
    assert_eq!(tree.to_string(), String::from_iter(pieces), "{input:?} in\n{}", ebnf.text);
}

/// Recovery ends with a whole tree, and finds errors only where there are some.
fn check_recovery(ebnf: &Ebnf, parser: &Parser, input: &str) {
    let is_sentence = backtrack::parse(ebnf, input).is_ok();
    for recovery in [Recovery::Repair, Recovery::Synch] {
        let outcome = support::interpret(parser, input, recovery);
        assert_eq!(outcome.errors.is_empty(), is_sentence, "{input:?} in\n{}", ebnf.text);
    }
}

/// Where a soft keyword is read as a name, no sentence goes on with the keyword.
fn check_keywords(ebnf: &Ebnf, input: &str, reading: &str) {
    for (position, (written, read)) in input.chars().zip(reading.chars()).enumerate() {
        if written != read {
            let as_keyword = format!("{}{written}", &reading[..position]).to_uppercase();
            let other_tree = backtrack::parse(ebnf, &(as_keyword + &input[position + 1..]));
            assert!(other_tree.is_err(), "{input:?} is read as {reading:?} in\n{}", ebnf.text);
        }
    }
}

/// Compiles grammars that look far ahead.
fn check_back_ends(first_seed: u64, count: usize) {
    let grammars = (first_seed..)
        .flat_map(|seed| [Ebnf::random(seed), Ebnf::random_with_soft_keywords(seed)])
        .filter(|ebnf| looks_far(&ebnf.text));
    let recoveries = [Recovery::Repair, Recovery::Synch, Recovery::None].into_iter().cycle();

    let mut cases = Vec::new();
    for (ebnf, recovery) in grammars.zip(recoveries).take(count) {
        let mut inputs = Inputs::new(&ebnf);
        let sentences = [inputs.long_sentence(), inputs.long_sentence()];
        let damaged = sentences.each_ref().map(|sentence| inputs.with_slip(sentence));
        let long = [sentences, damaged].concat();
        check_grammar(&ebnf, &long);
        cases.push(support::Case::new(&ebnf.text, recovery, [long, inputs.short()].concat()));
    }
    support::agree(&cases, &[]);
}

fn looks_far(grammar: &str) -> bool {
    stages(grammar).unwrap().contains("if it leads to a whole parse")
}

/// The input, with the letter of a name wherever the parser has taken a soft keyword for one.
fn reading(parser: &Parser, tree: &Tree) -> String {
    tree.tokens().filter_map(|token| letter(parser, token.kind())).collect()
}

fn failure(parser: &Parser, error: &SyntaxError) -> Failure {
    let expected = error.expected().iter().map(|&kind| letter(parser, kind)).collect();
    Failure { position: error.span().start, expected }
}

/// None for the end of the input.
fn letter(parser: &Parser, kind: TokenKind) -> Option<char> {
    match parser.declared_name(kind).as_str() {
        "the end of the input" => None,
        "Name" => Some(NAME),
        literal => Some(literal.trim_matches('`').parse().unwrap()),
    }
}
