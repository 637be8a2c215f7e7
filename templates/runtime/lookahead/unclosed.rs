//! Spares look-ahead a long run of brackets that never close.
//!
//! Such input has no parse, so any answer will do, and to find the right one can take seconds.

use core::ops::Range;

use super::TokenKind;
use super::alloc::vec::Vec;
use super::input::Tokens;
use super::language::{Bracket, Language};

/// Fewer may be slips, whose repair needs true answers.
const MANY: usize = 64;

pub(super) struct Unclosed<'a> {
    language: &'a Language<'a>,
    /// The positions from the first such bracket, up to where few are left. None until it is needed.
    stretch: Option<Range<usize>>,
}

impl<'a> Unclosed<'a> {
    pub fn new(language: &'a Language<'a>) -> Self {
        Self { language, stretch: None }
    }

    /// Whether this position is already known to lie among such brackets.
    #[inline]
    pub fn has(&self, position: usize) -> bool {
        self.stretch.as_ref().is_some_and(|stretch| stretch.contains(&position))
    }

    /// Whether the token at `distance` lies among such brackets. The first call reads all tokens.
    #[cold]
    pub fn finds(&mut self, tokens: &mut dyn Tokens, distance: usize) -> bool {
        if self.stretch.is_none() {
            self.stretch = Some(self.find_stretch(tokens));
        }
        self.has(tokens.position() + distance)
    }

    fn find_stretch(&self, tokens: &mut dyn Tokens) -> Range<usize> {
        let mut open = Vec::new();
        for distance in 0.. {
            match tokens.peek(distance).kind {
                TokenKind::End => break,
                kind => match self.language.bracket(kind) {
                    Some(Bracket::Opens(_)) => open.push(tokens.position() + distance),
                    Some(Bracket::Closes) => open.truncate(open.len().saturating_sub(1)),
                    Some(Bracket::Between) | None => {}
                },
            }
        }
        if open.len() > MANY { open[0]..open[open.len() - MANY] } else { 0..0 }
    }
}
