//! An entry point of a parser, for the questions that tools ask about a text.

use core::ops::Range;

use super::alloc::string::String;
use super::alloc::vec::Vec;
use super::cursor::Lexed;
use super::input::Input;
use super::language::{Bracket, Language};
use super::records::Records;
use super::recovery::{Recovery, Stuck};
use super::token::Lexeme;

#[derive(Clone, Copy)]
pub(crate) struct Entry<'a> {
    pub language: &'a Language<'a>,
    /// The row that a parse begins with.
    pub start: u16,
    pub lexing: Lexing<'a>,
}

/// Where the tokens come from.
#[derive(Clone, Copy)]
pub(crate) enum Lexing<'a> {
    /// Takes a text, the row and an offset. It may leave out the tokens that begin after that offset.
    Own(&'a dyn Fn(&str, u16, usize) -> Lexed),
    /// The user's tokens, without the skipped ones. There are none for any other text.
    Given(&'a [Lexeme]),
}

impl<'a> Entry<'a> {
    pub fn has_own_lexer(self) -> bool {
        matches!(self.lexing, Lexing::Own(_))
    }

    pub fn has_layout(self) -> bool {
        self.language.newline.is_some()
    }

    pub fn lex(self, text: &str) -> Lexed {
        self.lex_until(text, text.len())
    }

    pub fn lex_until(self, text: &str, offset: usize) -> Lexed {
        match self.lexing {
            Lexing::Own(lex) => lex(text, self.start, offset),
            Lexing::Given(tokens) => Lexed { tokens: tokens.to_vec(), ..Lexed::default() },
        }
    }

    /// Lexes a text that is yet to go on.
    ///
    /// A layout takes a bracket that never closes for a mistake, and ends lines inside it. So this
    /// first appends the closers.
    pub fn lex_unfinished(self, text: &mut String) -> Lexed {
        let lexed = self.lex(text);
        if !self.has_layout() {
            return lexed;
        }
        let mut closers = Vec::new();
        for token in &lexed.tokens {
            let terminal = self.language.terminal(token.kind);
            match terminal.bracket {
                _ if closers.last() == Some(&token.kind) => _ = closers.pop(),
                Some(Bracket::Opens(closer)) if terminal.steers_lexer => closers.push(closer),
                _ => {}
            }
        }
        if closers.is_empty() {
            return lexed;
        }
        text.push('\n');
        text.extend(closers.iter().rev().map(|&closer| self.language.terminal(closer).example));
        self.lex(text)
    }

    /// A parse of these tokens that has not begun.
    pub fn stuck<'i>(self, input: &'i Input<'i>, tokens: Vec<Lexeme>) -> Stuck<'i> {
        let (start, position) = (self.start, tokens.len());
        let records = Records::default();
        Stuck { input, tokens, lexer: None, start, records, position, inquiry: None }
    }

    /// Parses the tokens as far as they fit. None if look-ahead runs out of steps.
    pub fn parse<'i>(self, input: &'i Input<'i>, tokens: Vec<Lexeme>) -> Option<Recovery<'i>> {
        let mut recovery = Recovery::new(self.stuck(input, tokens));
        recovery.parse_on();
        recovery.errors.is_empty().then_some(recovery)
    }
}

impl Recovery<'_> {
    /// The index of the token that has completed the first error production.
    pub fn first_reported(&self) -> Option<usize> {
        Some(self.token_ending(&self.growth.reports.first()?.span))
    }

    /// The index of the token with which a span ends.
    pub fn token_ending(&self, span: &Range<usize>) -> usize {
        self.input.lexed.tokens.partition_point(|token| token.span().end < span.end)
    }
}
