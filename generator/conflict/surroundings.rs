//! The shortest sentence around each nonterminal.
//!
//! ```text
//! S -> a A b | c c A c      A has 2 tokens around it, when the first production calls it
//! ```

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::analyse::{Callers, Shortest};
use crate::lower::{Bnf, Item};

#[derive(Clone, Copy)]
pub(crate) struct Surroundings {
    /// The fewest tokens around the nonterminal.
    pub tokens: u64,
    /// The call that has them. Nothing for an entry, or for the body of a guard.
    pub caller: Option<Item>,
}

/// Dijkstra's algorithm, from the entries down. A guard's body counts as having `around_guard` tokens.
pub(crate) fn surroundings(
    bnf: &Bnf,
    callers: &Callers,
    shortest: &Shortest,
    around_guard: u64,
) -> Vec<Surroundings> {
    let mut queue = BinaryHeap::new();
    for &entry in &bnf.entries {
        queue.push(Reverse((0, entry, None)));
    }
    for (id, _) in bnf.nonterminals() {
        if callers.is_guard(id) {
            queue.push(Reverse((around_guard, id, None)));
        }
    }

    let mut best = vec![Surroundings { tokens: u64::MAX, caller: None }; bnf.nonterminals.len()];
    while let Some(Reverse((tokens, id, caller))) = queue.pop() {
        if tokens >= best[id.index()].tokens {
            continue;
        }
        best[id.index()] = Surroundings { tokens, caller };

        let productions = bnf[id].productions.iter();
        let lengths: Vec<_> =
            productions.map(|production| shortest.cost_of(&production.symbols)).collect();
        for (site, callee) in bnf.calls(id) {
            let beside = lengths[site.production] - shortest.cost(callee);
            queue.push(Reverse((tokens.saturating_add(beside), callee, Some(site))));
        }
    }
    best
}
