//! Builds the automaton that follows a shape: Thompson's construction, then the subset construction.
//!
//! A letter is a kind of child together with an output, such as its label. So two ways to read the
//! same children differ in their outputs, and `pick` tells them apart by looking ahead. Where both fit
//! the earlier edge is taken, so in an ordered grammar the edges are in the order of a backtracking parser.
//!
//! ```text
//! a:x? b:x      0 -x{a}-> 1 -x{b}-> 2 -End-> 3      0 -x{b}-> 2
//! ```

use super::pick::{Peek, pick};
use super::problems::Problem;
use super::shape::{ChildKind, Shape};
use crate::grammar::{AlternativeId, Grammar};
use crate::sorted::{SortedMap, SortedSet};

/// How many steps all the automata of a grammar may take to build.
pub(super) const MAX_STEPS: usize = 2_000_000;

/// Reads the children of a node.
#[derive(Debug)]
pub(crate) struct ChildAutomaton<T> {
    pub alternative: AlternativeId,
    /// The first is the start.
    pub states: Vec<ChildState<T>>,
    /// Some children fit in two ways, and only the order of those decides.
    pub has_tie: bool,
}

#[derive(Debug)]
pub(crate) struct ChildState<T> {
    pub edges: Vec<ChildEdge<T>>,
    /// How to pick an edge. Empty unless there are several.
    pub peeks: Vec<Peek>,
}

#[derive(Debug)]
pub(crate) struct ChildEdge<T> {
    pub letter: Letter<T>,
    pub target: usize,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Letter<T> {
    /// `None` if it takes no child.
    pub reads: Option<ChildKind>,
    pub is_preferred: bool,
    pub output: T,
}

impl<T> Letter<T> {
    /// Whether the same child can come next after a choice of either.
    fn is_rival_of(&self, other: &Self) -> bool {
        self.reads == other.reads || self.reads.is_none() || other.reads.is_none()
    }
}

#[derive(Default)]
pub(super) struct Budget {
    spent: usize,
}

impl Budget {
    pub(super) fn spend(&mut self, steps: usize) -> Option<()> {
        self.spent += steps;
        (self.spent <= MAX_STEPS).then_some(())
    }
}

/// `at_end` is the output after the last child.
pub(super) fn build<T: Clone + Ord>(
    grammar: &Grammar,
    alternative: AlternativeId,
    shape: &Shape<Letter<T>>,
    at_end: T,
    budget: &mut Budget,
) -> Result<ChildAutomaton<T>, Problem> {
    let end = Letter { reads: Some(ChildKind::End), is_preferred: false, output: at_end };
    // An ordered rule may be inline, and so be part of any shape.
    let keeps_order = grammar.has_ordered_rule();
    let mut thompson = Thompson { points: Vec::new(), keeps_order };
    let finished = thompson.add(Point::Fork(Vec::new()));
    let before_end = thompson.add(Point::Leaf { letter: &end, next: finished });
    let start = thompson.add_shape(shape, before_end);
    let edges = thompson.subsets(start, budget).ok_or(Problem::TooIntricate(alternative))?;

    let guard = if keeps_order { shape.first_guard_of_a_branch() } else { shape.first_guard() };
    let mut picks = Vec::new();
    for state in 0..edges.len() {
        let pick = pick(&edges, state, budget).ok_or(Problem::TooIntricate(alternative))?;
        // Without a guard the order settles a tie, or it is an ambiguity, which is reported later.
        if pick.has_tie
            && let Some(guard) = guard
        {
            return Err(Problem::Indistinct { alternative, guard });
        }
        picks.push(pick);
    }
    let has_tie = picks.iter().any(|pick| pick.has_tie);
    let states = edges.into_iter().zip(picks);
    let states = states.map(|(edges, pick)| ChildState { edges, peeks: pick.peeks }).collect();
    Ok(ChildAutomaton { alternative, states, has_tie })
}

/// The nondeterministic automaton of a shape.
struct Thompson<'s, T> {
    points: Vec<Point<'s, T>>,
    /// The same children may fit in several ways, of which the first must be taken.
    keeps_order: bool,
}

enum Point<'s, T> {
    Leaf { letter: &'s Letter<T>, next: usize },
    Fork(Vec<usize>),
}

/// A letter, and the points that it leads to.
struct Successors<'s, T> {
    letter: &'s Letter<T>,
    kernel: Vec<usize>,
}

