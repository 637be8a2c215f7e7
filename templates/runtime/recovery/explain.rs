//! What an error says.

use super::TokenKind;
use super::alloc::format;
use super::alloc::string::String;
use super::alloc::vec::Vec;
use super::errors::SyntaxError;
use super::language::Occasion;
use super::names::Names;
use super::site::Site;
use super::token::{Lexeme, has_line_break};

/// The most characters of a token that a message shows.
const LONGEST_QUOTE: usize = 40;
/// How many rules around an error are asked for their own words.
const DEEPEST_NOTE: usize = 64;

/// What could have stood at a token.
#[derive(Default)]
pub(crate) struct Expectation<'a> {
    pub kinds: Vec<TokenKind>,
    /// The same in the grammar's words: a described rule stands for all its tokens.
    pub names: Names<'a>,
    /// The grammar's own message, or the lexer's.
    pub phrase: Option<String>,
}

impl<'a> Site<'a> {
    /// The error as the parser has noticed it.
    pub fn unexpected(&mut self) -> SyntaxError {
        let expectation = self.expectation(self.error);
        self.error_at(self.error, expectation)
    }

    /// The error for a token that cannot stand where it does.
    pub fn error_at(&self, index: usize, expectation: Expectation<'a>) -> SyntaxError {
        let lexeme = self.token(index);
        let Expectation { kinds, names, phrase } = expectation;
        let message = phrase.unwrap_or_else(|| names.against(&self.found(lexeme, &kinds)));
        let span = self.flaw(lexeme).unwrap_or(lexeme.span());
        SyntaxError { expected: kinds, ..SyntaxError::new(span, message) }
    }

    /// Quotes a token. If it looks like one that is expected, this also says what it was read as.
    fn found(&self, lexeme: Lexeme, expected: &[TokenKind]) -> String {
        let (text, own) = (self.text(lexeme), self.language.terminal(lexeme.kind));
        let is_word = |text: &str| text.starts_with(|letter: char| letter.is_ascii_alphabetic());
        let looks_alike = |&kind: &TokenKind| {
            let other = self.language.terminal(kind);
            let are_words = !own.is_literal && is_word(text) && is_word(other.example);
            other.name != own.name
                && if other.is_literal { other.example == text } else { are_words }
        };
        let mut quoted = self.quote(lexeme);
        let has_name = lexeme.kind != TokenKind::Unknown && quoted != own.name;
        if has_name && expected.iter().any(looks_alike) {
            quoted += ", which is read as ";
            quoted += own.name;
        }
        quoted
    }

    pub fn expectation(&mut self, index: usize) -> Expectation<'a> {
        let language = self.language;
        let found = self.token(index);
        let mut expectation = Expectation::default();
        let mut entered = Vec::new();
        let (mut description, mut rule, mut missing) = (None, None, None);
        // The end has the first index, and reads best last.
        for kind in language.kinds().skip(1).chain([TokenKind::End]) {
            if !self.fits(index, Lexeme { kind, ..found }) {
                continue;
            }
            expectation.kinds.push(kind);
            // Hundreds of keywords may begin the same rows.
            if self.machine.entered != entered {
                entered.clone_from(&self.machine.entered);
                description = self.entered_note(Occasion::Describe, found);
                rule = self.entered_note(Occasion::Abridge, found);
                missing = missing.or(self.entered_note(Occasion::Missing, found));
            }
            expectation.names.add(language.terminal(kind), description, rule);
        }
        let note = language.fault(found.kind).or(missing).or(self.enclosing_note(index));
        expectation.phrase = self.lexical_message(index).or(note.map(String::from));
        let is_unexplained =
            expectation.phrase.is_none() && !expectation.kinds.contains(&found.kind);
        if language.has_spacing && is_unexplained {
            expectation.phrase = self.spacing_message(index, expectation.kinds.is_empty());
        }
        expectation
    }

    /// For a place where what is skipped before the token keeps it, or all others, from fitting.
    fn spacing_message(&mut self, index: usize, fits_nothing: bool) -> Option<String> {
        let found = self.token(index);
        let previous_end = self.token(index.saturating_sub(1)).end;
        let gap = self.source.get(previous_end as usize..found.span().start).unwrap_or_default();
        let quoted = self.quote(found);
        let touching = |kind| Lexeme { kind, start: previous_end, ..found };
        if self.fits(index, touching(found.kind)) {
            let skipped = if has_line_break(gap) { "line break" } else { "space" };
            return Some(format!("no {skipped} may stand before {quoted}"));
        }
        if !fits_nothing {
            return None;
        }
        let mut names = Names::default();
        for kind in self.language.kinds() {
            if self.fits(index, touching(kind)) {
                names.add(self.language.terminal(kind), None, None);
            }
        }
        if !names.is_empty() {
            return Some(names.against(&quoted));
        }
        (!has_line_break(gap)).then(|| format!("expected a line break before {quoted}"))
    }

    /// The note of the outermost row that the last probe has begun.
    #[inline(never)]
    fn entered_note(&self, occasion: Occasion, found: Lexeme) -> Option<&'a str> {
        self.machine.entered.iter().find_map(|&row| self.note(occasion, row, found))
    }

    /// The note of the innermost row that is under way at `index`.
    fn enclosing_note(&mut self, index: usize) -> Option<&'a str> {
        let found = self.token(index);
        let mut top = self.restart(index).ways;
        for _ in 0..DEEPEST_NOTE {
            let case = self.language.program.case_at(top.place())?;
            if let Some(note) = self.note(Occasion::Unexpected, case.row, found) {
                return Some(note);
            }
            top = self.machine.below(top);
        }
        None
    }

    #[inline(never)]
    fn note(&self, occasion: Occasion, row: u16, found: Lexeme) -> Option<&'a str> {
        let note = self.language.notes.iter().find(|note| {
            let is_for_token = || note.found.is_empty() || note.found.contains(&found.kind);
            note.occasion == occasion && note.rows.contains(&row) && is_for_token()
        });
        Some(note?.text)
    }

    /// A token's text if that reads well in a message, and else its name.
    #[inline(never)]
    pub fn quote(&self, lexeme: Lexeme) -> String {
        let text = self.text(lexeme);
        let reads_well = text.len() <= LONGEST_QUOTE && !text.trim().is_empty();
        if !reads_well && lexeme.kind != TokenKind::Unknown {
            return self.language.name(lexeme.kind).into();
        }
        quote(text)
    }
}

pub(crate) fn quote(text: &str) -> String {
    let mut quoted = String::new();
    for character in text.chars().take(LONGEST_QUOTE) {
        match character {
            '"' | '\'' | '\\' => quoted.push(character),
            _ => quoted.extend(character.escape_debug()),
        }
    }
    if quoted.contains('`') { format!("`` {quoted} ``") } else { format!("`{quoted}`") }
}
