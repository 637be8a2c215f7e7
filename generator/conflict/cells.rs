//! The textbook's predictive table. A cell with several productions is an LL(1) conflict.
//!
//! ```text
//! A -> a b | a c | d      on a: the first two, which is a conflict      on d: the third
//! ```

use crate::analyse::{Sets, TokenSet};
use crate::grammar::TokenId;
use crate::lower::{Bnf, NonterminalId};
use crate::sorted::SortedMap;

/// The cells of one nonterminal that hold the same productions.
pub(crate) struct CellGroup {
    /// Ascending.
    pub productions: Vec<usize>,
    pub tokens: TokenSet,
}

/// The cells that are not empty, ordered by their productions.
pub(crate) fn cell_groups(bnf: &Bnf, sets: &Sets, id: NonterminalId) -> Vec<CellGroup> {
    let mut cells: SortedMap<TokenId, Vec<usize>> = SortedMap::new();
    for (index, production) in bnf[id].productions.iter().enumerate() {
        for token in sets.predict(id, &production.symbols).iter() {
            cells.entry(token).or_default().push(index);
        }
    }

    let mut groups: SortedMap<Vec<usize>, TokenSet> = SortedMap::new();
    for (token, productions) in cells {
        groups.entry(productions).or_default().insert(token);
    }
    groups.into_iter().map(|(productions, tokens)| CellGroup { productions, tokens }).collect()
}

pub(crate) fn ll1_conflicts(bnf: &Bnf, sets: &Sets, id: NonterminalId) -> Vec<CellGroup> {
    let mut groups = cell_groups(bnf, sets, id);
    groups.retain(|group| group.productions.len() > 1);
    groups
}
