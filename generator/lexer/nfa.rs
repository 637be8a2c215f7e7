//! Thompson's construction, with sets of characters on the edges.
//!
//! `ab*` becomes `1 -a-> 2`, `2 -ε-> 3`, `3 -b-> 4`, `4 -ε-> 3`, `3 -ε-> 5`, where 5 accepts. State
//! 0 has an ε-edge to the start of each pattern, in their order.

use std::borrow::Cow;
use std::collections::HashMap;

use regex_syntax::hir::{self, Class, Hir, HirKind, Repetition};

use super::alphabet::{CharSet, CharSets, merge};
use super::problem::{Limit, Problem};
use crate::grammar::{Literal, Matcher, Pattern};

pub(super) const MAX_STATES: usize = 200_000;

#[derive(Debug)]
pub(crate) struct Nfa {
    pub states: Vec<NfaState>,
}

#[derive(Debug, Default)]
pub(crate) struct NfaState {
    pub edges: Vec<NfaEdge>,
    pub epsilons: Vec<usize>,
    /// The pattern that ends here.
    pub accepts: Option<usize>,
}

#[derive(Debug)]
pub(crate) struct NfaEdge {
    /// The number of one of the alphabet's sets.
    pub set: usize,
    pub to: usize,
}

impl Nfa {
    const START: usize = 0;

    pub(super) fn new(patterns: &[Pattern], sets: &mut CharSets) -> Result<Self, Problem> {
        let states = vec![NfaState::default()];
        let mut builder = Builder { states, sets, classes: HashMap::new() };
        for (index, pattern) in patterns.iter().enumerate() {
            let Some(end) = builder.pattern(Self::START, pattern) else {
                return Err(Problem::TooLarge {
                    limit: Limit::NfaStates,
                    span: Some(pattern.span),
                });
            };
            builder.states[end].accepts = Some(index);
        }
        Ok(Self { states: builder.states })
    }

    /// The first state of each pattern. Its other states come before the next pattern's first.
    pub(super) fn pattern_starts(&self) -> &[usize] {
        &self.states[Self::START].epsilons
    }
}

/// Each method adds a piece after the state `from` and returns its end, or `None` past the limit.
/// No edge of a piece leads back to `from`, and none leaves its end.
struct Builder<'a> {
    states: Vec<NfaState>,
    sets: &'a mut CharSets,
    /// By address, so that `\w{100}` copies and hashes the ranges of `\w` once.
    classes: HashMap<*const Class, usize>,
}

impl Builder<'_> {
    fn pattern(&mut self, from: usize, pattern: &Pattern) -> Option<usize> {
        let start = self.branch(from)?;
        match &pattern.matcher {
            Matcher::Literal(literal) => self.chain(start, literal_sets(literal)),
            Matcher::Regex(hir) => self.regex(start, hir),
        }
    }

    fn regex(&mut self, from: usize, hir: &Hir) -> Option<usize> {
        match hir.kind() {
            HirKind::Empty | HirKind::Look(_) => self.branch(from),
            HirKind::Literal(literal) => {
                let text = literal_text(literal);
                self.chain(from, text.chars().map(|character| vec![(character, character)]))
            }
            HirKind::Class(class) => {
                let number = || self.sets.number(class_set(class));
                let set = *self.classes.entry(class).or_insert_with(number);
                self.edge(from, set)
            }
            HirKind::Capture(group) => self.regex(from, &group.sub),
            HirKind::Concat(parts) => {
                let mut end = from;
                for part in parts {
                    end = self.regex(end, part)?;
                }
                Some(end)
            }
            HirKind::Alternation(choices) => {
                let mut ends = Vec::new();
                for choice in choices {
                    ends.push(self.regex(from, choice)?);
                }
                self.join(&ends)
            }
            HirKind::Repetition(Repetition { min, max: Some(max), sub, .. }) => {
                self.between(from, sub, *min, *max)
            }
            HirKind::Repetition(Repetition { min, max: None, sub, .. }) => {
                self.at_least(from, sub, *min)
            }
        }
    }

    fn between(&mut self, from: usize, hir: &Hir, min: u32, max: u32) -> Option<usize> {
        let mut end = self.copies(from, hir, min)?;
        let mut ends = vec![end];
        for _ in min..max {
            end = self.regex(end, hir)?;
            ends.push(end);
        }
        self.join(&ends)
    }

    /// The last copy that is required is also the body of the loop.
    fn at_least(&mut self, from: usize, hir: &Hir, min: u32) -> Option<usize> {
        let before_loop = self.copies(from, hir, min.saturating_sub(1))?;
        let head = self.branch(before_loop)?;
        let tail = self.regex(head, hir)?;
        self.states[tail].epsilons.push(head);
        self.branch(if min == 0 { head } else { tail })
    }

    fn copies(&mut self, from: usize, hir: &Hir, count: u32) -> Option<usize> {
        let mut end = from;
        for _ in 0..count {
            end = self.regex(end, hir)?;
        }
        Some(end)
    }

    fn chain(&mut self, from: usize, sets: impl Iterator<Item = CharSet>) -> Option<usize> {
        let mut end = from;
        for set in sets {
            let number = self.sets.number(set);
            end = self.edge(end, number)?;
        }
        Some(end)
    }

    fn edge(&mut self, from: usize, set: usize) -> Option<usize> {
        let to = self.add_state()?;
        self.states[from].edges.push(NfaEdge { set, to });
        Some(to)
    }

    fn branch(&mut self, from: usize) -> Option<usize> {
        self.join(&[from])
    }

    fn join(&mut self, ends: &[usize]) -> Option<usize> {
        let to = self.add_state()?;
        for &end in ends {
            self.states[end].epsilons.push(to);
        }
        Some(to)
    }

    fn add_state(&mut self) -> Option<usize> {
        if self.states.len() == MAX_STATES {
            return None;
        }
        self.states.push(NfaState::default());
        Some(self.states.len() - 1)
    }
}

pub(super) fn class_set(class: &Class) -> CharSet {
    match class {
        Class::Unicode(class) => class.iter().map(|range| (range.start(), range.end())).collect(),
        Class::Bytes(class) => {
            class.iter().map(|range| (range.start().into(), range.end().into())).collect()
        }
    }
}

/// The text of a literal inside a regular expression. The checks have made sure that it is UTF-8.
pub(super) fn literal_text(literal: &hir::Literal) -> Cow<'_, str> {
    let hir::Literal(bytes) = literal;
    String::from_utf8_lossy(bytes)
}

/// What each character of a literal matches.
pub(super) fn literal_sets(literal: &Literal) -> impl Iterator<Item = CharSet> {
    let as_set = |cases: Vec<char>| merge(cases.into_iter().map(|case| (case, case)).collect());
    literal.matched_characters().map(as_set)
}
