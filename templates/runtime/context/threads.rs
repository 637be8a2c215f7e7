//! The guide's parse while it has several ways to go on.
//!
//! Their stacks are one graph. Threads that call the same row at the same token share the call, so
//! they are one thread until it returns.

use super::alloc::vec::Vec;
use super::choice::Candidate;
use super::clues;
use super::next::Next;
use super::program::{Instruction, Program, Read};

/// The stack under an entry point, and under the body of a guard. A thread that returns to it ends.
const NO_STACK: u32 = 0;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Thread {
    pub place: u32,
    /// The index of its top frame.
    pub stack: u32,
}

impl Thread {
    pub fn at_entry(program: Program<'_>, row: u16) -> Self {
        Self { place: program.entry(row) as u32, stack: NO_STACK }
    }
}

#[derive(Clone, Copy)]
struct Frame {
    /// As it will go on after the call.
    caller: Thread,
    /// The frame of the next caller that shares the call, or `NO_STACK`.
    beside: u32,
    /// The last round in which the call has returned.
    returned_in: usize,
}

/// A row that has been entered in this round, on some stack.
#[derive(Clone, Copy, PartialEq)]
struct Entered {
    row: u16,
    stack: u32,
}

pub(super) struct Graph<'a> {
    program: Program<'a>,
    /// The frame with index 1 comes first.
    frames: Vec<Frame>,
    /// Counts the tokens that have been tried.
    round: usize,
    pending: Vec<Thread>,
    calls: Vec<Entered>,
    /// Calls that end their case need no frame, so loops grow no stack.
    jumps: Vec<Entered>,
    /// Only its memory is kept.
    spare: Vec<Thread>,
    pub steps: usize,
}

impl<'a> Graph<'a> {
    pub fn new(program: Program<'a>) -> Self {
        Self {
            program,
            frames: Vec::new(),
            round: 0,
            pending: Vec::new(),
            calls: Vec::new(),
            jumps: Vec::new(),
            spare: Vec::new(),
            steps: 0,
        }
    }

    /// Whether one of the threads can take the token.
    pub fn takes(&mut self, threads: &[Thread], next: &Next<'_>) -> bool {
        let count = self.frames.len();
        let mut after = core::mem::take(&mut self.spare);
        after.clear();
        self.step(threads, next, &mut after);
        self.frames.truncate(count);
        self.spare = after;
        !self.spare.is_empty()
    }

    /// Adds to `after` all that the threads become by taking the token.
    pub fn step(&mut self, threads: &[Thread], next: &Next<'_>, after: &mut Vec<Thread>) {
        self.round += 1;
        self.calls.clear();
        self.jumps.clear();
        self.pending.extend_from_slice(threads);
        while let Some(thread) = self.pending.pop() {
            self.steps += 1;
            let Some(place) = self.program.next_read(thread.place as usize) else {
                self.return_to(thread.stack);
                continue;
            };
            let passed = Thread { place: place as u32 + 1, ..thread };
            match self.program.code[place].read() {
                Some(Read::Row(row)) => self.call(row, passed, next),
                Some(Read::Token(kind)) if kind != next.kind => {}
                _ => after.push(passed),
            }
        }
    }

    fn call(&mut self, row: u16, caller: Thread, next: &Next<'_>) {
        let Some(first) = self.program.code.get(self.program.cell(row, next.kind)) else { return };
        if first.returns() {
            return self.pending.push(caller);
        }
        if self.program.next_read(caller.place as usize).is_none() {
            return self.jump(Entered { row, stack: caller.stack }, next);
        }
        self.steps += self.calls.len() / 8;
        if let Some(shared) = self.calls.iter().find(|call| call.row == row) {
            return self.share(shared.stack, caller);
        }
        let call = Entered { row, stack: self.push(caller) };
        self.calls.push(call);
        self.enter(call, next);
    }

    fn jump(&mut self, jump: Entered, next: &Next<'_>) {
        self.steps += self.jumps.len() / 8;
        if !self.jumps.contains(&jump) {
            self.jumps.push(jump);
            self.enter(jump, next);
        }
    }

    /// Starts a thread for each case that may be taken, and for each guard that has to parse.
    fn enter(&mut self, Entered { row, stack }: Entered, next: &Next<'_>) {
        let mut candidate = Candidate::first(self.program, row, next.kind);
        while let Some(current) = candidate {
            let holds = clues::hold(current.case.tests, next);
            if holds != Some(false) {
                self.pending.push(Thread { place: current.body as u32, stack });
            }
            if holds == Some(true) {
                return;
            }
            // A guard cannot begin with itself, so this goes only as deep as guards nest.
            for row in clues::guard_bodies(current.case.tests) {
                self.jump(Entered { row, stack: NO_STACK }, next);
            }
            candidate = current.next(self.program, next.kind);
        }
    }

    /// Adds a caller to a call that was made in this round.
    fn share(&mut self, stack: u32, caller: Thread) {
        let mut known = stack;
        while let Some(frame) = self.frame(known) {
            self.steps += 1;
            if frame.caller == caller {
                return;
            }
            known = frame.beside;
        }
        let added = self.push(caller);
        let first = &mut self.frames[stack as usize - 1];
        let beside = core::mem::replace(&mut first.beside, added);
        if first.returned_in == self.round {
            self.pending.push(caller);
        }
        self.frames[added as usize - 1].beside = beside;
    }

    fn return_to(&mut self, mut stack: u32) {
        if self.frame(stack).is_none_or(|first| first.returned_in == self.round) {
            return;
        }
        self.frames[stack as usize - 1].returned_in = self.round;
        while let Some(frame) = self.frame(stack) {
            self.pending.push(frame.caller);
            stack = frame.beside;
        }
    }

    /// The stack on which a caller waits.
    pub fn push(&mut self, caller: Thread) -> u32 {
        self.frames.push(Frame { caller, beside: NO_STACK, returned_in: 0 });
        self.frames.len() as u32
    }

    #[inline]
    fn frame(&self, stack: u32) -> Option<Frame> {
        self.frames.get((stack as usize).wrapping_sub(1)).copied()
    }

    #[inline]
    pub fn only_caller(&self, stack: u32) -> Option<Thread> {
        let frame = self.frame(stack)?;
        if frame.beside == NO_STACK { Some(frame.caller) } else { None }
    }

    /// The thread after the next token or call that it waits for, by way of its first callers.
    pub fn pass_symbol(&mut self, mut thread: Thread) -> Option<Thread> {
        loop {
            self.steps += 1;
            match self.program.next_read(thread.place as usize) {
                Some(place) if matches!(self.program.code[place], Instruction::End) => return None,
                Some(place) => return Some(Thread { place: place as u32 + 1, ..thread }),
                None => thread = self.frame(thread.stack)?.caller,
            }
        }
    }
}
