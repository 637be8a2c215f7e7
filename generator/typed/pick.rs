//! Picks one of a state's edges by peeking at the children ahead.
//!
//! All edges are followed at once, child by child, until the trails left began with the same edge.
//! Where two trails meet, the one that took a `@prefer` first goes on.
//!
//! ```text
//! a:x? b:x      peek 0: x -> peek 1      peek 1: x -> edge a, End -> edge b
//! ```

use super::automaton::{Budget, ChildEdge};
use super::shape::ChildKind;
use crate::sorted::{SortedMap, sort, sort_by_key};

/// What each kind of child means at one distance ahead. The largest branch is last.
pub(crate) type Peek = Vec<Branch<Verdict>>;

#[derive(Clone, Debug)]
pub(crate) struct Branch<V> {
    pub kinds: Vec<ChildKind>,
    pub verdict: V,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Verdict {
    Edge(usize),
    /// Look at one more child, with this peek.
    Peek(usize),
}

#[derive(Default)]
pub(super) struct Pick {
    pub peeks: Vec<Peek>,
    /// Two edges fit the same children, and only their order decided.
    pub has_tie: bool,
}

/// One way through the automaton that fits the children seen so far.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Trail {
    /// Lower for a trail that took a `@prefer` where the others did not.
    rank: usize,
    first_edge: usize,
    state: usize,
}

/// A trail, and an edge that leaves its state.
struct Continuation<'a, T> {
    trail: Trail,
    edge: &'a ChildEdge<T>,
}

/// `edges` are those of each state. Returns `None` if the budget runs out.
pub(super) fn pick<T>(
    edges: &[Vec<ChildEdge<T>>],
    state: usize,
    budget: &mut Budget,
) -> Option<Pick> {
    if edges[state].len() < 2 {
        return Some(Pick::default());
    }
    let mut starts = Vec::new();
    for (first_edge, edge) in edges[state].iter().enumerate() {
        starts.push(Continuation { trail: Trail { rank: 0, first_edge, state }, edge });
    }
    let mut picker =
        Picker { edges, pending: vec![starts], known: SortedMap::new(), has_tie: false };
    let mut peeks = Vec::new();
    while peeks.len() < picker.pending.len() {
        let continuations = std::mem::take(&mut picker.pending[peeks.len()]);
        let mut verdicts = Vec::new();
        for (kind, trails) in picker.read_child(continuations, budget)? {
            verdicts.push((kind, picker.verdict(trails)));
        }
        peeks.push(group_by_verdict(verdicts));
    }
    Some(Pick { peeks, has_tie: picker.has_tie })
}

/// Makes one branch of the kinds that share a verdict. The largest branch is last.
pub(crate) fn group_by_verdict<V: Ord>(verdicts: Vec<(ChildKind, V)>) -> Vec<Branch<V>> {
    let mut groups: SortedMap<V, Vec<ChildKind>> = SortedMap::new();
    for (kind, verdict) in verdicts {
        groups.entry(verdict).or_default().push(kind);
    }
    let mut branches: Vec<Branch<V>> =
        groups.into_iter().map(|(verdict, kinds)| Branch { kinds, verdict }).collect();
    sort_by_key(&mut branches, |branch| branch.kinds.len());
    branches
}

struct Picker<'a, T> {
    edges: &'a [Vec<ChildEdge<T>>],
    /// Where each peek sets out from.
    pending: Vec<Vec<Continuation<'a, T>>>,
    /// The peek that tells these trails apart.
    known: SortedMap<Vec<Trail>, usize>,
    has_tie: bool,
}

impl<'a, T> Picker<'a, T> {
    /// Takes each continuation, and then any others, until it has read a child.
    fn read_child(
        &mut self,
        mut continuations: Vec<Continuation<'a, T>>,
        budget: &mut Budget,
    ) -> Option<SortedMap<ChildKind, Vec<Trail>>> {
        let mut read: SortedMap<ChildKind, Vec<Trail>> = SortedMap::new();
        let mut passed = SortedMap::new();
        continuations.reverse();
        while let Some(Continuation { trail, edge }) = continuations.pop() {
            budget.spend(1)?;
            let trail = Trail { state: edge.target, ..trail };
            if let Some(kind) = edge.letter.reads {
                // Each rank splits in two, so an earlier `@prefer` outweighs this one.
                let rank = 2 * trail.rank + if edge.letter.is_preferred { 0 } else { 1 };
                read.entry(kind).or_default().push(Trail { rank, ..trail });
            } else if let Some(&earlier) = passed.get(&trail.state) {
                self.meet(earlier, trail);
            } else {
                passed.insert(trail.state, trail);
                continuations.extend(self.onward(trail));
            }
        }
        Some(read)
    }

    fn verdict(&mut self, trails: Vec<Trail>) -> Verdict {
        let trails = self.survivors(trails);
        let edge = trails[0].first_edge;
        if trails.iter().all(|trail| trail.first_edge == edge) {
            return Verdict::Edge(edge);
        }
        if let Some(&peek) = self.known.get(&trails) {
            return Verdict::Peek(peek);
        }
        let peek = self.pending.len();
        let continuations = trails.iter().flat_map(|&trail| self.onward(trail)).collect();
        self.pending.push(continuations);
        self.known.insert(trails, peek);
        Verdict::Peek(peek)
    }

    /// Keeps the best trail to each state, and numbers the ranks afresh.
    fn survivors(&mut self, mut trails: Vec<Trail>) -> Vec<Trail> {
        sort(&mut trails);
        let mut best = SortedMap::new();
        let mut kept = Vec::new();
        for trail in trails {
            if let Some(&earlier) = best.get(&trail.state) {
                self.meet(earlier, trail);
            } else {
                best.insert(trail.state, trail);
                kept.push(trail);
            }
        }
        for (rank, peers) in kept.chunk_by_mut(|a, b| a.rank == b.rank).enumerate() {
            for trail in peers {
                trail.rank = rank;
            }
        }
        kept
    }

    fn meet(&mut self, earlier: Trail, later: Trail) {
        if earlier.rank == later.rank && earlier.first_edge != later.first_edge {
            self.has_tie = true;
        }
    }

    fn onward(&self, trail: Trail) -> impl Iterator<Item = Continuation<'a, T>> + use<'a, T> {
        self.edges[trail.state].iter().map(move |edge| Continuation { trail, edge })
    }
}
