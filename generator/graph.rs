//! Algorithms on graphs whose nodes are indices. None recurses: a chain can be very long.
//!
//! The edges `0 -> 1`, `1 -> 2`, `2 -> 1` give the components `[1, 2]` and `[0]`, in that order.

use std::collections::VecDeque;

use crate::sorted::sort;

/// The strongly connected components (Tarjan). Each comes after all those that it leads to.
pub(crate) fn components(successors: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut search = Tarjan {
        lowest: vec![UNSEEN; successors.len()],
        open: Vec::new(),
        path: Vec::new(),
        components: Vec::new(),
    };
    for root in 0..successors.len() {
        if search.lowest[root] == UNSEEN {
            search.explore(successors, root);
        }
    }
    search.components
}

/// Below every height, which are counted from 1.
const UNSEEN: usize = 0;
/// Above every height, so that an edge into a finished component lowers nothing.
const DONE: usize = usize::MAX;

struct Tarjan {
    /// For an open node, the lowest height on `open` that it is known to reach.
    lowest: Vec<usize>,
    /// The nodes that have been seen, and are in no component yet.
    open: Vec<usize>,
    path: Vec<Visit>,
    components: Vec<Vec<usize>>,
}

/// A node on the path of the depth-first search.
struct Visit {
    node: usize,
    /// Its place on `open`.
    height: usize,
    next_edge: usize,
}

impl Tarjan {
    fn explore(&mut self, successors: &[Vec<usize>], root: usize) {
        self.enter(root);
        while let Some(visit) = self.path.last_mut() {
            match successors[visit.node].get(visit.next_edge) {
                // The search comes back to this edge, and then takes the next arm.
                Some(&to) if self.lowest[to] == UNSEEN => self.enter(to),
                Some(&to) => {
                    self.lowest[visit.node] = self.lowest[visit.node].min(self.lowest[to]);
                    visit.next_edge += 1;
                }
                None => self.leave(),
            }
        }
    }

    fn enter(&mut self, node: usize) {
        self.open.push(node);
        let height = self.open.len();
        self.lowest[node] = height;
        self.path.push(Visit { node, height, next_edge: 0 });
    }

    /// A node that reaches nothing below itself makes a component with all that are above it.
    fn leave(&mut self) {
        let Some(Visit { node, height, .. }) = self.path.pop() else { return };
        if self.lowest[node] == height {
            let component = self.open.split_off(height - 1);
            for &member in &component {
                self.lowest[member] = DONE;
            }
            self.components.push(component);
        }
    }
}

pub(crate) fn reversed(edges: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut reversed = vec![Vec::new(); edges.len()];
    for (from, targets) in edges.iter().enumerate() {
        for &to in targets {
            reversed[to].push(from);
        }
    }
    reversed
}

/// Marks the unmarked nodes that `root` reaches, and returns each after those that it leads to.
pub(crate) fn reach(edges: &[Vec<usize>], root: usize, marks: &mut [bool]) -> Vec<usize> {
    if marks[root] {
        return Vec::new();
    }
    marks[root] = true;

    let mut order = Vec::new();
    let mut stack = vec![(root, edges[root].iter())];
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
    for nodes in &mut cycles {
        nodes.sort_unstable();
    }
    sort(&mut cycles);
    cycles
}

/// For each node, whether `holds` comes to be true of it, given those of which it is known. It can
/// change its answer for a node only when one of the node's successors has joined them.
pub(crate) fn least_fixed_point(
    successors: &[Vec<usize>],
    holds: impl Fn(usize, &[bool]) -> bool,
) -> Vec<bool> {
    let predecessors = reversed(successors);
    let mut is_known = vec![false; successors.len()];

    // Rules mostly use those below them, so the last goes first.
    let mut queue: VecDeque<usize> = (0..successors.len()).rev().collect();
    let mut is_queued = vec![true; successors.len()];
    while let Some(node) = queue.pop_front() {
        is_queued[node] = false;
        if is_known[node] || !holds(node, &is_known) {
            continue;
        }

        is_known[node] = true;
        for &predecessor in &predecessors[node] {
            if !is_queued[predecessor] {
                is_queued[predecessor] = true;
                queue.push_back(predecessor);
            }
        }
    }
    is_known
}
