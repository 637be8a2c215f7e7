//! Builds the automaton that follows a shape: Thompson's construction, then the subset construction.
//!
//! A letter is a kind of child together with a tag, such as its label. So two paths that read the
//! same children differ in their tags, and `decide` picks between them by looking ahead.
//!
//! ```text
//! a:x? b:x      0 -x{a}-> 1 -x{b}-> 2 -End-> 3      0 -x{b}-> 2
//! ```

use std::collections::{BTreeMap, BTreeSet};

use super::decide::{Row, decide};
use super::problems::Problem;
use super::shape::{Shape, Symbol};
use crate::grammar::AlternativeId;

/// How many steps all the machines of a grammar may take to build.
pub(super) const MAX_STEPS: usize = 2_000_000;

#[derive(Debug)]
pub(crate) struct Machine<T> {
    pub alternative: AlternativeId,
    /// The first is the start.
    pub states: Vec<State<T>>,
}

#[derive(Debug)]
pub(crate) struct State<T> {
    pub edges: Vec<Edge<T>>,
    /// How to pick an edge. Empty unless there are several.
    pub rows: Vec<Row>,
}

#[derive(Debug)]
pub(crate) struct Edge<T> {
    pub letter: Letter<T>,
    pub target: usize,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Letter<T> {
    /// `None` for a step that takes no child.
    pub reads: Option<Symbol>,
    pub is_preferred: bool,
    pub tag: T,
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

/// `end` is the tag of the step after the last child.
pub(super) fn build<T: Clone + Ord>(
    alternative: AlternativeId,
    shape: &Shape<Letter<T>>,
    end: T,
    budget: &mut Budget,
) -> Result<Machine<T>, Problem> {
    let end = Letter { reads: Some(Symbol::End), is_preferred: false, tag: end };
    let mut nodes = vec![Node::Fork(Vec::new()), Node::Leaf(&end, 0)];
    let start = thompson(shape, 1, &mut nodes);
    let edges = subsets(&nodes, start, budget).ok_or(Problem::TooIntricate(alternative))?;
    let mut rows = Vec::new();
    for state in 0..edges.len() {
        let decision = decide(&edges, state, budget).ok_or(Problem::TooIntricate(alternative))?;
        // Without a guard a tie is an ambiguity, which the parser's analysis explains better.
        if let Some(guard) = decision.has_tie.then(|| shape.first_guard()).flatten() {
            return Err(Problem::Indistinct { alternative, guard });
        }
        rows.push(decision.rows);
    }
    let states = edges.into_iter().zip(rows).map(|(edges, rows)| State { edges, rows }).collect();
    Ok(Machine { alternative, states })
}

enum Node<'s, T> {
    Leaf(&'s Letter<T>, usize),
    Fork(Vec<usize>),
}

/// Adds nodes that match `shape` and go on to `next`. Returns the first.
fn thompson<'s, T>(
    shape: &'s Shape<Letter<T>>,
    next: usize,
    nodes: &mut Vec<Node<'s, T>>,
) -> usize {
    let node = match shape {
        Shape::Guard(_) => return next,
        Shape::Leaf(letter) => Node::Leaf(letter, next),
        Shape::Sequence(items) => {
            return items.iter().rfold(next, |next, item| thompson(item, next, nodes));
        }
        Shape::Choice(items) => {
            Node::Fork(items.iter().map(|item| thompson(item, next, nodes)).collect())
        }
        Shape::Repeat { item, separator, at_least_one } => {
            let after_item = nodes.len();
            nodes.push(Node::Fork(Vec::new()));
            let item = thompson(item, after_item, nodes);
            nodes[after_item] = Node::Fork(vec![thompson(separator, item, nodes), next]);
            Node::Fork(if *at_least_one { vec![item] } else { vec![item, next] })
        }
    };
    nodes.push(node);
    nodes.len() - 1
}

fn subsets<T: Clone + Ord>(
    nodes: &[Node<'_, T>],
    start: usize,
    budget: &mut Budget,
) -> Option<Vec<Vec<Edge<T>>>> {
    let mut sets = vec![closure(nodes, &[start], budget)?];
    let mut by_set = BTreeMap::from([(BTreeSet::from_iter(sets[0].iter().copied()), 0)]);
    let mut by_kernel = BTreeMap::new();
    let mut states = Vec::new();
    while states.len() < sets.len() {
        let mut edges = Vec::new();
        budget.spend(sets[states.len()].len())?;
        for (letter, kernel) in moves(nodes, &sets[states.len()]) {
            if !by_kernel.contains_key(&kernel) {
                let set = closure(nodes, &kernel, budget)?;
                let state = *by_set.entry(set.iter().copied().collect()).or_insert_with(|| {
                    sets.push(set);
                    sets.len() - 1
                });
                by_kernel.insert(kernel.clone(), state);
            }
            edges.push(Edge { letter: letter.clone(), target: by_kernel[&kernel] });
        }
        states.push(edges);
    }
    Some(states)
}

/// Each letter that these leaves read, and the nodes that it leads to.
fn moves<'s, T: Ord>(nodes: &[Node<'s, T>], leaves: &[usize]) -> Vec<(&'s Letter<T>, Vec<usize>)> {
    let (mut moves, mut places) = (Vec::new(), BTreeMap::new());
    for &leaf in leaves {
        let Node::Leaf(letter, next) = nodes[leaf] else { continue };
        let place = *places.entry(letter).or_insert_with(|| {
            moves.push((letter, Vec::new()));
            moves.len() - 1
        });
        moves[place].1.push(next);
    }
    moves
}

/// The leaves that can come next, in the order written.
fn closure<T>(nodes: &[Node<'_, T>], kernel: &[usize], budget: &mut Budget) -> Option<Vec<usize>> {
    let mut pending: Vec<usize> = kernel.iter().rev().copied().collect();
    let (mut seen, mut leaves) = (BTreeSet::new(), Vec::new());
    while let Some(node) = pending.pop() {
        budget.spend(1)?;
        match &nodes[node] {
            _ if !seen.insert(node) => {}
            Node::Leaf(..) => leaves.push(node),
            Node::Fork(branches) => pending.extend(branches.iter().rev()),
        }
    }
    Some(leaves)
}
