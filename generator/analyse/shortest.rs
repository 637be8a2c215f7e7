//! The cheapest derivation of each nonterminal (Knuth's generalisation of Dijkstra's algorithm).
//!
//! ```text
//! S -> ( S ) | A A       A -> a | a A       S is cheapest as A A, at 2 tokens
//! ```

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::waiting::Waiting;
use crate::lower::{Bnf, Item, Kind, NonterminalId, Symbol};

pub(crate) struct Shortest {
    /// Nothing for a nonterminal that derives no sentence.
    best: Vec<Option<Candidate>>,
    weigh: fn(&Kind) -> u64,
}

/// A production whose cost is known. Of equally cheap ones, the earlier is the lesser.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    cost: u64,
    start: Item,
}

impl Shortest {
    /// By the number of tokens.
    pub(crate) fn sentences(bnf: &Bnf) -> Self {
        Self::new(bnf, |kind| u64::from(matches!(kind, Kind::Token(..))))
    }

    /// By the sum of the weights of all symbols. A call costs its weight plus its target's cost.
    pub(crate) fn new(bnf: &Bnf, weigh: fn(&Kind) -> u64) -> Self {
        let mut shortest = Self { best: vec![None; bnf.nonterminals.len()], weigh };
        let mut ready = BinaryHeap::new();
        let mut waiting = Waiting::new(
            bnf,
            |_| true,
            |start| ready.push(Reverse(shortest.candidate(bnf, start))),
        );

        while let Some(Reverse(cheapest)) = ready.pop() {
            let id = cheapest.start.nonterminal;
            shortest.best[id.index()].get_or_insert(cheapest);
            waiting.settle(id, |start| ready.push(Reverse(shortest.candidate(bnf, start))));
        }
        shortest
    }

    pub(crate) fn cost(&self, id: NonterminalId) -> u64 {
        self.best[id.index()].map_or(u64::MAX, |best| best.cost)
    }

    pub(crate) fn production(&self, id: NonterminalId) -> usize {
        self.best[id.index()].map_or(0, |best| best.start.production)
    }

    pub(crate) fn cost_of(&self, symbols: &[Symbol]) -> u64 {
        let mut sum: u64 = 0;
        for symbol in symbols {
            sum = sum.saturating_add((self.weigh)(&symbol.kind));
            if let Some(target) = symbol.target() {
                sum = sum.saturating_add(self.cost(target));
            }
        }
        sum
    }

    fn candidate(&self, bnf: &Bnf, start: Item) -> Candidate {
        Candidate { cost: self.cost_of(bnf.rest(start)), start }
    }
}
