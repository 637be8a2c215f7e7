//! Picks one of a state's edges by looking at the children ahead.
//!
//! All edges are followed at once, child by child, until the paths left began with the same edge.
//! Where two paths meet, the one that took a `@prefer` first goes on.
//!
//! ```text
//! a:x? b:x      row 0: x -> row 1      row 1: x -> edge a, End -> edge b
//! ```

use std::collections::BTreeMap;

use super::machine::{Budget, Edge};
use super::shape::Symbol;

/// What each kind of child means at one step of looking ahead. The largest case is last.
pub(crate) type Row = Vec<(Vec<Symbol>, Outcome)>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Outcome {
    Edge(usize),
    /// Look at one more child, with this row.
    Row(usize),
}

#[derive(Default)]
pub(super) struct Decision {
    pub rows: Vec<Row>,
    /// Two edges fit the same children, and only their order decided.
    pub has_tie: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Path {
    /// Lower for a path that took a `@prefer` where the others did not.
    rank: usize,
    first_edge: usize,
    state: usize,
}

pub(super) fn decide<T>(
    states: &[Vec<Edge<T>>],
    state: usize,
    budget: &mut Budget,
) -> Option<Decision> {
    let mut decision = Decision::default();
    if states[state].len() < 2 {
        return Some(decision);
    }
    let first = states[state].iter().enumerate();
    let mut pending: Vec<Vec<(Path, &Edge<T>)>> =
        vec![first.map(|(first_edge, edge)| (Path { rank: 0, first_edge, state }, edge)).collect()];
    let mut known = BTreeMap::new();
    while let Some(steps) = pending.get_mut(decision.rows.len()).map(std::mem::take) {
        let mut cases: BTreeMap<Outcome, Vec<Symbol>> = BTreeMap::new();
        for (symbol, paths) in read_child(states, steps, &mut decision.has_tie, budget)? {
            let paths = survivors(paths, &mut decision.has_tie);
            let outcome = if paths.iter().all(|it| it.first_edge == paths[0].first_edge) {
                Outcome::Edge(paths[0].first_edge)
            } else {
                *known.entry(paths).or_insert_with_key(|paths| {
                    pending.push(paths.iter().flat_map(|&path| onward(states, path)).collect());
                    Outcome::Row(pending.len() - 1)
                })
            };
            cases.entry(outcome).or_default().push(symbol);
        }
        let mut row: Row = cases.into_iter().map(|(outcome, symbols)| (symbols, outcome)).collect();
        row.sort_by_key(|(symbols, _)| symbols.len());
        decision.rows.push(row);
    }
    Some(decision)
}

fn onward<T>(states: &[Vec<Edge<T>>], path: Path) -> impl Iterator<Item = (Path, &Edge<T>)> {
    states[path.state].iter().map(move |edge| (path, edge))
}

/// Takes each step, and then any others, until it has read a child.
fn read_child<'s, T>(
    states: &'s [Vec<Edge<T>>],
    mut steps: Vec<(Path, &'s Edge<T>)>,
    has_tie: &mut bool,
    budget: &mut Budget,
) -> Option<BTreeMap<Symbol, Vec<Path>>> {
    let (mut read, mut passed) = (BTreeMap::<_, Vec<_>>::new(), BTreeMap::new());
    steps.reverse();
    while let Some((path, Edge { letter, target })) = steps.pop() {
        budget.spend(1)?;
        let path = Path { state: *target, ..path };
        if let Some(symbol) = letter.reads {
            let rank = 2 * path.rank + usize::from(!letter.is_preferred);
            read.entry(symbol).or_default().push(Path { rank, ..path });
        } else if let Some(&earlier) = passed.get(target) {
            *has_tie |= is_tie(earlier, path);
        } else {
            passed.insert(*target, path);
            steps.extend(onward(states, path));
        }
    }
    Some(read)
}

/// Keeps the best path to each state, and numbers the ranks afresh.
fn survivors(mut paths: Vec<Path>, has_tie: &mut bool) -> Vec<Path> {
    paths.sort();
    let mut best = BTreeMap::new();
    paths.retain(|&path| {
        let earlier = best.get(&path.state).copied();
        *has_tie |= earlier.is_some_and(|earlier| is_tie(earlier, path));
        best.entry(path.state).or_insert(path);
        earlier.is_none()
    });
    let ranks = paths.chunk_by(|a, b| a.rank == b.rank).enumerate();
    ranks.flat_map(|(rank, paths)| paths.iter().map(move |&path| Path { rank, ..path })).collect()
}

fn is_tie(a: Path, b: Path) -> bool {
    a.rank == b.rank && a.first_edge != b.first_edge
}
