//! The tokens that the parser shows to the user's code.

use core::cell::RefCell;
use core::ops::Range;

use super::TokenKind;
use super::input::{Input, Tokens};
use super::token::{Lexeme, Token, text_start};

/// The tokens around a place. The one with the index 0 comes next, and -1 was taken last.
pub struct Ahead<'a> {
    input: &'a Input<'a>,
    tokens: RefCell<&'a mut dyn Tokens>,
    distance: usize,
    /// How many tokens it has given as an iterator.
    taken: usize,
}

impl<'a> Ahead<'a> {
    pub(crate) fn new(input: &'a Input<'a>, tokens: &'a mut dyn Tokens, distance: usize) -> Self {
        Self { input, tokens: RefCell::new(tokens), distance, taken: 0 }
    }

    pub(crate) fn source(&self) -> &'a str {
        self.input.source
    }

    pub(crate) fn behind(&self) -> impl Iterator<Item = Token<'a>> + use<'a, '_> {
        (0..).map_while(|count| Some(self.earlier(count)?.token(self.source())))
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
            return self.tokens.borrow_mut().peek(self.distance + index);
        }
        self.earlier(index.unsigned_abs() - 1)
            .unwrap_or_else(|| Lexeme::end_of(&self.source()[..text_start(self.source())]))
    }

    /// The token that was taken `count` before the last. A trial of recovery shows its own edit.
    fn earlier(&self, count: usize) -> Option<Lexeme> {
        let tokens = self.tokens.borrow();
        tokens.before((tokens.position() + self.distance).checked_sub(count)?, self.input)
    }
}

impl<'a> Iterator for Ahead<'a> {
    type Item = Token<'a>;

    fn next(&mut self) -> Option<Token<'a>> {
        let lexeme = self.tokens.get_mut().peek(self.distance + self.taken);
        if lexeme.kind == TokenKind::End {
            return None;
        }
        self.taken += 1;
        Some(lexeme.token(self.source()))
    }
}
