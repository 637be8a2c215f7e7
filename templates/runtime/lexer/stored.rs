//! Tokens that are all read before parsing. A position is the index of a token.

use super::TokenKind;
use super::alloc::vec::Vec;
use super::input::Tokens;
use super::token::{Lexeme, Token, is_too_long};

/// What is kept of lexing: every token.
#[derive(Clone)]
pub(super) struct Lexed {
    /// What the parser sees. Ends in `End`.
    pub tokens: Vec<Lexeme>,
    /// A line break is here even if it also counts as a newline.
    pub skipped: Vec<Lexeme>,
}

/// The next of `Lexed::tokens` and of `Lexed::skipped`.
#[derive(Default)]
struct Indices {
    token: usize,
    skipped: usize,
}

impl Lexed {
    pub fn for_source(source: &str) -> Self {
        let capacity = source.len() / 8 + 8;
        Self { tokens: Vec::with_capacity(capacity), skipped: Vec::with_capacity(capacity) }
    }

    #[inline(always)]
    pub fn push(&mut self, lexeme: Lexeme, is_skipped: bool) {
        let list = if is_skipped { &mut self.skipped } else { &mut self.tokens };
        list.push(lexeme);
    }

    pub fn finish(mut self, source: &str) -> Self {
        self.tokens.push(Lexeme::end_of(source));
        self
    }

    pub fn lexemes(&self, _source: &str, offset: usize) -> impl Iterator<Item = Lexeme> + use<'_> {
        let find = |list: &[Lexeme]| list.partition_point(|lexeme| lexeme.span().start < offset);
        let mut indices = Indices { token: find(&self.tokens), skipped: find(&self.skipped) };
        core::iter::from_fn(move || self.next(&mut indices))
    }

    /// Merges the two lists.
    fn next(&self, indices: &mut Indices) -> Option<Lexeme> {
        let token = *self.tokens.get(indices.token)?;
        match self.skipped.get(indices.skipped) {
            Some(&skipped) if skipped.start < token.start || skipped.end == token.start => {
                indices.skipped += 1;
                return Some(skipped);
            }
            // The token is this line break.
            Some(skipped) if skipped.start < token.end => indices.skipped += 1,
            _ => {}
        }
        indices.token += 1;
        if token.kind == TokenKind::End { None } else { Some(token) }
    }

    #[inline]
    pub fn tokens_before(&self, position: usize) -> &[Lexeme] {
        &self.tokens[..position.min(self.tokens.len() - 1)]
    }

    pub fn cursor(&self, _source: &str, position: usize) -> Cursor<'_> {
        Cursor { tokens: &self.tokens, index: position, current: self.tokens[position] }
    }
}

/// All tokens, as users get them. A source that is too long is one unknown token.
pub(super) fn tokens(source: &str, lex: impl FnOnce(&str) -> Lexed) -> TokenList<'_> {
    let lexed = if is_too_long(source) { None } else { Some(lex(source)) };
    TokenList { source, lexed, indices: Indices::default() }
}

pub(super) struct TokenList<'src> {
    source: &'src str,
    lexed: Option<Lexed>,
    indices: Indices,
}

impl<'src> Iterator for TokenList<'src> {
    type Item = Token<'src>;

    fn next(&mut self) -> Option<Token<'src>> {
        match &self.lexed {
            Some(lexed) => Some(lexed.next(&mut self.indices)?.token(self.source)),
            None if self.source.is_empty() => None,
            None => {
                let text = core::mem::take(&mut self.source);
                Some(Token { kind: TokenKind::Unknown, is_missing: false, start: 0, text })
            }
        }
    }
}

/// Steps through the tokens that are not skipped, and then stays at `End`.
#[derive(Clone)]
pub(super) struct Cursor<'a> {
    tokens: &'a [Lexeme],
    index: usize,
    pub current: Lexeme,
}

impl Cursor<'_> {
    #[inline(always)]
    pub fn advance(&mut self) {
        if let Some(&next) = self.tokens.get(self.index + 1) {
            self.index += 1;
            self.current = next;
        }
    }

    /// `advance`, where speed matters little.
    pub fn advance_slowly(&mut self) {
        self.advance();
    }
}

impl Tokens for Cursor<'_> {
    #[inline(always)]
    fn peek(&mut self, distance: usize) -> Lexeme {
        self.tokens[(self.index + distance).min(self.tokens.len() - 1)]
    }

    #[inline(always)]
    fn position(&self) -> usize {
        self.index
    }
}
