//! The subset construction: a state of the DFA is the set of NFA states that a text can reach.
//!
//! For `"if"` and `/[a-z]+/`, the text `i` reaches a state of each pattern, and `if` reaches the
//! end of both. That state accepts the literal.

use std::collections::HashMap;

use super::problem::{Limit, Problem};
use super::{Alphabet, Nfa, is_literal};
use crate::grammar::Pattern;

pub(super) const MAX_STATES: usize = 20_000;
pub(super) const MAX_STEPS: usize = 20_000_000;
const NO_STATE: u32 = u32::MAX;

#[derive(Clone, Debug)]
pub(crate) struct Dfa {
    /// The pattern that each state accepts. Patterns with the same outcome go by the first of them.
    pub accepts: Vec<Option<usize>>,
    pub class_count: usize,
    /// A row for each state, with a cell for each class.
    table: Vec<u32>,
}

impl Dfa {
    pub(crate) const START: usize = 0;

    pub(crate) fn new(class_count: usize) -> Self {
        Self { accepts: Vec::new(), class_count, table: Vec::new() }
    }

    pub(crate) fn add_state(&mut self, accepts: Option<usize>) -> usize {
        self.accepts.push(accepts);
        self.table.resize(self.table.len() + self.class_count, NO_STATE);
        self.accepts.len() - 1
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
        (next != NO_STATE).then_some(next as usize)
    }

    /// Each class that leaves a state, with the state that it leads to.
    pub(crate) fn edges(&self, state: usize) -> Vec<(usize, usize)> {
        let mut edges = Vec::new();
        let (row, mut class) = (&self.table[state * self.class_count..], 0);
        // Iterator adapters would be several times slower in an unoptimised build script.
        while class < self.class_count {
            if row[class] != NO_STATE {
                edges.push((class, row[class] as usize));
            }
            class += 1;
        }
        edges
    }

    /// Each state that a state leads to, with the classes that lead there.
    pub(crate) fn targets(&self, state: usize) -> Vec<(usize, Vec<usize>)> {
        let mut edges = self.edges(state);
        edges.sort_by_key(|edge| edge.1);
        let groups = edges.chunk_by(|a, b| a.1 == b.1);
        let mut targets: Vec<(usize, Vec<usize>)> =
            groups.map(|group| (group[0].1, group.iter().map(|edge| edge.0).collect())).collect();
        targets.sort_by_key(|target| target.1[0]);
        targets
    }

    pub(crate) fn successors(&self, state: usize) -> Vec<usize> {
        self.targets(state).into_iter().map(|target| target.0).collect()
    }
}

/// The DFA of the patterns that are `wanted`, and for each state all the patterns that end there:
/// literals first, and otherwise in the order of their declarations.
pub(super) fn determinize(
    nfa: &Nfa,
    alphabet: &Alphabet,
    patterns: &[Pattern],
    wanted: impl Fn(usize) -> bool,
) -> Result<(Dfa, Vec<Vec<usize>>), Problem> {
    let mut firsts = HashMap::new();
    let first_alike = |(index, pattern): (usize, &Pattern)| match pattern.until {
        Some(_) => index,
        None => *firsts.entry(pattern.token).or_insert(index),
    };
    let first_alike: Vec<usize> = patterns.iter().enumerate().map(first_alike).collect();
    let starts = nfa.states[0].epsilons.iter().enumerate().filter(|it| wanted(it.0));

    let mut closures = Closures { nfa, marks: vec![0; nfa.states.len()], round: 0, steps: 0 };
    let mut subsets = vec![closures.of(starts.map(|it| *it.1).collect())];
    let mut numbers = HashMap::from([(subsets[0].clone(), Dfa::START)]);
    let (mut dfa, mut matches) = (Dfa::new(alphabet.classes.len()), Vec::new());
    let mut moves = vec![Vec::new(); dfa.class_count];
    while let Some(subset) = subsets.get(matches.len()) {
        let mut found: Vec<usize> =
            subset.iter().filter_map(|&it| nfa.states[it].accepts).collect();
        found.sort_by_key(|&pattern| (!is_literal(&patterns[pattern]), pattern));
        let state = dfa.add_state(found.first().map(|&winner| first_alike[winner]));
        matches.push(found);

        for &(set, to) in subset.iter().flat_map(|&it| &nfa.states[it].edges) {
            alphabet.classes_of_set[set].iter().for_each(|&class| moves[class].push(to));
            closures.steps += alphabet.classes_of_set[set].len();
        }
        // Neighbouring classes mostly move alike.
        let mut previous = (Vec::new(), Dfa::START);
        for (class, moved) in moves.iter_mut().enumerate().filter(|it| !it.1.is_empty()) {
            if *moved != previous.0 {
                let number =
                    numbers.entry(closures.of(moved.clone())).or_insert_with_key(|subset| {
                        subsets.push(subset.clone());
                        subsets.len() - 1
                    });
                previous = (moved.clone(), *number);
            }
            dfa.add_edge(state, class, previous.1);
            moved.clear();
        }

        closures.steps += dfa.class_count;
        if subsets.len() > MAX_STATES || closures.steps > MAX_STEPS {
            let limit = if subsets.len() > MAX_STATES { Limit::DfaStates } else { Limit::Steps };
            let span = busiest_pattern(nfa, &subsets).map(|pattern| patterns[pattern].span);
            return Err(Problem::TooLarge { limit, span });
        }
    }
    Ok((dfa, matches))
}

/// The pattern with the most states in the latest subsets: the likely cause of a blow-up.
fn busiest_pattern(nfa: &Nfa, subsets: &[Vec<usize>]) -> Option<usize> {
    let starts = &nfa.states[0].epsilons;
    let mut counts = vec![0_usize; starts.len()];
    for &state in subsets.iter().rev().take(16).flatten() {
        counts[starts.partition_point(|&start| start <= state) - 1] += 1;
    }
    (0..counts.len()).max_by_key(|&pattern| counts[pattern])
}

struct Closures<'a> {
    nfa: &'a Nfa,
    /// The last round that reached each state.
    marks: Vec<usize>,
    round: usize,
    steps: usize,
}

impl Closures<'_> {
    /// The states that ε-edges reach from these, sorted, without those that only pass ε on.
    fn of(&mut self, mut pending: Vec<usize>) -> Vec<usize> {
        const STEPS_PER_STATE: usize = 8;
        self.round += 1;
        let mut closure = Vec::new();
        while let Some(number) = pending.pop() {
            self.steps += STEPS_PER_STATE;
            if std::mem::replace(&mut self.marks[number], self.round) != self.round {
                let state = &self.nfa.states[number];
                pending.extend_from_slice(&state.epsilons);
                if !state.edges.is_empty() || state.accepts.is_some() {
                    closure.push(number);
                }
            }
        }
        closure.sort_unstable();
        closure
    }
}
