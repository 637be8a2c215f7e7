//! What the guide knows of a token that it tries.

use core::ops::Range;

use super::TokenKind;
use super::token::Lexeme;

pub(crate) struct Next<'t> {
    pub kind: TokenKind,
    pub source: &'t str,
    /// What is skipped before it.
    pub gap: Range<usize>,
    /// The tokens after it, as far as they have been read.
    pub later: &'t [Lexeme],
}
