//! The grammar that the proof is about: tokens and calls only, with groups and precedence written out.
//!
//! ```text
//! s = "a"* b "c"?;      s -> L      L -> a L | b O      O -> c | ε
//! ```
//!
//! A group takes in all that follows it in its rule, so nothing is reduced before the rule ends. If any
//! way of lowering EBNF gives an LR(1) grammar, this one does. Derivations stay one to one.
//!
//! An operand that precedence has bounded calls a copy of its rule, without the looser operators.
//! Soft keywords never stand for names here: two trees that differ in that are no ambiguity.

use super::{Budget, OverBudget};
use crate::grammar::TokenId;
use crate::hash::HashMap;
use crate::lower::{
    Bnf, Claim, Item, Kind, NonterminalId, Production, Role, Symbol, Yielded, call, empty,
};

/// What precedence has made of the left-recursive rules.
#[derive(Default)]
pub(crate) struct Bounds {
    /// The members of the families that have a bounded operand, and the index of each one's family.
    pub families: HashMap<NonterminalId, usize>,
    /// The level of each left-recursive production that has one, by its start.
    pub levels: HashMap<Item, u32>,
    /// The nonterminals that stand for a bounded operand.
    pub operands: HashMap<NonterminalId, Operand>,
}

/// A member of a family, without its operators below a level.
#[derive(Clone, Copy)]
pub(crate) struct Operand {
    pub member: NonterminalId,
    pub least: u32,
}

pub(super) struct Flat {
    /// Each entry is new, and has one production: a call, and then the end of the input.
    pub bnf: Bnf,
    /// For each nonterminal, the first of the copies of the same rule. They are one symbol on the stack.
    pub originals: Vec<NonterminalId>,
    /// For each production of each nonterminal.
    pub traits: Vec<Vec<Traits>>,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Traits {
    /// The index of the production before any were left out. Copies share it.
    pub index: usize,
    pub is_guarded: bool,
    pub operator: Option<Operator>,
    /// The operators that may not come after it.
    pub yielded: Option<Yielded>,
}

/// What follows the left operand of a production that has a level.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Operator {
    pub corner: NonterminalId,
    pub level: u32,
}

impl Flat {
    pub(super) fn traits(&self, item: Item) -> Traits {
        self.traits[item.nonterminal.index()][item.production]
    }

    pub(super) fn original(&self, id: NonterminalId) -> NonterminalId {
        self.originals[id.index()]
    }
}

pub(super) fn flatten(bnf: &Bnf, bounds: &Bounds, budget: &mut Budget) -> Result<Flat, OverBudget> {
    let mut flattener = Flattener {
        written: bnf,
        bounds,
        flat: Flat { bnf: Bnf::default(), originals: Vec::new(), traits: Vec::new() },
        ids: HashMap::default(),
        pending: Vec::new(),
    };
    for &entry in &bnf.entries {
        flattener.add_entry(entry);
    }
    while let Some((id, variant)) = flattener.pending.pop() {
        flattener.fill(id, &variant, budget)?;
    }
    Ok(flattener.flat)
}

/// What a flat nonterminal derives.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Variant {
    id: NonterminalId,
    /// The loosest level that it keeps.
    least: Option<u32>,
    /// The places at which it goes on afterwards, the innermost last.
    continuation: Vec<Item>,
    /// What an operand just before it has declined.
    yielded: Option<Yielded>,
}

impl Variant {
    fn whole(id: NonterminalId) -> Self {
        Self { id, least: None, continuation: Vec::new(), yielded: None }
    }
}

struct Flattener<'a> {
    written: &'a Bnf,
    bounds: &'a Bounds,
    flat: Flat,
    ids: HashMap<Variant, NonterminalId>,
    pending: Vec<(NonterminalId, Variant)>,
}

