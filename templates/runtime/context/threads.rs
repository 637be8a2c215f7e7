//! The guide's parse while it has several ways to go on.
//!
//! Their stacks are one graph. Threads that call the same row at the same token share the call, so
//! they are one thread until it returns. Where the ways pile up, as in `e = x ("+" e)*`, calls at
//! different tokens have the same callers, or nearly. `merge` lets those share their frames too.

use super::alloc::collections::BTreeMap;
use super::alloc::vec::Vec;
use super::choice::Candidate;
use super::clues;
use super::next::Next;
use super::program::{Instruction, Program, Read};

/// The stack under an entry point, and under the body of a guard. A thread that returns to it ends.
const NO_STACK: u32 = 0;
/// A call looks at so many of its callers to spare a second frame for one. `merge` finds the others.
const CALLERS_COMPARED: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Thread {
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
    /// The last round in which the call has returned to it, and so to those beside it.
    returned_in: usize,
}

/// A row that has been entered in this round, on some stack.
#[derive(Clone, Copy)]
struct Entered {
    row: u16,
    stack: u32,
}

struct Jump {
    entered: Entered,
    /// The index of the jump before it on the same stack.
    earlier: Option<usize>,
}

pub(crate) struct Graph<'a> {
    program: Program<'a>,
    /// The frame with index 1 comes first.
    frames: Vec<Frame>,
    /// Those that `merge` has made, by their caller and the frame beside them.
    merged: BTreeMap<(Thread, u32), u32>,
    /// Counts the tokens that have been tried.
    round: usize,
    pending: Vec<Thread>,
    calls: Vec<Entered>,
    /// Calls that end their case need no frame, so loops grow no stack.
    jumps: Vec<Jump>,
    /// By stack, the index of its latest jump. It is stale unless that jump has the same stack.
    latest_jumps: Vec<usize>,
    /// Only its memory is kept.
    spare: Vec<Thread>,
    pub steps: usize,
}

impl<'a> Graph<'a> {
    pub fn new(program: Program<'a>) -> Self {
        Self {
            program,
            frames: Vec::new(),
            merged: BTreeMap::new(),
            round: 0,
            pending: Vec::new(),
            calls: Vec::new(),
            jumps: Vec::new(),
            latest_jumps: Vec::new(),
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

    fn jump(&mut self, entered: Entered, next: &Next<'_>) {
        let stack = entered.stack as usize;
        if self.latest_jumps.len() <= stack {
            self.latest_jumps.resize(2 * stack + 1, 0);
        }
        let latest = self.latest_jumps[stack];
        let is_fresh =
            self.jumps.get(latest).is_some_and(|jump| jump.entered.stack == entered.stack);
        let earlier = is_fresh.then_some(latest);

        let mut on_stack = core::iter::successors(earlier, |&index| self.jumps[index].earlier);
        if !on_stack.any(|index| self.jumps[index].entered.row == entered.row) {
            self.latest_jumps[stack] = self.jumps.len();
            self.jumps.push(Jump { entered, earlier });
            self.enter(entered, next);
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
        for _ in 0..CALLERS_COMPARED {
            let Some(frame) = self.frame(known) else { break };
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
        while let Some(frame) = self.frame(stack).filter(|frame| frame.returned_in != self.round) {
            self.frames[stack as usize - 1].returned_in = self.round;
            self.pending.push(frame.caller);
            stack = frame.beside;
        }
    }

    /// Replaces the frames of the last step, which has led to `threads`, with shared ones.
    #[cold]
    pub fn merge(&mut self, threads: &mut [Thread]) {
        let Some(first_new) = self.calls.first().map(|call| call.stack) else { return };
        let callers_of = |call: &Entered| {
            let frames =
                core::iter::successors(self.frame(call.stack), |frame| self.frame(frame.beside));
            (call.stack, frames.map(|frame| frame.caller).collect())
        };
        let mut waiting: Vec<(u32, Vec<Thread>)> = self.calls.iter().map(callers_of).collect();
        self.frames.truncate(first_new as usize - 1);

        // A call waits for those that it was made in. They form no circle, as no rule begins with itself.
        let mut replacements = BTreeMap::new();
        let replace = |thread: &Thread, replacements: &BTreeMap<u32, u32>| match thread.stack {
            old if old < first_new => Some(*thread),
            new => replacements.get(&new).map(|&stack| Thread { stack, ..*thread }),
        };
        while !waiting.is_empty() {
            waiting.retain(|(stack, callers)| {
                self.steps += callers.len();
                let callers = callers.iter().map(|caller| replace(caller, &replacements));
                let Some(callers) = callers.collect() else { return true };
                replacements.insert(*stack, self.shared_stack(callers));
                false
            });
        }
        for thread in threads {
            *thread = replace(thread, &replacements).unwrap_or(*thread);
        }
    }

    /// The older callers come last, so a call that only has newer ones besides needs frames only for those.
    fn shared_stack(&mut self, mut callers: Vec<Thread>) -> u32 {
        callers.sort_unstable_by_key(|caller| (caller.stack, caller.place));
        callers.dedup();
        let frames = &mut self.frames;
        let mut beside = NO_STACK;
        for caller in callers {
            beside = *self.merged.entry((caller, beside)).or_insert_with(|| {
                frames.push(Frame { caller, beside, returned_in: 0 });
                frames.len() as u32
            });
        }
        beside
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
