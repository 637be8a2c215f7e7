//! What a guard shows to the user's function.

use super::TokenKind;
use super::input::Tokens;
use super::token::Token;

/// The tokens from a guard's place to the end of the input, without the skipped ones.
pub struct Ahead<'a> {
    pub(super) source: &'a str,
    pub(super) tokens: &'a mut dyn Tokens,
    pub(super) distance: usize,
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
