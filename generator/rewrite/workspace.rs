//! The grammar that is being rewritten, and what keeps the rewriting finite.

use std::collections::{BTreeSet, HashMap};

use super::{
    Limit, MAX_GENERATIONS, MAX_GROWTH, SPARE_STEPS, SPARE_SYMBOLS, STEPS_PER_SYMBOL, size,
};
use crate::analyse::Decision;
use crate::diagnostic::Span;
use crate::lower::{Bnf, Item, Kind, Nonterminal, NonterminalId, Production, Role};

pub(super) struct Workspace {
    pub bnf: Bnf,
    /// A decision outlives rewrites elsewhere, since they only ever narrow what can follow.
    pub decisions: Vec<Option<Decision>>,
    /// The copies that `context` made: of a nonterminal, with another after it.
    pub absorbed: HashMap<(NonterminalId, NonterminalId), NonterminalId>,
    /// The `@prefer`s that have decided something.
    pub preferences: BTreeSet<Span>,
    /// The look-ahead work so far.
    pub steps: usize,
    max_steps: usize,
    lineage: Vec<Lineage>,
    /// Meeting the same productions again turns an endless expansion into a loop.
    by_content: HashMap<(usize, Vec<Vec<Kind>>), NonterminalId>,
    room: usize,
}

#[derive(Clone, Copy)]
struct Lineage {
    origin: NonterminalId,
    generation: usize,
}

impl Workspace {
    pub(super) fn new(bnf: Bnf) -> Self {
        let size = size(&bnf);
        Self {
            decisions: vec![None; bnf.nonterminals.len()],
            absorbed: HashMap::new(),
            preferences: BTreeSet::new(),
            steps: 0,
            max_steps: size * STEPS_PER_SYMBOL + SPARE_STEPS,
            lineage: bnf
                .nonterminals()
                .map(|(origin, _)| Lineage { origin, generation: 0 })
                .collect(),
            by_content: HashMap::new(),
            room: size * MAX_GROWTH + SPARE_SYMBOLS,
            bnf,
        }
    }

    pub(super) fn origin(&self, id: NonterminalId) -> NonterminalId {
        self.lineage[id.index()].origin
    }

    /// How many rewrites have gone into it.
    pub(super) fn generation(&self, id: NonterminalId) -> usize {
        self.lineage[id.index()].generation
    }

    pub(super) fn age(&mut self, id: NonterminalId, generations: usize) {
        self.lineage[id.index()].generation += generations;
    }

    pub(super) fn limit(&self, id: NonterminalId) -> Option<Limit> {
        let limits = [
            (self.generation(id) >= MAX_GENERATIONS, Limit::Generations),
            (self.is_full(), Limit::Growth),
            (self.is_exhausted(), Limit::Steps),
        ];
        limits.into_iter().find_map(|(is_reached, limit)| is_reached.then_some(limit))
    }

    pub(super) fn is_exhausted(&self) -> bool {
        self.steps > self.max_steps
    }

    pub(super) fn is_full(&self) -> bool {
        self.room == 0
    }

    /// Adds a nonterminal that was made out of `parent`.
    pub(super) fn add(&mut self, parent: NonterminalId, nonterminal: Nonterminal) -> NonterminalId {
        let Lineage { origin, generation } = self.lineage[parent.index()];
        self.lineage.push(Lineage { origin, generation: generation + 1 });
        self.decisions.push(None);
        self.charge(&nonterminal.productions);
        self.bnf.add(nonterminal)
    }

    /// The nonterminal that has, or once had, these productions.
    pub(super) fn intern(
        &mut self,
        parent: NonterminalId,
        parameters: usize,
        productions: Vec<Production>,
    ) -> NonterminalId {
        let kinds =
            |production: &Production| production.symbols.iter().map(|it| it.kind.clone()).collect();
        let key = (parameters, productions.iter().map(kinds).collect());
        if let Some(&id) = self.by_content.get(&key) {
            return id;
        }
        let id = self.add(parent, self.bnf[parent].derived(Role::Tail, parameters, productions));
        self.by_content.insert(key, id);
        id
    }

    /// Gives a nonterminal other productions for the same language, to be decided anew.
    pub(super) fn replace(&mut self, id: NonterminalId, productions: Vec<Production>) {
        self.room += self.bnf[id].symbols().count() * usize::from(!self.is_full());
        self.charge(&productions);
        self.bnf[id].productions = productions;
        self.age(id, 1);
        self.decisions[id.index()] = None;
    }

    /// The production of an item, to be changed in a way that keeps its language and its guards.
    pub(super) fn production(&mut self, item: Item) -> &mut Production {
        &mut self.bnf[item.nonterminal].productions[item.production]
    }

    fn charge(&mut self, productions: &[Production]) {
        self.room =
            self.room.saturating_sub(productions.iter().map(|it| it.symbols.len() + 1).sum());
    }
}
