//! Gives each token a spelling that cannot be taken for another symbol, for `$` or for `ε`.

use std::collections::HashMap;

use crate::emit::notation;
use crate::grammar::{Grammar, Notation, Origin, Token, TokenId, printable};

/// The most characters that are shown of a symbol.
pub(super) const MAX_NAME: usize = 100;

pub(super) struct Spelling {
    /// As in the grammar's notation.
    pub shown: String,
    /// For JSON: the bare text, wherever that is clear.
    pub key: String,
}

pub(super) fn for_tokens(grammar: &Grammar, nonterminals: &[String]) -> Vec<Spelling> {
    let written = grammar.tokens.iter().filter(|it| it.origin != Origin::Builtin && !it.is_skipped);
    let names = written.map(|token| &token.name.text).chain(nonterminals).map(String::as_str);
    let mut uses: HashMap<&str, usize> = HashMap::new();
    names.chain(["$", "ε"]).for_each(|name| *uses.entry(name).or_default() += 1);
    let spell = |(id, token): (TokenId, &Token)| {
        let text = if id == TokenId::END { "$" } else { &token.name.text };
        if token.origin != Origin::Literal {
            return Spelling { shown: shorten(text, MAX_NAME), key: text.to_owned() };
        }
        let is_clear = uses.get(text).is_none_or(|&uses| uses == 1);
        let shown = match grammar.notation {
            Notation::Textbook if !is_clear || text.contains(' ') => format!("{text:?}"),
            _ => notation::token(grammar, id),
        };
        let key = if is_clear { text } else { &shown }.to_owned();
        Spelling { shown: shorten(&shown, MAX_NAME), key }
    };
    grammar.tokens().map(spell).collect()
}

/// At most so many characters of the text, with nothing invisible.
pub(super) fn shorten(text: &str, length: usize) -> String {
    match text.char_indices().nth(length) {
        Some((end, _)) => printable(&text[..end]) + "…",
        None => printable(text),
    }
}
