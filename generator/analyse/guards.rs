//! What one token says about a guard.
//!
//! ```text
//! !("{" | "let" "[")       fails on `{`, holds on `x`, and has to look further on `let`
//! ```

use super::{Sets, TokenSet};
use crate::grammar::TokenId;
use crate::hash::HashMap;
use crate::lower::{Bnf, Condition, GuardId, Kind, NonterminalId};

/// Whether the guard holds before this token. Nothing if only the run time can tell.
pub(crate) fn guard_holds(bnf: &Bnf, sets: &Sets, guard: GuardId, token: TokenId) -> Option<bool> {
    let Condition::Derives(body) = bnf[guard].condition else { return None };
    Some(matches(bnf, sets, body, token)? != bnf[guard].negated)
}

fn matches(bnf: &Bnf, sets: &Sets, body: NonterminalId, token: TokenId) -> Option<bool> {
    if sets.is_nullable(body) {
        return None;
    }
    if !sets.first(body).contains(token) {
        return Some(false);
    }
    for production in &bnf[body].productions {
        let is_one_token =
            matches!(&production.symbols[..], [only] if matches!(only.kind, Kind::Token(..)));
        if !is_one_token && sets.first_of(&production.symbols).contains(token) {
            return None;
        }
    }
    Some(true)
}

/// The tokens that can stand after some guards.
#[derive(Clone, Default, PartialEq)]
struct Filter {
    only: Option<TokenSet>,
    except: TokenSet,
}

/// Numbers the filters. Copies of a guard get the same.
#[derive(Default)]
pub(super) struct Filters {
    all: Vec<Filter>,
    narrowed: HashMap<(Option<usize>, GuardId), usize>,
}

impl Filters {
    /// What is left of a filter, or of all tokens, after a guard.
    pub(super) fn narrow(
        &mut self,
        filter: Option<usize>,
        bnf: &Bnf,
        sets: &Sets,
        guard: GuardId,
    ) -> usize {
        let all = &mut self.all;
        *self.narrowed.entry((filter, guard)).or_insert_with(|| {
            let mut narrower = filter.map(|index| all[index].clone()).unwrap_or_default();
            narrower.narrow(bnf, sets, guard);
            all.iter().position(|known| *known == narrower).unwrap_or_else(|| {
                all.push(narrower);
                all.len() - 1
            })
        })
    }

    pub(super) fn admits(&self, filter: usize, token: TokenId) -> bool {
        let Filter { only, except } = &self.all[filter];
        only.as_ref().is_none_or(|only| only.contains(token)) && !except.contains(token)
    }

    pub(super) fn keep_admitted(&self, filter: usize, tokens: &mut TokenSet) {
        let Filter { only, except } = &self.all[filter];
        if let Some(only) = only {
            tokens.keep_only(only);
        }
        tokens.remove_all(except);
    }

    /// False only if it admits none of the tokens.
    pub(super) fn may_admit(&self, filter: usize, tokens: &TokenSet) -> bool {
        self.all[filter].only.as_ref().is_none_or(|only| only.intersects(tokens))
    }
}

impl Filter {
    fn narrow(&mut self, bnf: &Bnf, sets: &Sets, guard: GuardId) {
        let Condition::Derives(body) = bnf[guard].condition else { return };
        let first = sets.first(body);
        if bnf[guard].negated {
            let fails = |&token: &TokenId| guard_holds(bnf, sets, guard, token) == Some(false);
            self.except.add_all(&first.iter().filter(fails).collect());
        } else if !sets.is_nullable(body) {
            self.only.get_or_insert_with(|| first.clone()).keep_only(first);
        }
    }
}
