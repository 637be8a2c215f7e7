//! Turns what recovery has logged into the tree and the errors.

use super::TokenKind;
use super::alloc::vec::Vec;
use super::builder::Sink;
use super::errors::SyntaxError;
use super::program::Instruction;
use super::records::Records;
use super::recovery::{MAX_ERRORS, Recovery};
use super::token::Lexeme;

impl Recovery<'_> {
    /// Builds the tree up to the token at `cut`, which becomes the first of the window.
    pub(super) fn commit(&mut self, cut: usize) {
        let mut log = core::mem::take(&mut self.machine.log);
        if let Some(taken) = self.window.taken.get(cut) {
            log.truncate(taken.logged);
        }
        let mut index = 0;
        for &place in &log {
            let instruction = self.input.language.program.code[place as usize];
            if instruction.read().is_some() {
                self.commit_token(index);
                index += 1;
            } else if let Instruction::Report { message, depth } = instruction {
                self.report(message, depth, self.window.token(index));
            } else {
                self.builder.marker(instruction);
            }
        }
        self.machine.log = log;
        self.window.rewind(cut);
        self.window.taken.clear();
    }

    fn commit_token(&mut self, index: usize) {
        let piece = self.window.taken[index].piece;
        if piece.is_missing {
            self.builder.records.push_missing(piece.lexeme.kind);
        } else if piece.lexeme.kind != TokenKind::End {
            self.builder.token(piece.lexeme);
        }
    }

    /// Reports everything since a mark, or else the next token.
    fn report(&mut self, message: u16, depth: u16, next: Lexeme) {
        let records = &self.builder.records;
        let mark = self.builder.mark(depth);
        let span = if mark < records.mark() {
            records.start(mark)..records.end(records.mark() - 1)
        } else {
            next.span()
        };
        let message = self.input.language.messages[usize::from(message)];
        self.reports.push(SyntaxError::new(span, message.into()));
    }

    pub(super) fn finish(mut self) -> (Records, Vec<SyntaxError>) {
        let mut errors = core::mem::take(&mut self.window.faults);
        errors.append(&mut self.errors);
        errors.append(&mut self.reports);
        errors.sort_by_key(|error| error.span.start);

        // What is missing after a token that swallowed the last lines is no news.
        let source = self.input.source;
        let swallows_the_rest = |error: &SyntaxError| {
            error.span.end == source.len() && source[error.span()].contains('\n')
        };
        if let Some(last) = errors.iter().position(swallows_the_rest) {
            errors.truncate(last + 1);
        }
        errors.truncate(self.strategy.most_errors);
        if let Some(last) = errors.get_mut(MAX_ERRORS) {
            *last = self.too_many(last.span.start);
        }
        (self.builder.records, errors)
    }
}
