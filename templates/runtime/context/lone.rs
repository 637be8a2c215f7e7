//! The guide's parse while it has one way to go on. This is the driver, able to try a token.

use super::TokenKind;
use super::alloc::vec::Vec;
use super::choice::{Candidate, asks};
use super::clues;
use super::next::Next;
use super::pairs::Enclosure;
use super::program::{Instruction, Program};
use super::threads::{Graph, Thread};

pub(crate) enum Walk {
    Takes,
    Refuses,
    /// It cannot tell which case to take, or which caller to return to.
    Forks,
}

pub(crate) struct Lone<'a> {
    program: Program<'a>,
    /// Its place, and the stack in the graph that lies under `callers`.
    thread: Thread,
    callers: Vec<u32>,
    /// Where the last walk has ended, if that took its token, and the callers that it has added.
    tried: Option<Tried>,
    added: Vec<u32>,
    pub steps: usize,
}

#[derive(Clone, Copy)]
struct Tried {
    kind: TokenKind,
    at: usize,
    thread: Thread,
    /// How many of `Lone::callers` it has not returned to.
    kept: usize,
}

impl<'a> Lone<'a> {
    pub fn new(program: Program<'a>, thread: Thread) -> Self {
        Self { program, thread, callers: Vec::new(), tried: None, added: Vec::new(), steps: 0 }
    }

    /// Returns false, and stays as it is, if it cannot take the token by itself.
    #[inline(always)]
    pub fn take(&mut self, next: &Next<'_>, graph: &Graph<'_>) -> bool {
        if self.tried.is_none_or(|tried| tried.kind != next.kind || tried.at != next.gap.end) {
            self.walk(next, graph);
        }
        let Some(Tried { thread, kept, .. }) = self.tried.take() else { return false };
        self.thread = thread;
        self.callers.truncate(kept);
        for &caller in &self.added {
            self.callers.push(caller);
        }
        true
    }

    /// Tries the token, and changes nothing.
    #[inline(always)]
    pub fn walk(&mut self, next: &Next<'_>, graph: &Graph<'_>) -> Walk {
        let code = self.program.code;
        let kind = next.kind;
        let mut place = self.thread.place as usize;
        let mut stack = self.thread.stack;
        let mut kept = self.callers.len();
        self.tried = None;
        self.added.clear();
        loop {
            let instruction = code[place];
            place += 1;
            match instruction {
                Instruction::Expect(expected) if expected != kind => return Walk::Refuses,
                Instruction::End => return Walk::Refuses,
                Instruction::Expect(_) | Instruction::Shift => break,
                Instruction::Call(row) | Instruction::Jump(row) => {
                    let mut callee = self.program.cell(row, kind);
                    match asks(self.program, callee) {
                        None => return Walk::Refuses,
                        Some(false) => {}
                        Some(true) => match self.choose(row, next) {
                            Ok(body) => callee = body,
                            Err(walk) => return walk,
                        },
                    }
                    if !code[callee].returns() {
                        if !code[place].returns() {
                            self.added.push(place as u32);
                        }
                        place = callee;
                    }
                }
                Instruction::Begin => {
                    self.steps += 1;
                    if let Some(caller) = self.added.pop() {
                        place = caller as usize;
                    } else if kept > 0 {
                        kept -= 1;
                        place = self.callers[kept] as usize;
                    } else {
                        let Some(caller) = graph.only_caller(stack) else { return Walk::Forks };
                        place = caller.place as usize;
                        stack = caller.stack;
                    }
                }
                _ => {}
            }
        }
        let thread = Thread { place: place as u32, stack };
        self.tried = Some(Tried { kind, at: next.gap.end, thread, kept });
        Walk::Takes
    }

    /// The place of the case that a row takes, if what is known answers its tests.
    #[inline(never)]
    fn choose(&self, row: u16, next: &Next<'_>) -> Result<usize, Walk> {
        let mut candidate = Candidate::first(self.program, row, next.kind);
        while let Some(current) = candidate {
            match clues::hold(current.case.tests, next) {
                Some(true) => return Ok(current.body),
                Some(false) => candidate = current.next(self.program, next.kind),
                None => return Err(Walk::Forks),
            }
        }
        Err(Walk::Refuses)
    }

    /// Having just taken an opener, goes on to its closer. Returns false if it does not know the place.
    pub fn leap(&mut self, enclosure: &Enclosure<'_>) -> bool {
        let start = self.thread.place as usize;
        if !self.program.case_at(start).is_some_and(|case| case.has_whole_pairs) {
            return false;
        }
        let mut depth = 0;
        for (place, instruction) in (start as u32..).zip(&self.program.code[start..]) {
            match *instruction {
                Instruction::Expect(kind) if kind == enclosure.opener => depth += 1,
                Instruction::Expect(kind) if kind == enclosure.closer && depth > 0 => depth -= 1,
                Instruction::Expect(kind) if kind == enclosure.closer => {
                    self.thread.place = place;
                    return true;
                }
                Instruction::Begin => break,
                _ => {}
            }
        }
        false
    }

    /// Moves its callers into the graph, and returns itself as a thread there.
    pub fn join(&mut self, graph: &mut Graph<'_>) -> Thread {
        let mut stack = self.thread.stack;
        for place in self.callers.drain(..) {
            stack = graph.push(Thread { place, stack });
        }
        Thread { stack, ..self.thread }
    }

    /// The last walk was for a token that is not in the source.
    pub fn forget_walk(&mut self) {
        self.tried = None;
    }

    /// Goes on as the only thread of the graph.
    pub fn resume(&mut self, thread: Thread) {
        self.thread = thread;
        self.tried = None;
    }
}
