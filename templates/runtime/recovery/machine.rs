//! The parser that recovery drives.
//!
//! It runs the same program as the driver, but keeps every stack that it has had, so that it can go
//! back to any token and try something else. It only logs its steps, and builds nothing.

use super::TokenKind;
use super::alloc::vec::Vec;
use super::choice::{Candidate, choose};
use super::driver::Stack;
use super::input::{Input, Tokens};
use super::lookahead::Lookahead;
use super::plan::Plan;
use super::program::{Instruction, Program, Read};
use super::ways::Round;

/// Two stacks that are alike for this many frames, and have not met, are taken to differ.
const DEEPEST_COMPARISON: usize = 256;

/// Of a stack that the driver hands over, only this many frames become snapshots.
const MOST_LOADED: usize = 16_384;

/// A stack as it once was: its top, and the numbers of some other frames in `Frames`.
///
/// In a trial it may stand for several stacks: any frame can have others beside it.
#[derive(Clone, Copy, Default)]
pub(super) struct Snapshot {
    next: u32,
    /// Zero under the entry point.
    below: u32,
    /// The frames down to this one have only markers left. Trials go straight there.
    solid: u32,
    /// How many frames a trial would return to.
    depth: u32,
    /// The next of the frames that may stand in the place of this one, or zero.
    beside: u32,
}

impl Snapshot {
    fn above(frame: u32) -> Self {
        Self { below: frame, solid: frame, depth: frame, ..Self::default() }
    }

    pub fn place(self) -> usize {
        self.next as usize
    }

    pub fn at(self, place: usize) -> Self {
        Self { next: place as u32, ..self }
    }

    pub fn solid(self) -> u32 {
        self.solid
    }

    pub fn with_beside(self, beside: u32) -> Self {
        Self { beside, ..self }
    }
}

/// What stacks that are the same have in common. It is far cheaper to compare than they are.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Outline {
    depth: u32,
    first_read: Option<Read>,
}

/// The frames of all stacks, numbered from 1.
#[derive(Default)]
pub(super) struct Frames {
    /// The bottom of a deep stack, as the driver has left it.
    bottom: Vec<u32>,
    others: Vec<Snapshot>,
}

impl Frames {
    #[inline(always)]
    fn get(&self, number: u32) -> Snapshot {
        let index = number as usize - 1;
        match index.checked_sub(self.bottom.len()) {
            Some(index) => self.others[index],
            None => Snapshot::above(number - 1).at(self.bottom[index] as usize),
        }
    }

    /// Returns its number.
    #[inline(always)]
    pub fn push(&mut self, frame: Snapshot) -> u32 {
        self.others.push(frame);
        self.count() as u32
    }

    #[inline(always)]
    pub fn beside(&self, frame: Snapshot) -> Option<Snapshot> {
        (frame.beside != 0).then(|| self.get(frame.beside))
    }

    /// Puts `frame` beside one that a trial has made.
    pub fn add_beside(&mut self, number: u32, frame: Snapshot) {
        let index = number as usize - 1 - self.bottom.len();
        self.others[index].beside = self.push(frame.with_beside(self.others[index].beside));
    }

    pub fn count(&self) -> usize {
        self.bottom.len() + self.others.len()
    }

    /// Forgets the frames that trials have made since there were this many.
    pub fn truncate(&mut self, count: usize) {
        self.others.truncate(count - self.bottom.len());
    }
}

/// How `Machine::shift` goes about it.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Pass {
    Logged,
    Trial,
    /// A trial that knows the tokens up to this one, and keeps out of error productions.
    /// A test that looks further goes both ways.
    Probe(usize),
}

pub(super) struct Machine<'a> {
    pub program: Program<'a>,
    pub lookahead: Lookahead<'a>,
    pub frames: Frames,
    /// The places of the tokens and markers that have been passed.
    pub log: Vec<u32>,
    /// The furthest token that a test has seen.
    pub looked: usize,
    /// The instructions of all trials so far, and the tokens that tests have read.
    pub steps: usize,
    /// All other work, but for parsing each token once.
    pub overhead: usize,
    /// How many error productions it has passed.
    pub reports: usize,
    /// It has invented an error production, since a rule had nothing else.
    pub has_invented_report: bool,
    /// The rows that a probe has begun with its last token.
    pub entered: Vec<u16>,
    pub round: Round<'a>,
    /// The places of the calls that `invent` is inside.
    inventing: Vec<usize>,
}

