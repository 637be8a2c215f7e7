//! Lists the texts that begin an inner opener of a `nested` token.
//!
//! The closer is sought as plain text, without the DFA. So for `/\(\*+/ until "*)" nested`, an inner
//! opener is sought as plain text too: every match begins with `(*`.

use regex_syntax::hir::{Hir, HirKind};

use super::alphabet::CharSet;
use super::nfa::{class_set, literal_sets, literal_text};
use crate::grammar::Matcher;

pub(super) const MAX_INNER_OPENERS: usize = 256;

/// Nothing stands for too many.
type Texts = Option<Vec<String>>;

pub(super) fn inner_openers(opener: &Matcher) -> Texts {
    match opener {
        Matcher::Literal(literal) => product(literal_sets(literal).map(|set| spell(&set))),
        Matcher::Regex(hir) => beginnings(hir),
    }
}

/// A few texts that match, such that every match begins with one of them.
fn beginnings(hir: &Hir) -> Texts {
    match hir.kind() {
        HirKind::Capture(group) => beginnings(&group.sub),
        HirKind::Concat(parts) => {
            // What can be empty at the end is no part of a shortest beginning.
            let last = parts.iter().rposition(|part| part.properties().minimum_len() != Some(0))?;
            product(parts[..last].iter().map(texts).chain([beginnings(&parts[last])]))
        }
        HirKind::Alternation(choices) => union(choices.iter().map(beginnings)),
        HirKind::Repetition(repetition) => power(&texts(&repetition.sub), repetition.min),
        _ => texts(hir),
    }
}

/// All the texts that match.
fn texts(hir: &Hir) -> Texts {
    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => Some(vec![String::new()]),
        HirKind::Literal(literal) => Some(vec![literal_text(literal).into_owned()]),
        HirKind::Class(class) => spell(&class_set(class)),
        HirKind::Capture(group) => texts(&group.sub),
        HirKind::Concat(parts) => product(parts.iter().map(texts)),
        HirKind::Alternation(choices) => union(choices.iter().map(texts)),
        HirKind::Repetition(repetition) => {
            let once = Some(texts(&repetition.sub)?);
            let counts = repetition.min..=repetition.max?;
            union(counts.map(|count| power(&once, count)))
        }
    }
}

fn spell(set: &CharSet) -> Texts {
    let characters = set.iter().flat_map(|&(low, high)| low..=high);
    union(characters.map(|character| Some(vec![character.to_string()])))
}

fn union(choices: impl Iterator<Item = Texts>) -> Texts {
    let mut all = Vec::new();
    for choice in choices {
        all.extend(choice?);
        if all.len() > MAX_INNER_OPENERS {
            return None;
        }
    }
    Some(all)
}

/// Each way to take one text of each part, and join them.
fn product(parts: impl Iterator<Item = Texts>) -> Texts {
    let mut heads = vec![String::new()];
    for tails in parts {
        let tails = tails?;
        if heads.len() * tails.len() > MAX_INNER_OPENERS {
            return None;
        }
        let mut joined = Vec::new();
        for head in &heads {
            joined.extend(tails.iter().map(|tail| format!("{head}{tail}")));
        }
        heads = joined;
    }
    Some(heads)
}

fn power(once: &Texts, count: u32) -> Texts {
    product((0..count).map(|_| once.clone()))
}
