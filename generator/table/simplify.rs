//! Tidies a resolved grammar. No decision changes, since each production keeps its index.
//!
//! ```text
//! S -> a P      P -> x T      T -> , P | ε          S -> a x T      T -> , x T | ε
//! ```

use crate::lower::{Bnf, Kind, Mark, Nonterminal, NonterminalId, Production, Role};

/// A helper that is no longer than this is copied to each of its callers.
const SHORT: usize = 3;
/// Nothing more is copied into a production that has grown to this length.
const LONG: usize = 64;

/// Replaces calls of helpers that have one production, and so decide nothing.
pub(crate) fn inline_helpers(bnf: &mut Bnf) {
    let reachable = bnf.reachable();
    let mut uses = vec![0; bnf.nonterminals.len()];
    for &id in &reachable {
        for (_, target) in bnf.calls(id) {
            uses[target.index()] += 1;
        }
    }

    let before = bnf.clone();
    let body = |id: NonterminalId| body_to_inline(&before[id], uses[id.index()]);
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

fn body_to_inline(nonterminal: &Nonterminal, uses: usize) -> Option<&Production> {
    let [only] = &nonterminal.productions[..] else { return None };
    let is_helper = matches!(nonterminal.role, Role::Group | Role::Seed | Role::Tail);
    if !is_helper || only.is_guarded() {
        return None;
    }

    let length = only.symbols.iter().filter(|symbol| !symbol.is_marker()).count();
    if length <= SHORT || uses == 1 { Some(only) } else { None }
}

/// For each nonterminal, which of its parameters reach a node or a report.
pub(super) fn used_parameters(bnf: &Bnf, reachable: &[NonterminalId]) -> Vec<Vec<bool>> {
    let mut used = Vec::new();
    for nonterminal in &bnf.nonterminals {
        used.push(vec![false; nonterminal.parameters]);
    }

    let mut changed = true;
    while changed {
        changed = false;
        for &id in reachable.iter().rev() {
            for symbol in bnf[id].symbols() {
                for (index, mark) in symbol.marks().iter().enumerate() {
                    let &Mark::Parameter(parameter) = mark else { continue };
                    let is_used = match symbol.kind {
                        Kind::Call(target, _) => used[target.index()][index],
                        _ => true,
                    };
                    if is_used && !used[id.index()][parameter] {
                        used[id.index()][parameter] = true;
                        changed = true;
                    }
                }
            }
        }
    }
    used
}
