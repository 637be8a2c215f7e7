//! A deterministic automaton over classes of characters, as a table.

use super::{Alphabet, Question};
use crate::sorted::sort_by_key;

const NO_STATE: u32 = u32::MAX;

#[derive(Clone, Debug)]
pub(crate) struct Dfa {
    /// The pattern that each state accepts. Patterns with the same outcome go by the first of them.
    pub accepts: Vec<Option<usize>>,
    /// What it accepts instead where the input ends, for a pattern with `\z`.
    pub accepts_at_end: Vec<Option<usize>>,
    /// What each state asks, if it reads no character.
    pub questions: Vec<Option<Question>>,
    pub class_count: usize,
    /// A row for each state, with a cell for each class.
    table: Vec<u32>,
}

/// One class on the way from a state to another.
pub(crate) struct Edge {
    pub class: usize,
    pub to: usize,
}

/// A state that another leads to, and all the classes that lead there, in order.
pub(crate) struct Target {
    pub state: usize,
    pub classes: Vec<usize>,
}

impl Dfa {
    pub(crate) const START: usize = 0;

    pub(crate) fn new(class_count: usize) -> Self {
        Self {
            accepts: Vec::new(),
            accepts_at_end: Vec::new(),
            questions: Vec::new(),
            class_count,
            table: Vec::new(),
        }
    }

    pub(crate) fn add_state(&mut self, accepts: Option<usize>) -> usize {
        self.accepts.push(accepts);
        self.accepts_at_end.push(None);
        self.questions.push(None);
        self.table.resize(self.table.len() + self.class_count, NO_STATE);
        self.accepts.len() - 1
    }

    /// Adds a state that accepts what one of another DFA does.
    pub(crate) fn add_state_like(&mut self, other: &Self, model: usize) -> usize {
        let state = self.add_state(other.accepts[model]);
        self.accepts_at_end[state] = other.accepts_at_end[model];
        self.questions[state] = other.questions[model];
        state
    }

    pub(crate) fn add_edge(&mut self, from: usize, class: usize, to: usize) {
        self.table[from * self.class_count + class] = to as u32;
    }

    pub(crate) fn states(&self) -> std::ops::Range<usize> {
        0..self.accepts.len()
    }

    #[inline]
    pub(crate) fn next(&self, state: usize, class: usize) -> Option<usize> {
        let next = self.table[state * self.class_count + class];
        if next == NO_STATE { None } else { Some(next as usize) }
    }

    /// None also if a predicate lies on the way.
    pub(crate) fn state_after(&self, text: &str, alphabet: &Alphabet) -> Option<usize> {
        let step = |state: usize, character| {
            self.next(state, alphabet.class_of(character))
                .filter(|_| self.questions[state].is_none())
        };
        text.chars().try_fold(Self::START, step)
    }

    /// The edges that leave a state, by their classes.
    pub(crate) fn edges(&self, state: usize) -> Vec<Edge> {
        let row = &self.table[state * self.class_count..];
        let mut edges = Vec::new();
        // Iterators would be several times slower in an unoptimised build script.
        let mut class = 0;
        while class < self.class_count {
            if row[class] != NO_STATE {
                edges.push(Edge { class, to: row[class] as usize });
            }
            class += 1;
        }
        edges
    }

    /// The states that a state leads to, by their first classes.
    pub(crate) fn targets(&self, state: usize) -> Vec<Target> {
        let mut edges = self.edges(state);
        sort_by_key(&mut edges, |edge| edge.to);
        let mut targets = Vec::new();
        for group in edges.chunk_by(|one, other| one.to == other.to) {
            let classes = group.iter().map(|edge| edge.class).collect();
            targets.push(Target { state: group[0].to, classes });
        }
        sort_by_key(&mut targets, |target| target.classes[0]);
        targets
    }

    pub(crate) fn successors(&self, state: usize) -> Vec<usize> {
        self.targets(state).into_iter().map(|target| target.state).collect()
    }
}