impl Flattener<'_> {
    fn add_entry(&mut self, entry: NonterminalId) {
        let rule = &self.written[entry];
        let whole = self.intern(Variant::whole(entry));
        let end = Kind::Token(TokenId::END, Claim::Plain);
        let production = empty(rule.span).then(call(whole)).then(end);

        let id = self.flat.bnf.add(rule.derived(Role::Rule, 0, vec![production]));
        self.flat.bnf.entries.push(id);
        self.flat.originals.push(id);
        self.flat.traits.push(vec![Traits::default()]);
    }

    fn intern(&mut self, variant: Variant) -> NonterminalId {
        if let Some(&id) = self.ids.get(&variant) {
            return id;
        }
        let original = variant.least.map(|_| self.intern(Variant::whole(variant.id)));

        let written = &self.written[variant.id];
        let id = self.flat.bnf.add(written.derived(written.role, 0, Vec::new()));
        self.flat.originals.push(original.unwrap_or(id));
        self.flat.traits.push(Vec::new());
        self.ids.insert(variant.clone(), id);
        self.pending.push((id, variant));
        id
    }

    fn fill(
        &mut self,
        id: NonterminalId,
        variant: &Variant,
        budget: &mut Budget,
    ) -> Result<(), OverBudget> {
        for (index, production) in self.written[variant.id].productions.iter().enumerate() {
            let start = Item::start(variant.id, index);
            let level = self.bounds.levels.get(&start).copied();
            if level.zip(variant.least).is_some_and(|(level, least)| level < least) {
                continue;
            }

            let (symbols, yielded) = self.write_out(start, variant);
            budget.spend(1 + symbols.len() + variant.continuation.len())?;
            let operator = production.head_target().zip(level);
            let operator = operator.map(|(corner, level)| Operator { corner, level });
            let traits = Traits { index, is_guarded: production.is_guarded(), operator, yielded };
            self.flat.traits[id.index()].push(traits);
            self.flat.bnf[id].productions.push(Production { symbols, span: production.span });
        }
        Ok(())
    }

    /// The symbols from `start` to the end of the rule or to the next group, and what the last declines.
    fn write_out(&mut self, start: Item, variant: &Variant) -> (Vec<Symbol>, Option<Yielded>) {
        let mut symbols = Vec::new();
        let mut yielded = variant.yielded;
        let mut places = variant.continuation.clone();
        places.push(start);

        while let Some(item) = places.pop() {
            let Some(symbol) = self.written.rest(item).first() else { continue };
            if !self.written.rest(item.next()).iter().all(Symbol::is_marker) {
                places.push(item.next());
            }
            if symbol.is_marker() {
                continue;
            }
            let Some(target) = symbol.target() else {
                symbols.push(symbol.clone());
                yielded = None;
                continue;
            };

            let mut callee = Variant::whole(target);
            if matches!(self.written[target].role, Role::Alias(_)) {
                // Its first production is the token itself.
                places.push(Item::start(target, 0));
                continue;
            } else if self.takes_in(target, &places) {
                callee.continuation = std::mem::take(&mut places);
                callee.yielded = yielded;
            } else if item == start && self.are_of_one_family(variant.id, target) {
                callee.least = variant.least;
            }

            yielded = None;
            if let Some(&Operand { member, least }) = self.bounds.operands.get(&target) {
                callee = Variant { least: Some(least), ..Variant::whole(member) };
                yielded = Some(Yielded { operand: member, least });
            }
            symbols.push(Symbol { kind: call(self.intern(callee)), span: symbol.span });
        }
        (symbols, yielded)
    }

    /// Whether it is a group that can take in what follows it. One that nests in itself cannot.
    fn takes_in(&self, id: NonterminalId, places: &[Item]) -> bool {
        self.written[id].role == Role::Group
            && !self.bounds.families.contains_key(&id)
            && places.iter().all(|place| place.nonterminal != id)
    }

    fn are_of_one_family(&self, one: NonterminalId, other: NonterminalId) -> bool {
        let family = self.bounds.families.get(&one);
        family.is_some() && family == self.bounds.families.get(&other)
    }
}
