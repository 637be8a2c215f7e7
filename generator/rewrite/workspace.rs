//! The grammar that is being rewritten, and what keeps the rewriting finite.

use std::collections::{BTreeSet, HashMap};

use super::{Limit, MAX_GENERATIONS, max_steps, room_to_grow, size};
use crate::analyse::Decision;
use crate::diagnostic::Span;
use crate::grammar::RuleId;
use crate::lower::{Bnf, Item, Kind, Nonterminal, NonterminalId, Production, Role};

pub(super) struct Workspace {
    pub bnf: Bnf,
    /// A decision outlives rewrites elsewhere, since they only ever narrow what can follow.
    pub decisions: Vec<Option<Decision>>,
    /// The copies that absorbing has made.
    pub absorbed: HashMap<Absorption, NonterminalId>,
    /// The rules that have been left factored.
    pub factored: BTreeSet<RuleId>,
    /// The `@prefer`s that have decided something.
    pub preferences: BTreeSet<Span>,
    /// The look-ahead work so far.
    pub steps: usize,
    max_steps: usize,
    lineage: Vec<Lineage>,
    /// Meeting the same productions again turns an endless expansion into a loop.
    by_content: HashMap<Content, NonterminalId>,
    /// How many more symbols the grammar may gain.
    room: usize,
}

/// A nonterminal with another after it.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct Absorption {
    pub original: NonterminalId,
    pub rest: NonterminalId,
}

#[derive(Clone, Copy)]
struct Lineage {
    origin: NonterminalId,
    generation: usize,
}

/// A nonterminal without its place in the grammar's text.
#[derive(PartialEq, Eq, Hash)]
struct Content {
    parameters: usize,
    productions: Vec<Vec<Kind>>,
}

impl Workspace {
    pub(super) fn new(bnf: Bnf) -> Self {
        let lineage = bnf.nonterminals().map(|(origin, _)| Lineage { origin, generation: 0 });
        Self {
            decisions: vec![None; bnf.nonterminals.len()],
            absorbed: HashMap::new(),
            factored: BTreeSet::new(),
            preferences: BTreeSet::new(),
            steps: 0,
            max_steps: max_steps(&bnf),
            lineage: lineage.collect(),
            by_content: HashMap::new(),
            room: room_to_grow(&bnf),
            bnf,
        }
    }

    /// The nonterminal that it came from, in the grammar that the workspace began with.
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

    /// The limit that forbids rewriting `id` any further.
    pub(super) fn limit(&self, id: NonterminalId) -> Option<Limit> {
        if self.generation(id) >= MAX_GENERATIONS {
            Some(Limit::Generations)
        } else if self.is_full() {
            Some(Limit::Growth)
        } else if self.is_exhausted() {
            Some(Limit::Steps)
        } else {
            None
        }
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
        let mut content = Content { parameters, productions: Vec::new() };
        for production in &productions {
            let kinds = production.symbols.iter().map(|symbol| symbol.kind.clone());
            content.productions.push(kinds.collect());
        }
        if let Some(&id) = self.by_content.get(&content) {
            return id;
        }

        let id = self.add(parent, self.bnf[parent].derived(Role::Tail, parameters, productions));
        self.by_content.insert(content, id);
        id
    }

    /// Gives a nonterminal other productions for the same language, to be decided anew.
    pub(super) fn replace(&mut self, id: NonterminalId, productions: Vec<Production>) {
        // The old symbols make room, but a workspace that has been full stays so.
        if !self.is_full() {
            self.room += self.bnf[id].symbols().count();
        }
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
        self.room = self.room.saturating_sub(size(productions));
    }
}
