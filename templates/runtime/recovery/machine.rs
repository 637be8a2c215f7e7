//! The parser that recovery drives.
//!
//! It reads the same table as the driver, but keeps every stack that it has had, so that it can go
//! back to any token and try something else. It only logs its steps, and builds nothing.

use super::TokenKind;
use super::alloc::vec::Vec;
use super::choice::choose;
use super::driver::{Frame, Stack};
use super::input::{Input, Tokens};
use super::language::{Case, Instruction};
use super::lookahead::Lookahead;
use super::token::Lexeme;

/// Two stacks that are alike for this many frames, and have not met, are taken to differ.
const DEEPEST_COMPARISON: usize = 256;

/// A stack as it once was: its top frame, and where the others are in `Machine::frames`.
#[derive(Clone, Copy)]
pub(super) struct Snapshot<'a> {
    pub rest: &'a [Instruction],
    pub row: u16,
    below: u32,
    /// The nearest frame under it that is more than markers. Trials go straight there.
    solid: u32,
}

impl<'a> Snapshot<'a> {
    /// The frame under all others.
    pub const END: Self =
        Self { rest: &[Instruction::END], row: Frame::NO_ROW, below: 0, solid: 0 };

    pub fn reads(self) -> impl Iterator<Item = &'a Instruction> {
        self.rest.iter().filter(|instruction| instruction.reads())
    }

    pub fn with_rest(self, rest: &'a [Instruction]) -> Self {
        Self { rest, ..self }
    }

    pub fn is_end(self) -> bool {
        self.row == Frame::NO_ROW && self.rest == Self::END.rest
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
    input: &'a Input<'a>,
    lookahead: Lookahead<'a>,
    pub frames: Vec<Snapshot<'a>>,
    /// The instructions that have been carried out, but for calls.
    pub log: Vec<Instruction>,
    /// The furthest token that a test has seen.
    pub looked: usize,
    /// All of recovery's work so far, but for parsing each token once.
    pub steps: usize,
    /// How many error productions it has passed.
    pub reports: usize,
    /// The rows that a probe has begun with its last token.
    pub entered: Vec<u16>,
    /// The ways that a probe has yet to go.
    pub forks: Vec<Snapshot<'a>>,
}

impl<'a> Machine<'a> {
    pub fn new(input: &'a Input<'a>) -> Self {
        Self {
            input,
            lookahead: Lookahead::new(input),
            frames: Vec::new(),
            log: Vec::new(),
            looked: 0,
            steps: 0,
            reports: 0,
            entered: Vec::new(),
            forks: Vec::new(),
        }
    }

