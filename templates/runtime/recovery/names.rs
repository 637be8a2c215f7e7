//! Says in a few words what could have stood at a place.

use super::alloc::format;
use super::alloc::string::String;
use super::alloc::vec::Vec;
use super::language::{Bracket, Terminal};

/// A longer list is abridged.
const MOST_NAMES: usize = 8;
/// How many names are kept of a list that is too long even so.
const FIRST_NAMES: usize = 5;
/// So many signs that are no punctuation are called "an operator".
const FEWEST_OPERATORS: usize = 4;

#[derive(Default)]
pub(crate) struct Names<'a> {
    all: Vec<Name<'a>>,
}

#[derive(Clone, Copy)]
struct Name<'a> {
    text: &'a str,
    /// The name of the rule that it would begin.
    rule: Option<&'a str>,
    rank: Rank,
}

/// What helps most comes first in an abridged list.
#[derive(Clone, Copy, PartialEq)]
enum Rank {
    Punctuation,
    Phrase,
    Operator,
    Other,
}

impl<'a> Names<'a> {
    /// Adds a token, with the description and the name of the rule that it would begin.
    #[inline(never)]
    pub fn add(
        &mut self,
        token: &Terminal<'a>,
        description: Option<&'a str>,
        rule: Option<&'a str>,
    ) {
        let rank = match token.bracket {
            _ if description.is_some() || !token.is_literal => Rank::Phrase,
            _ if token.is_separator() || token.example == ":" => Rank::Punctuation,
            Some(Bracket::Closes) => Rank::Punctuation,
            Some(Bracket::Between) if token.is_keyword() => Rank::Punctuation,
            Some(Bracket::Opens(_)) => Rank::Other,
            _ if token.is_keyword() => Rank::Other,
            _ => Rank::Operator,
        };
        let text = description.unwrap_or(token.name);
        if token.can_occur && !self.all.iter().any(|name| name.text == text) {
            self.all.push(Name { text, rule: rule.filter(|_| description.is_none()), rank });
        }
    }

    pub fn is_empty(&self) -> bool {
        self.all.is_empty()
    }

    /// The message for something else that stands there.
    pub fn against(&self, found: &str) -> String {
        let mut texts = Vec::from_iter(self.all.iter().map(|name| name.text));
        if texts.len() > MOST_NAMES {
            texts = self.abridged();
        }
        match &texts[..] {
            [] => format!("{found} cannot stand here"),
            [only] => format!("expected {only}, found {found}"),
            [most @ .., last] => format!("expected {} or {last}, found {found}", most.join(", ")),
        }
    }

    fn abridged(&self) -> Vec<&'a str> {
        let mut names = self.all.clone();
        let operators = names.iter().filter(|name| name.rank == Rank::Operator).count();
        for name in &mut names {
            if let Some(rule) = name.rule {
                *name = Name { text: rule, rule: None, rank: Rank::Phrase };
            } else if name.rank == Rank::Operator && operators >= FEWEST_OPERATORS {
                name.text = "an operator";
            }
        }
        let mut texts = Vec::new();
        for rank in [Rank::Punctuation, Rank::Phrase, Rank::Operator, Rank::Other] {
            for name in &names {
                if name.rank == rank && !texts.contains(&name.text) {
                    texts.push(name.text);
                }
            }
        }
        if texts.len() > MOST_NAMES {
            texts.truncate(FIRST_NAMES);
            texts.push("another token");
        }
        texts
    }
}

pub(crate) fn without_article(name: &str) -> &str {
    ["a ", "an ", "the "].iter().find_map(|article| name.strip_prefix(article)).unwrap_or(name)
}
