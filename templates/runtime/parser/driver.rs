//! The table engine: one loop over an explicit stack. It reads valid input, and stops at an error.

use super::TokenKind;
use super::alloc::vec::Vec;
use super::builder::{Builder, Sink};
use super::choice::{Candidate, choose};
use super::cursor::Cursor;
use super::input::{Attempt, Context, Engine, Input, Tokens, Watched};
use super::lookahead::Lookahead;
use super::program::{Instruction, Program};
use super::records::Records;

/// Parses the whole input, from the row `start`.
#[inline(always)]
pub(super) fn attempt<'a>(program: Program<'a>, input: &'a Input<'a>, start: u16) -> Attempt {
    let mut stack = Stack::new(program, start);
    let mut cursor = input.cursor(0);
    let mut builder = Builder::new(Records::for_source(input.source));
    let is_valid = drive(program, input, &mut cursor, &mut stack, &mut builder);
    let stuck_at = if is_valid { None } else { Some(cursor.position()) };
    Attempt { engine: Engine::Table, start, records: builder.records, stuck_at }
}

/// The places where the cases that are under way go on.
#[derive(Clone, Default)]
pub(super) struct Stack {
    pub next: usize,
    pub callers: Vec<u32>,
}

impl Stack {
    #[inline(always)]
    pub fn new(program: Program<'_>, start: u16) -> Self {
        Self { next: program.entry(start), callers: Vec::new() }
    }

    /// This place, or the caller's if the case ends there.
    #[inline(always)]
    fn go_on_at(&mut self, place: usize, code: &[Instruction]) -> usize {
        if code[place].returns() { self.callers.pop().unwrap_or(0) as usize } else { place }
    }
}

/// Parses until the input ends, and then returns true, or until it is stuck or the sink stops it.
/// The cursor and the stack are left for the next engine to go on from.
#[inline(always)]
pub(super) fn drive<'a>(
    program: Program<'a>,
    input: &'a Input<'a>,
    cursor: &mut Cursor<'_>,
    stack: &mut Stack,
    sink: &mut impl Sink,
) -> bool {
    let code = program.code;
    let mut lookahead = Lookahead::new(input);
    // Copies can stay in registers.
    let mut next = stack.next;
    let mut tokens = cursor.clone();
    loop {
        let after = next + 1;
        // An arm that does not go on to the next instruction takes a token. Some arms look at what
        // comes next, to save a turn of the loop where that is likely.
        match code[next] {
            Instruction::Begin => {
                next = stack.callers.pop().unwrap_or(0) as usize;
                continue;
            }
            Instruction::Expect(kind) if kind != tokens.current.kind => break,
            Instruction::Expect(_) | Instruction::Shift => next = after,
            Instruction::Call(row) => {
                let chosen =
                    decide(program, row, &mut lookahead, &mut tokens, after, &stack.callers, sink);
                let Some(callee) = chosen else { break };
                next = after;
                match code[callee] {
                    Instruction::Begin => continue,
                    Instruction::Shift if code[callee + 1].returns() => {}
                    _ => {
                        stack.callers.push(after as u32);
                        next = callee;
                        continue;
                    }
                }
            }
            Instruction::Jump(row) => {
                let chosen =
                    decide(program, row, &mut lookahead, &mut tokens, after, &stack.callers, sink);
                let Some(callee) = chosen else { break };
                match code[callee] {
                    Instruction::Shift => next = callee + 1,
                    _ => {
                        next = stack.go_on_at(callee, code);
                        continue;
                    }
                }
            }
            Instruction::Open => {
                sink.marker(Instruction::Open);
                next = after;
                let Some(Instruction::Shift) = code.get(after) else { continue };
                next += 1;
            }
            Instruction::Close(alternative) => {
                sink.marker(Instruction::Close(alternative));
                next = stack.go_on_at(after, code);
                continue;
            }
            Instruction::Wrap { alternative, depth } => {
                sink.marker(Instruction::Wrap { alternative, depth });
                next = after;
                continue;
            }
            Instruction::Forget { depth } => {
                sink.marker(Instruction::Forget { depth });
                next = after;
                continue;
            }
            marker @ (Instruction::Repeat { .. } | Instruction::Merge { .. }) => {
                sink.marker(marker);
                next = after;
                continue;
            }
            Instruction::End | Instruction::Report { .. } | Instruction::Ask => break,
        }
        sink.token(tokens.current);
        tokens.advance();
        if sink.stops_at(tokens.current) {
            break;
        }
    }
    stack.next = next;
    *cursor = tokens;
    matches!(code[next], Instruction::End) && cursor.current.kind == TokenKind::End
}

/// The place of the case that `row` takes, when its callers go on at `caller` and `outer`.
#[inline(always)]
fn decide<'a, S: Sink>(
    program: Program<'a>,
    row: u16,
    lookahead: &mut Lookahead<'a>,
    cursor: &mut Cursor<'_>,
    caller: usize,
    outer: &[u32],
    sink: &mut S,
) -> Option<usize> {
    let mut has_given_up = false;
    let chosen = choose(program, row, cursor.current.kind, |Candidate { case, .. }| {
        let mut callers =
            [caller].into_iter().chain(outer.iter().rev().map(|&place| place as usize));
        let context = Context::new(&mut callers);
        let holds = if S::WATCHES {
            let mut watched = Watched::new(cursor);
            let holds = lookahead.holds(case, &mut watched, context);
            sink.looked(case, watched.furthest);
            holds
        } else {
            lookahead.holds(case, cursor, context)
        };
        has_given_up = lookahead.explorer.has_given_up();
        holds
    });
    if has_given_up { None } else { chosen }
}
