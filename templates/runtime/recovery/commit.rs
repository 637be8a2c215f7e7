//! Turns what recovery has logged into the tree and the errors.

use super::TokenKind;
use super::alloc::vec::Vec;
use super::builder::Sink;
use super::driver::Stack;
use super::errors::SyntaxError;
use super::program::Instruction;
use super::recovery::{MAX_ERRORS, Progress, Recovery, Strategy, too_many};
use super::token::Lexeme;
use super::window::Piece;

impl Recovery<'_> {
    /// Builds the tree up to the token at `cut`, which becomes the first of the window.
    pub(super) fn commit(&mut self, cut: usize) {
        if let Some(taken) = self.window.taken.get(cut) {
            self.machine.log.truncate(taken.logged);
        }
        let mut log = core::mem::take(&mut self.machine.log);
        let mut index = 0;
        for place in log.drain(..) {
            let instruction = self.input.language.program.code[place as usize];
            if instruction.read().is_some() {
                self.commit_token(self.window.taken[index].piece);
                index += 1;
            } else {
                self.commit_marker(instruction, index);
            }
        }
        self.machine.log = log;
        self.window.rewind(cut);
        self.window.taken.clear();
        self.floor = 0;
        self.settled = 0;
    }

    /// Skips the rest of the input, and invents what the tree lacks.
    pub(super) fn give_up(&mut self) {
        self.window.remove_rest();
        self.commit(self.window.next());

        // There is no going back, and the stack may be very deep, so nothing is logged.
        let program = self.input.language.program;
        let Stack { mut next, mut callers } = self.machine.unload(self.stack);
        // What is invented reports no error. It lies above this many callers.
        let mut real_callers = callers.len();
        loop {
            let place = next;
            next += 1;
            match program.code[place] {
                Instruction::End => {
                    self.stack = self.machine.load(Stack { next: place, callers });
                    return;
                }
                Instruction::Begin => {
                    next = callers.pop().unwrap_or(0) as usize;
                    real_callers = real_callers.min(callers.len());
                }
                Instruction::Call(row) | Instruction::Jump(row) => {
                    callers.push(next as u32);
                    next = program.shortest(row);
                }
                Instruction::Shift | Instruction::Expect(_) => {
                    if let Some(kind) = program.token_at(place) {
                        self.builder.output.push_missing(kind);
                    }
                }
                Instruction::Report { .. } if callers.len() > real_callers => {
                    self.machine.has_invented_report = true
                }
                marker => self.commit_marker(marker, 0),
            }
        }
    }

    /// `next` is the index of the token after it.
    #[inline(always)]
    fn commit_marker(&mut self, marker: Instruction, next: usize) {
        match marker {
            Instruction::Report { message, depth } => {
                self.report(message, depth, self.window.token(next))
            }
            Instruction::Open => self.builder.marks.push(self.builder.output.count() as u32),
            _ => self.builder.marker(marker),
        }
    }

    fn commit_token(&mut self, piece: Piece) {
        if piece.is_missing {
            self.builder.output.push_missing(piece.lexeme.kind);
        } else if piece.lexeme.kind != TokenKind::End {
            self.builder.token(piece.lexeme);
        }
    }

    /// Reports everything since a mark, or else the next token.
    fn report(&mut self, message: u16, depth: u16, next: Lexeme) {
        let records = &self.builder.output;
        let mark = self.builder.mark(depth) as usize;
        let span = if mark < records.count() {
            records.start(mark)..records.end(records.count() - 1)
        } else {
            next.span()
        };
        let message = self.input.language.messages[usize::from(message)];
        self.reports.push(SyntaxError::new(span, message.into()));
    }

    pub(super) fn suspend(mut self) -> Progress {
        let mut errors = self.window.faults;
        errors.append(&mut self.errors);
        self.amendments.extend(self.amendment);
        Progress {
            builder: self.builder,
            errors,
            reports: self.reports,
            amendments: self.amendments,
            steps: self.machine.steps,
            overhead: self.machine.overhead,
            patched_bytes: self.patched_bytes,
            has_invented_report: self.machine.has_invented_report,
            tokens_read: self.window.tokens_read,
        }
    }
}

impl Strategy {
    /// Sorts the errors, and drops those that are not to be shown.
    pub fn conclude(self, errors: &mut Vec<SyntaxError>, source: &str) {
        errors.sort_by_key(|error| error.span.start);

        // What is missing after a token that swallowed the last lines is no news.
        let swallows_the_rest = |error: &SyntaxError| {
            error.span.end == source.len() && source[error.span()].contains('\n')
        };
        if let Some(last) = errors.iter().position(swallows_the_rest) {
            errors.truncate(last + 1);
        }
        errors.truncate(self.most_errors);
        if let Some(last) = errors.get_mut(MAX_ERRORS) {
            *last = too_many(last.span.start..source.len());
        }
    }
}
