//! The grammar as it was when a round began, which is all that the round's rewrites read.

use crate::analyse::graph::Edges;
use crate::hash::HashMap;

use crate::analyse::{Callers, Clash, Decision, Sets, TokenSet, decide_in_order};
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

/// What has been worked out in one round, by the nonterminal and the tokens left to its order.
#[derive(Default)]
pub(crate) struct Findings(HashMap<(NonterminalId, TokenSet), Finding>);

#[derive(Clone)]
pub(crate) struct Finding {
    pub result: Result<Decision, Vec<Clash>>,
    /// What it took the first time. It counts each time, so that no result depends on the saving.
    pub steps: usize,
}

impl Findings {
    /// With no token left to the order.
    pub(crate) fn get(&self, id: NonterminalId) -> Option<&Finding> {
        self.0.get(&(id, TokenSet::default()))
    }

    pub(super) fn decide(
        &mut self,
        round: &Round,
        id: NonterminalId,
        reserved: TokenSet,
    ) -> Finding {
        let Round { bnf, sets, callers } = round;
        let finding = self.0.entry((id, reserved)).or_insert_with_key(|(_, reserved)| {
            let mut steps = 0;
            let result = decide_in_order(bnf, sets, callers, id, reserved, &mut steps);
            Finding { result, steps }
        });
        finding.clone()
    }
}
