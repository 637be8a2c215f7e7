//! The table engine: one loop over an explicit stack. It reads valid input, and stops at an error.

use super::TokenKind;
use super::alloc::vec::Vec;
use super::attempt::{Attempt, Engine};
use super::builder::{Builder, Sink, USUAL_DEPTH};
use super::choice::{Candidate, asks, choose_from};
use super::input::{Advance, Callers, Input, Tokens};
use super::lookahead::Lookahead;
use super::output::Output;
use super::plan::Plan;
use super::program::{Instruction, Program};
use super::records::Records;

/// Builds the tree of the whole input, from the row `start`.
#[inline(always)]
pub(crate) fn attempt<'a>(
    program: &Program<'_>,
    input: &'a Input<'a>,
    cursor: impl Advance,
    plan: Plan<'a>,
    start: u16,
) -> Attempt {
    let mut lookahead = Lookahead::new(input, plan.for_row(start));
    let records = Records::for_source(input.source);
    let (records, stuck_at) = feed(program, &mut lookahead, cursor, start, records);
    let has_guessed = lookahead.plan.has_guessed();
    Attempt { engine: Engine::Table, start, records, stuck_at, has_guessed, is_past_budget: false }
}

/// Tells `output` of the whole input. Also gives the position of a token that it could not take.
#[inline(always)]
pub(crate) fn run<'a, O: Output>(
    program: &Program<'_>,
    input: &'a Input<'a>,
    cursor: impl Advance,
    start: u16,
    output: O,
) -> (O, Option<usize>) {
    let mut lookahead = Lookahead::new(input, Plan::exact(input).for_row(start));
    feed(program, &mut lookahead, cursor, start, output)
}

#[inline(always)]
fn feed<'a, O: Output>(
    program: &Program<'_>,
    lookahead: &mut Lookahead<'a>,
    mut cursor: impl Advance,
    start: u16,
    output: O,
) -> (O, Option<usize>) {
    let mut stack = Stack::new(*program, start);
    let mut builder = Builder::new(output);
    let is_valid = drive(program, lookahead, &mut cursor, &mut stack, &mut builder);
    (builder.output, if is_valid { None } else { Some(cursor.position()) })
}

/// Answers the tests of a case for the driver.
pub(crate) trait Judge {
    fn holds(
        &mut self,
        candidate: Candidate<'_>,
        cursor: &mut impl Tokens,
        callers: Callers<'_>,
    ) -> bool;
}

impl Judge for Lookahead<'_> {
    #[inline(always)]
    fn holds(
        &mut self,
        candidate: Candidate<'_>,
        cursor: &mut impl Tokens,
        callers: Callers<'_>,
    ) -> bool {
        self.holds(candidate.case, cursor, callers)
    }
}

/// The places where the cases that are under way go on.
#[derive(Clone, Default)]
pub(crate) struct Stack {
    pub next: usize,
    pub callers: Vec<u32>,
}

impl Stack {
    #[inline(always)]
    pub fn new(program: Program<'_>, start: u16) -> Self {
        Self { next: program.entry(start), callers: Vec::with_capacity(USUAL_DEPTH) }
    }
}

/// The callers of a `Stack`, while the driver runs. A count of their own can stay in a register.
struct Frames<'s> {
    /// Those past `depth` are stale.
    places: &'s mut Vec<u32>,
    depth: usize,
}

impl Frames<'_> {
    #[inline(always)]
    fn push(&mut self, place: usize) {
        match self.places.get_mut(self.depth) {
            Some(slot) => *slot = place as u32,
            None => push_deeper(self.places, place),
        }
        self.depth += 1;
    }

    #[inline(always)]
    fn pop(&mut self) -> usize {
        let Some(&place) = self.places.get(self.depth.wrapping_sub(1)) else { return 0 };
        self.depth -= 1;
        place as usize
    }

    /// This place, or the caller's if the case ends there.
    #[inline(always)]
    fn go_on_at(&mut self, place: usize, code: &[Instruction]) -> usize {
        if code[place].returns() { self.pop() } else { place }
    }
}

#[cold]
#[inline(never)]
fn push_deeper(places: &mut Vec<u32>, place: usize) {
    places.resize(places.len() + USUAL_DEPTH / 2, place as u32);
}

