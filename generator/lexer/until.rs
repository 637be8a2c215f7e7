//! Prepares the closer of an `until` pattern.
//!
//! A DFA does not know where a group matched. In `/\[(=*)\[/ until "]$1]"` it need not: one
//! character stands on each side of the group, so `$1` is the opener without its first and last.

use regex_syntax::hir::{Hir, HirKind};

use super::alphabet::{CharSet, merge};
use super::nfa::{class_set, literal_sets};
use super::problem::Problem;
use crate::grammar::{Matcher, Pattern, Until};

pub(super) const MAX_INNER_OPENERS: usize = 256;

#[derive(Debug)]
pub(crate) struct Closer {
    /// Its text, divided where `$1` stands.
    pub parts: Vec<String>,
    /// How to take `$1` from the opener: what to cut off its front, and then off its back.
    pub cuts: Option<[Cut; 2]>,
    pub is_nested: bool,
    /// The texts that begin an inner opener. With `$1` there are none: only the same opener nests.
    pub inner_openers: Vec<String>,
}

/// What lies on one side of the group: so many characters, and then all that follow from a set.
type Cut = (usize, CharSet);

impl Closer {
    pub(super) fn new(pattern: &Pattern, until: &Until) -> Result<Self, Problem> {
        let parts: Vec<String> = until.closer.text.split("$1").map(str::to_owned).collect();
        let (span, is_nested) = (pattern.span, until.is_nested);
        let (mut cuts, mut inner_openers) = (None, Vec::new());
        if until.closer.text.is_empty() {
            return Err(Problem::EmptyCloser { span: until.closer.span });
        } else if parts.len() > 1 {
            let found = match &pattern.matcher {
                Matcher::Regex(hir) => cut_group(hir),
                Matcher::Literal(_) => None,
            };
            cuts = Some(found.ok_or(Problem::GroupNotCut { span })?);
        } else if is_nested {
            let texts = match &pattern.matcher {
                Matcher::Literal(literal) => product(literal_sets(literal).map(|set| spell(&set))),
                Matcher::Regex(hir) => beginnings(hir),
            };
            inner_openers = texts.ok_or(Problem::OpenerNotNestable { span })?;
        }
        Ok(Self { parts, cuts, is_nested, inner_openers })
    }
}

fn has_group(hir: &Hir) -> bool {
    hir.properties().explicit_captures_len() > 0
}

fn cut_group(hir: &Hir) -> Option<[Cut; 2]> {
    let items = match hir.kind() {
        HirKind::Concat(items) => &items[..],
        _ => std::slice::from_ref(hir),
    };
    let index = items.iter().position(has_group)?;
    let group = &items[index];
    // An optional group that is absent counts as empty.
    let whole = match group.kind() {
        HirKind::Repetition(repetition) if repetition.max == Some(1) => &repetition.sub,
        _ => group,
    };
    matches!(whole.kind(), HirKind::Capture(_)).then_some(())?;
    let front = cut_side(items[..index].iter().collect(), group)?;
    Some([front, cut_side(items[index + 1..].iter().rev().collect(), group)?])
}

/// `side` lists what stands beside the group, from the outside in.
fn cut_side(side: Vec<&Hir>, group: &Hir) -> Option<Cut> {
    let fixed: Vec<usize> = side.iter().map_while(|item| width(item)).collect();
    let (rest, count) = (&side[fixed.len()..], fixed.iter().sum());
    let (run, inside) = (merge(rest.iter().flat_map(|item| chars(item)).collect()), chars(group));
    let overlaps = |a: &(char, char)| inside.iter().any(|b| a.0 <= b.1 && b.0 <= a.1);
    (!run.iter().any(overlaps)).then_some((count, run))
}

/// The number of characters in every match, if they all have the same.
fn width(hir: &Hir) -> Option<usize> {
    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => Some(0),
        HirKind::Literal(literal) => Some(String::from_utf8_lossy(&literal.0).chars().count()),
        HirKind::Class(_) => Some(1),
        HirKind::Capture(group) => width(&group.sub),
        HirKind::Concat(items) => items.iter().map(width).sum(),
        HirKind::Alternation(choices) => {
            choices.iter().map(width).reduce(|a, b| a.filter(|_| a == b)).flatten()
        }
        HirKind::Repetition(it) if it.max == Some(it.min) => {
            Some(width(&it.sub)? * it.min as usize)
        }
        HirKind::Repetition(_) => None,
    }
}

/// All the characters that a match can hold.
fn chars(hir: &Hir) -> CharSet {
    match hir.kind() {
        HirKind::Literal(it) => String::from_utf8_lossy(&it.0).chars().map(|c| (c, c)).collect(),
        HirKind::Class(class) => class_set(class),
        kind => merge(kind.subs().iter().flat_map(chars).collect()),
    }
}

/// A few texts that match, such that every match begins with one of them.
fn beginnings(hir: &Hir) -> Option<Vec<String>> {
    match hir.kind() {
        HirKind::Capture(group) => beginnings(&group.sub),
        HirKind::Concat(items) => {
            let last = items.iter().rposition(|it| it.properties().minimum_len() != Some(0))?;
            product(items[..last].iter().map(texts).chain([beginnings(&items[last])]))
        }
        HirKind::Alternation(choices) => union(choices.iter().map(beginnings)),
        HirKind::Repetition(it) => product((0..it.min).map(|_| texts(&it.sub))),
        _ => texts(hir),
    }
}

/// All the texts that match, if they are few.
fn texts(hir: &Hir) -> Option<Vec<String>> {
    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => Some(vec![String::new()]),
        HirKind::Literal(literal) => Some(vec![String::from_utf8_lossy(&literal.0).into_owned()]),
        HirKind::Class(class) => spell(&class_set(class)),
        HirKind::Capture(group) => texts(&group.sub),
        HirKind::Concat(items) => product(items.iter().map(texts)),
        HirKind::Alternation(choices) => union(choices.iter().map(texts)),
        HirKind::Repetition(it) => {
            let item = texts(&it.sub)?;
            union((it.min..=it.max?).map(|count| product((0..count).map(|_| Some(item.clone())))))
        }
    }
}

fn spell(set: &CharSet) -> Option<Vec<String>> {
    union(set.iter().flat_map(|&(low, high)| low..=high).map(|c| Some(vec![c.to_string()])))
}

fn union(mut choices: impl Iterator<Item = Option<Vec<String>>>) -> Option<Vec<String>> {
    choices.try_fold(Vec::new(), |mut all, texts| {
        all.extend(texts?);
        (all.len() <= MAX_INNER_OPENERS).then_some(all)
    })
}

fn product(mut items: impl Iterator<Item = Option<Vec<String>>>) -> Option<Vec<String>> {
    items.try_fold(vec![String::new()], |heads, tails| {
        let tails = tails?;
        union(heads.iter().map(|head| Some(tails.iter().map(|it| head.clone() + it).collect())))
    })
}
