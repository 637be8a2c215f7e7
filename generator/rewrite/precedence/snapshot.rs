//! The grammar at one moment, to be asked questions while the real one changes.

use crate::analyse::Sets;
use crate::analyse::graph::Edges;
use crate::hash::HashSet;
use crate::lower::{Bnf, Claim, Kind, NonterminalId, Production, Symbol};
use crate::rewrite::Operators;

/// The most productions that expanding one may give.
pub(super) const MAX_SPLIT: usize = 2_000;

pub(super) struct Snapshot {
    pub bnf: Bnf,
    pub sets: Sets,
    /// The members of all families.
    pub recursive: HashSet<NonterminalId>,
    written_count: usize,
    /// For each nonterminal, those that have a production which can end in it.
    last_callers: Edges,
}

/// A call, and its position in a production.
#[derive(Clone, Copy)]
pub(super) struct Call {
    pub position: usize,
    pub target: NonterminalId,
}

impl Snapshot {
    pub(super) fn new(bnf: &Bnf, operators: &Operators) -> Self {
        let mut snapshot = Self {
            bnf: bnf.clone(),
            sets: Sets::new(bnf),
            recursive: operators.recursive().collect(),
            written_count: operators.operands.written_count,
            last_callers: vec![Vec::new(); bnf.nonterminals.len()],
        };
        for (id, nonterminal) in bnf.nonterminals() {
            for production in &nonterminal.productions {
                for call in snapshot.last_calls(production) {
                    snapshot.last_callers[call.target.index()].push(id);
                }
            }
        }
        snapshot
    }

    pub(super) fn is_written(&self, id: NonterminalId) -> bool {
        id.index() < self.written_count
    }

    /// The calls that can end the production.
    pub(super) fn last_calls(&self, production: &Production) -> Vec<Call> {
        let start = self.sets.trailing_start(&production.symbols);
        let mut calls = Vec::new();
        for (position, symbol) in production.symbols.iter().enumerate().skip(start) {
            if let Some(target) = symbol.target() {
                calls.push(Call { position, target });
            }
        }
        calls
    }

    /// `ends`, and the nonterminals that can end in one of them, as far as they are `allowed`.
    pub(super) fn ending_in(
        &self,
        ends: &[NonterminalId],
        allowed: impl Fn(NonterminalId) -> bool,
    ) -> HashSet<NonterminalId> {
        let mut found = HashSet::from_iter(ends.iter().copied());
        let mut pending = ends.to_vec();
        while let Some(id) = pending.pop() {
            for &caller in &self.last_callers[id.index()] {
                if allowed(caller) && found.insert(caller) {
                    pending.push(caller);
                }
            }
        }
        found
    }

    /// `start`, and all that it can end in, nearest first. Only those that are `opened` lead on.
    pub(super) fn ends_of(
        &self,
        start: NonterminalId,
        opened: impl Fn(NonterminalId) -> bool,
    ) -> Vec<NonterminalId> {
        let mut seen = HashSet::from_iter([start]);
        let mut found = vec![start];
        let mut next = 0;
        while let Some(&id) = found.get(next) {
            next += 1;
            if !opened(id) {
                continue;
            }
            for production in &self.bnf[id].productions {
                for call in self.last_calls(production) {
                    if seen.insert(call.target) {
                        found.push(call.target);
                    }
                }
            }
        }
        found
    }

    /// Whether the symbols can begin with a token that has no `@prefer` and is behind no guard.
    pub(super) fn has_plain_start(&self, symbols: &[Symbol]) -> bool {
        let mut seen = HashSet::default();
        let mut pending = vec![symbols];
        while let Some(symbols) = pending.pop() {
            for symbol in self.sets.leading(symbols) {
                match symbol.kind {
                    Kind::Guard(_) | Kind::Token(_, Claim::Preferred(_)) => break,
                    Kind::Token(..) => return true,
                    Kind::Call(target, _) if seen.insert(target) => {
                        let productions = self.bnf[target].productions.iter();
                        pending.extend(productions.map(|inner| &inner.symbols[..]));
                    }
                    _ => {}
                }
            }
        }
        false
    }

    /// Expands the call that comes first from the position `from` on, for as long as it is `wanted`.
    pub(super) fn expand(
        &self,
        production: &Production,
        from: usize,
        wanted: impl Fn(&Production, Call) -> bool,
    ) -> Vec<Production> {
        let mut expanded = Vec::new();
        let mut pending = vec![production.clone()];
        while let Some(production) = pending.pop() {
            let has_room = expanded.len() + pending.len() < MAX_SPLIT;
            if has_room
                && let Some(call) = self.expandable_call(&production, from)
                && wanted(&production, call)
            {
                for inner in self.bnf[call.target].productions.iter().rev() {
                    pending.push(production.splice(call.position, inner));
                }
            } else {
                expanded.push(production);
            }
        }
        expanded
    }

    fn expandable_call(&self, production: &Production, from: usize) -> Option<Call> {
        let markers = production.symbols[from..].iter().position(|symbol| !symbol.is_marker())?;
        let position = from + markers;
        let target = production.symbols[position].target()?;
        if self.recursive.contains(&target) || !self.is_written(target) {
            return None;
        }
        Some(Call { position, target })
    }
}
