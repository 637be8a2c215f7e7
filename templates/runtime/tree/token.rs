//! Tokens, as users and as the engine see them.

use core::ops::Range;

use super::TokenKind;

/// A token of the source.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Token<'src> {
    pub(super) kind: TokenKind,
    pub(super) is_missing: bool,
    pub(super) start: u32,
    pub(super) text: &'src str,
}

impl<'src> Token<'src> {
    /// Which token this is.
    pub fn kind(&self) -> TokenKind {
        self.kind
    }

    /// Its bytes in the source.
    pub fn span(&self) -> Range<usize> {
        let start = self.start as usize;
        start..start + self.text.len()
    }

    /// Its text in the source.
    pub fn text(&self) -> &'src str {
        self.text
    }

    /// Whether error recovery invented it. Such a token is empty.
    pub fn is_missing(&self) -> bool {
        self.is_missing
    }
}

/// A token as the lexer hands it over.
#[derive(Clone, Copy)]
pub(super) struct Lexeme {
    pub kind: TokenKind,
    pub start: u32,
    pub end: u32,
}

impl Lexeme {
    #[inline(always)]
    pub fn new(kind: TokenKind, start: usize, end: usize) -> Self {
        Self { kind, start: start as u32, end: end as u32 }
    }

    pub fn end_of(source: &str) -> Self {
        Self::new(TokenKind::End, source.len(), source.len())
    }

    pub fn span(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    pub fn is_empty(self) -> bool {
        self.start == self.end
    }

    #[inline]
    pub fn token(self, source: &str) -> Token<'_> {
        Token { kind: self.kind, is_missing: false, start: self.start, text: &source[self.span()] }
    }
}

/// Offsets have 32 bits.
pub(super) fn is_too_long(source: &str) -> bool {
    u32::try_from(source.len()).is_err()
}

/// The offset after a byte order mark.
pub(super) fn text_start(source: &str) -> usize {
    const MARK: char = '\u{feff}';
    if source.starts_with(MARK) { MARK.len_utf8() } else { 0 }
}

#[inline]
pub(super) fn has_line_break(text: &str) -> bool {
    text.contains(['\n', '\r', '\u{2028}', '\u{2029}'])
}
