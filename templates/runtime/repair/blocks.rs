//! Repair of indentation: an indent and its dedent are one slip.

use super::TokenKind;
use super::errors::SyntaxError;
use super::language::Blocks;
use super::proposals::Score;
use super::recovery::{Recovery, Strategy};
use super::repair;

pub(super) const STRATEGY: Strategy = Strategy {
    recover: |recovery| recovery.repair_blocks(),
    doubt: |recovery| recovery.doubt_blocks(),
    ..repair::STRATEGY
};

impl Recovery<'_> {
    fn repair_blocks(&mut self) {
        let Some(blocks) = self.input.language.blocks else { return self.repair() };
        let at = self.window.next();
        if self.is_at_end(at) {
            return self.repair();
        }
        let is_stray = self.window.token(at).kind == blocks.indent && self.error_index() == at;
        let lacks_block = !is_stray && self.expectation(at).kinds == [blocks.indent];
        if !is_stray && !lacks_block {
            return self.repair_or(Self::wrong_margins);
        }
        if self.amend_line_start(at) {
            return;
        }
        if is_stray { self.remove_block(blocks) } else { self.invent_block(blocks) }
    }

    fn doubt_blocks(&mut self) {
        if !self.window.is_after_fault() {
            return self.doubt();
        }
        if !self.amend_line_start(self.window.next()) {
            self.window.accept_mistake();
        }
    }

    /// Tries the patches for an error in the indentation before the token `at`.
    fn amend_line_start(&mut self, at: usize) -> bool {
        let Some(site) = self.site(at) else { return false };
        let mut proposals = self.proposals(site);
        proposals.extend(self.wrong_margins(site));
        self.amend(site, proposals, Score::default())
    }

    /// Drops the next token, which is an indent, and its dedent.
    fn remove_block(&mut self, blocks: Blocks) {
        let at = self.window.next();
        let span = self.window.token(at).span();
        let mut error = SyntaxError::new(span, "expected no deeper indentation here".into());
        error.expected = self.expectation(at).kinds;
        self.errors.push(error);

        if let Some(dedent) = self.matching_dedent(at, blocks) {
            self.window.remove(dedent);
        }
        self.window.remove(at);
    }

    fn matching_dedent(&mut self, indent: usize, blocks: Blocks) -> Option<usize> {
        let mut depth = 1;
        let mut index = indent;
        while depth > 0 {
            index += 1;
            self.machine.overhead += 1;
            match self.window.fetch(index).kind {
                TokenKind::End => return None,
                kind if kind == blocks.indent => depth += 1,
                kind if kind == blocks.dedent => depth -= 1,
                _ => {}
            }
        }
        Some(index)
    }

    /// Invents all up to a dedent, where only an indent could stand.
    fn invent_block(&mut self, blocks: Blocks) {
        let at = self.window.next();
        let expectation = self.expectation(at);
        self.errors.push(self.unexpected(at, expectation));
        while self.invent_top() {
            let last = self.window.taken[at..].last();
            if last.is_some_and(|taken| taken.piece.lexeme.kind == blocks.dedent) {
                break;
            }
        }
    }
}
