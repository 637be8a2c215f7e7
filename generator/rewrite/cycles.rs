//! Finds the cycles that no rewrite can remove.
//!
//! ```text
//! A -> B | a      B -> A           A derives itself, and reads nothing
//! A -> O A x      O -> o | ε       left recursion behind O: how many empty O are there?
//! ```

use crate::analyse::graph::{self, Edges};
use crate::analyse::{Sets, left_corners};
use crate::diagnostic::Span;
use crate::lower::{Bnf, Item, NonterminalId};

pub(crate) struct Cycle {
    pub kind: CycleKind,
    /// Begins and ends with the same nonterminal.
    pub path: Vec<NonterminalId>,
    /// The call from the first to the second.
    pub span: Span,
}

pub(crate) enum CycleKind {
    ReadsNothing,
    /// Behind this nullable symbol or guard.
    Hidden(Span),
    ThroughGuard,
}

/// At most one cycle for each set of mutually left-recursive nonterminals.
pub(crate) fn find_cycles(bnf: &Bnf, sets: &Sets) -> Vec<Cycle> {
    let corners = left_corners(bnf, sets);
    let component = graph::membership(&graph::components(&corners));
    let mut units: Edges = vec![Vec::new(); corners.len()];
    let mut recursions = Vec::new();
    for id in bnf.reachable() {
        for (production, it) in bnf[id].productions.iter().enumerate() {
            let solid = it
                .symbols
                .iter()
                .rposition(|symbol| !sets.all_nullable(std::slice::from_ref(symbol)));
            for (position, symbol) in sets.leading(&it.symbols).iter().enumerate() {
                if let Some(target) = bnf
                    .dependency(symbol)
                    .filter(|it| component[it.index()] == component[id.index()])
                {
                    let is_unit =
                        !symbol.is_marker() && solid.is_none_or(|solid| solid <= position);
                    units[id.index()].extend(is_unit.then_some(target));
                    recursions.push((
                        Item { nonterminal: id, production, position },
                        target,
                        is_unit,
                    ));
                }
            }
        }
    }
    let unit_component = graph::membership(&graph::components(&units));
    let reads_nothing = |&(item, target, is_unit): &(Item, NonterminalId, bool)| {
        is_unit && unit_component[target.index()] == unit_component[item.nonterminal.index()]
    };
    recursions.sort_by_key(|recursion| !reads_nothing(recursion));
    let mut is_reported = vec![false; corners.len()];
    let cycle = |recursion @ &(item, target, _): &(Item, NonterminalId, bool)| {
        let symbol = &bnf.rest(item)[0];
        let (kind, edges) = match item.position {
            _ if reads_nothing(recursion) => (CycleKind::ReadsNothing, &units),
            _ if symbol.is_marker() => (CycleKind::ThroughGuard, &corners),
            0 => return None,
            _ => (CycleKind::Hidden(bnf.rest(Item { position: 0, ..item })[0].span), &corners),
        };
        let is_new = !std::mem::replace(&mut is_reported[component[target.index()]], true);
        let path =
            || [vec![item.nonterminal], graph::path(edges, target, item.nonterminal)].concat();
        is_new.then(|| Cycle { kind, path: path(), span: symbol.span })
    };
    recursions.iter().filter_map(cycle).collect()
}
