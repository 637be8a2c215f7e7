//! Resolves the `precedence` block.

use std::collections::HashMap;

use super::scope::Scope;
use crate::diagnostic::Diagnostic;
use crate::grammar::{Fixity, Level, printable};
use crate::read;

/// A token may have two levels: one before an operand, and one after it.
pub(super) fn resolve(
    written: &[read::Level],
    scope: &mut Scope,
    d: &mut Vec<Diagnostic>,
) -> Vec<Level> {
    let mut places = HashMap::new();
    let mut levels = Vec::new();
    for &read::Level { fixity, ref symbols, span } in written {
        let is_prefix = fixity == Fixity::Prefix;
        let mut tokens = Vec::new();
        for symbol in symbols {
            let Some(token) = scope.known_token(symbol, d) else { continue };
            let first = *places.entry((token, is_prefix)).or_insert(symbol.span());
            if first == symbol.span() {
                tokens.push((token, first));
                continue;
            }
            let name = printable(&scope.tokens[token.index()].name.text);
            let role = if is_prefix { "a prefix" } else { "an infix or postfix" };
            d.push(
                Diagnostic::error(format!("`{name}` has two precedences as {role} operator"))
                    .label(symbol.span(), "the second")
                    .label(first, "the first"),
            );
        }
        if !tokens.is_empty() {
            levels.push(Level { fixity, tokens, span });
        }
    }
    levels
}
