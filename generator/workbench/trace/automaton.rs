//! The canonical LR(1) automaton. A state is worked out when it is first needed.
//!
//! ```text
//! S -> ( S ) | a      after `(`:  S -> ( • S ) on $,  and so  S -> • ( S )  and  S -> • a  on )
//! ```

use std::collections::BTreeMap;

use super::record::Action;
use crate::analyse::TokenSet;
use crate::grammar::TokenId;
use crate::hash::HashMap;
use crate::lower::NonterminalId;
use crate::workbench::plain::{Plain, PlainSymbol, START};

/// The state that a parse begins in. Its kernel is empty.
pub(super) const INITIAL: usize = 0;
/// The state after the start rule.
const ACCEPTING: usize = 1;

/// A production under way.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct LrItem {
    production: usize,
    position: usize,
}

/// Each item with the tokens that may follow its production.
type LrItems = BTreeMap<LrItem, TokenSet>;

pub(super) struct Automaton<'a> {
    plain: &'a Plain<'a>,
    kernels: Vec<LrItems>,
    numbers: HashMap<LrItems, usize>,
    states: HashMap<usize, LrState>,
    /// How many items have been looked at.
    pub work: usize,
}

#[derive(Default)]
pub(super) struct LrState {
    pub edges: BTreeMap<PlainSymbol, usize>,
    reductions: Vec<Reduction>,
    accepts: bool,
}

struct Reduction {
    production: usize,
    on: TokenSet,
}

/// A nonterminal that an item stands before.
struct Call {
    callee: NonterminalId,
    followers: TokenSet,
}

impl<'a> Automaton<'a> {
    pub(super) fn new(plain: &'a Plain<'a>) -> Self {
        let kernels = vec![LrItems::new(); ACCEPTING + 1];
        Self { plain, kernels, numbers: HashMap::default(), states: HashMap::default(), work: 0 }
    }

    /// The states that are known to exist. Working one out may add more.
    pub(super) fn count(&self) -> usize {
        self.kernels.len()
    }

    pub(super) fn state(&mut self, number: usize) -> &LrState {
        if !self.states.contains_key(&number) {
            let state = self.work_out(number);
            self.states.insert(number, state);
        }
        &self.states[&number]
    }

    fn work_out(&mut self, number: usize) -> LrState {
        let mut state = LrState { accepts: number == ACCEPTING, ..LrState::default() };
        let mut successors: BTreeMap<PlainSymbol, LrItems> = BTreeMap::new();
        for (LrItem { production, position }, followers) in self.closure(number) {
            match self.plain.productions[production].body.get(position) {
                Some(&symbol) => {
                    let advanced = LrItem { production, position: position + 1 };
                    successors.entry(symbol).or_default().insert(advanced, followers);
                }
                None => state.reductions.push(Reduction { production, on: followers }),
            }
        }

        if number == INITIAL {
            let start = PlainSymbol::Nonterminal(START);
            self.kernels[ACCEPTING] = successors.remove(&start).unwrap_or_default();
            state.edges.insert(start, ACCEPTING);
        }
        for (symbol, kernel) in successors {
            state.edges.insert(symbol, self.number_of(kernel));
        }
        state
    }

    fn number_of(&mut self, kernel: LrItems) -> usize {
        *self.numbers.entry(kernel).or_insert_with_key(|kernel| {
            self.kernels.push(kernel.clone());
            self.kernels.len() - 1
        })
    }

    fn closure(&mut self, number: usize) -> LrItems {
        let plain = self.plain;
        let mut items = self.kernels[number].clone();
        let mut pending = Vec::new();
        for (&item, followers) in &items {
            pending.extend(call(plain, item, followers));
        }
        if number == INITIAL {
            pending.push(Call { callee: START, followers: TokenSet::from_iter([TokenId::END]) });
        }

        let mut called: BTreeMap<NonterminalId, TokenSet> = BTreeMap::new();
        while let Some(Call { callee, mut followers }) = pending.pop() {
            let known = called.entry(callee).or_default();
            followers.add_all(known);
            if followers == *known {
                continue;
            }
            for item in first_items(plain, callee) {
                self.work += 1;
                pending.extend(call(plain, item, &followers));
            }
            *known = followers;
        }

        for (callee, followers) in called {
            items.extend(first_items(plain, callee).map(|item| (item, followers.clone())));
        }
        self.work += items.len();
        items
    }
}

fn first_items(plain: &Plain, id: NonterminalId) -> impl Iterator<Item = LrItem> {
    plain.productions_of(id).map(|production| LrItem { production, position: 0 })
}

/// `after` may follow the item's production.
fn call(plain: &Plain, item: LrItem, after: &TokenSet) -> Option<Call> {
    let (next, rest) = plain.lowered(item.production)[item.position..].split_first()?;
    let callee = next.target()?;
    let mut followers = plain.sets.first_of(rest);
    if plain.sets.all_nullable(rest) {
        followers.add_all(after);
    }
    Some(Call { callee, followers })
}

impl LrState {
    pub(super) fn actions(&self, token: TokenId) -> Vec<Action> {
        let mut actions = Vec::new();
        if self.edges.contains_key(&PlainSymbol::Token(token)) {
            actions.push(Action::Shift);
        }
        if self.accepts && token == TokenId::END {
            actions.push(Action::Accept);
        }
        for reduction in &self.reductions {
            if reduction.on.contains(token) {
                actions.push(Action::Reduce(reduction.production));
            }
        }
        actions
    }

    /// Only they can have a conflict.
    pub(super) fn reducing_tokens(&self) -> TokenSet {
        let mut tokens = TokenSet::default();
        for reduction in &self.reductions {
            tokens.add_all(&reduction.on);
        }
        tokens
    }
}
