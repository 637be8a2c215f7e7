//! The tokens that the parser shows to the user's code.

use core::cell::RefCell;
use core::ops::Range;

use super::TokenKind;
use super::input::{Input, Tokens};
use super::token::{Lexeme, Token, text_start};

/// The tokens around a place. The one with the index 0 comes next, and -1 was taken last.
pub struct Ahead<'a> {
    input: &'a Input<'a>,
    tokens: &'a dyn Shared,
    distance: usize,
    /// How many tokens it has given as an iterator.
    taken: usize,
}

/// Tokens that several iterators can read at once.
pub(crate) trait Shared {
    fn peek(&self, distance: usize) -> Lexeme;
    /// The token that comes `count` before the last one before `distance`. A trial of recovery shows its own edit.
    fn earlier(&self, distance: usize, count: usize, input: &Input<'_>) -> Option<Lexeme>;
}

impl<T: Tokens> Shared for RefCell<&mut T> {
    fn peek(&self, distance: usize) -> Lexeme {
        self.borrow_mut().peek(distance)
    }

    fn earlier(&self, distance: usize, count: usize, input: &Input<'_>) -> Option<Lexeme> {
        let tokens = self.borrow();
        tokens.before((tokens.position() + distance).checked_sub(count)?, input)
    }
}

impl<'a> Ahead<'a> {
    pub(crate) fn new(input: &'a Input<'a>, tokens: &'a dyn Shared, distance: usize) -> Self {
        Self { input, tokens, distance, taken: 0 }
    }

    pub(crate) fn source(&self) -> &'a str {
        self.input.source
    }

    pub(crate) fn behind(&self) -> impl Iterator<Item = Token<'a>> + use<'a> {
        let Self { input, tokens, distance, .. } = *self;
        (0..).map_while(move |count| {
            Some(tokens.earlier(distance, count, input)?.token(input.source))
        })
    }

    pub(crate) fn token(&self, index: isize) -> Token<'a> {
        self.lexeme(index).token(self.source())
    }

    pub(crate) fn gap(&self, index: isize) -> Range<usize> {
        let start = self.lexeme(index.saturating_sub(1)).span().end;
        start..self.lexeme(index).span().start.max(start)
    }

    pub(crate) fn skipped(
        &self,
        index: isize,
    ) -> impl DoubleEndedIterator<Item = Token<'a>> + use<'a> {
        let (gap, source) = (self.gap(index), self.source());
        let all = &self.input.lexed.skipped;
        let later = &all[all.partition_point(|lexeme| lexeme.span().start < gap.start)..];
        let count = later.iter().take_while(|lexeme| lexeme.span().end <= gap.end).count();
        later[..count].iter().map(move |lexeme| lexeme.token(source))
    }

    /// Before the first token there is an `End` too.
    fn lexeme(&self, index: isize) -> Lexeme {
        if let Ok(index) = usize::try_from(index) {
            return self.tokens.peek(self.distance + index);
        }
        self.tokens
            .earlier(self.distance, index.unsigned_abs() - 1, self.input)
            .unwrap_or_else(|| Lexeme::end_of(&self.source()[..text_start(self.source())]))
    }
}

impl<'a> Iterator for Ahead<'a> {
    type Item = Token<'a>;

    fn next(&mut self) -> Option<Token<'a>> {
        let lexeme = self.tokens.peek(self.distance + self.taken);
        if lexeme.kind == TokenKind::End {
            return None;
        }
        self.taken += 1;
        Some(lexeme.token(self.source()))
    }
}
