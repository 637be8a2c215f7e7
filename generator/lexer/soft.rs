//! Finds the name token that each soft keyword may also stand for.
//!
//! With `soft "type";` and `token Name = /[a-z]+/;`, both match `type`, so the keyword may be a `Name`.

use super::problem::Problem;
use super::winners::{Matches, is_literal};
use crate::grammar::{Grammar, ListedToken, Pattern, TokenId};
use crate::hash::HashMap;

#[derive(Debug)]
pub(crate) struct SoftKeyword {
    pub keyword: TokenId,
    /// The token that also matches its text.
    pub name: TokenId,
}

/// For each soft keyword, the first name that has been found for it.
#[derive(Default)]
pub(super) struct SoftNames {
    names: HashMap<TokenId, TokenId>,
}

impl SoftNames {
    /// Looks among the patterns of one mode.
    pub(super) fn search(&mut self, grammar: &Grammar, patterns: &[Pattern], matches: &Matches) {
        for rivals in matches {
            let Some((&winner, losers)) = rivals.split_first() else { continue };
            let keyword = patterns[winner].token;
            if !grammar.lexicon.soft_keywords.iter().any(|soft| soft.token == keyword) {
                continue;
            }

            let mut losers = losers.iter().map(|&index| &patterns[index]);
            if let Some(name) = losers.find(|loser| !is_literal(loser) && loser.token != keyword)
                && name.until.is_none()
                && !grammar[name.token].is_skipped
            {
                self.names.entry(keyword).or_insert(name.token);
            }
        }
    }

    /// In the order of their declarations.
    pub(super) fn finish(self, grammar: &Grammar, problems: &mut Vec<Problem>) -> Vec<SoftKeyword> {
        let mut soft = Vec::new();
        for &ListedToken { token: keyword, span } in &grammar.lexicon.soft_keywords {
            match self.names.get(&keyword) {
                Some(&name) => soft.push(SoftKeyword { keyword, name }),
                None => problems.push(Problem::SoftWithoutName { keyword, span }),
            }
        }
        soft
    }
}
