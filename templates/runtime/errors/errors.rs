//! Syntax errors, with the engine's kinds of token.

use core::fmt;
use core::ops::Range;

use super::TokenKind;
use super::alloc::string::String;
use super::alloc::vec::Vec;
use super::snippet;

/// A syntax error. It displays as `LINE:COLUMN: message`.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct SyntaxError {
    pub(crate) span: Range<usize>,
    pub(crate) line: usize,
    pub(crate) column: usize,
    pub(crate) message: String,
    pub(crate) expected: Vec<TokenKind>,
    pub(crate) edits: Vec<(Range<usize>, String)>,
    pub(crate) opener: Option<Range<usize>>,
}

impl SyntaxError {
    /// It has no line and column until `locate` gives it them.
    #[inline(never)]
    pub(crate) fn new(span: Range<usize>, message: String) -> Self {
        Self { span, message, ..Self::default() }
    }

    /// Its bytes in the source.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// The line where it begins, counted from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The column where it begins, counted in characters from 1.
    pub fn column(&self) -> usize {
        self.column
    }

    /// What is wrong, without the position.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// Exactly the tokens that could have stood here.
    pub fn expected(&self) -> &[TokenKind] {
        &self.expected
    }

    /// Its repair, for a quick fix: ranges of the source, each with the text to put there.
    pub fn edits(&self) -> &[(Range<usize>, String)] {
        &self.edits
    }

    /// The bracket that a missing closer belongs to.
    pub fn opener(&self) -> Option<Range<usize>> {
        self.opener.clone()
    }

    /// The message, with its line of `source` and a caret under the place.
    pub fn render(&self, source: &str) -> String {
        snippet::render(source, self.span(), self)
    }

    /// Shows its fields, with a parser's names for the kinds that are expected.
    pub(crate) fn debug(
        &self,
        expected: &dyn fmt::Debug,
        f: &mut fmt::Formatter<'_>,
    ) -> fmt::Result {
        f.debug_struct("SyntaxError")
            .field("span", &self.span)
            .field("line", &self.line)
            .field("column", &self.column)
            .field("message", &self.message)
            .field("expected", expected)
            .field("edits", &self.edits)
            .field("opener", &self.opener)
            .finish()
    }
}

impl fmt::Display for SyntaxError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}: {}", self.line, self.column, self.message)
    }
}

impl core::error::Error for SyntaxError {}

impl fmt::Debug for SyntaxError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.debug(&self.expected, f)
    }
}
