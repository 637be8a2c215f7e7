//! The grammar that is being rewritten, and what keeps the rewriting finite.

use super::attempt::{Effort, Reservation};
use super::{BRIEF_GENERATIONS, BRIEF_GROWTH, MAX_GENERATIONS, max_steps, room_to_grow, size};
use crate::analyse::{Decision, TokenSet};
use crate::diagnostic::Span;
use crate::grammar::RuleId;
use crate::hash::HashMap;
use crate::lower::{Bnf, Item, Kind, Nonterminal, NonterminalId, Production, Role, Symbol};
use crate::sorted::SortedSet;

pub(super) struct Workspace {
    pub bnf: Bnf,
    /// A decision outlives rewrites elsewhere, since they only ever narrow what can follow.
    pub decisions: Vec<Option<Decision>>,
    /// The copies that absorbing has made.
    pub absorbed: HashMap<Absorption, NonterminalId>,
    /// The rules that have been left factored.
    pub factored: SortedSet<RuleId>,
    /// The `@prefer`s that have decided something.
    pub preferences: SortedSet<Span>,
    /// The prefixes that have been factored out.
    pub joins: Vec<Join>,
    pub effort: Effort,
    /// The nonterminals whose productions have changed since `update` was last called.
    changed: Vec<NonterminalId>,
    /// By origin, the tokens whose clashes are left to the order.
    reserved: Vec<TokenSet>,
    /// By origin, how many symbols it has gained.
    growth: Vec<usize>,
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

pub(super) struct Join {
    pub prefix: Vec<Symbol>,
    /// Some of its productions come from an ordered rule.
    pub is_ordered: bool,
    /// It takes a token that is left to the order, so it may have moved a production past a rival.
    pub meets_a_tie: bool,
    /// What keeps it from being made.
    pub reservation: Reservation,
}

#[derive(Clone)]
struct Lineage {
    origin: NonterminalId,
    generation: usize,
    /// If it is what follows a factored prefix, the tokens on which its origin comes to it.
    entered_on: Option<TokenSet>,
    /// Productions of an ordered rule have gone into it.
    is_ordered: bool,
}

/// A nonterminal without its place in the grammar's text.
#[derive(PartialEq, Eq, Hash)]
struct Content {
    parameters: usize,
    productions: Vec<Vec<Kind>>,
}

impl Workspace {
    pub(super) fn new(bnf: Bnf, reserved: Vec<TokenSet>, effort: Effort) -> Self {
        let lineage = bnf.nonterminals().map(|(origin, nonterminal)| Lineage {
            origin,
            generation: 0,
            entered_on: None,
            is_ordered: nonterminal.is_ordered,
        });
        Self {
            joins: Vec::new(),
            effort,
            changed: Vec::new(),
            growth: vec![0; reserved.len()],
            reserved,
            decisions: vec![None; bnf.nonterminals.len()],
            absorbed: HashMap::default(),
            factored: SortedSet::new(),
            preferences: SortedSet::new(),
            steps: 0,
            max_steps: max_steps(&bnf),
            lineage: lineage.collect(),
            by_content: HashMap::default(),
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

    /// The tokens on which `id` is left to its order.
    pub(super) fn reserved(&self, id: NonterminalId) -> TokenSet {
        match self.lineage[id.index()] {
            Lineage { origin, entered_on: None, .. } => self.reserved[origin.index()].clone(),
            _ => TokenSet::default(),
        }
    }

    /// What would have kept `id` from being rewritten on these of its own tokens.
    pub(super) fn reservation(&self, id: NonterminalId, tokens: &TokenSet) -> Reservation {
        let Lineage { origin, entered_on, .. } = &self.lineage[id.index()];
        Reservation { origin: *origin, tokens: entered_on.as_ref().unwrap_or(tokens).clone() }
    }

    /// Notes that productions of `source` have gone into `id`.
    pub(super) fn note_expansion(&mut self, id: NonterminalId, source: NonterminalId) {
        self.lineage[id.index()].is_ordered |= self.lineage[source.index()].is_ordered;
    }

    /// Notes that `id` has a prefix, on these tokens, that is followed by `tail`.
    pub(super) fn note_join(
        &mut self,
        id: NonterminalId,
        tokens: &TokenSet,
        prefix: &[Symbol],
        tail: NonterminalId,
    ) {
        let reservation = self.reservation(id, tokens);
        self.note_expansion(tail, id);
        let lineage = &mut self.lineage[tail.index()];
        if lineage.origin == reservation.origin {
            lineage.entered_on.get_or_insert_default().add_all(&reservation.tokens);
        }
        let is_ordered = self.lineage[id.index()].is_ordered;
        let meets_a_tie = self.reserved(id).intersects(tokens);
        self.joins.push(Join { prefix: prefix.to_vec(), is_ordered, meets_a_tie, reservation });
    }

    /// Whether `id` may be rewritten no further.
    pub(super) fn is_worn_out(&self, id: NonterminalId) -> bool {
        match self.effort {
            Effort::Full => self.generation(id) >= MAX_GENERATIONS,
            Effort::Brief => {
                self.generation(id) >= BRIEF_GENERATIONS
                    || self.growth[self.origin(id).index()] > BRIEF_GROWTH
            }
        }
    }

    /// Whether nothing may be rewritten any further.
    pub(super) fn has_overrun(&self) -> bool {
        self.is_full() || self.is_exhausted()
    }

    pub(super) fn is_exhausted(&self) -> bool {
        self.steps > self.max_steps
    }

    pub(super) fn is_full(&self) -> bool {
        self.room == 0
    }

    /// Adds a nonterminal that was made out of `parent`.
    pub(super) fn add(&mut self, parent: NonterminalId, nonterminal: Nonterminal) -> NonterminalId {
        let mut lineage = self.lineage[parent.index()].clone();
        lineage.generation += 1;
        self.growth[lineage.origin.index()] += size(&nonterminal.productions);
        self.lineage.push(lineage);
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
        self.changed.push(id);
        self.age(id, 1);
        self.decisions[id.index()] = None;
    }

    /// The production of an item, to be changed in a way that keeps its language and its guards.
    pub(super) fn production(&mut self, item: Item) -> &mut Production {
        self.changed.push(item.nonterminal);
        &mut self.bnf[item.nonterminal].productions[item.production]
    }

    /// Brings the copy of its grammar up to date. A round changes few nonterminals.
    pub(super) fn update(&mut self, copy: &mut Bnf) {
        copy.nonterminals.extend_from_slice(&self.bnf.nonterminals[copy.nonterminals.len()..]);
        self.changed.dedup();
        for id in self.changed.drain(..) {
            copy[id] = self.bnf[id].clone();
        }
    }

    fn charge(&mut self, productions: &[Production]) {
        self.room = self.room.saturating_sub(size(productions));
    }
}