impl<'a> Machine<'a> {
    pub fn new(input: &'a Input<'a>) -> Self {
        Self {
            program: input.language.program,
            lookahead: Lookahead::new(input, Plan::exact(input)),
            frames: Frames::default(),
            log: Vec::new(),
            looked: 0,
            steps: 0,
            overhead: 0,
            reports: 0,
            has_invented_report: false,
            entered: Vec::new(),
            round: Round::default(),
            inventing: Vec::new(),
        }
    }

    /// Forgets all its stacks and its log, and takes over the driver's stack.
    pub fn load(&mut self, stack: Stack) -> Snapshot {
        self.lookahead.forget();
        self.lookahead.plan.forget();
        self.log.clear();
        let mut bottom = stack.callers;
        let mut loaded = bottom.split_off(bottom.len().saturating_sub(MOST_LOADED));
        loaded.push(stack.next as u32);
        self.frames.others.clear();
        self.frames.bottom = bottom;

        let mut top = Snapshot::above(self.frames.count() as u32).at(loaded[0] as usize);
        for &place in &loaded[1..] {
            top = self.derive(top, place as usize);
        }
        top
    }

    /// The stack as the driver keeps it. No snapshot may be used afterwards.
    pub fn unload(&mut self, mut top: Snapshot) -> Stack {
        let next = top.place();
        let mut upper = Vec::new();
        while top.below as usize > self.frames.bottom.len() {
            top = self.below(top);
            upper.push(top.next);
        }
        let mut callers = core::mem::take(&mut self.frames.bottom);
        callers.truncate(top.below as usize);
        callers.extend(upper.iter().rev());
        Stack { next, callers }
    }

    /// A copy of a stack, as the driver keeps it.
    pub fn copy(&mut self, mut top: Snapshot) -> Stack {
        let next = top.place();
        let mut callers = Vec::new();
        while top.below > 0 {
            top = self.below(top);
            callers.push(top.next);
        }
        callers.reverse();
        self.overhead += callers.len();
        Stack { next, callers }
    }

    /// Recovery's budget holds for both kinds of work.
    pub fn work(&self) -> usize {
        self.steps.max(self.overhead)
    }

    /// What look-ahead remembers holds only while the tokens stay the same.
    pub fn forget_lookahead(&mut self) {
        self.lookahead.forget();
    }

    #[inline(always)]
    pub fn below(&self, top: Snapshot) -> Snapshot {
        self.frames.get(top.below)
    }

    #[inline(always)]
    pub fn solid_below(&self, top: Snapshot) -> Snapshot {
        self.frames.get(top.solid)
    }

    /// Takes the current token, and returns the stack after it.
    #[inline(always)]
    pub fn shift(
        &mut self,
        top: Snapshot,
        tokens: &mut impl Tokens,
        pass: Pass,
    ) -> Option<Snapshot> {
        match pass {
            Pass::Logged => self.take_token(top, tokens),
            Pass::Trial => self.try_token(top, tokens, usize::MAX),
            Pass::Probe(index) => self.try_token(top, tokens, index - tokens.position()),
        }
    }

    #[inline(always)]
    fn take_token(&mut self, mut top: Snapshot, tokens: &mut impl Tokens) -> Option<Snapshot> {
        let kind = tokens.peek(0).kind;
        loop {
            let place = top.next;
            let instruction = self.program.code[place as usize];
            top.next += 1;
            match instruction {
                Instruction::Begin => {
                    top = self.below(top);
                    continue;
                }
                Instruction::Call(row) | Instruction::Jump(row) => {
                    let body = self.choose(top, row, kind, tokens)?;
                    top = self.derive(top, body);
                    continue;
                }
                Instruction::Expect(expected) if expected != kind => return None,
                Instruction::End if kind != TokenKind::End => return None,
                // The end repeats.
                Instruction::End => top.next = place,
                Instruction::Report { .. } => self.reports += 1,
                _ => {}
            }
            self.log.push(place);
            if instruction.read().is_some() {
                return Some(top);
            }
        }
    }

    /// The place of the case that `row` takes on the current token, which has this kind.
    #[inline(always)]
    pub fn choose(
        &mut self,
        caller: Snapshot,
        row: u16,
        kind: TokenKind,
        tokens: &mut impl Tokens,
    ) -> Option<usize> {
        choose(self.program, row, kind, |candidate| self.holds(candidate, caller, tokens))
    }

