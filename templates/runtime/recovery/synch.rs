//! Panic mode, with the textbook's synch entries.

use super::TokenKind;
use super::program::{Instruction, Read};
use super::recovery::{MAX_ERRORS, Recovery, Strategy};
use super::window::{Change, View};

pub(super) const STRATEGY: Strategy = Strategy {
    recover: |recovery| recovery.synchronise(),
    doubt: |_| {},
    far_cause: |_, _| None,
    most_errors: MAX_ERRORS + 1,
};

/// A move of the predictive parser.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Action {
    Derive,
    /// The top of the stack is the next token. The move does not take it.
    Match,
    /// The cell is empty, or the stack is. The move does not skip the token.
    SkipInput,
    /// The cell holds synch, or the top is another token.
    SkipTop,
}

impl Recovery<'_> {
    /// Reports one error, and makes the textbook's moves until a token matches again.
    fn synchronise(&mut self) {
        let index = self.error_index();
        let span = self.window.token(index).span();
        if self.errors.last().is_none_or(|last| last.span != span) {
            let expectation = self.expectation(index);
            self.errors.push(self.unexpected(index, expectation));
        }
        while !self.is_spent() && !self.reach_match() {
            self.window.remove(self.window.next());
        }
    }

    /// Moves until the next token matches, and then returns true, or until it is to be skipped.
    fn reach_match(&mut self) -> bool {
        let stack = self.stack;
        let logged = self.machine.log.len();
        let taken = self.window.next();
        let floor = self.floor;
        loop {
            match self.make_move() {
                Action::Match => return true,
                Action::SkipInput => break,
                Action::Derive | Action::SkipTop => {}
            }
        }
        self.machine.overhead += self.machine.log.len() - logged;
        // An empty stack would lose the rest of the input. It is better to lose this token.
        if let Instruction::End = self.input.language.program.code[self.stack.place()] {
            self.stack = stack;
            self.machine.log.truncate(logged);
            self.window.taken.truncate(taken);
            self.floor = floor;
        }
        false
    }

    pub(super) fn make_move(&mut self) -> Action {
        self.stack = self.machine.settle(self.stack);
        let current = self.window.next();
        let kind = self.window.fetch(current).kind;
        let language = self.input.language;
        let top = self.stack.place();
        let is_synch = match language.program.code[top].read() {
            Some(Read::Token(expected)) if expected != kind => kind != TokenKind::Unknown,
            Some(Read::Row(row)) => {
                let caller = self.stack.at(top + 1);
                let follows = language.follows[usize::from(row)].contains(&kind);
                let mut view = View { window: &mut self.window, current, change: Change::None };
                match self.machine.choose(caller, row, kind, &mut view) {
                    Some(body) if follows || language.program.is_chosen_by(body, kind) => {
                        self.stack = self.machine.derive(caller, body);
                        return Action::Derive;
                    }
                    _ => follows || kind == TokenKind::End,
                }
            }
            _ => return Action::Match,
        };
        self.machine.overhead += 1;
        self.machine.lookahead.plan.forget();
        if is_synch && self.invent_top() { Action::SkipTop } else { Action::SkipInput }
    }
}
