//! Builds the finished children of the open node, for a hook that asks for them.
//!
//! The search builds nothing, but it knows where each call began and what has been answered since.
//! So the driver can parse that stretch again, from the innermost call that holds the whole node.

use core::cell::Cell;

use super::alloc::vec::{IntoIter, Vec};
use super::attempt::Engine;
use super::builder::{Builder, Sink};
use super::calls::Thread;
use super::choice::{Candidate, choose};
use super::driver::{Judge, Stack, drive};
use super::guards::Guards;
use super::history::Stretch;
use super::input::{Callers, Input, Tokens};
use super::lookahead::answer;
use super::program::Instruction;
use super::records::Records;
use super::run::Caller;
use super::token::Lexeme;
use super::tree::Tree;

/// A tree, and the index of the node in it that has those children.
pub(crate) fn open_node<'a>(caller: &mut Caller<'_, 'a>) -> (Tree<'a>, usize) {
    let mut index = caller.thread.frame as usize;
    let (mut records, mark) = loop {
        let Some(&frame) = caller.calls.frames.get(index) else { break (Records::default(), 0) };
        if let Some(found) = replay(caller, frame.callee, frame.caller) {
            break found;
        }
        caller.calls.frames[index].depends_on_callers = true;
        index = frame.caller.frame as usize;
    };
    // Which alternative the open node will have is not known yet. The second node is the root.
    records.push_node(mark, 0);
    let node = records.count() - 1;
    records.push_node(0, 0);

    let Input { source, language, .. } = *caller.input;
    (Tree::of_records(source, language, records, Engine::Table), node)
}

/// The records from the beginning of a call up to the hook, and where the open node begins in them.
/// None if it has begun before the call.
fn replay(caller: &mut Caller<'_, '_>, callee: u32, from: Thread) -> Option<(Records, usize)> {
    let language = caller.input.language;
    let program = &language.program;
    let start = program.starts[program.begun[callee as usize] as usize - 1] as usize;
    // A sealed stretch is a call to the search only.
    if language.stops[start] != callee {
        return None;
    }
    let mut answers = Vec::new();
    caller.histories.list(Stretch { from: from.history, to: caller.thread.history }, &mut answers);

    let phase = Cell::new(Phase::Building);
    let mut judge = Answers { answers: answers.into_iter(), guards: caller.guards, phase: &phase };
    let mut sink = Partial { builder: Builder::new(Records::default()), phase: &phase };
    let mut cursor = caller.input.cursor(from.distance as usize);
    let row = program.case_at(start)?.row;
    let next = choose(*program, row, cursor.current.kind, |candidate| {
        judge.holds(candidate, &mut cursor, &mut core::iter::empty())
    })?;
    let mut stack = Stack { next, callers: Vec::from([program.exit() as u32]) };
    while phase.get() == Phase::Building {
        drive(program, &mut judge, &mut cursor, &mut stack, &mut sink);
        let Instruction::Report { .. } = program.code[stack.next] else { break };
        stack.next += 1;
    }
    let Builder { output, marks } = sink.builder;
    let innermost = marks.into_iter().max().filter(|_| phase.get() == Phase::AtTheHook)?;
    Some((output, innermost as usize))
}

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    Building,
    AtTheHook,
    /// A marker needs what came before the call.
    Incomplete,
}

/// Gives the answers that the thread has given. The first test that has none is the hook.
struct Answers<'r, 'a> {
    answers: IntoIter<bool>,
    guards: &'r mut Guards<'a>,
    phase: &'r Cell<Phase>,
}

impl Judge for Answers<'_, '_> {
    fn holds(
        &mut self,
        candidate: Candidate<'_>,
        tokens: &mut impl Tokens,
        _: Callers<'_>,
    ) -> bool {
        let known = answer(candidate.case.tests, 0, tokens, self.guards);
        let holds = known.or_else(|| self.answers.next());
        if holds.is_none() && self.phase.get() == Phase::Building {
            self.phase.set(Phase::AtTheHook);
        }
        holds.unwrap_or(false)
    }
}

/// Builds the tree up to the hook.
struct Partial<'r> {
    builder: Builder,
    phase: &'r Cell<Phase>,
}

impl Partial<'_> {
    fn is_building(&self) -> bool {
        self.phase.get() == Phase::Building
    }
}

impl Sink for Partial<'_> {
    fn token(&mut self, lexeme: Lexeme) {
        if self.is_building() {
            self.builder.token(lexeme);
        }
    }

    fn open(&mut self, next: Lexeme) {
        if self.is_building() {
            self.builder.open(next);
        }
    }

    fn marker(&mut self, marker: Instruction) {
        use Instruction::{Forget, Merge, Repeat, Wrap};
        let Builder { output, marks } = &self.builder;
        let is_inside = match marker {
            Merge { count, .. } => usize::from(count) <= output.count(),
            Wrap { depth, .. } | Repeat { depth } | Forget { depth } => {
                usize::from(depth) < marks.len()
            }
            _ => !marks.is_empty(),
        };
        match self.phase.get() {
            Phase::Building if is_inside => self.builder.marker(marker),
            Phase::Building => self.phase.set(Phase::Incomplete),
            Phase::AtTheHook | Phase::Incomplete => {}
        }
    }

    fn stops_at(&self, _next: Lexeme) -> bool {
        !self.is_building()
    }
}
