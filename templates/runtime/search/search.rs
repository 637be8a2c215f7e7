//! Far look-ahead: which case is the first that leads to a whole parse?
//!
//! The search is a backtracking parser that builds nothing. At a test that the next few tokens leave
//! open, it says yes and notes the choice. When it fails, it goes back to the latest choice and says
//! no. So the first way that it finds is the first in the grammar's order.
//!
//! It skips only ways that are certain to fail: those that repeat one of the `calls`, `visits` or
//! `retreat`s of an earlier thread, and those between a pair of brackets that it has passed.

use super::alloc::vec::Vec;
use super::buffered::Buffered;
use super::calls::{Calls, Thread};
use super::guards::Guards;
use super::history::{Histories, History, Stretch};
use super::input::{Callers, Input, Tokens};
use super::run::Run;
use super::states::States;
use super::token::Lexeme;
use super::visits::Visits;

/// What is asked of a search.
pub(crate) struct Question<'q, 'a> {
    pub input: &'a Input<'a>,
    /// Where it begins.
    pub place: usize,
    /// A thread that returns past the last of them has succeeded.
    pub callers: Callers<'q>,
    pub tokens: &'q mut dyn Tokens,
    pub guards: &'q mut Guards<'a>,
    pub goal: Goal,
}

/// How far a way must lead.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Goal {
    /// To the end of the input.
    End,
    /// So far that no choice is left to go back to, and its answers are final.
    Certainty,
    /// The same, or else a few tokens past the end of the row in which it begins.
    Guess,
}

pub(crate) struct Finding {
    pub outcome: Outcome,
    /// How many tokens the answers lead past, and the most that a failed thread has taken.
    pub taken: usize,
    pub furthest: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Outcome {
    Found,
    Failed,
    PastBudget,
}

/// A way that is yet to be tried.
#[derive(Clone, Copy)]
pub(crate) struct Choice {
    pub thread: Thread,
    /// How many frames there were.
    pub frames: u32,
    /// The next end of a filed call. Without one, the thread stands at a case that it is to refuse.
    pub end: u32,
}

/// Its memory serves one question after another.
#[derive(Default)]
pub(crate) struct Search {
    pub choices: Vec<Choice>,
    pub calls: Calls,
    pub visits: Visits,
    pub histories: Histories,
    pub states: States,
    /// Where the parser's callers go on, as far as they have been read.
    pub callers: Vec<u32>,
    lexemes: Vec<Lexeme>,
    /// A step is a call, or an end of one that is noted or taken again.
    pub steps: usize,
}

impl Search {
    /// Appends the answers of the first way. If there is none, they lead as far as any way does.
    pub fn run(&mut self, question: Question<'_, '_>, answers: &mut Vec<bool>) -> Finding {
        self.choices.clear();
        self.calls.clear();
        self.visits.clear();
        self.histories.clear();
        self.callers.clear();

        let Question { input, place, callers, tokens, guards, goal } = question;
        let tokens = Buffered::new(tokens, core::mem::take(&mut self.lexemes));
        let mut run = Run::new(core::mem::take(self), input, tokens, callers, guards, goal);
        let (outcome, thread) = run.find(place);
        let furthest = run.furthest();
        *self = Self { lexemes: run.tokens.lexemes, ..run.search };

        self.histories.list(Stretch { from: History::default(), to: thread.history }, answers);
        Finding { outcome, taken: thread.distance as usize, furthest }
    }
}
