//! The predictive table of a grammar as it is written. A cell may hold several productions.

use std::collections::BTreeMap;

use crate::analyse::TokenSet;
use crate::grammar::TokenId;
use crate::lower::NonterminalId;
use crate::workbench::plain::Plain;

/// The cells of a row that are not empty. One that has no production holds synch.
pub(in crate::workbench) type Row = BTreeMap<TokenId, Vec<usize>>;

pub(in crate::workbench) fn row(plain: &Plain, id: NonterminalId) -> Row {
    let mut row = Row::from_iter(plain.sets.follow(id).iter().map(|token| (token, Vec::new())));
    for production in plain.productions_of(id) {
        let predict = plain.productions[production].predict.iter();
        predict.for_each(|token| row.entry(token).or_default().push(production));
    }
    row
}

/// Each different content of a row's cells, with the tokens that have it. Synch comes last.
pub(in crate::workbench) fn grouped(row: Row) -> Vec<(Vec<usize>, TokenSet)> {
    let mut groups: BTreeMap<Vec<usize>, TokenSet> = BTreeMap::new();
    row.into_iter().for_each(|(token, cell)| groups.entry(cell).or_default().insert(token));
    let synch = groups.remove_entry(&Vec::new());
    groups.into_iter().chain(synch).collect()
}

pub(in crate::workbench) fn cell(plain: &Plain, id: NonterminalId, token: TokenId) -> Vec<usize> {
    plain.productions_of(id).filter(|&it| plain.productions[it].predict.contains(token)).collect()
}
