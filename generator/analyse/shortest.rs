//! The cheapest derivation of each nonterminal (Knuth's generalisation of Dijkstra's algorithm).
//!
//! ```text
//! S -> ( S ) | A A       A -> a | a A       S is cheapest as A A, at 2 tokens
//! ```

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::lower::{Bnf, Kind, NonterminalId, Symbol};

pub(crate) struct Shortest {
    /// The cost and the production. Nothing for a nonterminal that derives no sentence.
    best: Vec<Option<(u64, usize)>>,
    weigh: fn(&Kind) -> u64,
}

impl Shortest {
    /// By the number of tokens.
    pub(crate) fn sentences(bnf: &Bnf) -> Self {
        Self::new(bnf, |kind| u64::from(matches!(kind, Kind::Token(..))))
    }

    /// By the sum of the weights of all symbols. A call costs its weight plus its target's cost.
    pub(crate) fn new(bnf: &Bnf, weigh: fn(&Kind) -> u64) -> Self {
        let mut shortest = Self { best: vec![None; bnf.nonterminals.len()], weigh };
        let mut waiting = Vec::new();
        let mut users = vec![Vec::new(); bnf.nonterminals.len()];
        let mut ready = BinaryHeap::new();
        for (id, nonterminal) in bnf.nonterminals() {
            for (index, production) in nonterminal.productions.iter().enumerate() {
                let targets = production.symbols.iter().filter_map(Symbol::target);
                let count = targets.map(|target| users[target.index()].push(waiting.len())).count();
                waiting.push((id, index, count));
                ready.extend(
                    (count == 0)
                        .then(|| Reverse((shortest.cost_of(&production.symbols), id, index))),
                );
            }
        }
        while let Some(Reverse((cost, id, index))) = ready.pop() {
            shortest.best[id.index()].get_or_insert((cost, index));
            for user in std::mem::take(&mut users[id.index()]) {
                let (id, index, count) = &mut waiting[user];
                *count -= 1;
                let symbols = &bnf[*id].productions[*index].symbols;
                ready.extend(
                    (*count == 0).then(|| Reverse((shortest.cost_of(symbols), *id, *index))),
                );
            }
        }
        shortest
    }

    pub(crate) fn cost(&self, id: NonterminalId) -> u64 {
        self.best[id.index()].map_or(u64::MAX, |(cost, _)| cost)
    }

    pub(crate) fn production(&self, id: NonterminalId) -> usize {
        self.best[id.index()].map_or(0, |(_, production)| production)
    }

    pub(crate) fn cost_of(&self, symbols: &[Symbol]) -> u64 {
        symbols.iter().fold(0, |sum: u64, symbol| {
            let called = symbol.target().map_or(0, |target| self.cost(target));
            sum.saturating_add((self.weigh)(&symbol.kind)).saturating_add(called)
        })
    }
}
