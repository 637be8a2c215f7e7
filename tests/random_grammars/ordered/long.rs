//! Long input, in grammars whose brackets are not always true pairs. A shortcut that counts brackets
//! or gives up after some tokens would pass on short input.

use ellone::Recovery;
use ellone::unstable::Parser;

use super::ebnf::{Ebnf, Features};
use super::inputs::Inputs;
use super::{backtrack, check_recovery, failure, looks_far};
use crate::support;

const LETTERS: Features = Features {
    soft_keywords: false,
    brackets: false,
    any_token: false,
    split: false,
    whole: false,
};
const BRACKETS: Features = Features { brackets: true, ..LETTERS };
const FEATURES: [Features; 6] = [
    LETTERS,
    BRACKETS,
    Features { any_token: true, ..BRACKETS },
    Features { split: true, ..BRACKETS },
    Features { soft_keywords: true, ..BRACKETS },
    Features { soft_keywords: true, brackets: true, any_token: true, split: true, whole: true },
];

/// In tokens.
const LONG: usize = 200;

#[test]
fn long_input_gets_the_first_tree_or_the_first_error() {
    survey(0, 3);
}

#[test]
#[ignore = "takes minutes without optimisation"]
fn so_it_does_in_many_more_grammars() {
    survey(1_000, 60);
}

#[test]
fn the_back_ends_agree_on_it() {
    let mut cases = Vec::new();
    for features in &FEATURES[2..] {
        let (ebnf, inputs) = subjects(0, *features).next().unwrap();
        cases.push(support::Case::new(&ebnf.text, Recovery::Repair, inputs));
    }
    support::agree(&cases, &[]);
}

fn survey(first_seed: u64, count: usize) {
    for features in FEATURES {
        for (ebnf, inputs) in subjects(first_seed, features).take(count) {
            let check_all = |parser: &Parser| {
                inputs.iter().for_each(|input| check(&ebnf, parser, input));
                check_recovery(&ebnf, parser, &inputs[inputs.len() - 1]);
            };
            support::grammar(&ebnf.text).interpret(check_all).unwrap();
        }
    }
}

/// Grammars that look far ahead and have a long sentence, each with some sentences and damaged copies.
fn subjects(first_seed: u64, features: Features) -> impl Iterator<Item = (Ebnf, Vec<String>)> {
    (first_seed..).filter_map(move |seed| {
        let ebnf = Ebnf::draw(seed, features);
        let mut inputs = Inputs::new(&ebnf);
        let sentences = [(); 3].map(|()| inputs.long_sentence());
        let damaged = sentences.each_ref().map(|sentence| inputs.with_slip(sentence));
        let is_long = sentences.iter().any(|sentence| sentence.len() >= LONG);
        (is_long && looks_far(&ebnf.text)).then(|| (ebnf, [sentences, damaged].concat()))
    })
}

fn check(ebnf: &Ebnf, parser: &Parser, input: &str) {
    let Features { soft_keywords, split, whole, .. } = ebnf.features;
    let context = format!("{input:?} in\n{}", ebnf.text);
    let (tree, errors) = parser.parse(input, Recovery::None);
    match (backtrack::parse(ebnf, input), &errors[..]) {
        // A keyword, or a whole token, is tried before the order counts.
        (Ok(_), []) if soft_keywords || whole => {}
        (Ok(first_tree), []) => assert_eq!(tree.to_string(), first_tree, "{context}"),
        // The backtracking parser does not know which tokens begin with a part.
        (Err(first), [error]) if split => {
            assert_eq!(error.span().start, first.position, "{context}")
        }
        (Err(first), [error]) => assert_eq!(failure(parser, error), first, "{context}"),
        (expected, _) => panic!("{errors:?} instead of {expected:?} for {context}"),
    }
}
