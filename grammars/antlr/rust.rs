//! The hooks of RustParser.g4 and RustLexer.g4, from the folder `rust` of antlr/grammars-v4.

use super::*;

#[derive(Clone, Default, PartialEq)]
pub struct Hooks {
    follows_dot: bool,
}

impl Hooks {
    pub fn on_token(&mut self, token: &mut Draft<'_>) {
        if !token.kind().is_skipped() {
            self.follows_dot = token.kind() == TokenKind::Dot;
        }
    }

    /// As in ANTLR's parser, a first line that begins with `#![` is a shebang too.
    pub fn sof(progress: Progress<'_>) -> bool {
        progress.before().is_empty()
    }

    /// `pair.0.1` has two indices.
    pub fn float_literal_possible(&self) -> bool {
        !self.follows_dot
    }

    /// `1.` is a number, but not in `1..2` or `1.max(2)`.
    pub fn float_dot_possible(progress: Progress<'_>) -> bool {
        !progress
            .after()
            .starts_with(|next: char| matches!(next, '.' | '_') || next.is_alphabetic())
    }

    /// A shift is two tokens. As in ANTLR's parser, they may stand apart.
    pub fn next_lt(ahead: &Ahead<'_>) -> bool {
        ahead.kind(0) == TokenKind::Lt
    }

    pub fn next_gt(ahead: &Ahead<'_>) -> bool {
        ahead.kind(0) == TokenKind::Gt
    }
}
