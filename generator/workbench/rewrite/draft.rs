//! A grammar while it is rewritten, with the changes so far.

use super::{Change, Definition, Rewritten};
use crate::grammar::{Grammar, Notation, RuleId};
use crate::hash::HashSet;
use crate::lower::{NonterminalId, Production, Role};
use crate::workbench::plain::{PlainSymbol, Rules, taken_names};

/// The most symbols that all changes together may write.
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
    changes: Vec<Change>,
    symbols: usize,
}

impl Draft {
    pub(super) fn new(grammar: &Grammar, rules: Rules) -> Self {
        let mut taken = taken_names(grammar);
        taken.extend(rules.names.iter().cloned());
        let reachable = rules.bnf.reachable();
        let unused = rules.order.iter().filter(|id| reachable.binary_search(id).is_err());
        Self {
            notation: grammar.notation,
            taken,
            offspring: vec![Vec::new(); rules.names.len()],
            written: rules.order.clone(),
            unused: unused.copied().collect(),
            changes: Vec::new(),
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
                (_, 1) => format!("{}_tail", self.name(id)),
                _ => format!("{}_tail{count}", self.name(id)),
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
    pub(super) fn change(
        &mut self,
        title: String,
        mut definitions: Vec<Definition>,
    ) -> Result<(), TooLarge> {
        for Definition { id, productions } in &mut definitions {
            let size = productions.iter().map(|production| 1 + production.symbols.len()).sum();
            self.spend(*id, size)?;

            let mut seen = HashSet::default();
            productions.retain(|production| {
                let body: Vec<_> = production.symbols.iter().map(PlainSymbol::of).collect();
                seen.insert(body)
            });
            self.rules.bnf[*id].productions.clone_from(productions);
        }
        self.changes.push(Change { title, definitions });
        Ok(())
    }

    /// Drops the nonterminals that were in use until they were substituted.
    pub(super) fn drop_orphans(&mut self) {
        let mut bnf = self.rules.bnf.clone();
        bnf.entries.extend(&self.unused);
        let used = bnf.reachable();
        let is_kept = |&id: &NonterminalId| {
            used.binary_search(&id).is_ok() && !bnf[id].productions.is_empty()
        };
        let (kept, orphans): (Vec<_>, Vec<_>) = self.rules.order.iter().copied().partition(is_kept);

        if !orphans.is_empty() {
            let title = format!("Drop what is no longer used: {}", self.list_names(&orphans));
            self.changes.push(Change { title, definitions: Vec::new() });
        }
        self.rules.order = kept;
    }

    pub(super) fn list_names(&self, ids: &[NonterminalId]) -> String {
        let names: Vec<_> = ids.iter().map(|&id| self.name(id)).collect();
        names.join(", ")
    }

    /// Puts each new nonterminal after the one that it came from.
    pub(super) fn finish(mut self) -> Rewritten {
        let kept: HashSet<_> = self.rules.order.drain(..).collect();
        let mut pending: Vec<_> = self.written.into_iter().rev().collect();
        while let Some(id) = pending.pop() {
            if kept.contains(&id) {
                self.rules.order.push(id);
            }
            pending.extend(self.offspring[id.index()].iter().rev());
        }
        Rewritten { rules: self.rules, changes: self.changes }
    }
}

/// The nonterminal that a production begins with.
pub(super) fn corner(production: &Production) -> Option<NonterminalId> {
    production.symbols.first()?.target()
}

/// The nonterminal that is all of a production.
pub(super) fn unit(production: &Production) -> Option<NonterminalId> {
    match &production.symbols[..] {
        [only] => only.target(),
        _ => None,
    }
}
