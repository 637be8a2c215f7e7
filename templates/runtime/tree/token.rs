//! Tokens, with their text and without it.

use core::fmt;
use core::hash::{Hash, Hasher};
use core::ops::{Deref, Range};

use super::TokenKind;

/// The type of a source, which is always a `&str`.
///
/// As a parameter it lets a node have a lifetime for its text that users need not write.
pub trait Source: Copy + Deref<Target = str> + fmt::Debug + Eq + Hash {
    /// A part of it.
    fn slice(self, span: Range<usize>) -> Self;
}

impl Source for &str {
    #[inline(always)]
    fn slice(self, span: Range<usize>) -> Self {
        &self[span]
    }
}

/// The index of a token that is no child of a node.
const NO_RECORD: u32 = u32::MAX;

/// A token of the source.
pub type Token<'src> = TokenOf<&'src str>;

/// A [`Token`], by the type of its source.
#[derive(Clone, Copy)]
pub struct TokenOf<S> {
    pub(crate) kind: TokenKind,
    pub(crate) is_missing: bool,
    pub(crate) start: u32,
    pub(crate) end: usize,
    /// That of its record in the tree.
    pub(crate) index: u32,
    /// To slice it is to read it, so that waits until the text is asked for.
    pub(crate) source: S,
}

impl<S: Source> TokenOf<S> {
    /// One that is in no tree.
    #[inline(always)]
    pub(crate) fn new(kind: TokenKind, Range { start, end }: Range<usize>, source: S) -> Self {
        Self { kind, is_missing: false, start: start as u32, end, index: NO_RECORD, source }
    }

    /// Which token this is.
    #[inline]
    pub fn kind(&self) -> TokenKind {
        self.kind
    }

    /// Its bytes in the source.
    #[inline]
    pub fn span(&self) -> Range<usize> {
        self.start as usize..self.end
    }

    /// Its text in the source.
    #[inline]
    pub fn text(&self) -> S {
        self.source.slice(self.span())
    }

    /// Whether error recovery invented it. Such a token is empty.
    #[inline]
    pub fn is_missing(&self) -> bool {
        self.is_missing
    }

    /// Shows its fields, with a parser's name for its kind.
    pub(crate) fn debug(&self, kind: &dyn fmt::Debug, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Token")
            .field("kind", kind)
            .field("is_missing", &self.is_missing)
            .field("start", &self.start)
            .field("text", &self.text())
            .finish()
    }

    /// What tells it from other tokens. Several can be invented at one offset.
    fn identity(&self) -> (TokenKind, Option<u32>, u32, S) {
        (self.kind, self.is_missing.then_some(self.index), self.start, self.text())
    }
}

impl<S: Source> PartialEq for TokenOf<S> {
    fn eq(&self, other: &Self) -> bool {
        self.identity() == other.identity()
    }
}

impl<S: Source> Eq for TokenOf<S> {}

impl<S: Source> Hash for TokenOf<S> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.identity().hash(hasher);
    }
}

impl<S: Source> fmt::Debug for TokenOf<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.debug(&self.kind, f)
    }
}

/// A token as the lexer hands it over. It has no padding, which each copy would have to carry along.
#[derive(Clone, Copy)]
#[repr(C, packed(2))]
pub(crate) struct Lexeme {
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
        Token::new(self.kind, self.span(), source)
    }
}

/// Offsets have 32 bits.
pub(crate) fn is_too_long(source: &str) -> bool {
    u32::try_from(source.len()).is_err()
}

/// The offset after a byte order mark.
pub(crate) fn text_start(source: &str) -> usize {
    const MARK: char = '\u{feff}';
    if source.starts_with(MARK) { MARK.len_utf8() } else { 0 }
}

#[inline]
pub(crate) fn has_line_break(text: &str) -> bool {
    text.contains(['\n', '\r', '\u{2028}', '\u{2029}'])
}
