//! The table engine: one loop over an explicit stack. It reads valid input, and stops at an error.

use super::TokenKind;
use super::alloc::vec::Vec;
use super::builder::{Builder, Sink};
use super::choice::choose;
use super::cursor::Cursor;
use super::input::{Attempt, Engine, Input, Tokens};
use super::language::{Instruction, Language};
use super::lookahead::Lookahead;
use super::records::Records;

/// Parses the whole input, from the row `start`.
#[inline(always)]
pub(super) fn attempt(language: &Language<'_>, input: &Input<'_>, start: u16) -> Attempt {
    let call = [Instruction::Call(start)];
    let mut stack = Stack::new(&call);
    let mut cursor = input.cursor(0);
    let mut builder = Builder::new(Records::for_source(input.source));
    let is_valid = drive(language, input, &mut cursor, &mut stack, &mut builder);
    let stuck_at = if is_valid { None } else { Some(cursor.position()) };
    Attempt { engine: Engine::Table, start, records: builder.records, stuck_at }
}

/// A case that is under way.
#[derive(Clone, Copy)]
pub(super) struct Frame<'a> {
    pub rest: &'a [Instruction],
    pub row: u16,
}

impl Frame<'_> {
    /// The row of the frame that calls the start rule.
    pub const NO_ROW: u16 = u16::MAX;
}

#[derive(Clone)]
pub(super) struct Stack<'a> {
    pub top: Frame<'a>,
    pub callers: Vec<Frame<'a>>,
}

impl<'a> Stack<'a> {
    pub fn new(start: &'a [Instruction]) -> Self {
        Self { top: Frame { rest: start, row: Frame::NO_ROW }, callers: Vec::new() }
    }
}

/// Parses until the input ends or the sink stops it, and then returns true, or until it is stuck.
/// Either way, the cursor and the stack are left for the next engine to go on from.
#[inline(always)]
pub(super) fn drive<'a>(
    language: &Language<'a>,
    input: &'a Input<'a>,
    cursor: &mut Cursor<'_>,
    Stack { top, callers }: &mut Stack<'a>,
    sink: &mut impl Sink,
) -> bool {
    let mut lookahead = Lookahead::new(input);
    loop {
        let Some((instruction, rest)) = top.rest.split_first() else {
            let Some(caller) = callers.pop() else { return cursor.current.kind == TokenKind::End };
            *top = caller;
            continue;
        };
        // The commonest markers have arms of their own, so that one jump finds their code.
        let takes_token = match *instruction {
            Instruction::Expect(kind) if kind != cursor.current.kind => return false,
            Instruction::Report { .. } => return false,
            Instruction::Expect(_) | Instruction::Shift => {
                top.rest = rest;
                true
            }
            Instruction::Call(row) => {
                let kind = cursor.current.kind;
                let case = choose(language, row, kind, |case| lookahead.holds(case.tests, cursor));
                let Some(case) = case else { return false };
                top.rest = rest;
                if case.body.is_empty() {
                    continue;
                }
                // A call at the end of its case needs no frame, so loops do not grow the stack.
                if !rest.is_empty() {
                    callers.push(*top);
                }
                *top = Frame { rest: case.body, row };
                top.pop_shift()
            }
            Instruction::Open => {
                top.rest = rest;
                sink.marker(Instruction::Open);
                top.pop_shift()
            }
            Instruction::Close(alternative) => {
                top.rest = rest;
                sink.marker(Instruction::Close(alternative));
                false
            }
            marker => {
                top.rest = rest;
                sink.marker(marker);
                false
            }
        };
        if takes_token {
            sink.token(cursor.current);
            cursor.advance();
            if sink.stops_at(cursor.current) {
                return true;
            }
        }
    }
}

impl Frame<'_> {
    /// Saves a turn of the loop where a `Shift` is likely to come next.
    #[inline(always)]
    fn pop_shift(&mut self) -> bool {
        let [Instruction::Shift, rest @ ..] = self.rest else { return false };
        self.rest = rest;
        true
    }
}
