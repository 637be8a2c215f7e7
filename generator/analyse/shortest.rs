//! The cheapest derivation of each nonterminal (Knuth's generalisation of Dijkstra's algorithm).
//!
//! ```text
//! S -> ( S ) | A A       A -> a | a A       S is cheapest as A A, at 2 tokens
//! ```
//!
//! Every search for a sentence takes its lengths from here. The searches stay apart, because each
//! walks states of another kind:
//!
//! - `conflict::surroundings` walks nonterminals, for the shortest sentence around each.
//! - `conflict::search` walks pairs of stacks that read the same tokens, for one with two trees.
//! - `advice::sentences` walks single stacks, and goes on past the first sentence to find others.
//! - `workbench::table::example` walks nonterminals that also know whether a given token can follow.
//! - `workbench::sample` draws at random. Its way to a production counts symbols and not tokens, and
//!   avoids error productions.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::iter;

use super::waiting::Waiting;
use crate::grammar::TokenId;
use crate::lower::{Bnf, Item, Kind, NonterminalId, Role, Symbol};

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

    /// The tokens of the cheapest derivation of these symbols. An alias gives the token as written.
    pub(crate) fn tokens<'a>(
        &'a self,
        bnf: &'a Bnf,
        symbols: &'a [Symbol],
    ) -> impl Iterator<Item = TokenId> {
        let mut pending = Vec::from_iter(symbols.iter().rev());
        iter::from_fn(move || {
            loop {
                match pending.pop()?.kind {
                    Kind::Token(token, _) => return Some(token),
                    Kind::Call(id, _) if !matches!(self.cost(id), 0 | u64::MAX) => {
                        let is_alias = matches!(bnf[id].role, Role::Alias(_));
                        let production = if is_alias { 0 } else { self.production(id) };
                        pending.extend(bnf[id].productions[production].symbols.iter().rev());
                    }
                    _ => {}
                }
            }
        })
    }

    fn candidate(&self, bnf: &Bnf, start: Item) -> Candidate {
        Candidate { cost: self.cost_of(bnf.rest(start)), start }
    }
}
