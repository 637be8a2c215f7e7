//! The subset construction: a state of the DFA is the set of NFA states that a text can reach.
//!
//! For `"if"` and `/[a-z]+/`, the text `i` reaches a state of each pattern, and `if` reaches the
//! end of both. That state accepts the literal.

use std::collections::HashMap;

use super::problem::{Limit, Problem};
use super::winners::{Matches, rank};
use super::{Alphabet, Dfa, Nfa};
use crate::grammar::Pattern;

pub(super) const MAX_STATES: usize = 20_000;
/// A step is one cell of the table, or one class on an edge of the NFA.
pub(super) const MAX_STEPS: usize = 20_000_000;
/// A state in a closure is also sorted, hashed and copied, so it counts as several steps.
const STEPS_PER_CLOSURE_STATE: usize = 8;
/// How many of the latest subsets are searched for the cause of a blow-up.
const SUBSETS_BLAMED: usize = 16;

/// The DFA of the patterns that are `wanted`, and all the patterns that end in each of its states.
pub(super) fn determinize(
    nfa: &Nfa,
    alphabet: &Alphabet,
    patterns: &[Pattern],
    wanted: impl Fn(usize) -> bool,
) -> Result<(Dfa, Matches), Problem> {
    let mut subsets = Subsets::new(nfa, alphabet);
    let wanted_patterns = (0..patterns.len()).filter(|&pattern| wanted(pattern));
    subsets.number(wanted_patterns.map(|pattern| nfa.pattern_starts()[pattern]).collect());

    let first_alike = first_alike(patterns);
    let mut dfa = Dfa::new(alphabet.classes.len());
    let mut matches = Matches::new();
    while let Some(subset) = subsets.all.get(matches.len()) {
        let mut rivals =
            Vec::from_iter(subset.iter().filter_map(|&state| nfa.states[state].accepts));
        rank(&mut rivals, patterns);
        let state = dfa.add_state(rivals.first().map(|&winner| first_alike[winner]));
        matches.push(rivals);
        subsets.add_edges(&mut dfa, state);

        if let Some(limit) = subsets.passed_limit() {
            let span = subsets.busiest_pattern().map(|pattern| patterns[pattern].span);
            return Err(Problem::TooLarge { limit, span });
        }
    }
    Ok((dfa, matches))
}

/// For each pattern, the first that has the same outcome, so that their states can be merged.
fn first_alike(patterns: &[Pattern]) -> Vec<usize> {
    let mut first_of_token = HashMap::new();
    let mut firsts = Vec::new();
    for (index, pattern) in patterns.iter().enumerate() {
        firsts.push(match pattern.until {
            Some(_) => index,
            None => *first_of_token.entry(pattern.token).or_insert(index),
        });
    }
    firsts
}

/// The sets of NFA states that have been met. Each has the number of its state in the DFA.
struct Subsets<'a> {
    nfa: &'a Nfa,
    alphabet: &'a Alphabet,
    all: Vec<Vec<usize>>,
    numbers: HashMap<Vec<usize>, usize>,
    /// For each class, the NFA states that it leads to. Kept between calls only for its memory.
    moves: Vec<Vec<usize>>,
    /// For each NFA state, the last closure that reached it.
    reached_in: Vec<usize>,
    closure_count: usize,
    steps: usize,
}

impl<'a> Subsets<'a> {
    fn new(nfa: &'a Nfa, alphabet: &'a Alphabet) -> Self {
        Self {
            nfa,
            alphabet,
            all: Vec::new(),
            numbers: HashMap::new(),
            moves: vec![Vec::new(); alphabet.classes.len()],
            reached_in: vec![0; nfa.states.len()],
            closure_count: 0,
            steps: 0,
        }
    }

    fn add_edges(&mut self, dfa: &mut Dfa, state: usize) {
        let mut moves = std::mem::take(&mut self.moves);
        for edge in self.all[state].iter().flat_map(|&member| &self.nfa.states[member].edges) {
            let classes = &self.alphabet.classes_of_set[edge.set];
            for &class in classes {
                moves[class].push(edge.to);
            }
            self.steps += classes.len();
        }

        // Neighbouring classes mostly move alike, and then share one closure.
        let mut last_move = Vec::new();
        let mut target = Dfa::START;
        for (class, moved) in moves.iter_mut().enumerate() {
            if moved.is_empty() {
                continue;
            }
            if *moved != last_move {
                target = self.number(moved.clone());
                last_move.clone_from(moved);
            }
            dfa.add_edge(state, class, target);
            moved.clear();
        }
        self.steps += moves.len();
        self.moves = moves;
    }

    /// The number of the closure of these NFA states.
    fn number(&mut self, states: Vec<usize>) -> usize {
        let closure = self.closure(states);
        *self.numbers.entry(closure).or_insert_with_key(|closure| {
            self.all.push(closure.clone());
            self.all.len() - 1
        })
    }

    /// The states that ε-edges reach from these, sorted, without those that only pass ε on.
    fn closure(&mut self, mut pending: Vec<usize>) -> Vec<usize> {
        self.closure_count += 1;
        let mut closure = Vec::new();
        while let Some(number) = pending.pop() {
            self.steps += STEPS_PER_CLOSURE_STATE;
            if self.reached_in[number] == self.closure_count {
                continue;
            }
            self.reached_in[number] = self.closure_count;

            let state = &self.nfa.states[number];
            pending.extend_from_slice(&state.epsilons);
            if !state.edges.is_empty() || state.accepts.is_some() {
                closure.push(number);
            }
        }
        closure.sort_unstable();
        closure
    }

    fn passed_limit(&self) -> Option<Limit> {
        if self.all.len() > MAX_STATES {
            Some(Limit::DfaStates)
        } else if self.steps > MAX_STEPS {
            Some(Limit::Steps)
        } else {
            None
        }
    }

    /// The pattern with the most states in the latest subsets: the likely cause of a blow-up.
    fn busiest_pattern(&self) -> Option<usize> {
        let starts = self.nfa.pattern_starts();
        let mut counts = vec![0_usize; starts.len()];
        for &state in self.all.iter().rev().take(SUBSETS_BLAMED).flatten() {
            let pattern = starts.partition_point(|&start| start <= state) - 1;
            counts[pattern] += 1;
        }
        (0..counts.len()).max_by_key(|&pattern| counts[pattern])
    }
}
