//! Tidies a resolved grammar. No decision changes, since each production keeps its index.
//!
//! ```text
//! S -> a P      P -> x T      T -> , P | ε          S -> a x T      T -> , x T | ε
//! ```

use crate::lower::{Bnf, Kind, Mark, NonterminalId, Role};

/// A helper that is no longer than this is copied to each of its callers.
const SHORT: usize = 3;
/// Nothing more is copied into a production that has grown to this length.
const LONG: usize = 64;

/// Replaces calls of helpers that have one production, and so decide nothing.
pub(crate) fn inline_helpers(bnf: &mut Bnf) {
    let reachable = bnf.reachable();
    let mut uses = vec![0; bnf.nonterminals.len()];
    reachable
        .iter()
        .flat_map(|&id| bnf.calls(id))
        .for_each(|(_, target)| uses[target.index()] += 1);
    let before = bnf.clone();
    let body = |id: NonterminalId| match (&before[id].productions[..], before[id].role) {
        ([only], Role::Group | Role::Seed | Role::Tail) if !only.is_guarded() => {
            let is_short = only.symbols.iter().filter(|it| !it.is_marker()).count() <= SHORT;
            (is_short || uses[id.index()] == 1).then_some(only)
        }
        _ => None,
    };
    for id in reachable {
        for production in &mut bnf[id].productions {
            let mut position = 0;
            while position < production.symbols.len() && production.symbols.len() < LONG {
                match production.symbols[position].target().and_then(body) {
                    Some(inner) => *production = production.splice(position, inner),
                    None => position += 1,
                }
            }
        }
    }
}

/// For each nonterminal, which of its parameters reach a node or a report.
pub(super) fn used_parameters(bnf: &Bnf, reachable: &[NonterminalId]) -> Vec<Vec<bool>> {
    let mut used = Vec::from_iter(bnf.nonterminals.iter().map(|it| vec![false; it.parameters]));
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for &id in reachable.iter().rev() {
            for symbol in bnf[id].symbols() {
                for (index, mark) in symbol.marks().iter().enumerate() {
                    let is_used = if let Kind::Call(target, _) = symbol.kind {
                        used[target.index()][index]
                    } else {
                        true
                    };
                    if let (&Mark::Parameter(parameter), true) = (mark, is_used) {
                        changed |= !std::mem::replace(&mut used[id.index()][parameter], true);
                    }
                }
            }
        }
    }
    used
}
