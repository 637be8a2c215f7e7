//! Algorithms on graphs whose nodes are indices. None recurses: a chain can be very long.
//!
//! The edges `0 -> 1`, `1 -> 2`, `2 -> 1` give the components `[1, 2]` and `[0]`, in that order.

/// The strongly connected components (Tarjan). Each comes after all those that it leads to.
pub(crate) fn components(successors: &[Vec<usize>]) -> Vec<Vec<usize>> {
    const UNSEEN: usize = 0;
    const DONE: usize = usize::MAX;
    // For an open node, the lowest height on `open` that it is known to reach.
    let mut lowest = vec![UNSEEN; successors.len()];
    let (mut components, mut open) = (Vec::new(), Vec::new());
    for root in 0..successors.len() {
        let mut path = Vec::new();
        let mut next = Some(root).filter(|&root| lowest[root] == UNSEEN);
        loop {
            if let Some(node) = next.take() {
                open.push(node);
                lowest[node] = open.len();
                path.push((node, open.len(), 0));
            }
            let Some((node, height, edge)) = path.last_mut() else { break };
            match successors[*node].get(*edge) {
                Some(&to) if lowest[to] == UNSEEN => next = Some(to),
                Some(&to) => {
                    lowest[*node] = lowest[*node].min(lowest[to]);
                    *edge += 1;
                }
                None => {
                    if lowest[*node] == *height {
                        let component = open.split_off(*height - 1);
                        component.iter().for_each(|&member| lowest[member] = DONE);
                        components.push(component);
                    }
                    path.pop();
                }
            }
        }
    }
    components
}

pub(crate) fn reversed(edges: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut reversed = vec![Vec::new(); edges.len()];
    for (from, targets) in edges.iter().enumerate() {
        targets.iter().for_each(|&to| reversed[to].push(from));
    }
    reversed
}

/// Marks the unmarked nodes that `root` reaches, and returns each after those that it leads to.
pub(crate) fn reach(edges: &[Vec<usize>], root: usize, marks: &mut [bool]) -> Vec<usize> {
    let mut order = Vec::new();
    let mut stack = Vec::new();
    if !std::mem::replace(&mut marks[root], true) {
        stack.push((root, edges[root].iter()));
    }
    while let Some((node, targets)) = stack.last_mut() {
        match targets.find(|&&target| !marks[target]) {
            Some(&target) => {
                marks[target] = true;
                stack.push((target, edges[target].iter()));
            }
            None => {
                order.push(*node);
                stack.pop();
            }
        }
    }
    order
}

/// The components that hold a cycle, sorted.
pub(crate) fn cycles(edges: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut cycles = components(edges);
    cycles.retain(|nodes| nodes.len() > 1 || edges[nodes[0]].contains(&nodes[0]));
    cycles.iter_mut().for_each(|nodes| nodes.sort_unstable());
    cycles.sort();
    cycles
}
