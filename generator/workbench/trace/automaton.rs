//! The canonical LR(1) automaton. A state is worked out when it is first needed.
//!
//! ```text
//! S -> ( S ) | a      after `(`:  S -> ( • S ) on $,  and so  S -> • ( S )  and  S -> • a  on )
//! ```

use std::collections::{BTreeMap, HashMap};

use super::record::Action;
use crate::analyse::TokenSet;
use crate::grammar::TokenId;
use crate::lower::NonterminalId;
use crate::workbench::plain::{Plain, START, Symbol};

/// The productions under way, each with the position in it, and the tokens that may follow it.
type Items = BTreeMap<(usize, usize), TokenSet>;

pub(super) struct Automaton<'a> {
    plain: &'a Plain<'a>,
    /// The first is the start, whose kernel is empty. The second is after the start rule.
    kernels: Vec<Items>,
    numbers: HashMap<Items, usize>,
    states: HashMap<usize, State>,
    /// How many items have been looked at.
    pub work: usize,
}

#[derive(Default)]
pub(super) struct State {
    pub edges: BTreeMap<Symbol, usize>,
    reductions: Vec<(usize, TokenSet)>,
    accepts: bool,
}

impl<'a> Automaton<'a> {
    pub(super) fn new(plain: &'a Plain<'a>) -> Self {
        let (numbers, states) = Default::default();
        Self { plain, kernels: vec![Items::new(); 2], numbers, states, work: 0 }
    }

    /// The states that are known to exist. Working one out may add more.
    pub(super) fn count(&self) -> usize {
        self.kernels.len()
    }

    pub(super) fn state(&mut self, number: usize) -> &State {
        if !self.states.contains_key(&number) {
            let state = self.work_out(number);
            self.states.insert(number, state);
        }
        &self.states[&number]
    }

    fn work_out(&mut self, number: usize) -> State {
        let mut state = State { accepts: number == 1, ..State::default() };
        let mut kernels: BTreeMap<Symbol, Items> = BTreeMap::new();
        for ((production, position), after) in self.closure(number) {
            match self.plain.productions[production].body.get(position) {
                Some(&next) => {
                    _ = kernels.entry(next).or_default().insert((production, position + 1), after)
                }
                None => state.reductions.push((production, after)),
            }
        }
        if number == 0 {
            self.kernels[1] = kernels.remove(&Symbol::Nonterminal(START)).unwrap_or_default();
            state.edges.insert(Symbol::Nonterminal(START), 1);
        }
        for (symbol, kernel) in kernels {
            let target = self.numbers.entry(kernel).or_insert_with_key(|kernel| {
                self.kernels.push(kernel.clone());
                self.kernels.len() - 1
            });
            state.edges.insert(symbol, *target);
        }
        state
    }

    fn closure(&mut self, number: usize) -> Items {
        let (plain, mut items) = (self.plain, self.kernels[number].clone());
        let mut pending =
            Vec::from_iter(items.iter().filter_map(|(&item, after)| call(plain, item, after)));
        pending.extend((number == 0).then(|| (START, TokenSet::from_iter([TokenId::END]))));
        let mut called: BTreeMap<NonterminalId, TokenSet> = BTreeMap::new();
        while let Some((id, mut after)) = pending.pop() {
            let known = called.entry(id).or_default();
            after.add_all(known);
            if after != *known {
                self.work += plain.productions_of(id).len();
                pending
                    .extend(plain.productions_of(id).filter_map(|it| call(plain, (it, 0), &after)));
                *known = after;
            }
        }
        for (id, after) in called {
            items.extend(plain.productions_of(id).map(|it| ((it, 0), after.clone())));
        }
        self.work += items.len();
        items
    }
}

/// The nonterminal that an item stands before, and the tokens that may follow that.
fn call(
    plain: &Plain,
    (production, position): (usize, usize),
    after: &TokenSet,
) -> Option<(NonterminalId, TokenSet)> {
    let (next, rest) = plain.lowered(production)[position..].split_first()?;
    let (id, mut follow) = (next.target()?, plain.sets.first_of(rest));
    if plain.sets.all_nullable(rest) {
        follow.add_all(after);
    }
    Some((id, follow))
}

impl State {
    pub(super) fn actions(&self, token: TokenId) -> Vec<Action> {
        let shift = self.edges.contains_key(&Symbol::Token(token)).then_some(Action::Shift);
        let accept = (self.accepts && token == TokenId::END).then_some(Action::Accept);
        let reductions = self.reductions.iter().filter(|(_, on)| on.contains(token));
        shift.into_iter().chain(accept).chain(reductions.map(|it| Action::Reduce(it.0))).collect()
    }

    /// Only they can have a conflict.
    pub(super) fn reducing_tokens(&self) -> TokenSet {
        let mut tokens = TokenSet::default();
        self.reductions.iter().for_each(|(_, on)| tokens.add_all(on));
        tokens
    }
}
