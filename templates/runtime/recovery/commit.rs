//! Turns what recovery has logged into the tree and the errors.

use super::TokenKind;
use super::alloc::vec::Vec;
use super::builder::Sink;
use super::errors::SyntaxError;
use super::program::Instruction;
use super::records::Records;
use super::recovery::{MAX_ERRORS, Recovery};
use super::token::Lexeme;
use super::window::{Piece, Window};

impl Recovery<'_> {
    /// Builds the tree up to the token at `cut`, which becomes the first of the window.
    pub(super) fn commit(&mut self, cut: usize) {
        if let Some(taken) = self.window.taken.get(cut) {
            self.machine.log.truncate(taken.logged);
        }
        self.commit_log(|window, index| window.piece(index));
        self.window.rewind(cut);
        self.window.taken.clear();
        self.floor = 0;
    }

    /// Builds the tree from a log whose tokens are all missing, and come before the end.
    pub(super) fn commit_invented(&mut self, kinds: &[TokenKind]) {
        let Some(end) = self.window.piece(0) else { return };
        self.commit_log(|_, index| {
            Some(kinds.get(index).map_or(end, |&kind| end.missing_before(kind)))
        });
    }

    /// Empties the log. `piece` gives its tokens by their index, and the one after them.
    #[inline]
    fn commit_log(&mut self, piece: impl Fn(&Window<'_>, usize) -> Option<Piece>) {
        let code = self.input.language.program.code;
        let mut log = core::mem::take(&mut self.machine.log);
        let mut index = 0;
        for place in log.drain(..) {
            match code[place as usize] {
                Instruction::Report { message, depth } => {
                    if let Some(next) = piece(&self.window, index) {
                        self.report(message, depth, next.lexeme);
                    }
                }
                marker if marker.read().is_none() => self.builder.marker(marker),
                _ => {
                    if let Some(piece) = piece(&self.window, index) {
                        self.commit_token(piece);
                    }
                    index += 1;
                }
            }
        }
        self.machine.log = log;
    }

    fn commit_token(&mut self, piece: Piece) {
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
