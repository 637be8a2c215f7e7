//! What the nodes and tokens of a parsed tree are called.

use crate::grammar::{self, Grammar, Origin};
use crate::interpret::{Node, Token};

pub(crate) fn node_name<'g>(grammar: &'g Grammar, node: Node) -> &'g str {
    grammar.node_name(node.id())
}

/// `Number "12"`, `"+"` or `missing ")"`
pub(crate) fn token_label(grammar: &Grammar, token: Token) -> String {
    let kind = &grammar[token.kind().id()];
    match kind.origin {
        _ if token.is_missing() => format!("missing {}", token_name(kind)),
        Origin::Literal => quoted(token.text()),
        _ => format!("{} {}", kind.name.text, quoted(token.text())),
    }
}

/// As a grammar refers to it: by its name, or by its literal in quotes.
pub(crate) fn token_name(token: &grammar::Token) -> String {
    match token.origin {
        Origin::Literal => quoted(&token.name.text),
        Origin::Declared | Origin::Builtin => token.name.text.clone(),
    }
}

/// With Rust's escapes, so that all of it can be seen.
pub(crate) fn quoted(text: &str) -> String {
    format!("{text:?}")
}
