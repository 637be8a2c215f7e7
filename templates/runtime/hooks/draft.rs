//! A token between its match and the list of tokens, while the user's hooks may change it.

use core::ops::Range;

use super::TokenKind;
use super::alloc::string::String;
use super::alloc::vec::Vec;
use super::errors::SyntaxError;
use super::modes::{MAX_EMPTY_TOKENS, Modes, TOO_MANY_EMPTY_TOKENS};
use super::token::Lexeme;

/// What lasts from one match to the next.
pub(crate) struct Drafts {
    /// The kind that a hook gives to a token by skipping it.
    hidden: TokenKind,
    /// Where the token begins. That is before its last match, if it has several.
    pub start: usize,
    /// The empty tokens that are to stand around it.
    before: Vec<TokenKind>,
    after: Vec<TokenKind>,
    pub errors: Vec<SyntaxError>,
    /// How many matches have led no further, since the last token that has text.
    stalls: usize,
}

pub(crate) struct Draft<'a> {
    pub source: &'a str,
    pub modes: &'a mut Modes,
    drafts: &'a mut Drafts,
    pub kind: TokenKind,
    /// Where its last match begins.
    at: usize,
    end: usize,
    /// The next match goes on with it.
    pub is_unfinished: bool,
}

impl Drafts {
    pub fn new(hidden: TokenKind) -> Self {
        let (before, after, errors) = Default::default();
        Self { hidden, start: 0, before, after, errors, stalls: 0 }
    }

    #[inline(always)]
    pub fn of<'a>(
        &'a mut self,
        source: &'a str,
        modes: &'a mut Modes,
        matched: Lexeme,
    ) -> Draft<'a> {
        let Range { start: at, end } = matched.span();
        Draft { source, modes, drafts: self, kind: matched.kind, at, end, is_unfinished: false }
    }

    /// The limit that the hooks have run into.
    #[inline(always)]
    pub fn limit(&self) -> Option<&'static str> {
        (self.stalls > MAX_EMPTY_TOKENS).then_some(TOO_MANY_EMPTY_TOKENS)
    }
}

impl Draft<'_> {
    #[inline(always)]
    pub fn span(&self) -> Range<usize> {
        self.drafts.start..self.end
    }

    pub fn skip(&mut self) {
        self.kind = self.drafts.hidden;
    }

    /// It keeps whole characters, and stays within the source.
    pub fn set_length(&mut self, length: usize) {
        let mut ends = self.drafts.start.saturating_add(length)..self.source.len();
        self.end = ends.find(|&end| self.source.is_char_boundary(end)).unwrap_or(self.source.len());
    }

    pub fn insert_before(&mut self, kind: TokenKind) {
        self.drafts.before.push(kind);
    }

    pub fn insert_after(&mut self, kind: TokenKind) {
        self.drafts.after.push(kind);
    }

    pub fn report(&mut self, message: String) {
        let error = SyntaxError::new(self.span(), message);
        self.drafts.errors.push(error);
    }

    /// Hands over the tokens that it has become, and returns where the next match begins.
    #[inline(always)]
    pub fn store(mut self, mut push: impl FnMut(Lexeme)) -> usize {
        if self.drafts.limit().is_some() {
            (self.kind, self.end, self.is_unfinished) =
                (TokenKind::Unknown, self.source.len(), false);
        } else if self.kind == TokenKind::End {
            (self.kind, self.end) = (self.drafts.hidden, self.source.len());
        }
        let Range { start, end } = self.span();
        let Drafts { before, after, stalls, hidden, .. } = self.drafts;
        *stalls += usize::from(end <= self.at);
        if self.is_unfinished {
            return end;
        }
        if start < end {
            *stalls = 0;
        }
        push_empty(before, start, &mut push);
        if start < end || self.kind != *hidden {
            push(Lexeme::new(self.kind, start, end));
        }
        push_empty(after, end, &mut push);
        self.drafts.start = end;
        end
    }
}

#[inline(always)]
fn push_empty(kinds: &mut Vec<TokenKind>, at: usize, push: &mut impl FnMut(Lexeme)) {
    for &kind in kinds.iter().filter(|&&kind| kind != TokenKind::End) {
        push(Lexeme::new(kind, at, at));
    }
    kinds.clear();
}
