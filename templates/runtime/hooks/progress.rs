//! What the lexer shows to a predicate in a pattern.

use core::ops::Range;

/// How far the lexer has come in a token, where its pattern asks a predicate.
#[derive(Clone, Copy, Debug)]
pub struct Progress<'a> {
    pub(crate) source: &'a str,
    pub(crate) start: usize,
    pub(crate) at: usize,
}

impl<'a> Progress<'a> {
    /// The whole input.
    pub fn source(&self) -> &'a str {
        self.source
    }

    /// The bytes of the token so far.
    pub fn span(&self) -> Range<usize> {
        self.start..self.at
    }

    /// The text of the token so far.
    pub fn text(&self) -> &'a str {
        &self.source[self.span()]
    }

    /// All of the input before the token.
    pub fn before(&self) -> &'a str {
        &self.source[..self.start]
    }

    /// All of the input from the predicate's place on.
    pub fn after(&self) -> &'a str {
        &self.source[self.at..]
    }

    /// The character with the index 0 comes next, and -1 was read last.
    pub fn char(&self, index: isize) -> Option<char> {
        match usize::try_from(index) {
            Ok(index) => self.after().chars().nth(index),
            Err(_) => self.source[..self.at].chars().nth_back(index.unsigned_abs() - 1),
        }
    }
}