/// Parses until the input ends, and then returns true, or until it is stuck or the sink stops it.
/// `program` is a reference, since a copy would be made anew for each decision.
/// The cursor and the stack are left for the next engine to go on from.
#[inline(always)]
pub(crate) fn drive(
    program: &Program<'_>,
    judge: &mut impl Judge,
    cursor: &mut impl Advance,
    stack: &mut Stack,
    sink: &mut impl Sink,
) -> bool {
    let code = program.code;
    // Copies can stay in registers.
    let mut next = stack.next;
    let mut tokens = cursor.clone();
    let mut frames = Frames { depth: stack.callers.len(), places: &mut stack.callers };
    loop {
        let after = next + 1;
        // An arm that does not go on to the next instruction takes a token. A call looks at how its
        // case begins, to save a turn of the loop where that is likely.
        match code[next] {
            Instruction::Begin => {
                next = frames.pop();
                continue;
            }
            Instruction::Expect(kind) if kind != tokens.current().kind => break,
            Instruction::Expect(_) | Instruction::Shift => next = after,
            Instruction::Call(row) => {
                let Some(callee) = decide(program, row, judge, &tokens, after, &frames) else {
                    break;
                };
                next = match code[callee] {
                    Instruction::Begin => after,
                    Instruction::Open => {
                        frames.push(after);
                        sink.open(tokens.current());
                        callee + 1
                    }
                    _ => {
                        frames.push(after);
                        callee
                    }
                };
                continue;
            }
            Instruction::Jump(row) => {
                let Some(callee) = decide(program, row, judge, &tokens, after, &frames) else {
                    break;
                };
                next = match code[callee] {
                    Instruction::Begin => frames.pop(),
                    Instruction::Forget { depth: 0 } => {
                        sink.marker(Instruction::Forget { depth: 0 });
                        frames.go_on_at(callee + 1, code)
                    }
                    _ => callee,
                };
                continue;
            }
            Instruction::Open => {
                sink.open(tokens.current());
                next = after;
                continue;
            }
            Instruction::Close(alternative) => {
                sink.marker(Instruction::Close(alternative));
                next = frames.go_on_at(after, code);
                continue;
            }
            Instruction::Act(alternative) => {
                sink.marker(Instruction::Act(alternative));
                next = frames.go_on_at(after, code);
                continue;
            }
            Instruction::Wrap { alternative, depth } => {
                sink.marker(Instruction::Wrap { alternative, depth });
                next = after;
                continue;
            }
            Instruction::Forget { depth } => {
                sink.marker(Instruction::Forget { depth });
                next = frames.go_on_at(after, code);
                continue;
            }
            Instruction::Sweep => {
                sink.marker(Instruction::Sweep);
                next = after;
                continue;
            }
            Instruction::Repeat { depth } => {
                sink.marker(Instruction::Repeat { depth });
                next = after;
                continue;
            }
            Instruction::Merge { kind, count } => {
                sink.marker(Instruction::Merge { kind, count });
                next = after;
                continue;
            }
            Instruction::Enclose | Instruction::Seal => {
                next = after;
                continue;
            }
            Instruction::End | Instruction::Report { .. } | Instruction::Ask => break,
        }
        sink.token(tokens.current());
        tokens.advance();
        if sink.stops_at(tokens.current()) {
            break;
        }
    }
    frames.places.truncate(frames.depth);
    stack.next = next;
    *cursor = tokens;
    matches!(code[next], Instruction::End) && cursor.current().kind == TokenKind::End
}

/// The place of the case that `row` takes, when its caller goes on at `caller`.
#[inline(always)]
fn decide(
    program: &Program<'_>,
    row: u16,
    judge: &mut impl Judge,
    cursor: &impl Advance,
    caller: usize,
    frames: &Frames<'_>,
) -> Option<usize> {
    let place = program.cell(row, cursor.current().kind);
    if asks(*program, place)? {
        decide_by_tests(
            program,
            place,
            judge,
            cursor.clone(),
            caller,
            &frames.places[..frames.depth],
        )
    } else {
        Some(place)
    }
}

/// `place` is that of the first case. This stays out of the driver's loop, which needs the registers.
#[inline(never)]
fn decide_by_tests(
    program: &Program<'_>,
    place: usize,
    judge: &mut impl Judge,
    mut cursor: impl Advance,
    caller: usize,
    outer: &[u32],
) -> Option<usize> {
    choose_from(
        *program,
        place,
        cursor.current().kind,
        #[inline(always)]
        |candidate| {
            let outer = outer.iter().rev().map(|&place| place as usize);
            judge.holds(candidate, &mut cursor, &mut [caller].into_iter().chain(outer))
        },
    )
}
