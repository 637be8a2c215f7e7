//! What an error says.

use super::TokenKind;
use super::alloc::format;
use super::alloc::string::String;
use super::alloc::vec::Vec;
use super::errors::SyntaxError;
use super::language::Occasion;
use super::names::Names;
use super::recovery::Recovery;
use super::token::{Lexeme, has_line_break};
use super::window::Change;

/// The most characters of a token that a message shows.
const LONGEST_QUOTE: usize = 40;
/// How many rules around an error are asked for their own words.
const DEEPEST_NOTE: usize = 64;

/// What could have stood at a token.
#[derive(Default)]
pub(super) struct Expectation<'a> {
    pub kinds: Vec<TokenKind>,
    /// The same in the grammar's words: a described rule stands for all its tokens.
    pub names: Names<'a>,
    /// The grammar's own message, or the lexer's.
    pub phrase: Option<String>,
}

impl<'a> Recovery<'a> {
    /// The error for a token that cannot stand where it does.
    pub(super) fn unexpected(&self, index: usize, expectation: Expectation<'a>) -> SyntaxError {
        let lexeme = self.window.token(index);
        let message =
            expectation.phrase.unwrap_or_else(|| expectation.names.against(&self.quote(lexeme)));
        let span = self.flaw(lexeme).unwrap_or(lexeme.span());
        SyntaxError { expected: expectation.kinds, ..SyntaxError::new(span, message) }
    }

    pub(super) fn expectation(&mut self, index: usize) -> Expectation<'a> {
        let language = self.input.language;
        let found = self.window.token(index);
        let mut expectation = Expectation::default();
        let mut missing = None;
        // The end has the first index, and reads best last.
        for kind in language.kinds().skip(1).chain([TokenKind::End]) {
            if !self.fits(index, kind) {
                continue;
            }
            expectation.kinds.push(kind);
            let description = self.entered_note(Occasion::Describe, found);
            let rule = self.entered_note(Occasion::Abridge, found);
            expectation.names.add(language.terminal(kind), description, rule);
            missing = missing.or(self.entered_note(Occasion::Missing, found));
        }
        let note = missing.or(self.enclosing_note(index));
        expectation.phrase = self.lexical_message(index).or(note.map(String::from));
        let is_unexplained =
            expectation.phrase.is_none() && !expectation.kinds.contains(&found.kind);
        if language.has_spacing && is_unexplained {
            expectation.phrase = self.spacing_message(index, expectation.kinds.is_empty());
        }
        expectation
    }

    /// For a token that does not fit only because of what is skipped before it.
    fn spacing_message(&mut self, index: usize, fits_nothing: bool) -> Option<String> {
        let found = self.window.token(index);
        let previous_end = self.window.token(index.saturating_sub(1)).span().end;
        let gap = self.input.source.get(previous_end..found.span().start).unwrap_or_default();
        let quoted = self.quote(found);
        if !self.fits_after(Change::Touching { at: index }, index) {
            let lacks_line_break = fits_nothing && !has_line_break(gap);
            return lacks_line_break.then(|| format!("expected a line break before {quoted}"));
        }
        let skipped = if has_line_break(gap) { "line break" } else { "space" };
        Some(format!("no {skipped} may stand before {quoted}"))
    }

    /// The note of the outermost row that the last probe has begun.
    fn entered_note(&self, occasion: Occasion, found: Lexeme) -> Option<&'a str> {
        self.machine.entered.iter().find_map(|&row| self.note(occasion, row, found))
    }

    /// The note of the innermost row that is under way at `index`.
    fn enclosing_note(&self, index: usize) -> Option<&'a str> {
        let found = self.window.token(index);
        let mut top = self.restart(index).stack;
        for _ in 0..DEEPEST_NOTE {
            let case = self.input.language.program.case_at(top.place())?;
            if let Some(note) = self.note(Occasion::Unexpected, case.row, found) {
                return Some(note);
            }
            top = self.machine.below(top);
        }
        None
    }

    fn note(&self, occasion: Occasion, row: u16, found: Lexeme) -> Option<&'a str> {
        let note = self.input.language.notes.iter().find(|note| {
            let is_for_token = note.found.is_empty() || note.found.contains(&found.kind);
            note.occasion == occasion && note.rows.contains(&row) && is_for_token
        });
        Some(note?.text)
    }

    /// A token's text if that reads well in a message, and else its name.
    pub(super) fn quote(&self, lexeme: Lexeme) -> String {
        let text = self.input.text(lexeme);
        let reads_well = text.len() <= LONGEST_QUOTE && !text.trim().is_empty();
        if !reads_well && lexeme.kind != TokenKind::Unknown {
            return self.input.language.name(lexeme.kind).into();
        }
        quote(text)
    }
}

pub(super) fn quote(text: &str) -> String {
    let mut quoted = String::new();
    for character in text.chars().take(LONGEST_QUOTE) {
        match character {
            '"' | '\'' | '\\' => quoted.push(character),
            _ => quoted.extend(character.escape_debug()),
        }
    }
    if quoted.contains('`') { format!("`` {quoted} ``") } else { format!("`{quoted}`") }
}
