//! Look-ahead with guards, which parse ahead and build nothing.
//!
//! The positions of the tokens must count up by one.

use super::TokenKind;
use super::alloc::collections::BTreeMap;
use super::alloc::vec::Vec;
use super::choice::Candidate;
use super::input::{Input, Tokens};
use super::language::Instruction;
use super::paths::{self, Path};
use super::token::Token;

pub(super) const HAS_TESTS: bool = true;

/// A call that takes fewer steps is cheaper to repeat than to remember.
const COSTLY: usize = 256;

pub(super) enum Test<'a> {
    /// The tokens after the current one follow one of these paths.
    Peek(&'a [Path<'a>]),
    /// Whether the tokens ahead begin with `body` is as expected.
    Guard { expected: bool, body: &'a [Instruction] },
    /// The user's function returns what is expected.
    Function { expected: bool, function: fn(Ahead<'_>) -> bool },
}

/// The tokens from a guard's place to the end of the input, without the skipped ones.
pub struct Ahead<'a> {
    source: &'a str,
    tokens: &'a mut dyn Tokens,
    distance: usize,
}

impl<'a> Iterator for Ahead<'a> {
    type Item = Token<'a>;

    fn next(&mut self) -> Option<Token<'a>> {
        let lexeme = self.tokens.peek(self.distance);
        if lexeme.kind == TokenKind::End {
            return None;
        }
        self.distance += 1;
        Some(lexeme.token(self.source))
    }
}

pub(super) struct Lookahead<'a> {
    input: &'a Input<'a>,
    calls: Vec<Call<'a>>,
    /// By position and row, how many tokens each costly call took, or None if it failed.
    /// So guards, however nested, take linear time.
    memo: BTreeMap<(usize, u16), Option<usize>>,
    /// No call in `memo` began at or after this position.
    horizon: usize,
    /// The steps that would have to be taken again, and those that `memo` saves.
    steps: usize,
    saved_steps: usize,
}

/// A call that a guard has made and not finished.
struct Call<'a> {
    row: u16,
    /// The distance of its first token.
    start: usize,
    steps_before: usize,
    /// What comes after it.
    rest: &'a [Instruction],
    /// The case that it is waiting to know about, while a guard of that case is tried.
    waiting: Option<Choosing<'a>>,
}

#[derive(Clone, Copy)]
struct Choosing<'a> {
    candidate: Candidate<'a>,
    /// How many of the candidate's tests have held.
    held: usize,
}

/// The token that a guard has come to.
struct Place {
    distance: usize,
    kind: TokenKind,
}

impl Place {
    #[inline(always)]
    fn at(distance: usize, tokens: &mut impl Tokens) -> Self {
        Self { distance, kind: tokens.peek(distance).kind }
    }
}

impl<'a> Lookahead<'a> {
    pub fn new(input: &'a Input<'a>) -> Self {
        let memo = BTreeMap::new();
        Self { input, calls: Vec::new(), memo, horizon: 0, steps: 0, saved_steps: 0 }
    }

