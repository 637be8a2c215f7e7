//! Finds the cycles that no rewrite can remove.
//!
//! ```text
//! A -> B | a      B -> A           A derives itself, and reads nothing
//! A -> O A x      O -> o | ε       left recursion behind O: how many empty O are there?
//! ```

use crate::analyse::graph::{self, Edges};
use crate::analyse::{Sets, left_corners};
use crate::diagnostic::Span;
use crate::grammar::TokenId;
use crate::hash::HashSet;
use crate::lower::{Bnf, Item, Kind, NonterminalId};
use crate::sorted::sort_by_key;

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
pub(crate) fn find_cycles(bnf: &Bnf) -> Vec<Cycle> {
    // No parser moves past a `$`, so here it counts as a marker, and not as a token.
    let mut bnf = bnf.clone();
    let productions = bnf.nonterminals.iter_mut().flat_map(|owner| &mut owner.productions);
    for symbol in productions.flat_map(|production| &mut production.symbols) {
        if symbol.is_end() {
            symbol.kind = Kind::Merge(TokenId::END, 0);
        }
    }
    cycles(&bnf, &Sets::new(&bnf))
}

fn cycles(bnf: &Bnf, sets: &Sets) -> Vec<Cycle> {
    let corners = Graph::new(left_corners(bnf, sets));
    let mut recursions = find_recursions(bnf, sets, &corners);

    let mut unit_edges: Edges = vec![Vec::new(); bnf.nonterminals.len()];
    for recursion in recursions.iter().filter(|recursion| recursion.is_unit) {
        unit_edges[recursion.site.nonterminal.index()].push(recursion.target);
    }
    let units = Graph::new(unit_edges);
    let reads_nothing = |recursion: &Recursion| {
        recursion.is_unit && units.are_on_a_cycle(recursion.site.nonterminal, recursion.target)
    };
    // Those that read nothing go first, so that they are the ones reported.
    sort_by_key(&mut recursions, |recursion| !reads_nothing(recursion));

    let mut cycles = Vec::new();
    let mut reported = HashSet::default();
    for recursion in &recursions {
        let Recursion { site, target, .. } = *recursion;
        let symbols = &bnf[site.nonterminal].productions[site.production].symbols;
        let symbol = &symbols[site.position];
        let (kind, edges) = if reads_nothing(recursion) {
            (CycleKind::ReadsNothing, &units.edges)
        } else if symbol.is_marker() {
            (CycleKind::ThroughGuard, &corners.edges)
        } else if site.position > 0 {
            (CycleKind::Hidden(symbols[0].span), &corners.edges)
        } else {
            // This is plain left recursion, which the left-corner rewrite removes.
            continue;
        };

        if reported.insert(corners.component[target.index()]) {
            let mut path = vec![site.nonterminal];
            path.extend(graph::path(edges, target, site.nonterminal));
            cycles.push(Cycle { kind, path, span: symbol.span });
        }
    }
    cycles
}

/// A call or a guard that can lead back to its own nonterminal before a token is read.
struct Recursion {
    site: Item,
    target: NonterminalId,
    /// It is a call, and all else in its production can be empty.
    is_unit: bool,
}

fn find_recursions(bnf: &Bnf, sets: &Sets, corners: &Graph) -> Vec<Recursion> {
    let mut recursions = Vec::new();
    for id in bnf.reachable() {
        for (index, production) in bnf[id].productions.iter().enumerate() {
            let trailing_start = sets.trailing_start(&production.symbols);
            for (position, symbol) in sets.leading(&production.symbols).iter().enumerate() {
                if let Some(target) = bnf.dependency(symbol)
                    && corners.are_on_a_cycle(id, target)
                {
                    let site = Item { nonterminal: id, production: index, position };
                    let is_unit = !symbol.is_marker() && position >= trailing_start;
                    recursions.push(Recursion { site, target, is_unit });
                }
            }
        }
    }
    recursions
}

struct Graph {
    edges: Edges,
    /// For each nonterminal, the index of its strongly connected component.
    component: Vec<usize>,
}

impl Graph {
    fn new(edges: Edges) -> Self {
        Self { component: graph::membership(&graph::components(&edges)), edges }
    }

    /// For the two ends of an edge.
    fn are_on_a_cycle(&self, from: NonterminalId, to: NonterminalId) -> bool {
        self.component[from.index()] == self.component[to.index()]
    }
}