    fn holds(
        &mut self,
        candidate: Candidate<'a>,
        caller: Snapshot,
        tokens: &mut impl Tokens,
    ) -> bool {
        self.answer(candidate, tokens, usize::MAX).unwrap_or_else(|| {
            let frames = &self.frames;
            let solid_below = |top: &Snapshot| (top.solid != 0).then(|| frames.get(top.solid));
            let mut callers =
                core::iter::successors(Some(caller), solid_below).map(Snapshot::place);
            self.lookahead.holds(candidate.case, tokens, &mut callers)
        })
    }

    /// Puts the case at `body` on top of `caller`.
    #[inline(always)]
    pub fn derive(&mut self, caller: Snapshot, body: usize) -> Snapshot {
        if self.program.code[caller.place()].returns() {
            return caller.at(body);
        }
        let below = self.frames.push(caller);
        let is_solid = self.program.next_read(caller.place()).is_some();
        let solid = if is_solid { below } else { caller.solid };
        let depth = caller.depth + u32::from(is_solid);
        Snapshot { next: body as u32, below, solid, depth, beside: 0 }
    }

    /// Logs the markers on top, up to the next token or call.
    pub fn settle(&mut self, mut top: Snapshot) -> Snapshot {
        loop {
            let instruction = self.program.code[top.place()];
            if instruction.returns() {
                top = self.below(top);
            } else if instruction.read().is_some() {
                return top;
            } else {
                self.log.push(top.next);
                top.next += 1;
            }
        }
    }

    /// Logs the shortest derivation of a token or a call, and hands over each token that it needs.
    pub fn invent(&mut self, mut place: usize, mut missing: impl FnMut(TokenKind)) {
        loop {
            let instruction = self.program.code[place];
            match instruction {
                Instruction::Begin => place = self.inventing.pop().unwrap_or(place),
                Instruction::Call(row) | Instruction::Jump(row) => {
                    self.inventing.push(place);
                    place = self.program.shortest(row);
                    continue;
                }
                Instruction::Ask => {}
                Instruction::Report { .. } => self.has_invented_report = true,
                _ => self.log.push(place as u32),
            }
            if let Some(kind) = self.program.token_at(place) {
                missing(kind);
            }
            if self.inventing.is_empty() {
                return;
            }
            place += 1;
        }
    }

    pub fn outline(&self, top: Snapshot) -> Outline {
        let place = self.program.next_read(top.place());
        let first_read = place.and_then(|place| self.program.code[place].read());
        Outline { depth: top.depth, first_read }
    }

    /// Whether the same input lies ahead of both.
    pub fn is_same(&mut self, mut one: Snapshot, mut other: Snapshot) -> bool {
        let mut pending = Vec::new();
        for _ in 0..DEEPEST_COMPARISON {
            self.overhead += 1;
            if one.depth != other.depth || !self.read_alike(one.place(), other.place()) {
                return false;
            }
            if one.beside != other.beside {
                let Some(pair) = self.frames.beside(one).zip(self.frames.beside(other)) else {
                    return false;
                };
                pending.push(pair);
            }
            (one, other) = if one.solid == other.solid {
                let Some(pair) = pending.pop() else { return true };
                pair
            } else {
                (self.solid_below(one), self.solid_below(other))
            };
        }
        false
    }

    /// Whether a snapshot stands for only one stack. Those with the first `count` frames all do.
    pub fn is_one_stack(&mut self, mut top: Snapshot, count: usize) -> bool {
        while top.beside == 0 && top.solid as usize > count {
            self.overhead += 1;
            top = self.solid_below(top);
        }
        top.beside == 0
    }

    /// Whether two cases ask for the same input from these places on.
    fn read_alike(&self, mut one: usize, mut other: usize) -> bool {
        let program = self.program;
        while one != other {
            let (one_read, other_read) = match (program.next_read(one), program.next_read(other)) {
                (Some(one), Some(other)) => (one, other),
                (one, other) => return one == other,
            };
            let instruction = program.code[one_read];
            if instruction.read() != program.code[other_read].read() {
                return false;
            }
            if let Instruction::End = instruction {
                break;
            }
            one = one_read + 1;
            other = other_read + 1;
        }
        true
    }
}