    pub fn holds(&mut self, tests: &[Test<'a>], tokens: &mut impl Tokens) -> bool {
        if tokens.position() >= self.horizon && !self.memo.is_empty() {
            self.memo.clear();
        }
        tests.iter().all(|test| match *test {
            Test::Guard { expected, body } => self.recognise(body, tokens) == expected,
            _ => self.glance(test, 0, tokens),
        })
    }

    /// The steps that tests have taken, besides reading tokens.
    pub fn work(&self) -> usize {
        self.steps + self.saved_steps
    }

    /// Answers a test that needs no parsing.
    fn glance(&self, test: &Test<'a>, distance: usize, tokens: &mut impl Tokens) -> bool {
        match *test {
            Test::Peek(paths) => paths::follows_any(paths, distance, tokens),
            Test::Function { expected, function } => {
                function(Ahead { source: self.input.source, tokens, distance }) == expected
            }
            Test::Guard { .. } => false,
        }
    }

    /// Whether the tokens begin with `body`. A guard inside it goes on the same stack.
    fn recognise(&mut self, mut body: &'a [Instruction], tokens: &mut impl Tokens) -> bool {
        let mut place = Place::at(0, tokens);
        loop {
            let mut is_match = self.read(body, &mut place, tokens);
            // Tell the calls that are waiting for this, until one has something more to read.
            body = loop {
                let Some(call) = self.calls.last_mut() else { return is_match };
                if let Some(choosing) = call.waiting.take() {
                    place = Place::at(call.start, tokens);
                    let choosing = choosing.after_guard(is_match, place.kind);
                    match self.choose(choosing, &place, tokens) {
                        Some(body) => break body,
                        None => is_match = false,
                    }
                } else {
                    let rest = call.rest;
                    self.end_call(is_match, &place, tokens);
                    if is_match {
                        break rest;
                    }
                }
            };
        }
    }

    /// Reads `body`, and goes into its calls, until some instructions end or fail.
    #[inline(always)]
    fn read(
        &mut self,
        mut body: &'a [Instruction],
        place: &mut Place,
        tokens: &mut impl Tokens,
    ) -> bool {
        loop {
            self.steps += 1;
            let Some((instruction, rest)) = body.split_first() else { return true };
            body = rest;
            match *instruction {
                Instruction::Expect(kind) if kind != place.kind => return false,
                Instruction::Expect(_) | Instruction::Shift => {
                    *place = Place::at(place.distance + 1, tokens);
                }
                Instruction::Call(row) => {
                    match self.recall(tokens.position() + place.distance, row) {
                        Some(Some(length)) => *place = Place::at(place.distance + length, tokens),
                        Some(None) => return false,
                        None => match self.begin_call(row, rest, place, tokens) {
                            Some(callee) => body = callee,
                            None => return false,
                        },
                    }
                }
                _ => {}
            }
        }
    }

    #[inline(always)]
    fn recall(&self, position: usize, row: u16) -> Option<Option<usize>> {
        if position < self.horizon { self.memo.get(&(position, row)).copied() } else { None }
    }

    /// Returns what to read next.
    #[inline(always)]
    fn begin_call(
        &mut self,
        row: u16,
        rest: &'a [Instruction],
        place: &Place,
        tokens: &mut impl Tokens,
    ) -> Option<&'a [Instruction]> {
        let start = place.distance;
        self.calls.push(Call { row, start, steps_before: self.steps, rest, waiting: None });
        let candidate = Candidate::first(self.input.language, row, place.kind);
        self.choose(candidate.map(Choosing::new), place, tokens)
    }

    #[inline(always)]
    fn end_call(&mut self, is_match: bool, place: &Place, tokens: &impl Tokens) {
        let Some(call) = self.calls.pop() else { return };
        let steps = self.steps - call.steps_before;
        if steps > COSTLY {
            let position = tokens.position() + call.start;
            let length = if is_match { Some(place.distance - call.start) } else { None };
            self.memo.insert((position, call.row), length);
            self.horizon = self.horizon.max(position + 1);
            // From now on this call costs its callers one step.
            self.steps -= steps - 1;
            self.saved_steps += steps - 1;
        }
    }

    /// Goes on choosing a case for the last call. Returns its body, or a guard's to try first.
    #[inline(always)]
    fn choose(
        &mut self,
        choosing: Option<Choosing<'a>>,
        place: &Place,
        tokens: &mut impl Tokens,
    ) -> Option<&'a [Instruction]> {
        let mut choosing = choosing?;
        while let Some(test) = choosing.test() {
            if let Test::Guard { body, .. } = *test {
                self.calls.last_mut()?.waiting = Some(choosing);
                return Some(body);
            }
            let holds = self.glance(test, place.distance, tokens);
            choosing = choosing.after_test(holds, place.kind)?;
        }
        Some(choosing.candidate.case.body)
    }
}

impl<'a> Choosing<'a> {
    fn new(candidate: Candidate<'a>) -> Self {
        Self { candidate, held: 0 }
    }

    /// The test that is next to be answered.
    fn test(&self) -> Option<&'a Test<'a>> {
        self.candidate.case.tests.get(self.held)
    }

    fn after_guard(self, is_match: bool, kind: TokenKind) -> Option<Self> {
        let holds =
            matches!(self.test(), Some(&Test::Guard { expected, .. }) if expected == is_match);
        self.after_test(holds, kind)
    }

    fn after_test(self, holds: bool, kind: TokenKind) -> Option<Self> {
        if holds {
            Some(Self { held: self.held + 1, ..self })
        } else {
            self.candidate.next(kind).map(Self::new)
        }
    }
}
