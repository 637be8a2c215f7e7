//! Tokens that are read when they are needed. A position is the offset of a token.

use super::TokenKind;
use super::input::{Limit, Tokens};
use super::lexer::{read_any, read_significant};
use super::token::{Lexeme, Token, is_too_long};

/// What is kept of lexing: nothing, since any token can be read again from its offset.
#[derive(Clone, Default)]
pub(super) struct Lexed;

impl Lexed {
    pub fn limit(&self) -> Option<Limit> {
        None
    }

    pub fn is_cheap(&self) -> bool {
        true
    }

    pub fn lexemes<'a>(&self, source: &'a str, offset: usize) -> Lexemes<'a> {
        Lexemes { source, offset }
    }

    pub fn tokens_before(&self, _position: usize) -> &[Lexeme] {
        &[]
    }

    pub fn cursor<'a>(&self, source: &'a str, position: usize) -> Cursor<'a> {
        let first = self.lexemes(source, position).find(|lexeme| !lexeme.kind.is_skipped());
        Cursor { source, current: first.unwrap_or(Lexeme::end_of(source)) }
    }
}

/// All tokens, skipped ones too.
pub(super) struct Lexemes<'a> {
    source: &'a str,
    offset: usize,
}

impl Iterator for Lexemes<'_> {
    type Item = Lexeme;

    fn next(&mut self) -> Option<Lexeme> {
        let start = self.offset;
        if start >= self.source.len() {
            return None;
        }
        let (kind, end) = read_any(self.source, start);
        self.offset = end;
        Some(Lexeme::new(kind, start, end))
    }
}

/// All tokens, as users get them. A source that is too long is one unknown token.
pub(super) fn tokens(source: &str) -> impl Iterator<Item = Token<'_>> {
    let mut offset = 0;
    core::iter::from_fn(
        #[inline(always)]
        move || {
            let start = offset;
            if start >= source.len() {
                return None;
            }
            let (kind, end) = if is_too_long(source) {
                (TokenKind::Unknown, source.len())
            } else {
                read_any(source, start)
            };
            offset = end;
            Some(Token { kind, is_missing: false, start: start as u32, end, source })
        },
    )
}

/// Steps through the tokens that are not skipped, and then stays at `End`.
#[derive(Clone)]
pub(super) struct Cursor<'a> {
    source: &'a str,
    pub current: Lexeme,
}

impl Cursor<'_> {
    #[inline(always)]
    pub fn advance(&mut self) {
        self.current = read_significant(self.source, self.current.end as usize);
    }

    /// `advance`, without another copy of the lexer in the program.
    #[inline(never)]
    pub fn advance_slowly(&mut self) {
        self.advance();
    }
}

impl Tokens for Cursor<'_> {
    /// The token is read again when its turn comes.
    #[inline]
    fn peek(&mut self, distance: usize) -> Lexeme {
        let mut ahead = self.clone();
        for _ in 0..distance {
            ahead.advance_slowly();
        }
        ahead.current
    }

    #[inline(always)]
    fn position(&self) -> usize {
        self.current.start as usize
    }
}
