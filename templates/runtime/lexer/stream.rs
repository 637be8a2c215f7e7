//! Tokens that are read when they are needed. They are stored only for input that has an error.

use core::marker::PhantomData;

use super::TokenKind;
use super::alloc::vec::Vec;
use super::attempt::Attempt;
use super::cursor::Lexed;
use super::input::{Advance, Input, Tokens};
use super::language::Language;
use super::plan::Plan;
use super::scan::Scanned;
use super::token::{Lexeme, Token, is_too_long};

/// A lexer that can read any token from its offset alone.
pub(crate) trait Scan: Copy {
    /// Reads the token at `at`, which may be the start of the input.
    fn read_any(source: &str, at: usize) -> Scanned;

    /// Reads the first token from `at` on that is not skipped.
    fn read_significant(source: &str, at: usize) -> Lexeme;

    fn is_skipped(kind: TokenKind) -> bool;
}

/// Lets `engine` build a tree. The input that comes with it has the tokens that the tree lacks.
#[inline(always)]
pub(crate) fn attempt<'src, S: Scan>(
    _scanner: S,
    source: &'src str,
    language: &'src Language<'src>,
    engine: impl for<'a> FnOnce(&'a Input<'a>, Stream<'a, S>, Plan<'a>) -> Attempt,
) -> (Input<'src>, Attempt) {
    let unstored = Lexed { read_again: Some(read_once::<S>), ..Lexed::default() };
    let mut input = Input::new(source, language, |_| unstored);
    let mut attempt = engine(&input, Stream::new(input.source), Plan::guessing(&input));
    if let Some(offset) = attempt.stuck_at {
        input.lexed = lex_until::<S>(input.source, input.source.len());
        let position = input.lexed.tokens.partition_point(|token| token.span().start < offset);
        attempt.stuck_at = Some(position);
    }
    (input, attempt)
}

/// Gives the tokens to an engine that cannot start over.
#[inline(always)]
pub(crate) fn run<S: Scan, T>(
    _scanner: S,
    source: &str,
    language: &Language<'_>,
    engine: impl for<'a> FnOnce(&'a Input<'a>, Stream<'a, S>) -> T,
) -> T {
    let input = Input::new(source, language, |_| Lexed::default());
    engine(&input, Stream::new(input.source))
}

/// Stores the tokens that begin before `offset` and are not skipped.
pub(crate) fn lex_until<S: Scan>(source: &str, offset: usize) -> Lexed {
    let mut tokens = Vec::new();
    let mut at = 0;
    while at < offset {
        let (kind, end) = read_once::<S>(source, at);
        if !S::is_skipped(kind) {
            // To double the list would take more memory than the whole tree.
            if tokens.len() == tokens.capacity() {
                tokens.reserve_exact(tokens.len() / 4 + (offset - at) / 16 + 16);
            }
            tokens.push(Lexeme::new(kind, at, end));
        }
        at = end;
    }
    Lexed { tokens, read_again: Some(read_once::<S>), ..Lexed::default() }.finish(source)
}

/// `Scan::read_any`, without another copy of the lexer for each caller.
#[inline(never)]
fn read_once<S: Scan>(source: &str, at: usize) -> Scanned {
    S::read_any(source, at)
}

/// All tokens, as users get them. A source that is too long is one unknown token.
pub(crate) fn tokens<S: Scan>(_scanner: S, source: &str) -> impl Iterator<Item = Token<'_>> {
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
                S::read_any(source, start)
            };
            offset = end;
            Some(Token::new(kind, start..end, source))
        },
    )
}

/// Steps through the tokens that are not skipped. A position is the offset of a token.
#[derive(Clone)]
pub(crate) struct Stream<'a, S> {
    source: &'a str,
    current: Lexeme,
    scan: PhantomData<S>,
}

impl<'a, S: Scan> Stream<'a, S> {
    #[inline]
    fn new(source: &'a str) -> Self {
        let mut at = 0;
        while at < source.len() {
            let (kind, end) = read_once::<S>(source, at);
            if !S::is_skipped(kind) {
                return Self { source, current: Lexeme::new(kind, at, end), scan: PhantomData };
            }
            at = end;
        }
        Self { source, current: Lexeme::end_of(source), scan: PhantomData }
    }

    /// `advance`, without another copy of the lexer for each caller.
    #[inline(never)]
    fn advance_slowly(&mut self) {
        self.advance();
    }
}

impl<S: Scan> Advance for Stream<'_, S> {
    #[inline(always)]
    fn current(&self) -> Lexeme {
        self.current
    }

    // A debug build would compile the whole lexer anew at each call.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn advance(&mut self) {
        self.current = S::read_significant(self.source, self.current.end as usize);
    }
}

impl<S: Scan> Tokens for Stream<'_, S> {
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
