//! What a repair says.

use core::ops::Range;

use super::TokenKind;
use super::alloc::format;
use super::alloc::string::String;
use super::alloc::vec::Vec;
use super::costs;
use super::errors::SyntaxError;
use super::explain::Expectation;
use super::language::Bracket;
use super::lines::begins_line;
use super::names::without_article;
use super::openers::Innermost;
use super::recovery::Recovery;
use super::repair::LOOK_BACK;
use super::token::Lexeme;
use super::trials::Trial;
use super::window::Edit;

/// An insertion that parses for this many tokens is as good as any.
const RIVAL_REACH: usize = 50;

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

    fn is_first_in_line(&self, index: usize) -> bool {
        let previous = self.window.token(index.saturating_sub(1));
        begins_line(self.input.source, previous, self.window.token(index))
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

    /// No edit is that drops or invents a name, a number or a string.
    fn is_clearly_best(
        &mut self,
        trial: &Trial,
        error: usize,
        expectation: &Expectation<'_>,
    ) -> bool {
        let language = self.input.language;
        let edit = &trial.edit;
        let found = self.window.token(edit.at);
        let is_closer = |&kind: &TokenKind| language.terminal(kind).is_closer();
        match (edit.deleted, edit.inserted()) {
            (0, [kind]) if is_closer(kind) => {
                edit.at == error
                    || trial.cost == costs::LOST_CLOSER
                    || self.is_first_in_line(edit.at)
            }
            (1, []) if self.drops_separator(edit) => self.is_stray_separator(edit.at, error),
            _ if edit.at != error => false,
            // A word that stands twice was hardly meant to be joined to itself.
            (0, _)
                if self.is_repeated(error)
                    && self.input.text(found).starts_with(char::is_alphabetic)
                    && !language.terminal(found.kind).is_literal() =>
            {
                false
            }
            (0, &[kind])
                if matches!(language.bracket(kind), Some(Bracket::Opens(_)))
                    && !language.terminal(kind).is_keyword() =>
            {
                expectation.kinds == [kind]
            }
            (0, &[kind]) if language.terminal(kind).is_literal() => {
                self.is_lost_separator(edit.at, kind) || !self.has_rival(trial, expectation)
            }
            (0, kinds) => kinds.iter().all(is_closer),
            (1, [kind]) => is_closer(kind) && is_closer(&found.kind),
            (1, []) => {
                is_closer(&found.kind)
                    || self.is_repeated(error) && language.terminal(found.kind).is_literal()
            }
            _ => false,
        }
    }

    fn is_repeated(&self, index: usize) -> bool {
        let text = |index| self.input.text(self.window.token(index));
        index > 0 && text(index - 1) == text(index)
    }

    /// It stands beside another, or at either end of a list. Else an item is as likely to be lost.
    fn is_stray_separator(&self, at: usize, error: usize) -> bool {
        let terminal = |index| self.input.language.terminal(self.window.token(index).kind);
        let before = terminal(at.saturating_sub(1));
        let follows_no_item =
            before.is_separator() || matches!(before.bracket, Some(Bracket::Opens(_)));
        let after = terminal(at + 1);
        at + 1 >= error && (follows_no_item || after.is_closer() || after.is_separator())
    }

    /// Between two items in brackets, a separator is far likelier than an operator.
    fn is_lost_separator(&mut self, at: usize, kind: TokenKind) -> bool {
        let language = self.input.language;
        let previous = self.window.token(at.saturating_sub(1));
        if !language.terminal(kind).is_separator() || previous.end == self.window.token(at).start {
            return false;
        }
        let mut recent = (at.saturating_sub(LOOK_BACK)..at).map(|index| self.window.token(index));
        if recent.any(|token| token.kind == kind)
            && !self.is_first_in_line(at)
            && language.newline.is_none()
        {
            return true;
        }
        let Innermost::At(opener) = self.innermost_opener(at) else { return false };
        !language.terminal(self.window.token(opener).kind).is_keyword()
    }

    /// Whether another token would do as well as the one that a trial inserts.
    fn has_rival(&mut self, trial: &Trial, expectation: &Expectation<'_>) -> bool {
        let at = trial.edit.at;
        let goal = trial.at.min(at + RIVAL_REACH);
        let restart = self.restart(at);
        let frames = self.machine.frames.count();
        let mut others =
            expectation.kinds.iter().filter(|&kind| !trial.edit.inserted().contains(kind));
        let has_rival = others.any(|&other| {
            let Some(mut rival) = self.try_edit(restart, Edit::inserting(at, other), at) else {
                return false;
            };
            self.run_lap(&mut rival, goal);
            rival.at >= goal && rival.cost <= trial.cost
        });
        self.machine.frames.truncate(frames);
        has_rival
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

    pub(super) fn text_edit(
        &self,
        range: Range<usize>,
        kinds: &[TokenKind],
    ) -> (Range<usize>, String) {
        let words =
            Vec::from_iter(kinds.iter().map(|&kind| self.input.language.terminal(kind).example));
        (range.clone(), spaced(self.input.source, range, &words))
    }
}

/// Spells words for a range, with spaces where they would run into their neighbours.
pub(super) fn spaced(source: &str, range: Range<usize>, words: &[&str]) -> String {
    let mut text = String::new();
    let mut last = source[..range.start].chars().next_back();
    for word in words {
        if needs_space(last, word) {
            text.push(' ');
        }
        text.push_str(word);
        last = word.chars().next_back().or(last);
    }
    let after = &source[range.end..];
    let glues = after.starts_with(is_in_word) && last.is_some_and(is_in_word);
    if glues || after.starts_with(is_in_operator) && last.is_some_and(is_in_operator) {
        text.push(' ');
    }
    text
}

fn needs_space(last: Option<char>, text: &str) -> bool {
    let (Some(last), Some(next)) = (last, text.chars().next()) else { return false };
    if is_in_word(next) {
        is_in_word(last) || matches!(last, ')' | ']' | '}' | '"' | '\'')
    } else {
        is_in_operator(last) && is_in_operator(next)
    }
}

pub(super) fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

pub(super) fn is_in_operator(character: char) -> bool {
    character.is_ascii_punctuation() && !"()[]{},;_\"'".contains(character)
}
