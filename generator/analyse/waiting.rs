//! Productions that wait until something is known of all that they call.
//!
//! ```text
//! S -> A B       A -> a       B -> A b       A's is ready at once, B's after A, and S's after both
//! ```
//!
//! Each production counts its open calls, so a whole grammar is settled in linear time.

use crate::lower::{Bnf, Item, NonterminalId, Production};

pub(crate) struct Waiting {
    waiters: Vec<Waiter>,
    /// For each nonterminal that is not settled, an index into `waiters` for each call of it.
    users: Vec<Vec<usize>>,
}

struct Waiter {
    start: Item,
    open_calls: usize,
}

impl Waiting {
    /// Takes in the productions that are `wanted`. `on_ready` gets the start of each that has no call.
    pub(crate) fn new(
        bnf: &Bnf,
        wanted: impl Fn(&Production) -> bool,
        mut on_ready: impl FnMut(Item),
    ) -> Self {
        let mut waiters = Vec::new();
        let mut users = vec![Vec::new(); bnf.nonterminals.len()];
        for (id, nonterminal) in bnf.nonterminals() {
            for (index, production) in nonterminal.productions.iter().enumerate() {
                if !wanted(production) {
                    continue;
                }
                let mut open_calls = 0;
                for target in production.targets() {
                    users[target.index()].push(waiters.len());
                    open_calls += 1;
                }

                let start = Item::start(id, index);
                if open_calls == 0 {
                    on_ready(start);
                } else {
                    waiters.push(Waiter { start, open_calls });
                }
            }
        }
        Self { waiters, users }
    }

    /// `on_ready` gets the start of each production that waited only for `id`. To settle a
    /// nonterminal again does nothing.
    pub(crate) fn settle(&mut self, id: NonterminalId, mut on_ready: impl FnMut(Item)) {
        for user in std::mem::take(&mut self.users[id.index()]) {
            let waiter = &mut self.waiters[user];
            waiter.open_calls -= 1;
            if waiter.open_calls == 0 {
                on_ready(waiter.start);
            }
        }
    }
}
