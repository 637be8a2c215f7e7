//! Gives each token a spelling that cannot be taken for another symbol, for `$` or for `ε`.

use crate::emit::notation;
use crate::grammar::{Grammar, Notation, Origin, TokenId, printable};
use crate::hash::HashMap;

/// The most characters that are shown of a symbol.
pub(super) const MAX_NAME: usize = 100;

pub(super) struct Spelling {
    /// As in the grammar's notation.
    pub shown: String,
    /// For JSON: the bare text, wherever that is clear.
    pub key: String,
}

pub(super) fn for_tokens(grammar: &Grammar, nonterminals: &[String]) -> Vec<Spelling> {
    // How many things each text stands for.
    let mut meanings: HashMap<&str, usize> = HashMap::from_iter([("$", 1), ("ε", 1)]);
    for token in &grammar.tokens {
        if token.origin != Origin::Builtin && !token.is_skipped {
            *meanings.entry(&token.name.text).or_default() += 1;
        }
    }
    for name in nonterminals {
        *meanings.entry(name).or_default() += 1;
    }
    grammar.tokens().map(|(id, _)| spell(grammar, id, &meanings)).collect()
}

fn spell(grammar: &Grammar, id: TokenId, meanings: &HashMap<&str, usize>) -> Spelling {
    let text = if id == TokenId::END { "$" } else { &grammar[id].name.text };
    if grammar[id].origin != Origin::Literal {
        return Spelling { shown: shorten(text, MAX_NAME), key: text.to_owned() };
    }

    let is_clear = meanings.get(text).is_none_or(|&count| count == 1);
    let written = match grammar.notation {
        Notation::Textbook if !is_clear || text.contains(' ') => format!("{text:?}"),
        _ => notation::token(grammar, id),
    };
    let shown = shorten(&written, MAX_NAME);
    let key = if is_clear { text.to_owned() } else { written };
    Spelling { shown, key }
}

/// At most so many characters of the text, with nothing invisible.
pub(super) fn shorten(text: &str, length: usize) -> String {
    match text.char_indices().nth(length) {
        Some((end, _)) => printable(&text[..end]) + "…",
        None => printable(text),
    }
}
