//! The grammar that is being rewritten, and what keeps the rewriting finite.

use std::collections::HashMap;

use super::{Limit, MAX_GENERATIONS};
use crate::analyse::Decision;
use crate::lower::{Bnf, Item, Kind, Nonterminal, NonterminalId, Production, Role};

pub(super) struct Workspace {
    pub bnf: Bnf,
    /// A decision outlives rewrites elsewhere, since they only ever narrow what can follow.
    pub decisions: Vec<Option<Decision>>,
    /// The copies that `context` made: of a nonterminal, with another after it.
    pub absorbed: HashMap<(NonterminalId, NonterminalId), NonterminalId>,
    /// How many times `context` has copied nonterminals for their callers.
    pub specialisations: usize,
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
    pub(super) fn new(bnf: Bnf, room: usize) -> Self {
        let lineage =
            bnf.nonterminals().map(|(origin, _)| Lineage { origin, generation: 0 }).collect();
        let (decisions, absorbed, by_content) =
            (vec![None; bnf.nonterminals.len()], HashMap::new(), HashMap::new());
        Self { bnf, decisions, absorbed, specialisations: 0, lineage, by_content, room }
    }

    pub(super) fn origin(&self, id: NonterminalId) -> NonterminalId {
        self.lineage[id.index()].origin
    }

    pub(super) fn limit(&self, id: NonterminalId) -> Option<Limit> {
        let is_old = self.lineage[id.index()].generation >= MAX_GENERATIONS;
        is_old.then_some(Limit::Generations).or(self.is_full().then_some(Limit::Growth))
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
        self.lineage[id.index()].generation += 1;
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
