//! Algorithms on graphs of nonterminals. None recurses: a chain of rules can be very long.

use crate::hash::HashSet;
use crate::lower::NonterminalId;

/// For each nonterminal, those that it points to.
pub(crate) type Edges = Vec<Vec<NonterminalId>>;

/// The strongly connected components, each sorted. Each comes after all that it points to.
pub(crate) fn components(edges: &Edges) -> Vec<Vec<NonterminalId>> {
    let mut components = Vec::new();
    for mut members in crate::graph::components(&indices(edges)) {
        members.sort_unstable();
        components.push(members.into_iter().map(NonterminalId::new).collect());
    }
    components
}

/// The same graph, for the algorithms that know no nonterminals.
pub(super) fn indices(edges: &Edges) -> Vec<Vec<usize>> {
    edges.iter().map(|targets| targets.iter().map(|target| target.index()).collect()).collect()
}

/// For each nonterminal, the index of its component.
pub(crate) fn membership(components: &[Vec<NonterminalId>]) -> Vec<usize> {
    let mut indices = vec![0; components.iter().map(Vec::len).sum()];
    for (index, component) in components.iter().enumerate() {
        for member in component {
            indices[member.index()] = index;
        }
    }
    indices
}

pub(crate) fn is_cycle(component: &[NonterminalId], edges: &Edges) -> bool {
    component.len() > 1 || edges[component[0].index()].contains(&component[0])
}

/// `start` and all that it reaches, nearest first.
pub(crate) fn reached_from(edges: &Edges, start: NonterminalId) -> Vec<NonterminalId> {
    breadth_first(edges, start).into_iter().map(|visit| visit.id).collect()
}

/// A shortest path, with both of its ends. Empty if there is none.
pub(crate) fn path(edges: &Edges, from: NonterminalId, to: NonterminalId) -> Vec<NonterminalId> {
    let visits = breadth_first(edges, from);
    let mut path = Vec::new();
    let mut next = visits.iter().position(|visit| visit.id == to);
    while let Some(index) = next {
        path.push(visits[index].id);
        next = visits[index].previous;
    }
    path.reverse();
    path
}

struct Visit {
    id: NonterminalId,
    /// The index of the visit that led here.
    previous: Option<usize>,
}

fn breadth_first(edges: &Edges, start: NonterminalId) -> Vec<Visit> {
    let mut seen = HashSet::from_iter([start]);
    let mut visits = vec![Visit { id: start, previous: None }];
    let mut next = 0;
    while next < visits.len() {
        for &target in &edges[visits[next].id.index()] {
            if seen.insert(target) {
                visits.push(Visit { id: target, previous: Some(next) });
            }
        }
        next += 1;
    }
    visits
}
