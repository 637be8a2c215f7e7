//! The cells of the predictive table, by the numbers of the plain productions, and with synch.

use std::collections::BTreeMap;

use crate::analyse::TokenSet;
use crate::conflict::{self, CellGroup};
use crate::grammar::TokenId;
use crate::lower::NonterminalId;
use crate::workbench::plain::Plain;

/// The cells of a row that are not empty. One that has no production holds synch.
pub(in crate::workbench) fn row(plain: &Plain, id: NonterminalId) -> BTreeMap<TokenId, Vec<usize>> {
    let mut row = BTreeMap::new();
    for group in groups(plain, id) {
        for token in group.tokens.iter() {
            row.insert(token, group.productions.clone());
        }
    }
    row
}

/// Each different content of a row's cells, with the tokens that have it. Synch comes last.
pub(super) fn groups(plain: &Plain, id: NonterminalId) -> Vec<CellGroup> {
    let mut groups = conflict::cell_groups(&plain.rules.bnf, &plain.sets, id);
    renumber(plain, id, &mut groups);

    let mut predicted = TokenSet::default();
    for group in &groups {
        predicted.add_all(&group.tokens);
    }
    let follow = plain.sets.follow(id);
    let synch: TokenSet = follow.iter().filter(|&token| !predicted.contains(token)).collect();
    if !synch.is_empty() {
        groups.push(CellGroup { productions: Vec::new(), tokens: synch });
    }
    groups
}

pub(super) fn conflicts(plain: &Plain, id: NonterminalId) -> Vec<CellGroup> {
    let mut groups = conflict::ll1_conflicts(&plain.rules.bnf, &plain.sets, id);
    renumber(plain, id, &mut groups);
    groups
}

/// The generator counts productions within their nonterminal, and the workbench counts them all.
fn renumber(plain: &Plain, id: NonterminalId, groups: &mut [CellGroup]) {
    let first = plain.productions_of(id).start;
    for production in groups.iter_mut().flat_map(|group| &mut group.productions) {
        *production += first;
    }
}

pub(in crate::workbench) fn cell(plain: &Plain, id: NonterminalId, token: TokenId) -> Vec<usize> {
    let is_predicted = |&production: &usize| plain.productions[production].predict.contains(token);
    plain.productions_of(id).filter(is_predicted).collect()
}
