//! Follows the ε-edges of threaded tokens, whose ways on have an order.
//!
//! In `/<.*?>/` the text `<a` leaves two threads: one that wants `>`, and after it one that takes any
//! character. Once a thread has matched, the later ones of its token end if they have been lazy. So
//! `<a><b>` is two tokens, though the longest match wins. These are the rules of ANTLR's lexer.

use super::nfa::{Nfa, NfaRole};
use super::questions::Answers;
use crate::grammar::Pattern;
use crate::hash::{HashMap, HashSet};

/// A DFA follows so many recursive calls. It hands deeper text over to a matcher with a stack.
const MAX_DEPTH_IN_DFA: usize = 1;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Thread {
    pub state: usize,
    /// The latest call that has yet to return, as an index of `Threads::frames`.
    frame: Option<usize>,
    /// It has passed a lazy repetition.
    is_lazy: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Frame {
    back: usize,
    caller: Option<usize>,
    /// How many of the calls under way are recursive.
    depth: usize,
}

/// A call is deeper than a DFA follows.
pub(super) struct TooDeep;

pub(super) struct Threads<'a> {
    nfa: &'a Nfa,
    patterns: &'a [Pattern],
    frames: Vec<Frame>,
    numbers: HashMap<Frame, usize>,
    /// How many states have been visited.
    pub visits: usize,
}

impl Thread {
    pub(super) fn new(state: usize) -> Self {
        Self { state, frame: None, is_lazy: false }
    }

    pub(super) fn at(self, state: usize) -> Self {
        Self { state, ..self }
    }
}

impl<'a> Threads<'a> {
    pub(super) fn new(nfa: &'a Nfa, patterns: &'a [Pattern]) -> Self {
        Self { nfa, patterns, frames: Vec::new(), numbers: HashMap::default(), visits: 0 }
    }

    /// The threads that these become before the next character, in their order: those that read,
    /// match or wait for the end of the input.
    pub(super) fn closure(
        &mut self,
        seeds: &[Thread],
        is_at_end: bool,
        answers: &mut Answers,
    ) -> Result<Vec<Thread>, TooDeep> {
        let mut closure = Vec::new();
        let mut seen = HashSet::default();
        let mut matched = None;
        let mut pending = Vec::from_iter(seeds.iter().rev().copied());
        while let Some(mut thread) = pending.pop() {
            self.visits += 1;
            let state = &self.nfa.states[thread.state];
            let token = self.patterns[self.nfa.pattern_of(thread.state)].token;
            thread.is_lazy |= state.role == NfaRole::Lazy;
            if (thread.is_lazy && matched == Some(token)) || !seen.insert(thread) {
                continue;
            }

            match state.role {
                role if !answers.let_pass(role) => {}
                NfaRole::AtEnd if !is_at_end => closure.push(thread),
                NfaRole::Call { back, is_recursive } => {
                    let frame = Some(self.push_frame(thread.frame, back, is_recursive)?);
                    pending.push(Thread { frame, ..thread.at(state.epsilons[0]) });
                }
                NfaRole::Return => {
                    if let Some(Frame { back, caller, .. }) =
                        thread.frame.map(|top| self.frames[top])
                    {
                        pending.push(Thread { frame: caller, ..thread.at(back) });
                    }
                }
                _ if state.accepts.is_some() => {
                    matched = Some(token);
                    closure.push(Thread::new(thread.state));
                }
                _ if !state.edges.is_empty() => closure.push(thread),
                _ => pending.extend(state.epsilons.iter().rev().map(|&to| thread.at(to))),
            }
        }
        Ok(closure)
    }

    fn push_frame(
        &mut self,
        caller: Option<usize>,
        back: usize,
        is_recursive: bool,
    ) -> Result<usize, TooDeep> {
        let depth = caller.map_or(0, |top| self.frames[top].depth) + usize::from(is_recursive);
        if depth > MAX_DEPTH_IN_DFA {
            return Err(TooDeep);
        }
        let frame = Frame { back, caller, depth };
        Ok(*self.numbers.entry(frame).or_insert_with(|| {
            self.frames.push(frame);
            self.frames.len() - 1
        }))
    }
}
