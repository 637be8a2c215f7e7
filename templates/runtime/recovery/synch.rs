//! Panic mode, with the textbook's synch entries.

use super::TokenKind;
use super::choice::choose;
use super::driver::Stack;
use super::errors::SyntaxError;
use super::growth::settle;
use super::input::Input;
use super::lookahead::Lookahead;
use super::plan::Plan;
use super::program::{Instruction, Read};
use super::recovery::{Recovered, Recovery, Stuck, TOO_MANY, steps_of};
use super::site::Site;

/// To copy so many frames of a stack counts as one step.
const FRAMES_PER_STEP: usize = 16;

/// A move of the predictive parser.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Action {
    /// By the case at this place.
    Derive(usize),
    /// The top of the stack is the next token.
    Match,
    /// The cell is empty, or the stack is.
    SkipInput,
    /// The cell holds synch, or the top is another token.
    SkipTop,
}

#[cold]
pub(crate) fn recover(stuck: Stuck<'_>) -> Recovered {
    let source = stuck.input.source;
    let mut recovery = Recovery::new(stuck);
    recovery.drop_faults();
    let mut last_span = None;
    while let Some(position) = recovery.next_obstacle() {
        let mut site = Site::new(&recovery, position);
        let error = site.unexpected();
        recovery.steps += site.machine.steps;
        if last_span.replace(error.span()) != Some(error.span()) {
            recovery.errors.push(error);
        }
        recovery.undo_last_moves();
        // The moves that follow are not the driver's, so nothing can be parsed again from before them.
        recovery.checkpoints.clear();
        while !reach_match(&mut recovery) {
            if recovery.token(recovery.head.position).kind == TokenKind::End {
                return recovery.finish().limited(source);
            }
            recovery.head.position += 1;
            if recovery.steps > recovery.budget {
                let rest = recovery.token(recovery.head.position).span().start..source.len();
                recovery.errors.push(SyntaxError::new(rest, TOO_MANY.into()));
                return recovery.finish().limited(source);
            }
        }
    }
    recovery.finish().limited(source)
}

/// Moves until the next token matches, and then returns true, or until it is to be skipped.
fn reach_match(recovery: &mut Recovery<'_>) -> bool {
    let Recovery { input, head, growth, steps, .. } = recovery;
    let (language, position) = (input.language, head.position);
    let (program, next) = (language.program, input.lexed.tokens[position]);

    // An empty stack would lose the rest of the input. It is better to lose this token.
    let mut lookahead = Lookahead::new(input, Plan::exact(input));
    let mut rehearsal = head.stack.clone();
    *steps += rehearsal.callers.len() / FRAMES_PER_STEP;
    let mut is_token_due = false;
    let last = loop {
        *steps += 1;
        settle(program, &mut rehearsal, &mut |_| {});
        match next_move(input, &mut lookahead, &rehearsal, position) {
            Action::Derive(body) => {
                is_token_due |= program.is_chosen_by(body, next.kind);
                derive(input, &mut rehearsal, body);
            }
            // A test has refused the token that began a case. A loop would begin that case for ever.
            Action::SkipTop if is_token_due => break Action::SkipTop,
            Action::SkipTop => rehearsal.next += 1,
            last => break last,
        }
    };
    *steps += steps_of(&lookahead);
    let is_empty = matches!(program.code[rehearsal.next], Instruction::End);
    if last == Action::SkipTop || last == Action::SkipInput && is_empty {
        return false;
    }

    lookahead.plan.forget();
    let stack = &mut head.stack;
    loop {
        settle(program, stack, &mut |marker| growth.marker(language, marker, next));
        match next_move(input, &mut lookahead, stack, position) {
            Action::Derive(body) => derive(input, stack, body),
            Action::SkipTop => _ = growth.invent_top(language, stack, next),
            last => return last == Action::Match,
        }
    }
}

/// The move at the token at `position`, for a stack that has no marker on top.
pub(crate) fn next_move(
    input: &Input<'_>,
    lookahead: &mut Lookahead<'_>,
    stack: &Stack,
    position: usize,
) -> Action {
    let program = input.language.program;
    let kind = input.lexed.tokens[position].kind;
    let top = program.code[stack.next];
    let is_synch = match top.read() {
        Some(Read::Token(expected)) if expected != kind => {
            kind != TokenKind::Unknown && !matches!(top, Instruction::End)
        }
        Some(Read::Row(row)) => {
            let follows = input.language.follows[usize::from(row)].contains(&kind);
            let chosen = choose(program, row, kind, |candidate| {
                let outer = stack.callers.iter().rev().map(|&place| place as usize);
                let mut callers = [stack.next + 1].into_iter().chain(outer);
                lookahead.holds(candidate.case, &mut input.cursor(position), &mut callers)
            });
            match chosen {
                Some(body) if follows || program.is_chosen_by(body, kind) => {
                    return Action::Derive(body);
                }
                _ => follows || kind == TokenKind::End,
            }
        }
        _ => return Action::Match,
    };
    // The answers of far look-ahead were for a parse without this move.
    lookahead.plan.forget();
    if is_synch { Action::SkipTop } else { Action::SkipInput }
}

/// Replaces the call on top with the case at `body`.
pub(crate) fn derive(input: &Input<'_>, stack: &mut Stack, body: usize) {
    let after = stack.next + 1;
    if !input.language.program.code[after].returns() {
        stack.callers.push(after as u32);
    }
    stack.next = body;
}
