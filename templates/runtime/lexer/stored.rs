//! Tokens that are read before the parser needs them: all at once, or in batches. A position is the index of a token.

use core::ops::Range;

use super::TokenKind;
use super::alloc::vec::Vec;
use super::batches::Batches;
use super::errors::SyntaxError;
use super::input::{Advance, Input, Limit, Tokens};
use super::token::{Lexeme, Token, is_too_long, text_start};

/// Most searches read no more than this.
const TOKENS_AT_ONCE: usize = 8;

/// What is kept of lexing.
#[derive(Clone, Default)]
pub(crate) struct Lexed {
    /// What the parser sees. Ends in `End`, which is all that is left of batches.
    pub tokens: Vec<Lexeme>,
    /// A line break is here even if it also counts as a newline.
    pub skipped: Vec<Lexeme>,
    pub limit: Option<Limit>,
    /// What the user's code has reported.
    pub errors: Vec<SyntaxError>,
    /// It has taken far more work than the source's length suggests.
    pub is_costly: bool,
    /// Makes the lists needless, if any token can be read again from its offset.
    pub read_again: Option<ReadAt>,
}

/// Gives the kind and the end of the token at an offset.
type ReadAt = fn(&str, usize) -> (TokenKind, usize);

/// The next of `Lexed::tokens` and of `Lexed::skipped`.
#[derive(Default)]
struct Indices {
    token: usize,
    skipped: usize,
}

impl Lexed {
    pub fn for_bytes(length: usize) -> Self {
        let capacity = length / 8 + 16;
        let list = || Vec::with_capacity(capacity);
        Self { tokens: list(), skipped: list(), ..Self::default() }
    }

    /// The tokens for recovery to edit. They stay here too, unless they can be read again.
    pub fn hand_over(&mut self) -> Vec<Lexeme> {
        if self.read_again.is_some() {
            core::mem::take(&mut self.tokens)
        } else {
            self.tokens.clone()
        }
    }

    pub fn is_cheap(&self) -> bool {
        !self.is_costly && self.limit.is_none()
    }

    #[inline(always)]
    pub fn push(&mut self, lexeme: Lexeme, is_skipped: bool) {
        if is_skipped { self.skipped.push(lexeme) } else { self.tokens.push(lexeme) }
    }

    pub fn finish(mut self, source: &str) -> Self {
        self.tokens.push(Lexeme::end_of(source));
        self
    }

    pub fn lexemes<'a>(
        &'a self,
        source: &'a str,
        mut offset: usize,
    ) -> impl Iterator<Item = Lexeme> + 'a {
        let find = |list: &[Lexeme]| list.partition_point(|lexeme| lexeme.span().start < offset);
        let mut indices = Indices { token: find(&self.tokens), skipped: find(&self.skipped) };
        core::iter::from_fn(move || {
            let Some(read) = self.read_again else { return self.next(&mut indices) };
            let start = offset;
            let (kind, end) = (start < source.len()).then(|| read(source, start))?;
            offset = end;
            Some(Lexeme::new(kind, start, end))
        })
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

    pub fn cursor(&self, position: usize) -> Cursor<'_> {
        Cursor {
            tokens: &self.tokens,
            batches: None,
            index: position,
            current: self.tokens[position],
        }
    }
}

/// All tokens, as users get them. A source that is too long is one unknown token.
pub(crate) fn tokens(source: &str, lex: impl FnOnce(&str) -> Lexed) -> TokenList<'_> {
    let lexed = if is_too_long(source) { None } else { Some(lex(source)) };
    TokenList { source, lexed, indices: Indices::default() }
}

pub(crate) struct TokenList<'src> {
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
                let source = core::mem::take(&mut self.source);
                Some(Token::new(TokenKind::Unknown, 0..source.len(), source))
            }
        }
    }
}

/// Steps through the tokens that are not skipped, and then stays at `End`.
#[derive(Clone)]
pub(crate) struct Cursor<'a> {
    /// All tokens, or none if there are batches.
    tokens: &'a [Lexeme],
    batches: Option<&'a Batches<'a>>,
    index: usize,
    pub current: Lexeme,
}

impl<'a> Cursor<'a> {
    pub fn over(batches: &'a Batches<'a>) -> Self {
        Self { tokens: &[], batches: Some(batches), index: 0, current: batches.token(0, 0) }
    }

    #[inline(always)]
    fn token(&self, position: usize) -> Lexeme {
        match (self.tokens.get(position), self.batches) {
            (Some(&token), _) => token,
            (None, Some(batches)) => batches.token(position, self.index),
            (None, None) => self.tokens[self.tokens.len() - 1],
        }
    }
}

impl Advance for Cursor<'_> {
    #[inline(always)]
    fn current(&self) -> Lexeme {
        self.current
    }

    #[inline(always)]
    fn advance(&mut self) {
        if self.current.kind != TokenKind::End {
            self.index += 1;
            self.current = self.token(self.index);
        }
    }
}

impl Tokens for Cursor<'_> {
    #[inline(always)]
    fn peek(&mut self, distance: usize) -> Lexeme {
        self.token(self.index + distance)
    }

    fn read_some(&mut self, distance: usize, lexemes: &mut Vec<Lexeme>) {
        let first = self.index + distance;
        lexemes.extend((first..first + TOKENS_AT_ONCE).map(|position| self.token(position)));
    }

    #[inline(always)]
    fn position(&self) -> usize {
        self.index
    }

    #[inline]
    fn gap(&mut self, distance: usize, input: &Input<'_>) -> Range<usize> {
        let position = self.index + distance;
        let before = position.checked_sub(1).map(|previous| self.token(previous).span().end);
        before.unwrap_or_else(|| text_start(input.source))..self.token(position).span().start
    }
}
