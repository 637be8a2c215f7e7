//! What a repair says.

use core::ops::Range;

use super::TokenKind;
use super::alloc::format;
use super::alloc::string::String;
use super::alloc::vec::Vec;
use super::closers::begins_line;
use super::errors::SyntaxError;
use super::explain::{Expectation, without_article};
use super::language::Bracket;
use super::openers::Innermost;
use super::recovery::Recovery;
use super::repair::LOOK_BACK;
use super::token::Lexeme;
use super::window::Edit;

impl Recovery<'_> {
    /// The error that an edit repairs. The parser noticed it at the token `error`.
    pub(super) fn describe_edit(&mut self, edit: &Edit, error: usize) -> SyntaxError {
        let found = self.window.token(edit.at);
        let replaced = self.replaced_range(edit);
        let edits = Vec::from([self.text_edit(replaced.clone(), edit.inserted())]);
        let is_misspelling = self.misspelling(edit).is_some();

        // The grammar's and the lexer's own words are for the token where the parser noticed.
        let noticed = self.expectation(error);
        let is_typo = is_misspelling && self.unclosed(found).is_none();
        if noticed.phrase.is_some() && !is_typo && error <= edit.at + LOOK_BACK {
            return SyntaxError { edits, ..self.unexpected(error, noticed) };
        }

        let mut expectation = if edit.at == error { noticed } else { self.expectation(edit.at) };
        expectation.phrase = None;
        let names_the_repair = edit.at < error || self.is_evident(edit, &expectation);
        let mut report = self.unexpected(edit.at, expectation);
        report.edits = edits;
        let previous = self.window.token(edit.at.saturating_sub(1));
        if edit.deleted > 0 || begins_line(self.input.source, previous, found) {
            report.span = replaced;
        }

        let names = edit.inserted().iter().map(|&kind| self.input.language.name(kind));
        let names = Vec::from_iter(names).join(" ");
        let quoted = self.quote(found);
        match edit.inserted().first() {
            _ if is_misspelling => report.message = format!("{quoted}: did you mean {names}?"),
            None => report.message = format!("unexpected {quoted}"),
            Some(_) if !names_the_repair => {}
            Some(_) if edit.deleted > 0 => {
                report.message = format!("expected {names}, found {quoted}");
            }
            Some(&first) => {
                report.message = format!("missing {}", without_article(&names));
                if let Some(opener) = self.opener_closed_by(first, edit.at) {
                    report.opener = Some(opener.span());
                    report.message += &format!(" to close the {}", self.quote(opener));
                }
            }
        }
        report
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
                self.openers.find(language, &self.builder.records, closed)?
            }
        };
        let is_pair = language.bracket(opener.kind) == Some(Bracket::Opens(closer));
        if is_pair { Some(opener) } else { None }
    }

    /// Whether to name the token that an edit inserts: it is punctuation, or no other would do.
    fn is_evident(&mut self, edit: &Edit, expectation: &Expectation<'_>) -> bool {
        let Some(&kind) = edit.inserted().first() else { return false };
        let terminal = self.input.language.terminal(kind);
        if !terminal.is_literal() || !expectation.names.contains(&terminal.name) {
            return false;
        }
        if edit.deleted > 0 {
            return terminal.bracket == Some(Bracket::Closes) && edit.inserted().len() == 1;
        }
        if matches!(terminal.bracket, Some(Bracket::Closes | Bracket::Between)) {
            return true;
        }
        let restart = self.restart(edit.at);
        let mut others = expectation.kinds.iter().filter(|&&other| other != kind);
        !others.any(|&other| {
            self.try_edit(restart, Edit::inserting(edit.at, other), edit.at).is_some()
        })
    }

    /// Spells tokens for a range, with spaces where they would run into their neighbours.
    pub(super) fn text_edit(
        &self,
        range: Range<usize>,
        kinds: &[TokenKind],
    ) -> (Range<usize>, String) {
        let mut text = String::new();
        let mut last = self.input.source[..range.start].chars().next_back();
        for &kind in kinds {
            let example = self.input.language.terminal(kind).example;
            if needs_space(last, example) {
                text.push(' ');
            }
            text.push_str(example);
            last = example.chars().next_back().or(last);
        }
        if needs_space(last, &self.input.source[range.end..]) {
            text.push(' ');
        }
        (range, text)
    }
}

fn needs_space(last: Option<char>, text: &str) -> bool {
    let (Some(last), Some(next)) = (last, text.chars().next()) else { return false };
    if is_in_word(next) {
        is_in_word(last) || matches!(last, ')' | ']' | '}')
    } else {
        is_in_operator(last) && is_in_operator(next)
    }
}

fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

fn is_in_operator(character: char) -> bool {
    character.is_ascii_punctuation() && !"()[]{},;_\"'".contains(character)
}
