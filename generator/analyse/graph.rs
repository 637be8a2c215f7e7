//! Algorithms on graphs of nonterminals. None recurses: a chain of rules can be very long.

use std::collections::VecDeque;

use crate::lower::NonterminalId;

/// For each nonterminal, those that it points to.
pub(crate) type Edges = Vec<Vec<NonterminalId>>;

/// The strongly connected components, each sorted. Each comes after all that it points to.
pub(crate) fn components(edges: &Edges) -> Vec<Vec<NonterminalId>> {
    let indices = edges.iter().map(|targets| targets.iter().map(|it| it.index()).collect());
    let sorted = |mut component: Vec<usize>| {
        component.sort_unstable();
        component.into_iter().map(NonterminalId::new).collect()
    };
    crate::graph::components(&Vec::from_iter(indices)).into_iter().map(sorted).collect()
}

/// For each nonterminal, the index of its component.
pub(crate) fn membership(components: &[Vec<NonterminalId>]) -> Vec<usize> {
    let mut indices = vec![0; components.iter().map(Vec::len).sum()];
    for (index, component) in components.iter().enumerate() {
        component.iter().for_each(|member| indices[member.index()] = index);
    }
    indices
}

pub(crate) fn is_cycle(component: &[NonterminalId], edges: &Edges) -> bool {
    component.len() > 1 || edges[component[0].index()].contains(&component[0])
}

/// `start` and all that it reaches, nearest first, each with the index of the one before it.
pub(crate) fn breadth_first(edges: &Edges, start: NonterminalId) -> Vec<(NonterminalId, usize)> {
    let mut seen = std::collections::HashSet::from([start]);
    let mut found = vec![(start, 0)];
    let mut next = 0;
    while let Some(&(node, _)) = found.get(next) {
        found.extend(
            edges[node.index()].iter().filter(|&&it| seen.insert(it)).map(|&it| (it, next)),
        );
        next += 1;
    }
    found
}

/// A shortest path, with both of its ends. Empty if there is none.
pub(crate) fn path(edges: &Edges, from: NonterminalId, to: NonterminalId) -> Vec<NonterminalId> {
    let found = breadth_first(edges, from);
    let mut path = VecDeque::new();
    let mut at = found.iter().position(|&(node, _)| node == to);
    while let Some(index) = at {
        path.push_front(found[index].0);
        at = (index > 0).then_some(found[index].1);
    }
    path.into()
}