/// The states found so far. Each is the leaves that can come next, in the order written.
struct Subsets {
    keeps_order: bool,
    leaves: Vec<Vec<usize>>,
    by_leaves: SortedMap<Vec<usize>, usize>,
}

impl Subsets {
    fn state_of(&mut self, leaves: Vec<usize>) -> usize {
        let new = self.leaves.len();
        let mut key = leaves.clone();
        if !self.keeps_order {
            key.sort_unstable();
        }
        let state = *self.by_leaves.entry(key).or_insert(new);
        if state == new {
            self.leaves.push(leaves);
        }
        state
    }
}

impl<'s, T: Clone + Ord> Thompson<'s, T> {
    fn add(&mut self, point: Point<'s, T>) -> usize {
        self.points.push(point);
        self.points.len() - 1
    }

    /// Adds points that match `shape` and go on to `next`. Returns the first.
    fn add_shape(&mut self, shape: &'s Shape<Letter<T>>, next: usize) -> usize {
        match shape {
            Shape::Guard(_) => next,
            Shape::Leaf(letter) => self.add(Point::Leaf { letter, next }),
            Shape::Sequence(parts) => {
                parts.iter().rfold(next, |next, part| self.add_shape(part, next))
            }
            Shape::Choice(parts) => {
                let branches = parts.iter().map(|part| self.add_shape(part, next)).collect();
                self.add(Point::Fork(branches))
            }
            Shape::Repeat { body, separator, at_least_one, is_lazy } => {
                let or_next = |round| if *is_lazy { vec![next, round] } else { vec![round, next] };
                let after_body = self.add(Point::Fork(Vec::new()));
                let body = self.add_shape(body, after_body);
                let separator = self.add_shape(separator, body);
                self.points[after_body] = Point::Fork(or_next(separator));
                self.add(Point::Fork(if *at_least_one { vec![body] } else { or_next(body) }))
            }
        }
    }

    /// The edges of each state of the deterministic automaton.
    fn subsets(&self, start: usize, budget: &mut Budget) -> Option<Vec<Vec<ChildEdge<T>>>> {
        let mut subsets = Subsets {
            keeps_order: self.keeps_order,
            leaves: Vec::new(),
            by_leaves: SortedMap::new(),
        };
        subsets.state_of(self.closure(&[start], budget)?);
        let mut by_kernel = SortedMap::new();
        let mut states = Vec::new();
        while let Some(leaves) = subsets.leaves.get(states.len()) {
            budget.spend(leaves.len())?;
            let mut edges = Vec::new();
            for Successors { letter, kernel } in self.successors(leaves) {
                if !by_kernel.contains_key(&kernel) {
                    let state = subsets.state_of(self.closure(&kernel, budget)?);
                    by_kernel.insert(kernel.clone(), state);
                }
                edges.push(ChildEdge { letter: letter.clone(), target: by_kernel[&kernel] });
            }
            states.push(edges);
        }
        Some(states)
    }

    /// One for each letter that these leaves read. To keep the order, two leaves do not share one if
    /// a rival stands between them.
    fn successors(&self, leaves: &[usize]) -> Vec<Successors<'s, T>> {
        let mut all: Vec<Successors<T>> = Vec::new();
        let mut indices = SortedMap::new();
        for &leaf in leaves {
            let Point::Leaf { letter, next } = self.points[leaf] else { continue };
            if self.keeps_order
                && let Some(&earlier) = indices.get(letter)
            {
                let mut between = all.iter().skip(earlier + 1);
                if between.any(|other| other.letter.is_rival_of(letter)) {
                    indices.remove(&letter);
                }
            }

            let index = *indices.entry(letter).or_insert(all.len());
            if index == all.len() {
                all.push(Successors { letter, kernel: Vec::new() });
            }
            all[index].kernel.push(next);
        }
        all
    }

    /// The leaves that can come next, in the order written.
    fn closure(&self, kernel: &[usize], budget: &mut Budget) -> Option<Vec<usize>> {
        let mut pending: Vec<usize> = kernel.iter().rev().copied().collect();
        let mut seen = SortedSet::new();
        let mut leaves = Vec::new();
        while let Some(point) = pending.pop() {
            budget.spend(1)?;
            if !seen.insert(point) {
                continue;
            }
            match &self.points[point] {
                Point::Leaf { .. } => leaves.push(point),
                Point::Fork(branches) => pending.extend(branches.iter().rev()),
            }
        }
        Some(leaves)
    }
}
