//! Where each nonterminal is used.

use crate::lower::{Bnf, Item, NonterminalId};

/// Only the uses that the entries reach count.
pub(crate) struct Callers {
    sites: Vec<Vec<Item>>,
    site_count: usize,
    is_entry: Vec<bool>,
    is_guard: Vec<bool>,
}

impl Callers {
    pub(crate) fn new(bnf: &Bnf) -> Self {
        let count = bnf.nonterminals.len();
        let mut is_entry = vec![false; count];
        for entry in &bnf.entries {
            is_entry[entry.index()] = true;
        }

        let mut sites = vec![Vec::new(); count];
        let mut is_guard = vec![false; count];
        for id in bnf.reachable() {
            for (item, symbol) in bnf.items(id) {
                if let Some(target) = symbol.target() {
                    sites[target.index()].push(item);
                } else if let Some(body) = bnf.dependency(symbol) {
                    is_guard[body.index()] = true;
                }
            }
        }
        let site_count = sites.iter().map(Vec::len).sum();
        Self { sites, site_count, is_entry, is_guard }
    }

    /// The items that stand just before a call of `id`.
    pub(crate) fn sites(&self, id: NonterminalId) -> &[Item] {
        &self.sites[id.index()]
    }

    /// How many calls there are in all.
    pub(crate) fn site_count(&self) -> usize {
        self.site_count
    }

    pub(crate) fn is_entry(&self, id: NonterminalId) -> bool {
        self.is_entry[id.index()]
    }

    /// Whether it is the body of a guard.
    pub(crate) fn is_guard(&self, id: NonterminalId) -> bool {
        self.is_guard[id.index()]
    }
}
