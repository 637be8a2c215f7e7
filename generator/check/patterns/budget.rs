//! Limits the size of all patterns together. Fragments that use each other can double it at each step.

use regex_syntax::ast::Ast;

use super::folding::folded_characters;
use crate::diagnostic::{Diagnostic, Span};

/// In characters of a pattern. Each use of a fragment counts anew.
const MAX_SIZE: usize = 1_000_000;
/// A Unicode class is two characters to write, and hundreds of ranges to handle.
const UNICODE_CLASS_SIZE: usize = 100;
/// Ignoring the case of this many characters of a class takes as long as reading one of a pattern.
const FOLDED_PER_CHARACTER: usize = 20;

#[derive(Default)]
pub(super) struct Budget {
    spent: usize,
}

impl Budget {
    /// `None` once the limit is passed. Only the first excess is reported.
    pub(super) fn spend(
        &mut self,
        size: usize,
        span: Span,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<()> {
        if self.spent > MAX_SIZE {
            return None;
        }
        self.spent = self.spent.saturating_add(size);
        if self.spent > MAX_SIZE {
            diagnostics.push(too_large(span));
            return None;
        }
        Some(())
    }
}

pub(super) fn cost_of_text(regex: &str) -> usize {
    let is_class = |pair: &&[u8]| matches!(pair, [b'\\', b'p' | b'P' | b'w' | b'W' | b'd' | b'D']);
    let classes = regex.as_bytes().windows(2).filter(is_class).count();
    regex.len() + UNICODE_CLASS_SIZE * classes
}

pub(super) fn cost_of_folding(ast: &Ast) -> usize {
    folded_characters(ast) / FOLDED_PER_CHARACTER
}

fn too_large(span: Span) -> Diagnostic {
    let message =
        format!("with their fragments, the patterns exceed the limit of {MAX_SIZE} characters");
    Diagnostic::error(message).at(span).note(format!(
        "a Unicode class counts as {UNICODE_CLASS_SIZE}, and under `(?i)` any class counts as one \
         more for every {FOLDED_PER_CHARACTER} characters in it"
    ))
}
