//! What the errors of a parse keep of its input, to tell later whether that was only unfinished.
//!
//! The answer takes time and code, which a program that never asks is spared.

#[cfg(not(target_has_atomic = "ptr"))]
pub(crate) use super::alloc::rc::Rc as Shared;
#[cfg(target_has_atomic = "ptr")]
pub(crate) use super::alloc::sync::Arc as Shared;

use super::alloc::boxed::Box;
use super::token::{Lexeme, is_too_long};

pub(crate) struct Evidence {
    pub source: Box<str>,
    /// The row that the parse began with.
    pub start: u16,
    /// They are kept only if they come from the user's lexer.
    pub tokens: Box<[Lexeme]>,
}

impl Evidence {
    /// None for a source that was too long to be parsed.
    #[inline]
    pub fn of(source: &str, start: u16, tokens: &[Lexeme]) -> Option<Shared<Self>> {
        let evidence = || Self { source: source.into(), start, tokens: tokens.into() };
        (!is_too_long(source)).then(|| Shared::new(evidence()))
    }
}
