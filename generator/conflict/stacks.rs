//! The stacks of the search. Equal ones are stored once, with what the search asks of them.

use crate::analyse::{Sets, Shortest, TokenSet};
use crate::hash::HashMap;
use crate::id::define_index;
use crate::lower::{Bnf, Item};

pub(super) struct Stacks<'a> {
    bnf: &'a Bnf,
    sets: &'a Sets,
    shortest: &'a Shortest,
    store: Store,
    ids: HashMap<(Item, Option<StackId>), StackId>,
}

struct Store {
    stacks: Vec<Stack>,
}

define_index!(StackId => Store.stacks: Stack);

pub(super) struct Stack {
    pub top: Item,
    pub below: Option<StackId>,
    /// The fewest tokens that all of it derives.
    pub length: u64,
    pub first: TokenSet,
}

impl<'a> Stacks<'a> {
    pub(super) fn new(bnf: &'a Bnf, sets: &'a Sets, shortest: &'a Shortest) -> Self {
        Self { bnf, sets, shortest, store: Store { stacks: Vec::new() }, ids: HashMap::default() }
    }

    pub(super) fn get(&self, id: StackId) -> &Stack {
        &self.store[id]
    }

    pub(super) fn length(&self, stack: Option<StackId>) -> u64 {
        stack.map_or(0, |id| self.store[id].length)
    }

    pub(super) fn push(&mut self, top: Item, below: Option<StackId>) -> StackId {
        *self.ids.entry((top, below)).or_insert_with(|| {
            let rest = self.bnf.rest(top);
            let mut length = self.shortest.cost_of(rest);
            let mut first = self.sets.first_of(rest);
            if let Some(below) = below {
                if length == 0 {
                    first.add_all(&self.store[below].first);
                }
                length = length.saturating_add(self.store[below].length);
            }
            self.store.stacks.push(Stack { top, below, length, first });
            StackId::new(self.store.stacks.len() - 1)
        })
    }

    /// The stack with one more item at its bottom.
    pub(super) fn push_under(&mut self, bottom: Item, stack: Option<StackId>) -> StackId {
        let downwards = std::iter::successors(stack, |&id| self.store[id].below);
        let items = Vec::from_iter(downwards.map(|id| self.store[id].top));

        let mut stack = self.push(bottom, None);
        for &item in items.iter().rev() {
            stack = self.push(item, Some(stack));
        }
        stack
    }
}
