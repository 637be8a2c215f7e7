//! Algorithms on graphs of nonterminals. None recurses: a chain of rules can be very long.

use std::collections::VecDeque;

use crate::lower::NonterminalId;

/// For each nonterminal, those that it points to.
pub(crate) type Edges = Vec<Vec<NonterminalId>>;

/// The strongly connected components (Tarjan). Each comes after all that it points to.
pub(crate) fn components(edges: &Edges) -> Vec<Vec<NonterminalId>> {
    const UNSEEN: usize = 0;
    const DONE: usize = usize::MAX;
    let mut low = vec![UNSEEN; edges.len()];
    let (mut open, mut components) = (Vec::new(), Vec::new());
    for root in 0..edges.len() {
        // Each entry is a node, its height on `open`, and how many of its edges have been taken.
        let mut path = Vec::from_iter((low[root] == UNSEEN).then_some((root, 0, 0)));
        while let Some((node, height, taken)) = path.last_mut() {
            let node = *node;
            if low[node] == UNSEEN {
                open.push(NonterminalId::new(node));
                (low[node], *height) = (open.len(), open.len());
            }
            match edges[node].get(*taken).map(|next| next.index()) {
                Some(next) if low[next] == UNSEEN => path.push((next, 0, 0)),
                Some(next) => {
                    low[node] = low[node].min(low[next]);
                    *taken += 1;
                }
                None => {
                    if low[node] == *height {
                        let mut component = open.split_off(*height - 1);
                        component.iter().for_each(|member| low[member.index()] = DONE);
                        component.sort();
                        components.push(component);
                    }
                    path.pop();
                }
            }
        }
    }
    components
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
