//! What a guard shows to the user's function.

use super::TokenKind;
use super::input::{Input, Tokens};
use super::token::{Lexeme, Token};

/// The tokens from a guard's place to the end of the input, without the skipped ones.
pub struct Ahead<'a> {
    source: &'a str,
    behind: &'a [Lexeme],
    tokens: &'a mut dyn Tokens,
    distance: usize,
}

impl<'a> Ahead<'a> {
    pub(crate) fn new(input: &'a Input<'a>, tokens: &'a mut dyn Tokens, distance: usize) -> Self {
        let behind = input.tokens_before(tokens.position() + distance);
        Self { source: input.source, behind, tokens, distance }
    }

    /// The whole input, which the spans of the tokens point into.
    pub fn source(&self) -> &'a str {
        self.source
    }

    /// The input's tokens before the guard's place, nearest first, without the skipped ones.
    pub fn behind(&self) -> impl Iterator<Item = Token<'a>> + use<'a> {
        let source = self.source;
        self.behind.iter().rev().map(move |lexeme| lexeme.token(source))
    }
}

impl<'a> Iterator for Ahead<'a> {
    type Item = Token<'a>;

    fn next(&mut self) -> Option<Token<'a>> {
        let lexeme = self.tokens.peek(self.distance);
        if lexeme.kind == TokenKind::End {
            return None;
        }
        self.distance += 1;
        Some(lexeme.token(self.source))
    }
}
