//! Panic mode, with the whole stack as its synch set.

use super::TokenKind;
use super::machine::{Pass, Snapshot};
use super::program::Instruction;
use super::recovery::Recovery;
use super::window::Change;

/// The most tokens and calls that are invented for the parse to go on.
const MOST_INVENTED: usize = 64;
/// After this many tokens in a row that fit nowhere, the rest is not in the language.
const MOST_SKIPPED: usize = 10_000;
/// How many tokens must fit after the error for the parse to count as going on.
const CONFIRMATION: usize = 3;

impl Recovery<'_> {
    /// Skips tokens until the parse can go on once some things on top of the stack are invented.
    pub(super) fn panic(&mut self, error: usize) {
        let expectation = self.expectation(error);
        self.errors.push(self.unexpected(error, expectation));
        match self.skip_to_fit(error) {
            Some(count) => {
                for _ in 0..count {
                    self.invent_top();
                }
            }
            None => self.give_up(),
        }
    }

    /// Skips tokens until one fits. Returns how many things must be invented before it.
    fn skip_to_fit(&mut self, mut error: usize) -> Option<usize> {
        let at = self.window.next();
        for _ in 0..MOST_SKIPPED {
            if self.window.fetch(at).kind == TokenKind::End || self.is_spent() {
                break;
            }
            let end = self.window.read_to(error.max(at) + CONFIRMATION);
            if let Some(count) = self.count_to_invent(at, end) {
                return Some(count);
            }
            self.window.remove(at);
            error = error.saturating_sub(1);
        }
        None
    }

    /// How many things on the stack stand in the way of the tokens from `at` to `end`.
    fn count_to_invent(&mut self, at: usize, end: usize) -> Option<usize> {
        self.machine.forget_lookahead();
        let program = self.input.language.program;
        let mut top = self.stack;
        for count in 0..MOST_INVENTED {
            if self.takes_all(top, at, end) {
                return Some(count);
            }
            if program.next_read(top.place()).is_none() {
                top = self.machine.solid_below(top);
            }
            let invented = program.next_read(top.place())?;
            if let Instruction::End = program.code[invented] {
                break;
            }
            top = top.at(invented + 1);
        }
        None
    }

    fn takes_all(&mut self, stack: Snapshot, start: usize, end: usize) -> bool {
        let frames = self.machine.frames.count();
        let shift = |stack, index| self.shift(stack, index, Change::None, Pass::Trial);
        let after = (start..end).try_fold(stack, shift);
        self.machine.frames.truncate(frames);
        after.is_some()
    }
}
