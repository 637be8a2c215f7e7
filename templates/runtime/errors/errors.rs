//! Syntax errors, as users get them.

use core::fmt;
use core::ops::{Deref, Range};

use super::TokenKind;
use super::alloc::string::String;
use super::alloc::vec::{self, Vec};
use super::snippet;

/// A syntax error. It displays as `LINE:COLUMN: message`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct SyntaxError {
    pub(super) span: Range<usize>,
    pub(super) line: usize,
    pub(super) column: usize,
    pub(super) message: String,
    pub(super) expected: Vec<TokenKind>,
    pub(super) edits: Vec<(Range<usize>, String)>,
    pub(super) opener: Option<Range<usize>>,
}

impl SyntaxError {
    /// It has no line and column until `locate` gives it them.
    pub(super) fn new(span: Range<usize>, message: String) -> Self {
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
}

impl fmt::Display for SyntaxError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}: {}", self.line, self.column, self.message)
    }
}

impl core::error::Error for SyntaxError {}

/// All the errors of a source, in order. It derefs to a slice, and displays one error a line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxErrors(Vec<SyntaxError>);

/// The tree, if there are no errors.
pub(super) fn strictly<T>((tree, errors): (T, Vec<SyntaxError>)) -> Result<T, SyntaxErrors> {
    if errors.is_empty() { Ok(tree) } else { Err(SyntaxErrors::new(errors)) }
}

impl SyntaxErrors {
    pub(super) fn new(errors: Vec<SyntaxError>) -> Self {
        Self(errors)
    }
}

impl Deref for SyntaxErrors {
    type Target = [SyntaxError];

    fn deref(&self) -> &[SyntaxError] {
        &self.0
    }
}

impl IntoIterator for SyntaxErrors {
    type Item = SyntaxError;
    type IntoIter = vec::IntoIter<SyntaxError>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

impl<'a> IntoIterator for &'a SyntaxErrors {
    type Item = &'a SyntaxError;
    type IntoIter = core::slice::Iter<'a, SyntaxError>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.iter()
    }
}

impl fmt::Display for SyntaxErrors {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut separator = "";
        for error in self {
            write!(f, "{separator}{error}")?;
            separator = "\n";
        }
        Ok(())
    }
}

impl core::error::Error for SyntaxErrors {}
