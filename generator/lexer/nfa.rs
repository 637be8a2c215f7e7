//! Thompson's construction, with sets of characters on the edges.
//!
//! `ab*` becomes `1 -a-> 2`, `2 -ε-> 3`, `3 -b-> 4`, `4 -ε-> 3`, `3 -ε-> 5`, where 5 accepts. State
//! 0 has an ε-edge to the start of each pattern, in their order.
//!
//! A token that is lazy, recursive or sees the end is *threaded*: each of its states has one edge, or
//! ε-edges in the order in which a backtracking matcher would try them.

use std::borrow::Cow;

use regex_syntax::hir::{self, Capture, Class, Hir, HirKind, Repetition};

use super::alphabet::{CharSet, CharSets, merge};
use super::problem::{Limit, Problem};
use crate::grammar::{HookCall, Literal, Matcher, Pattern, Recursion};
use crate::hash::{HashMap, HashSet};

pub(super) const MAX_STATES: usize = 200_000;

#[derive(Debug)]
pub(crate) struct Nfa {
    pub states: Vec<NfaState>,
    /// For each pattern.
    pub is_threaded: Vec<bool>,
}

#[derive(Debug, Default)]
pub(crate) struct NfaState {
    pub edges: Vec<NfaEdge>,
    pub epsilons: Vec<usize>,
    /// The pattern that ends here.
    pub accepts: Option<usize>,
    pub role: NfaRole,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum NfaRole {
    #[default]
    Plain,
    /// It chooses between the ways on of a lazy repetition.
    Lazy,
    /// Its ε-edge can be taken only at the end of the input.
    AtEnd,
    /// Its ε-edge leads into a fragment, after which the match goes on at `back`.
    Call { back: usize, is_recursive: bool },
    /// The text of a pattern with `before` ends here. Its edge reads the character after that.
    Before,
    /// Its ε-edge can be taken only if the predicate holds.
    Ask(HookCall),
    /// The end of a fragment that is called.
    Return,
}

#[derive(Debug)]
pub(crate) struct NfaEdge {
    /// The number of one of the alphabet's sets.
    pub set: usize,
    pub to: usize,
}

impl Nfa {
    pub(super) const START: usize = 0;

    pub(super) fn new(patterns: &[Pattern], sets: &mut CharSets) -> Result<Self, Problem> {
        let needs_threads = |pattern: &&Pattern| {
            let matcher = &pattern.matcher;
            matcher.is_lazy() || matcher.is_recursive() || matcher.sees_the_end()
        };
        let tokens: HashSet<_> =
            patterns.iter().filter(needs_threads).map(|pattern| pattern.token).collect();
        let is_threaded = patterns.iter().map(|pattern| tokens.contains(&pattern.token)).collect();
        Self::build(patterns, is_threaded, sets)
    }

    pub(super) fn all_threaded(patterns: &[Pattern], sets: &mut CharSets) -> Result<Self, Problem> {
        Self::build(patterns, vec![true; patterns.len()], sets)
    }

    fn build(
        patterns: &[Pattern],
        is_threaded: Vec<bool>,
        sets: &mut CharSets,
    ) -> Result<Self, Problem> {
        let mut builder = Builder {
            states: vec![NfaState::default()],
            sets,
            classes: HashMap::default(),
            is_threaded: false,
            bodies: Vec::new(),
        };
        for (index, pattern) in patterns.iter().enumerate() {
            builder.is_threaded = is_threaded[index];
            let Some(end) = builder.pattern(Self::START, pattern) else {
                return Err(Problem::TooLarge {
                    limit: Limit::NfaStates,
                    span: Some(pattern.span),
                });
            };
            builder.states[end].accepts = Some(index);
        }
        Ok(Self { states: builder.states, is_threaded })
    }

    /// The first state of each pattern. Its other states come before the next pattern's first.
    pub(super) fn pattern_starts(&self) -> &[usize] {
        &self.states[Self::START].epsilons
    }

    pub(super) fn pattern_of(&self, state: usize) -> usize {
        self.pattern_starts().partition_point(|&start| start <= state) - 1
    }
}

/// Each method adds a piece after the state `from` and returns its end, or `None` past the limit.
/// No edge of a piece leads back to `from`, and none leaves its end.
struct Builder<'a> {
    states: Vec<NfaState>,
    sets: &'a mut CharSets,
    /// By address, so that `\w{100}` copies and hashes the ranges of `\w` once.
    classes: HashMap<*const Class, usize>,
    is_threaded: bool,
    /// The recursive fragments around the current piece, the innermost last.
    bodies: Vec<Body>,
}

struct Body {
    fragment: usize,
    entry: usize,
    /// The calls of it that are the last thing that it matches.
    tail_calls: Vec<*const Capture>,
}

/// The two ways on where a repetition may go on or end.
struct Fork {
    again: usize,
    done: usize,
}

