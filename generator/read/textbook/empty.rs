//! Finds the sign for the empty string. Where that is `e` or `#`, only its place in the rules tells
//! it from a token.
//!
//! ```text
//! L -> + T L | e       the only way for the list to end: the empty string
//! V -> a | e | i | o   a token
//! ```

use super::definitions::{Definition, all_alternatives, all_words};
use super::report::{Report, read_as_token};
use super::vocabulary::{Emptiness, emptiness, is_empty_string, is_letter};
use super::words::{Kind, Word};
use crate::hash::{HashMap, HashSet};

/// An optional part has at most so many alternatives beside the empty one.
const MAX_OPTIONS: usize = 2;

/// How much the place of a symbol is that of the empty string.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Evidence {
    None,
    Some,
    Strong,
}

pub(super) fn mark(definitions: &mut [Definition], report: &mut Report) {
    for word in definitions.iter_mut().flat_map(|definition| &mut definition.words) {
        if word.kind == Kind::Bare && is_empty_string(&word.text) {
            word.kind = Kind::Empty;
        }
    }
    for sign in signs(definitions, report) {
        if sign != "λ" {
            report.choose(&format!("`{sign}` as the empty string"));
        }
        for Definition { words, .. } in definitions.iter_mut() {
            for alternative in words.split_mut(|word| word.kind == Kind::Bar) {
                if let [only] = alternative
                    && only.text == sign
                    && emptiness(only).is_some()
                {
                    only.kind = Kind::Empty;
                }
            }
        }
    }
}

/// The spellings that stand for the empty string where they are a whole alternative.
fn signs(definitions: &[Definition], report: &mut Report) -> Vec<String> {
    let mut seen = HashSet::default();
    let mut candidates = Vec::new();
    for alternative in all_alternatives(definitions) {
        if let [only] = alternative
            && let Some(emptiness) = emptiness(only)
            && seen.insert(&only.text)
        {
            candidates.push((only, emptiness));
        }
    }
    let sure = candidates.iter().filter(|(_, emptiness)| *emptiness == Emptiness::Sure);
    let mut signs = Vec::from_iter(sure.map(|(word, _)| word.text.clone()));
    if !signs.is_empty() || all_words(definitions).any(|word| word.kind == Kind::Empty) {
        return signs;
    }

    for (word, mut emptiness) in candidates {
        let in_company =
            |words: &[Word]| words.len() > 1 && words.iter().any(|it| it.is(&word.text));
        if all_alternatives(definitions).any(in_company) {
            continue;
        }
        // The letters of the tokens may run up to it.
        if word.text == "e" && all_words(definitions).any(|other| other.is("d")) {
            emptiness = Emptiness::Unlikely;
        }
        let evidence = evidence(definitions, word);
        match (emptiness, evidence) {
            _ if report.explains_empty => signs.push(word.text.clone()),
            (Emptiness::Likely, Evidence::Some | Evidence::Strong)
            | (Emptiness::Possible, Evidence::Strong) => signs.push(word.text.clone()),
            (Emptiness::Possible, Evidence::Some) | (Emptiness::Unlikely, Evidence::Strong) => {
                doubt(word, report)
            }
            _ if word.text.eq_ignore_ascii_case("empty") => doubt(word, report),
            _ => {}
        }
    }
    signs
}

/// An author who keeps to the plain notation in all else is taken at their word.
fn doubt(word: &Word, report: &mut Report) {
    report.is_in_doubt |= !report.choices.is_empty();
    let otherwise = "if it is the empty string, write `ε`";
    report.diagnostics.push(read_as_token(&word.text, word.span, otherwise));
}

fn evidence(definitions: &[Definition], sign: &Word) -> Evidence {
    let mut rules: HashMap<usize, Vec<&[Word]>> = HashMap::default();
    for definition in definitions {
        rules.entry(definition.rule).or_default().extend(definition.alternatives());
    }
    let is_sign = |words: &&[Word]| matches!(words, [only] if only.is(&sign.text));
    let has_rule = |words: &&[Word]| words.iter().any(Word::is_rule);

    let mut greatest = Evidence::None;
    let mut count = 0;
    for (rule, mut others) in rules {
        if !others.iter().any(is_sign) {
            continue;
        }
        others.retain(|words| !is_sign(words));
        let is_only_way_out = !others.is_empty() && others.iter().all(has_rule);
        let is_tail = |words: &&[Word]| words.last().is_some_and(|it| it.kind == Kind::Rule(rule));
        // A sign among signs is an operator.
        let is_option = |words: &&[Word]| match words {
            [only] if !only.is_rule() => {
                is_letter(&only.text) && !(only.is_sign() && sign.is_sign())
            }
            _ => true,
        };
        let is_optional =
            rule > 0 && (1..=MAX_OPTIONS).contains(&others.len()) && others.iter().all(is_option);

        if is_only_way_out && others.iter().any(is_tail) {
            greatest = Evidence::Strong;
        } else if is_only_way_out || is_optional {
            count += 1;
            greatest = greatest.max(if count > 1 { Evidence::Strong } else { Evidence::Some });
        }
    }
    greatest
}
