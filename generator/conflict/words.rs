//! How an example spells its tokens.
//!
//! ```text
//! token Name = /[a-z]+/;   token Indent;      Name is `x`, and Indent has no text but its name
//! ```

use super::derivation::{Event, tokens};
use crate::grammar::{Grammar, TokenId, printable};
use crate::hash::HashSet;
use crate::table::examples;

pub(crate) struct Words<'a> {
    grammar: &'a Grammar,
    /// Nothing for a token without a pattern, and for one whose plainest text is another token's.
    texts: Vec<Option<String>>,
}

impl<'a> Words<'a> {
    pub(crate) fn new(grammar: &'a Grammar) -> Self {
        let literals = grammar.tokens.iter().filter_map(|token| token.literal.as_ref());
        let mut taken = HashSet::<_>::from_iter(literals.map(|literal| literal.text.clone()));
        let indent = grammar.indentation().map(|indentation| indentation.indent);

        let mut texts = Vec::new();
        for ((id, token), text) in grammar.tokens().zip(examples(grammar)) {
            let is_own = token.literal.is_some() || taken.insert(text.clone());
            let is_visible = !text.is_empty() && Some(id) != indent;
            texts.push(if is_own && is_visible { Some(text) } else { None });
        }
        Self { grammar, texts }
    }

    pub(super) fn sentence(&self, events: &[Event]) -> String {
        self.join(tokens(events).map(|(token, _)| token))
    }

    pub(crate) fn join(&self, tokens: impl Iterator<Item = TokenId>) -> String {
        Vec::from_iter(tokens.map(|token| self.spell(token, printable))).join(" ")
    }

    /// As it stands in a tree.
    pub(super) fn leaf(&self, token: TokenId) -> String {
        self.spell(token, |text| format!("{text:?}"))
    }

    fn spell(&self, token: TokenId, show: impl Fn(&str) -> String) -> String {
        match &self.texts[token.index()] {
            Some(text) => show(text),
            None => self.grammar[token].name.text.clone(),
        }
    }
}
