//! A grammar while it is rewritten, with the steps so far.

use std::collections::HashSet;

use super::{Rewritten, Step};
use crate::grammar::{Grammar, Notation, RuleId};
use crate::lower::{NonterminalId, Production, Role};
use crate::workbench::plain::{Rules, Symbol, taken_names};

/// The most symbols that all steps together may write.
pub(super) const MAX_SYMBOLS: usize = 1_000_000;

/// The rule that was being rewritten at the limit.
pub(super) struct TooLarge(pub RuleId);

#[derive(Clone)]
pub(super) struct Draft {
    pub rules: Rules,
    notation: Notation,
    taken: HashSet<String>,
    /// For each nonterminal, those that were made from it.
    offspring: Vec<Vec<NonterminalId>>,
    /// The start of the order: the nonterminals of the written grammar.
    written: Vec<NonterminalId>,
    /// Those of them that no entry reached even then.
    unused: Vec<NonterminalId>,
    steps: Vec<Step>,
    symbols: usize,
}

impl Draft {
    pub(super) fn new(grammar: &Grammar, rules: Rules) -> Self {
        let (mut taken, reachable) = (taken_names(grammar), rules.bnf.reachable());
        taken.extend(rules.names.iter().cloned());
        let unused = rules.order.iter().filter(|id| reachable.binary_search(id).is_err());
        Self {
            notation: grammar.notation,
            taken,
            offspring: vec![Vec::new(); rules.names.len()],
            written: rules.order.clone(),
            unused: unused.copied().collect(),
            steps: Vec::new(),
            symbols: 0,
            rules,
        }
    }

    pub(super) fn name(&self, id: NonterminalId) -> &str {
        &self.rules.names[id.index()]
    }

    pub(super) fn productions(&self, id: NonterminalId) -> &[Production] {
        &self.rules.bnf[id].productions
    }

    /// A new nonterminal, named after `id`. A name in an `.ll1` file cannot have a prime.
    pub(super) fn primed(&mut self, id: NonterminalId) -> Result<NonterminalId, TooLarge> {
        let mut name = String::new();
        for count in 1.. {
            self.spend(id, count)?;
            name = match (self.notation, count) {
                (Notation::Textbook, _) => format!("{}{}", self.name(id), "'".repeat(count)),
                (Notation::Ll1, 1) => format!("{}_tail", self.name(id)),
                (Notation::Ll1, _) => format!("{}_tail{count}", self.name(id)),
            };
            if self.taken.insert(name.clone()) {
                break;
            }
        }
        let new = self.rules.bnf.add(self.rules.bnf[id].derived(Role::Tail, 0, Vec::new()));
        self.rules.names.push(name);
        self.rules.order.push(new);
        self.offspring.push(Vec::new());
        self.offspring[id.index()].push(new);
        Ok(new)
    }

    /// Counts symbols that are about to be written for `id`.
    pub(super) fn spend(&mut self, id: NonterminalId, symbols: usize) -> Result<(), TooLarge> {
        self.symbols = self.symbols.saturating_add(symbols);
        if self.symbols > MAX_SYMBOLS { Err(TooLarge(self.rules.bnf[id].rule)) } else { Ok(()) }
    }

    /// Gives nonterminals new productions, each of them once.
    pub(super) fn step(
        &mut self,
        title: String,
        mut changed: Vec<(NonterminalId, Vec<Production>)>,
    ) -> Result<(), TooLarge> {
        for (id, productions) in &mut changed {
            self.spend(*id, productions.iter().map(|it| 1 + it.symbols.len()).sum())?;
            let mut seen = HashSet::new();
            productions.retain(|it| seen.insert(Vec::from_iter(it.symbols.iter().map(Symbol::of))));
            self.rules.bnf[*id].productions.clone_from(productions);
        }
        self.steps.push(Step { title, changed });
        Ok(())
    }

    /// Drops the nonterminals that were in use until they were substituted.
    pub(super) fn drop_orphans(&mut self) {
        let mut bnf = self.rules.bnf.clone();
        bnf.entries.extend(&self.unused);
        let used = bnf.reachable();
        let is_kept = |id: &_| used.binary_search(id).is_ok() && !bnf[*id].productions.is_empty();
        let (kept, orphans): (Vec<_>, Vec<_>) = self.rules.order.iter().partition(|it| is_kept(it));
        if !orphans.is_empty() {
            let names = Vec::from_iter(orphans.iter().map(|&id| self.name(id))).join(", ");
            let title = format!("Drop what is no longer used: {names}");
            self.steps.push(Step { title, changed: Vec::new() });
        }
        self.rules.order = kept;
    }

    /// Puts each new nonterminal after the one that it came from.
    pub(super) fn finish(mut self) -> Rewritten {
        let kept: HashSet<_> = self.rules.order.drain(..).collect();
        let mut pending = Vec::from_iter(self.written.into_iter().rev());
        while let Some(id) = pending.pop() {
            self.rules.order.extend(kept.get(&id));
            pending.extend(self.offspring[id.index()].iter().rev());
        }
        Rewritten { rules: self.rules, steps: self.steps }
    }
}

/// The nonterminal that a production begins with.
pub(super) fn corner(production: &Production) -> Option<NonterminalId> {
    production.symbols.first()?.target()
}

/// Whether a production is this nonterminal and nothing else.
pub(super) fn is_only(production: &Production, id: NonterminalId) -> bool {
    production.symbols.len() == 1 && corner(production) == Some(id)
}
