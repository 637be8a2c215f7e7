//! The grammar as it was when a round began, which is all that the round's rewrites read.

use crate::analyse::graph::Edges;
use crate::analyse::{Callers, Clash, Sets};
use crate::lower::{Bnf, NonterminalId, Symbol};

pub(super) struct Round {
    pub bnf: Bnf,
    pub sets: Sets,
    pub callers: Callers,
}

/// A nonterminal that a round is to rewrite.
pub(super) struct Undecided {
    pub id: NonterminalId,
    pub clashes: Vec<Clash>,
}

impl Round {
    pub(super) fn new(bnf: Bnf) -> Self {
        Self { sets: Sets::new(&bnf), callers: Callers::new(&bnf), bnf }
    }

    /// For each nonterminal, the callers in which what follows the call passes the test.
    pub(super) fn callers_where(&self, test: impl Fn(&[Symbol]) -> bool) -> Edges {
        let mut edges: Edges = vec![Vec::new(); self.bnf.nonterminals.len()];
        for (id, _) in self.bnf.nonterminals() {
            for site in self.callers.sites(id) {
                if test(self.bnf.rest(site.next())) {
                    edges[id.index()].push(site.nonterminal);
                }
            }
        }
        edges
    }
}
