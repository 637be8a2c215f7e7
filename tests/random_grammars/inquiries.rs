//! Holds `expected_at`, `parse_prefix` and `is_incomplete` against the sentences of random grammars.

use std::collections::BTreeSet;

use ellone::Recovery;
use ellone::unstable::{Grammar, Parser};

use crate::bnf::{Bnf, TOKENS};
use crate::{ALL_INPUTS, strings};

#[test]
fn the_answers_are_those_of_the_language() {
    let counts = survey(0..24);
    assert!(counts.iter().all(|&count| count > 5), "{counts:?}");
}

#[test]
#[ignore = "takes a minute without optimisation"]
fn so_they_are_in_many_more_grammars() {
    survey(24..240);
}

/// How many plain grammars it has checked, and how many ordered ones, which may be ambiguous.
fn survey(seeds: std::ops::Range<u64>) -> [usize; 2] {
    let mut counts = [0; 2];
    for seed in seeds {
        let grammars = [("", Bnf::random(seed)), ("ordered;\n", Bnf::random_ebnf(seed))];
        for ((preface, bnf), count) in grammars.into_iter().zip(&mut counts) {
            if let Ok(grammar) = Grammar::new(&format!("{preface}{bnf}")) {
                grammar.interpret(|parser| check(&bnf, parser)).unwrap();
                *count += 1;
            }
        }
    }
    counts
}

fn check(bnf: &Bnf, parser: &Parser) {
    let (language, viable) = (bnf.whole_language(ALL_INPUTS), bnf.prefixes(ALL_INPUTS + 1));
    let is_sentence = |text: &str| language.contains_key(text);
    let recoveries = [Recovery::Repair, Recovery::Synch, Recovery::None].into_iter().cycle();
    for (input, recovery) in strings(ALL_INPUTS).iter().zip(recoveries) {
        let longest = (0..=input.len()).rfind(|&end| is_sentence(&input[..end]));
        assert_eq!(parser.prefix_end(input), longest, "{input:?} in\n{bnf}");
        if !is_sentence(input) {
            assert_eq!(parser.is_incomplete(input), viable.contains(input), "{input:?} in\n{bnf}");
        }

        // What comes after the offset makes no difference.
        for offset in [input.len() / 2, input.len()] {
            let before = &input[..offset];
            let (kinds, rules) = parser.expected_at(input, offset, recovery);
            if viable.contains(before) {
                let next = TOKENS.chars().filter(|it| viable.contains(&format!("{before}{it}")));
                let mut expected = BTreeSet::from_iter(next.map(|it| format!("`{it}`")));
                expected.extend(is_sentence(before).then(|| "the end of the input".to_owned()));
                let found = BTreeSet::from_iter(kinds.iter().map(|&kind| parser.name(kind)));
                assert_eq!(found, expected, "{input:?} at {offset} in\n{bnf}");
                assert_eq!(rules.last(), Some(&"S"), "{input:?} at {offset} in\n{bnf}");
            }
        }
    }
}
