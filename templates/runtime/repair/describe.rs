//! What a repair says.

use core::ops::Range;

use super::TokenKind;
use super::alloc::format;
use super::alloc::vec::Vec;
use super::errors::SyntaxError;
use super::language::Bracket;
use super::names::without_article;
use super::openers::Innermost;
use super::recovery::Recovery;
use super::repair::LOOK_BACK;
use super::token::Lexeme;
use super::trials::Trial;
use super::window::Edit;

impl Recovery<'_> {
    /// The error that a trial's edit repairs. The parser noticed it at the token `error`.
    ///
    /// The edit is named and offered only if it is clearly what was meant.
    pub(super) fn describe_trial(&mut self, trial: &Trial, error: usize) -> SyntaxError {
        let edit = &trial.edit;
        let noticed = self.expectation(error);
        let is_misspelling = self.is_misspelling(edit);
        let found = self.window.token(edit.at);
        let replaced = self.replaced_range(edit);
        if !is_misspelling && !self.is_clearly_best(trial, error, &noticed) {
            let mut report = self.unexpected(error, noticed);
            // Blank lines and comments may lie before the end of the input.
            if edit.at == error && found.kind == TokenKind::End {
                report.span = replaced.clone();
            }
            if self.completes_input(edit, &report.expected) {
                report.edits.push(self.text_edit(replaced, edit.inserted()));
            }
            return report;
        }
        let edits = Vec::from([self.text_edit(replaced.clone(), edit.inserted())]);

        // The grammar's and the lexer's own words are for the token where the parser noticed.
        if noticed.phrase.is_some() && !is_misspelling && error <= edit.at + LOOK_BACK {
            return SyntaxError { edits, ..self.unexpected(error, noticed) };
        }
        let is_named = !edit.inserted().is_empty();
        let at = if is_named { edit.at } else { error };
        let mut expectation = if at == error { noticed } else { self.expectation(at) };
        expectation.phrase = None;
        let mut report = SyntaxError { edits, ..self.unexpected(at, expectation) };
        let Some(&first) = edit.inserted().first() else { return report };

        if edit.deleted > 0 || self.is_first_in_line(edit.at) {
            report.span = replaced;
        }
        let name = self.input.language.name(first);
        if edit.deleted > 0 {
            report.message = format!("expected {name}, found {}", self.quote(found));
        } else if self.input.language.terminal(first).is_separator() {
            report.message = format!("expected {name} before {}", self.quote(found));
        } else {
            report.message = format!("missing {}", without_article(name));
            if let Some(opener) = self.opener_closed_by(first, edit.at) {
                report.opener = Some(opener.span());
                report.message += &format!(" to close the {}", self.quote(opener));
            }
        }
        report
    }

    fn is_misspelling(&self, edit: &Edit) -> bool {
        self.misspelling(edit).is_some() && self.delimiter(self.window.token(edit.at)).is_none()
    }

    /// Whether an edit ends the input, where nothing but fixed tokens could stand.
    fn completes_input(&self, edit: &Edit, expected: &[TokenKind]) -> bool {
        let is_fixed = |&kind: &TokenKind| self.input.language.terminal(kind).is_literal();
        let is_at_end = self.window.token(edit.at).kind == TokenKind::End;
        is_at_end && edit.inserted().iter().chain(expected).all(is_fixed)
    }

    /// The bytes that an edit deletes. One that only inserts does so right after the token before.
    fn replaced_range(&self, edit: &Edit) -> Range<usize> {
        let start = self.window.token(edit.at).span().start;
        if edit.deleted > 0 {
            return start..self.window.token(edit.at + edit.deleted - 1).span().end;
        }
        let offset = match edit.at.checked_sub(1) {
            Some(previous) => self.window.token(previous).span().end,
            None => start,
        };
        offset..offset
    }

    /// The bracket that a token of this kind would close at `index`.
    fn opener_closed_by(&mut self, closer: TokenKind, index: usize) -> Option<Lexeme> {
        let language = self.input.language;
        if language.bracket(closer) != Some(Bracket::Closes) {
            return None;
        }
        let opener = match self.innermost_opener(index) {
            Innermost::At(opener) => self.window.token(opener),
            Innermost::Before { .. } if self.floor > 0 => return None,
            Innermost::Before { closed } => {
                self.openers.find(language, &self.builder.output, closed)?
            }
        };
        let is_pair = language.bracket(opener.kind) == Some(Bracket::Opens(closer));
        if is_pair { Some(opener) } else { None }
    }
}
