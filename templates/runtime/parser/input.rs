//! What every engine reads, and what it hands on.

use core::ops::Range;

use super::alloc::vec::Vec;
use super::cursor::{Cursor, Lexed};
use super::language::Language;
use super::token::{self, Lexeme};

/// Reads the tokens of any text.
pub(crate) type Lexer<'a> = &'a dyn Fn(&str) -> Lexed;

/// A limit that the lexer has run out of. The rest of the source is one `Unknown` token.
#[derive(Clone, Copy)]
pub(crate) struct Limit {
    pub at: usize,
    pub message: &'static str,
}

/// A source, and all that is needed to read its tokens again.
#[derive(Clone)]
pub(crate) struct Input<'src> {
    pub source: &'src str,
    pub language: &'src Language<'src>,
    /// The source was refused, and an empty one stands in for it.
    is_too_long: bool,
    pub lexed: Lexed,
}

impl<'src> Input<'src> {
    pub fn new(
        source: &'src str,
        language: &'src Language<'src>,
        lex: impl FnOnce(&'src str) -> Lexed,
    ) -> Self {
        let is_too_long = token::is_too_long(source);
        let source = if is_too_long { "" } else { source };
        Self { source, language, is_too_long, lexed: lex(source) }
    }

    /// The limit that has kept the source from being read to its end.
    pub fn limit(&self) -> Option<Limit> {
        let too_long = Limit { at: 0, message: "the input is over the limit of 4 GiB" };
        if self.is_too_long { Some(too_long) } else { self.lexed.limit }
    }

    /// All tokens from the boundary `offset` on, skipped ones too.
    pub fn lexemes(&self, offset: usize) -> impl Iterator<Item = Lexeme> + '_ {
        self.lexed.lexemes(self.source, offset)
    }

    /// A cursor at a position that one has had, or at 0.
    #[inline]
    pub fn cursor(&self, position: usize) -> Cursor<'_> {
        self.lexed.cursor(position)
    }

    /// The tokens before a position that are not skipped, if they are stored.
    #[inline]
    pub fn tokens_before(&self, position: usize) -> &[Lexeme] {
        self.lexed.tokens_before(position)
    }

    pub fn text(&self, lexeme: Lexeme) -> &'src str {
        &self.source[lexeme.span()]
    }
}

/// The tokens that a decision looks at: those of a cursor, or those of recovery with its edits.
pub(crate) trait Tokens {
    /// The token that lies `distance` after the current one. The end repeats.
    fn peek(&mut self, distance: usize) -> Lexeme;

    /// Appends the token at `distance`, and a few after it if that is cheap.
    fn read_some(&mut self, distance: usize, lexemes: &mut Vec<Lexeme>) {
        lexemes.push(self.peek(distance));
    }

    /// Where the current token is. Later tokens have higher positions.
    fn position(&self) -> usize;

    /// The token before the one at a position, if the tokens are stored.
    fn before(&self, position: usize, input: &Input<'_>) -> Option<Lexeme> {
        input.tokens_before(position).last().copied()
    }

    /// The text that is skipped before the token at `distance`, if the tokens are stored.
    fn gap(&mut self, distance: usize, input: &Input<'_>) -> Range<usize> {
        let before = input.tokens_before(self.position() + distance);
        let start =
            before.last().map_or_else(|| token::text_start(input.source), |last| last.span().end);
        start..input.cursor(before.len()).current.span().start
    }
}

/// The tokens that a parser takes, one after another. It stays at `End`.
pub(crate) trait Advance: Tokens + Clone {
    fn current(&self) -> Lexeme;

    fn advance(&mut self);
}

/// Notes how far a test looks, and how often.
pub(crate) struct Watched<'t> {
    tokens: &'t mut dyn Tokens,
    pub furthest: usize,
    pub reads: usize,
}

impl<'t> Watched<'t> {
    pub fn new(tokens: &'t mut dyn Tokens) -> Self {
        Self { tokens, furthest: 0, reads: 0 }
    }
}

impl Tokens for Watched<'_> {
    fn peek(&mut self, distance: usize) -> Lexeme {
        self.furthest = self.furthest.max(distance);
        self.reads += 1;
        self.tokens.peek(distance)
    }

    fn read_some(&mut self, distance: usize, lexemes: &mut Vec<Lexeme>) {
        let count = lexemes.len();
        self.tokens.read_some(distance, lexemes);
        self.furthest = self.furthest.max(distance + lexemes.len() - count - 1);
        self.reads += 1;
    }

    fn position(&self) -> usize {
        self.tokens.position()
    }

    fn before(&self, position: usize, input: &Input<'_>) -> Option<Lexeme> {
        self.tokens.before(position, input)
    }

    fn gap(&mut self, distance: usize, input: &Input<'_>) -> Range<usize> {
        self.furthest = self.furthest.max(distance);
        self.tokens.gap(distance, input)
    }
}

/// The places where a parser's callers go on, innermost first.
pub(crate) type Callers<'c> = &'c mut dyn Iterator<Item = usize>;