impl Builder<'_> {
    fn pattern(&mut self, from: usize, pattern: &Pattern) -> Option<usize> {
        let start = self.branch(from)?;
        let end = match &pattern.matcher {
            Matcher::Literal(literal) => self.chain(start, literal_sets(literal))?,
            Matcher::Regex(hir) => self.regex(start, hir)?,
        };
        let Some(before) = pattern.look() else { return Some(end) };
        let look = self.state_after(end, NfaRole::Before)?;
        self.chain(look, std::iter::once(before.characters.clone()))
    }

    fn regex(&mut self, from: usize, hir: &Hir) -> Option<usize> {
        match hir.kind() {
            HirKind::Empty => self.branch(from),
            HirKind::Look(_) => {
                let look = self.state_after(from, NfaRole::AtEnd)?;
                self.branch(look)
            }
            HirKind::Literal(literal) => {
                let text = literal_text(literal);
                self.chain(from, text.chars().map(|character| vec![(character, character)]))
            }
            HirKind::Class(class) => {
                let number = || self.sets.number(class_set(class));
                let set = *self.classes.entry(class).or_insert_with(number);
                self.edge(from, set)
            }
            HirKind::Capture(group) => match Recursion::of_group(group.name.as_deref()) {
                None => match HookCall::of_group(group.name.as_deref()) {
                    Some(call) => {
                        let ask = self.state_after(from, NfaRole::Ask(call))?;
                        self.branch(ask)
                    }
                    None => self.regex(from, &group.sub),
                },
                Some(Recursion::Body(fragment)) => self.body(from, fragment, &group.sub),
                Some(Recursion::Call(fragment)) => self.call(from, fragment, group),
            },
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
                    let start = if self.is_threaded { self.branch(from)? } else { from };
                    ends.push(self.regex(start, choice)?);
                }
                self.join(&ends)
            }
            HirKind::Repetition(repetition) if self.is_threaded => self.repeat(from, repetition),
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

    /// A repetition in a threaded token.
    fn repeat(&mut self, from: usize, repetition: &Repetition) -> Option<usize> {
        let Repetition { min, max, greedy, ref sub } = *repetition;
        let mut end = self.copies(from, sub, min)?;
        let Some(max) = max else {
            let head = self.branch(end)?;
            let Fork { again, done } = self.fork(head, greedy)?;
            let tail = self.regex(again, sub)?;
            self.states[tail].epsilons.push(head);
            return Some(done);
        };

        let mut ends = Vec::new();
        for _ in min..max {
            let Fork { again, done } = self.fork(end, greedy)?;
            ends.push(done);
            end = self.regex(again, sub)?;
        }
        ends.push(end);
        self.join(&ends)
    }

    fn fork(&mut self, from: usize, is_greedy: bool) -> Option<Fork> {
        let choice =
            self.state_after(from, if is_greedy { NfaRole::Plain } else { NfaRole::Lazy })?;
        let first = self.branch(choice)?;
        let second = self.branch(choice)?;
        let (again, done) = if is_greedy { (first, second) } else { (second, first) };
        Some(Fork { again, done })
    }

    /// A fragment that contains itself is called even where it is first used.
    fn body(&mut self, from: usize, fragment: usize, hir: &Hir) -> Option<usize> {
        let back = self.add_state()?;
        let call = self.state_after(from, NfaRole::Call { back, is_recursive: false })?;
        let entry = self.branch(call)?;

        self.bodies.push(Body { fragment, entry, tail_calls: last_groups(hir) });
        let end = self.regex(entry, hir)?;
        self.bodies.pop();
        self.state_after(end, NfaRole::Return)?;
        Some(back)
    }

    fn call(&mut self, from: usize, fragment: usize, group: &Capture) -> Option<usize> {
        let body = self.bodies.iter().rfind(|body| body.fragment == fragment)?;
        let entry = body.entry;
        // A call at the end needs no stack: it is a loop, which a DFA can match.
        let is_loop = body.tail_calls.contains(&(group as *const Capture));

        let back = self.add_state()?;
        let role =
            if is_loop { NfaRole::Plain } else { NfaRole::Call { back, is_recursive: true } };
        let call = self.state_after(from, role)?;
        self.states[call].epsilons.push(entry);
        Some(back)
    }

    fn state_after(&mut self, from: usize, role: NfaRole) -> Option<usize> {
        let state = self.branch(from)?;
        self.states[state].role = role;
        Some(state)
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

/// The marks of recursion after which the expression matches nothing more.
fn last_groups(hir: &Hir) -> Vec<*const Capture> {
    match hir.kind() {
        HirKind::Capture(group) if Recursion::of_group(group.name.as_deref()).is_some() => {
            vec![group]
        }
        HirKind::Capture(group) => last_groups(&group.sub),
        HirKind::Concat(parts) => parts.last().map(last_groups).unwrap_or_default(),
        HirKind::Alternation(choices) => choices.iter().flat_map(last_groups).collect(),
        HirKind::Repetition(Repetition { max: Some(1), sub, .. }) => last_groups(sub),
        _ => Vec::new(),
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