    /// Forgets all its stacks and its log, and takes over the driver's stack.
    pub fn load(&mut self, stack: &Stack<'a>) -> Snapshot<'a> {
        self.log.clear();
        self.frames.clear();
        let mut top = Snapshot::END;
        for frame in stack.callers.iter().chain([&stack.top]) {
            top = self.derive(top, frame.row, frame.rest);
        }
        top
    }

    /// The stack as the driver keeps it.
    pub fn store(&self, mut top: Snapshot<'a>, stack: &mut Stack<'a>) {
        stack.top = Frame { rest: top.rest, row: top.row };
        stack.callers.clear();
        while top.below != 0 {
            top = self.below(top);
            stack.callers.push(Frame { rest: top.rest, row: top.row });
        }
        stack.callers.reverse();
    }

    /// What look-ahead remembers holds only while the tokens stay the same.
    pub fn forget_lookahead(&mut self) {
        self.lookahead = Lookahead::new(self.input);
    }

    pub fn below(&self, top: Snapshot<'a>) -> Snapshot<'a> {
        self.frames[top.below as usize]
    }

    pub fn solid_below(&self, top: Snapshot<'a>) -> Snapshot<'a> {
        self.frames[top.solid as usize]
    }

    /// Takes the current token, and returns the stack after it.
    #[inline(always)]
    pub fn shift(
        &mut self,
        mut top: Snapshot<'a>,
        tokens: &mut impl Tokens,
        pass: Pass,
    ) -> Option<Snapshot<'a>> {
        let kind = tokens.peek(0).kind;
        let is_logged = pass == Pass::Logged;
        loop {
            self.steps += usize::from(!is_logged);
            let Some((&instruction, rest)) = top.rest.split_first() else {
                top = if is_logged { self.below(top) } else { self.solid_below(top) };
                continue;
            };
            top.rest = rest;
            match instruction {
                Instruction::Expect(expected) if expected != kind => return None,
                Instruction::Call(row) => {
                    let case = self.choose(top, row, kind, tokens, pass)?;
                    if pass == Pass::Probe(tokens.position()) {
                        if case.body.iter().any(|instruction| instruction.reports()) {
                            return None;
                        }
                        if case.on.contains(&kind) {
                            self.entered.push(row);
                        }
                    }
                    top = self.derive(top, row, case.body);
                    continue;
                }
                Instruction::Report { .. } => self.reports += 1,
                _ => {}
            }
            if is_logged {
                self.log.push(instruction);
            }
            if instruction.reads() {
                return Some(top);
            }
        }
    }

    /// The case that `row` takes on the current token, which has this kind.
    #[inline(always)]
    pub fn choose(
        &mut self,
        caller: Snapshot<'a>,
        row: u16,
        kind: TokenKind,
        tokens: &mut impl Tokens,
        pass: Pass,
    ) -> Option<&'a Case<'a>> {
        choose(self.input.language, row, kind, |case| {
            let work_before = self.lookahead.work();
            let mut watched = Watched { tokens, furthest: 0, reads: 0 };
            let holds = self.lookahead.holds(case.tests, &mut watched);
            let looked = watched.position() + watched.furthest;
            self.looked = self.looked.max(looked);
            self.steps += watched.reads + (self.lookahead.work() - work_before);

            if matches!(pass, Pass::Probe(known) if looked > known) {
                let fork = self.derive(caller, row, case.body);
                self.forks.push(fork);
                return false;
            }
            holds
        })
    }

    /// Puts the body of one of a row's cases on top of `caller`.
    #[inline(always)]
    pub fn derive(
        &mut self,
        caller: Snapshot<'a>,
        row: u16,
        body: &'a [Instruction],
    ) -> Snapshot<'a> {
        if caller.rest.is_empty() {
            return Snapshot { rest: body, row, ..caller };
        }
        let below = self.frames.len() as u32;
        self.frames.push(caller);
        let solid = if caller.reads().next().is_some() { below } else { caller.solid };
        Snapshot { rest: body, row, below, solid }
    }

    /// Logs the markers on top, up to the next token or call.
    pub fn settle(&mut self, mut top: Snapshot<'a>) -> Snapshot<'a> {
        loop {
            match top.rest {
                [] => top = self.below(top),
                [first, ..] if first.reads() => return top,
                [marker, rest @ ..] => {
                    self.log.push(*marker);
                    top.rest = rest;
                }
            }
        }
    }

    /// Logs the shortest derivation of a token or a call, and hands over each token that it needs.
    pub fn invent(&mut self, first: Instruction, mut missing: impl FnMut(TokenKind)) {
        let mut pending = Vec::new();
        let mut next = Some(first);
        while let Some(instruction) = next {
            match instruction {
                Instruction::Call(row) => {
                    let row = self.input.language.row(row);
                    let case = &row.cases[usize::from(row.shortest)];
                    for &part in case.body.iter().rev() {
                        pending.push(match (part, case.on.first()) {
                            (Instruction::Shift, Some(&kind)) => Instruction::Expect(kind),
                            _ => part,
                        });
                    }
                }
                Instruction::Report { .. } => {}
                Instruction::Expect(kind) => {
                    missing(kind);
                    self.log.push(instruction);
                }
                _ => self.log.push(instruction),
            }
            next = pending.pop();
        }
    }

    /// Whether the same input lies ahead of both.
    pub fn is_same(&mut self, mut one: Snapshot<'a>, mut other: Snapshot<'a>) -> bool {
        for _ in 0..DEEPEST_COMPARISON {
            self.steps += 1;
            if !one.reads().eq(other.reads()) {
                return false;
            }
            if one.solid == other.solid {
                return true;
            }
            one = self.solid_below(one);
            other = self.solid_below(other);
        }
        false
    }
}

/// Notes how far a test looks, and how often.
struct Watched<'t, T> {
    tokens: &'t mut T,
    furthest: usize,
    reads: usize,
}

impl<T: Tokens> Tokens for Watched<'_, T> {
    fn peek(&mut self, distance: usize) -> Lexeme {
        self.furthest = self.furthest.max(distance);
        self.reads += 1;
        self.tokens.peek(distance)
    }

    fn position(&self) -> usize {
        self.tokens.position()
    }
}
