//! Keeps the tokens that a search has read, since it reads each many times.

use core::ops::Range;

use super::alloc::vec::Vec;
use super::input::{Input, Tokens};
use super::token::Lexeme;

pub(crate) struct Buffered<'t> {
    tokens: &'t mut dyn Tokens,
    /// By their distance.
    pub lexemes: Vec<Lexeme>,
}

impl<'t> Buffered<'t> {
    /// Only the memory of `lexemes` is used.
    pub fn new(tokens: &'t mut dyn Tokens, mut lexemes: Vec<Lexeme>) -> Self {
        lexemes.clear();
        Self { tokens, lexemes }
    }

    #[inline(never)]
    fn read_to(&mut self, distance: usize) -> Lexeme {
        while self.lexemes.len() <= distance {
            self.tokens.read_some(self.lexemes.len(), &mut self.lexemes);
        }
        self.lexemes[distance]
    }
}

impl Tokens for Buffered<'_> {
    #[inline(always)]
    fn peek(&mut self, distance: usize) -> Lexeme {
        self.lexemes.get(distance).copied().unwrap_or_else(|| self.read_to(distance))
    }

    fn position(&self) -> usize {
        self.tokens.position()
    }

    fn before(&self, position: usize, input: &Input<'_>) -> Option<Lexeme> {
        self.tokens.before(position, input)
    }

    fn gap(&mut self, distance: usize, input: &Input<'_>) -> Range<usize> {
        self.tokens.gap(distance, input)
    }
}
