//! Turns `before X` and `not before X` into the characters that may follow a token.

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};

use super::{Patterns, regex};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Before, Matcher, Text};
use crate::read;

impl Patterns<'_> {
    /// `matcher` is what the pattern matches by itself.
    pub(in crate::check) fn before(
        &mut self,
        pattern: &read::Pattern,
        matcher: &Matcher,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Before> {
        let read::Before { character, negated, span } = pattern.before.as_ref()?;
        let written = match character {
            read::Matcher::Literal(literal) => {
                Text { text: regex::of_literal(literal), span: *span }
            }
            read::Matcher::Regex(written) => written.clone(),
        };
        let tree = self.read(&written, diagnostics)?;
        let Some(mut class) = one_character(&regex::translate(&tree.ast, &written, diagnostics)?)
        else {
            let error = Diagnostic::error("`before` looks at exactly one character").at(*span);
            let note = "`not before` also holds at the end of the input, and `before` does not";
            diagnostics
                .push(error.note(note).help("write one character or a class, as in `/[.a-z]/`"));
            return None;
        };
        if matcher.is_recursive() || matcher.sees_the_end() {
            let message = r"a pattern with `before` cannot contain itself, or hold `\z`";
            diagnostics.push(Diagnostic::error(message).at(*span));
            return None;
        }

        if *negated {
            class.negate();
        }
        let characters = class.iter().map(|range| (range.start(), range.end())).collect();
        Some(Before { characters, allows_end: *negated })
    }
}

/// What it matches, if every match is one character.
fn one_character(hir: &Hir) -> Option<ClassUnicode> {
    match hir.kind() {
        HirKind::Class(Class::Unicode(class)) => Some(class.clone()),
        HirKind::Class(Class::Bytes(class)) => class.to_unicode_class(),
        HirKind::Literal(literal) => {
            let only = std::str::from_utf8(&literal.0).ok()?.parse().ok()?;
            Some(ClassUnicode::new([ClassUnicodeRange::new(only, only)]))
        }
        HirKind::Capture(group) => one_character(&group.sub),
        HirKind::Alternation(choices) => {
            let mut union = ClassUnicode::empty();
            for choice in choices {
                union.union(&one_character(choice)?);
            }
            Some(union)
        }
        _ => None,
    }
}
