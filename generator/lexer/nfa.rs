//! Thompson's construction, with sets of characters on the edges.
//!
//! `ab*` becomes `1 -a-> 2`, `2 -ε-> 3`, `3 -b-> 4`, `4 -ε-> 3`, `3 -ε-> 5`, where 5 accepts. State
//! 0 has an ε-edge to the start of each pattern, in their order.

use std::collections::HashMap;

use regex_syntax::hir::{Class, Hir, HirKind, Repetition};

use super::alphabet::{CharSet, Sets, merge};
use super::problem::{Limit, Problem};
use crate::grammar::{Literal, Matcher, Pattern};

pub(super) const MAX_STATES: usize = 200_000;

#[derive(Debug)]
pub(crate) struct Nfa {
    pub states: Vec<State>,
}

#[derive(Debug, Default)]
pub(crate) struct State {
    /// The number of one of the alphabet's sets, and the state that it leads to.
    pub edges: Vec<(usize, usize)>,
    pub epsilons: Vec<usize>,
    /// The pattern that ends here.
    pub accepts: Option<usize>,
}

impl Nfa {
    pub(super) fn new(patterns: &[Pattern], sets: &mut Sets) -> Result<Self, Problem> {
        let states = vec![State::default()];
        let mut builder = Builder { states, sets, classes: HashMap::new() };
        for (index, pattern) in patterns.iter().enumerate() {
            let end = builder.branch(0).and_then(|start| match &pattern.matcher {
                Matcher::Literal(literal) => builder.chain(start, literal_sets(literal)),
                Matcher::Regex(hir) => builder.regex(start, hir),
            });
            let span = pattern.span;
            let end = end.ok_or(Problem::TooLarge { limit: Limit::NfaStates, span: Some(span) })?;
            builder.states[end].accepts = Some(index);
        }
        Ok(Self { states: builder.states })
    }
}

/// Each method adds a piece after the state `from` and returns its end, or `None` past the limit.
/// No edge of a piece leads back to `from`, and none leaves its end.
struct Builder<'a> {
    states: Vec<State>,
    sets: &'a mut Sets,
    /// By address, so that `\w{100}` copies and hashes the ranges of `\w` once.
    classes: HashMap<*const Class, usize>,
}

impl Builder<'_> {
    fn regex(&mut self, from: usize, hir: &Hir) -> Option<usize> {
        match hir.kind() {
            HirKind::Empty | HirKind::Look(_) => self.branch(from),
            HirKind::Literal(literal) => {
                let text = String::from_utf8_lossy(&literal.0);
                self.chain(from, text.chars().map(|c| vec![(c, c)]))
            }
            HirKind::Class(class) => {
                let number = || self.sets.number(class_set(class));
                let set = *self.classes.entry(class).or_insert_with(number);
                self.edge(from, set)
            }
            HirKind::Capture(group) => self.regex(from, &group.sub),
            HirKind::Concat(parts) => parts.iter().try_fold(from, |at, part| self.regex(at, part)),
            HirKind::Alternation(choices) => {
                let ends = choices.iter().map(|choice| self.regex(from, choice));
                let ends = ends.collect::<Option<Vec<_>>>()?;
                self.join(&ends)
            }
            HirKind::Repetition(repetition) => self.repetition(from, repetition),
        }
    }

    fn repetition(&mut self, from: usize, repetition: &Repetition) -> Option<usize> {
        let Repetition { min, max, ref sub, .. } = *repetition;
        let copies = if max.is_none() { min.saturating_sub(1) } else { min };
        let mut ends = vec![(0..copies).try_fold(from, |at, _| self.regex(at, sub))?];
        if let Some(max) = max {
            for _ in min..max {
                ends.push(self.regex(ends[ends.len() - 1], sub)?);
            }
        } else {
            let head = self.branch(ends[0])?;
            let tail = self.regex(head, sub)?;
            self.states[tail].epsilons.push(head);
            ends[0] = if min == 0 { head } else { tail };
        }
        self.join(&ends)
    }

    fn chain(&mut self, from: usize, mut sets: impl Iterator<Item = CharSet>) -> Option<usize> {
        sets.try_fold(from, |at, set| {
            let set = self.sets.number(set);
            self.edge(at, set)
        })
    }

    fn edge(&mut self, from: usize, set: usize) -> Option<usize> {
        let to = self.join(&[])?;
        self.states[from].edges.push((set, to));
        Some(to)
    }

    fn branch(&mut self, from: usize) -> Option<usize> {
        self.join(&[from])
    }

    fn join(&mut self, ends: &[usize]) -> Option<usize> {
        let to = self.states.len();
        self.states.push(State::default());
        ends.iter().for_each(|&end| self.states[end].epsilons.push(to));
        (to < MAX_STATES).then_some(to)
    }
}

pub(super) fn class_set(class: &Class) -> CharSet {
    match class {
        Class::Unicode(class) => class.iter().map(|it| (it.start(), it.end())).collect(),
        Class::Bytes(class) => {
            class.iter().map(|it| (it.start().into(), it.end().into())).collect()
        }
    }
}

/// What each character of a literal matches.
pub(super) fn literal_sets(literal: &Literal) -> impl Iterator<Item = CharSet> {
    let as_set = |cases: Vec<char>| merge(cases.into_iter().map(|case| (case, case)).collect());
    literal.matched_characters().map(as_set)
}
