//! Prepares the closer of an `until` pattern.
//!
//! A DFA does not know where a group matched. In `/\[(=*)\[/ until "]$1]"` it need not: one
//! character stands on each side of the group, so `$1` is the opener without its first and last.

use regex_syntax::hir::{Hir, HirKind};

use super::alphabet::{CharSet, merge};
use super::nfa::{class_set, literal_text};
use super::openers::inner_openers;
use super::problem::Problem;
use crate::grammar::{Before, Matcher, Pattern, Until};

#[derive(Debug)]
pub(crate) struct Closer {
    /// Its text, divided where `$1` stands.
    pub parts: Vec<String>,
    /// How to take `$1` from the opener: what to cut off its front, and then off its back.
    pub cuts: Option<[Cut; 2]>,
    pub is_nested: bool,
    /// The texts that begin an inner opener. With `$1` there are none: only the same opener nests.
    pub inner_openers: Vec<String>,
    /// It begins with a line end, which may be the one that ends the opener.
    pub begins_line: bool,
    /// A line end or the end of the input comes after its parts.
    pub ends_line: bool,
    pub before: Option<Before>,
}

/// What lies on one side of the group, from the outside in.
#[derive(Debug)]
pub(crate) struct Cut {
    /// So many characters of any kind,
    pub count: usize,
    /// and then all that follow from this set.
    pub run: CharSet,
}

impl Closer {
    pub(super) fn new(pattern: &Pattern, until: &Until) -> Result<Self, Problem> {
        if until.closer.text.is_empty() {
            return Err(Problem::EmptyCloser { span: until.closer.span });
        }
        let whole = until.closer.text.as_str();
        let line = whole
            .strip_suffix('\n')
            .filter(|line| line.is_empty() || is_in_line(line.chars().last()));
        let after_line_end = whole.strip_prefix('\n').and_then(|rest| rest.chars().next());
        let mut closer = Self {
            parts: line.unwrap_or(whole).split("$1").map(str::to_owned).collect(),
            cuts: None,
            is_nested: until.is_nested,
            inner_openers: Vec::new(),
            begins_line: is_in_line(after_line_end),
            ends_line: line.is_some(),
            before: pattern.before.clone(),
        };
        let span = pattern.span;
        if closer.parts.len() > 1 {
            closer.cuts = Some(cut_group(&pattern.matcher).ok_or(Problem::GroupNotCut { span })?);
        } else if closer.is_nested {
            closer.inner_openers =
                inner_openers(&pattern.matcher).ok_or(Problem::OpenerNotNestable { span })?;
        }
        Ok(closer)
    }
}

fn is_in_line(character: Option<char>) -> bool {
    character.is_some_and(|character| character != '\n' && character != '\r')
}

fn cut_group(opener: &Matcher) -> Option<[Cut; 2]> {
    let Matcher::Regex(hir) = opener else { return None };
    let parts = match hir.kind() {
        HirKind::Concat(parts) => &parts[..],
        _ => std::slice::from_ref(hir),
    };
    let index = parts.iter().position(|part| part.properties().explicit_captures_len() > 0)?;
    let group = &parts[index];
    if !is_whole_group(group) {
        return None;
    }

    let front = cut_side(parts[..index].iter(), group)?;
    let back = cut_side(parts[index + 1..].iter().rev(), group)?;
    Some([front, back])
}

/// The group may be optional: one that is absent counts as empty.
fn is_whole_group(hir: &Hir) -> bool {
    let inner = match hir.kind() {
        HirKind::Repetition(repetition) if repetition.max == Some(1) => &repetition.sub,
        _ => hir,
    };
    matches!(inner.kind(), HirKind::Capture(_))
}

/// `side` lists what stands beside the group, from the outside in.
fn cut_side<'a>(side: impl Iterator<Item = &'a Hir>, group: &Hir) -> Option<Cut> {
    let mut side = side.peekable();
    let mut count = 0;
    while let Some(fixed) = side.peek().and_then(|part| width(part)) {
        count += fixed;
        side.next();
    }

    // What varies in length can be cut off only if it ends where the group begins.
    let run = merge(side.flat_map(characters).collect());
    if overlap(&run, &characters(group)) { None } else { Some(Cut { count, run }) }
}

fn overlap(one: &CharSet, other: &CharSet) -> bool {
    one.iter().any(|(low, high)| other.iter().any(|(start, end)| low <= end && start <= high))
}

/// The number of characters in every match, if they all have the same.
fn width(hir: &Hir) -> Option<usize> {
    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => Some(0),
        HirKind::Literal(literal) => Some(literal_text(literal).chars().count()),
        HirKind::Class(_) => Some(1),
        HirKind::Capture(group) => width(&group.sub),
        HirKind::Concat(parts) => parts.iter().map(width).sum(),
        HirKind::Alternation(choices) => {
            let (first, others) = choices.split_first()?;
            let common = width(first);
            if others.iter().all(|other| width(other) == common) { common } else { None }
        }
        HirKind::Repetition(repetition) if repetition.max == Some(repetition.min) => {
            Some(width(&repetition.sub)? * repetition.min as usize)
        }
        HirKind::Repetition(_) => None,
    }
}

/// All the characters that a match can hold.
fn characters(hir: &Hir) -> CharSet {
    match hir.kind() {
        HirKind::Literal(literal) => {
            literal_text(literal).chars().map(|character| (character, character)).collect()
        }
        HirKind::Class(class) => class_set(class),
        kind => merge(kind.subs().iter().flat_map(characters).collect()),
    }
}
