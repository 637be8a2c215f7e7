//! The LR(0) automaton.
//!
//! ```text
//! S -> ( S ) | x      after `(`:  the kernel is S -> ( . S ), and it predicts S
//! ```

use super::flat::Flat;
use super::{Budget, OverBudget};
use crate::grammar::TokenId;
use crate::hash::HashMap;
use crate::id::define_id;
use crate::lower::{Item, Kind, NonterminalId};
use crate::sorted::sort;

pub(super) struct Automaton {
    pub states: Vec<LrState>,
}

define_id!(LrStateId => Automaton.states: LrState);

pub(super) struct LrState {
    /// Sorted.
    pub kernel: Vec<Item>,
    /// The nonterminals whose productions can begin here. Sorted.
    pub predicted: Vec<NonterminalId>,
    /// Sorted.
    pub successors: Vec<(Shifted, LrStateId)>,
    pub predecessors: Vec<LrStateId>,
    /// The items that stand before a call, sorted by its target.
    calls: Vec<Call>,
}

/// What the stack of an LR parser holds.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Shifted {
    Token(TokenId),
    Nonterminal(NonterminalId),
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Call {
    target: NonterminalId,
    site: Item,
}

impl Automaton {
    pub(super) fn new(flat: &Flat, budget: &mut Budget) -> Result<Self, OverBudget> {
        let mut automaton = Self { states: Vec::new() };
        for &entry in &flat.bnf.entries {
            automaton.add(vec![Item::start(entry, 0)]);
        }

        let mut by_kernel = HashMap::default();
        let mut last_predicted_in = vec![None; flat.bnf.nonterminals.len()];
        let mut kernel = Vec::new();
        let mut next = 0;
        while next < automaton.states.len() {
            let id = LrStateId::new(next);
            next += 1;

            let shifts = automaton[id].close(flat, id, &mut last_predicted_in);
            budget.spend(shifts.len())?;
            for alike in shifts.chunk_by(|one, other| one.0 == other.0) {
                kernel.clear();
                kernel.extend(alike.iter().map(|&(_, item)| item));
                let successor = by_kernel.get(&kernel).copied().unwrap_or_else(|| {
                    let new = automaton.add(kernel.clone());
                    by_kernel.insert(kernel.clone(), new);
                    new
                });
                automaton[id].successors.push((alike[0].0, successor));
                automaton[successor].predecessors.push(id);
            }
        }
        Ok(automaton)
    }

    fn add(&mut self, kernel: Vec<Item>) -> LrStateId {
        self.states.push(LrState {
            kernel,
            predicted: Vec::new(),
            successors: Vec::new(),
            predecessors: Vec::new(),
            calls: Vec::new(),
        });
        LrStateId::new(self.states.len() - 1)
    }
}

impl LrState {
    /// Finds what it predicts, and returns the items of its successors' kernels, sorted.
    fn close(
        &mut self,
        flat: &Flat,
        id: LrStateId,
        last_predicted_in: &mut [Option<LrStateId>],
    ) -> Vec<(Shifted, Item)> {
        let mut shifts = Vec::new();
        let mut pending = self.kernel.clone();
        while let Some(item) = pending.pop() {
            let Some(shifted) = shifted_at(flat, item) else { continue };
            shifts.push((shifted, item.next()));

            let Some(target) = flat.bnf.rest(item)[0].target() else { continue };
            self.calls.push(Call { target, site: item });
            if last_predicted_in[target.index()].replace(id) != Some(id) {
                self.predicted.push(target);
                pending.extend(starts(flat, target));
            }
        }
        sort(&mut self.predicted);
        sort(&mut self.calls);
        shifts.sort_unstable();
        shifts
    }

    pub(super) fn items<'a>(&'a self, flat: &'a Flat) -> impl Iterator<Item = Item> + 'a {
        let predicted = self.predicted.iter().flat_map(|&id| starts(flat, id));
        self.kernel.iter().copied().chain(predicted)
    }

    /// The items that predict `id`.
    pub(super) fn callers(&self, id: NonterminalId) -> impl Iterator<Item = Item> {
        let first = self.calls.partition_point(|call| call.target < id);
        let calls = self.calls[first..].iter().take_while(move |call| call.target == id);
        calls.map(|call| call.site)
    }
}

/// Nothing at the end of a production.
pub(super) fn shifted_at(flat: &Flat, item: Item) -> Option<Shifted> {
    match flat.bnf.rest(item).first()?.kind {
        Kind::Token(token, _) => Some(Shifted::Token(token)),
        Kind::Call(target, _) => Some(Shifted::Nonterminal(flat.original(target))),
        _ => None,
    }
}

/// The item that a kernel's item came from, in each predecessor of its state.
pub(super) fn previous(item: Item) -> Item {
    Item { position: item.position - 1, ..item }
}

fn starts(flat: &Flat, id: NonterminalId) -> impl Iterator<Item = Item> {
    (0..flat.bnf[id].productions.len()).map(move |production| Item::start(id, production))
}
