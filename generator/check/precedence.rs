//! Resolves the `precedence` block.

use std::collections::HashMap;

use super::scope::Scope;
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::{Fixity, Level, ListedToken, Token, printable};
use crate::read;

/// A token may have two levels: one before an operand, and one after it.
pub(super) fn resolve(
    written: &[read::Level],
    scope: &mut Scope,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Level> {
    let mut places = HashMap::new();
    let mut levels = Vec::new();
    for level in written {
        let is_prefix = level.fixity == Fixity::Prefix;
        let mut tokens = Vec::new();
        for mention in &level.operators {
            let Some(token) = scope.resolve_known_token(mention, diagnostics) else { continue };
            let span = mention.span();
            if let Some(&first) = places.get(&(token, is_prefix)) {
                diagnostics.push(listed_twice(&scope[token], is_prefix, first, span));
            } else {
                places.insert((token, is_prefix), span);
                tokens.push(ListedToken { token, span });
            }
        }

        if !tokens.is_empty() {
            levels.push(Level { fixity: level.fixity, tokens, span: level.span });
        }
    }
    levels
}

fn listed_twice(token: &Token, is_prefix: bool, first: Span, second: Span) -> Diagnostic {
    let name = printable(&token.name.text);
    let role = if is_prefix { "a prefix" } else { "an infix or postfix" };
    Diagnostic::error(format!("`{name}` has two precedences as {role} operator"))
        .label(second, "the second")
        .label(first, "the first")
}
