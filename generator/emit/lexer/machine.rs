//! Decides what becomes of each state of a DFA in direct code.
//!
//! In `/-?[0-9]+/` the state after `-` has one way in, so its code stands there. The state after a
//! digit has two and becomes a function, in which its edge to itself is a run of bytes. A longer
//! cycle is unfolded into nested loops or, if that would repeat too much, switches on a number.

use super::shapes::{Component, Shape, find_components};
use crate::hash::HashMap;
use crate::lexer::{Alphabet, Automaton, Dfa, Target, watched_states};

/// The most states that stand in the function that dispatches on the first character, for each arm.
const MAX_WEIGHT_IN_DISPATCH: usize = 4;
/// A state that repeats weighs so much that it never stands there.
const WEIGHT_OF_A_LOOP: usize = MAX_WEIGHT_IN_DISPATCH + 1;
/// Weights stop here, since they can double with each state.
const MAX_WEIGHT: usize = u16::MAX as usize;

pub(super) struct Machine {
    pub states: Vec<MachineState>,
    /// Each comes after those that it leads to.
    pub components: Vec<Component>,
}

#[derive(Default)]
pub(super) struct MachineState {
    pub accepts: Option<usize>,
    pub accepts_at_end: Option<usize>,
    /// The `until` pattern whose opener is the last match before this state.
    pub opened: Option<usize>,
    /// The classes of its edge to itself that can be told by their bytes.
    pub run: Vec<usize>,
    /// The other edges.
    pub edges: Vec<Target>,
    pub component: usize,
    pub is_function: bool,
    /// How many states stand in its code.
    pub weight: usize,
    /// A scan may have passed a match on its way here.
    pub may_have_match: bool,
    /// A scan may have passed none.
    pub may_lack_match: bool,
    pub is_watched: bool,
    /// A scan that fails here may have overrun its match by any length.
    pub is_past_watch: bool,
}

impl Machine {
    pub(super) fn new(automaton: &Automaton, alphabet: &Alphabet) -> Self {
        let (dfa, copies) = separate_openers(automaton);
        let watched = watched_states(&dfa);
        let mut states = Vec::new();
        for (number, copy) in copies.iter().enumerate() {
            let mut state = MachineState {
                accepts: dfa.accepts[number],
                accepts_at_end: dfa.accepts_at_end[number],
                opened: copy.opened,
                edges: dfa.targets(number),
                is_watched: watched.binary_search(&number).is_ok(),
                ..MachineState::default()
            };
            state.take_run(number, alphabet);
            states.push(state);
        }

        let accepting = dfa.states().filter(|&state| dfa.accepts[state].is_some()).collect();
        spread(&mut states, accepting, |state| &mut state.may_have_match);
        spread(&mut states, vec![Dfa::START], |state| &mut state.may_lack_match);
        spread(&mut states, watched, |state| &mut state.is_past_watch);

        let components = find_components(&mut states);
        let mut machine = Self { states, components };
        machine.find_functions(alphabet);
        machine
    }

    pub(super) fn shape(&self, state: usize) -> Shape {
        self.components[self.states[state].component].shape
    }

    pub(super) fn share_a_component(&self, one: usize, other: usize) -> bool {
        self.states[one].component == self.states[other].component
    }

    fn find_functions(&mut self, alphabet: &Alphabet) {
        let ways_in = self.count_ways_in(alphabet);
        // In this order, the states that stand in another are weighed before it.
        for component in &self.components {
            // A switch can only be entered by a call.
            let most_ways = if component.shape == Shape::Switch { 0 } else { 1 };
            for &number in &component.members {
                let weight = self.weigh(number, alphabet);
                let state = &mut self.states[number];
                state.weight = weight;
                state.is_function = ways_in[number] > most_ways && !state.is_leaf();
            }
        }

        for to in Vec::from_iter(self.states[Dfa::START].successors()) {
            self.states[to].is_function |= self.states[to].weight > MAX_WEIGHT_IN_DISPATCH;
        }
        self.states[Dfa::START].is_function = true;
    }

    /// For each state, how often the code of other components leads to it. Two stands for several.
    fn count_ways_in(&self, alphabet: &Alphabet) -> Vec<usize> {
        let mut ways_in = vec![0; self.states.len()];
        for (from, state) in self.states.iter().enumerate() {
            for Target { state: to, classes } in &state.edges {
                if self.share_a_component(from, *to) {
                    continue;
                }
                let has_two_arms =
                    from == Dfa::START && classes.iter().any(|&class| !alphabet.is_ascii(class));
                let is_in_cycle = self.shape(from) != Shape::Straight;
                ways_in[*to] += if has_two_arms || is_in_cycle { 2 } else { 1 };
            }
        }
        ways_in
    }

    fn weigh(&self, number: usize, alphabet: &Alphabet) -> usize {
        let state = &self.states[number];
        let mut weight = if !state.run.is_empty() || self.shape(number) != Shape::Straight {
            WEIGHT_OF_A_LOOP
        } else if state.accepts.is_none() && state.only_ascii_edge(alphabet).is_some() {
            // A row of single characters is one comparison.
            0
        } else {
            1
        };

        for to in state.successors() {
            if !self.states[to].is_function {
                weight += self.states[to].weight;
            }
        }
        weight.min(MAX_WEIGHT)
    }
}

impl MachineState {
    pub(super) fn successors(&self) -> impl Iterator<Item = usize> {
        self.edges.iter().map(|edge| edge.state)
    }

    pub(super) fn is_leaf(&self) -> bool {
        self.edges.is_empty() && self.run.is_empty() && self.accepts_at_end.is_none()
    }

    /// Whether a scan that ends here may have to go back to an earlier match.
    pub(super) fn may_back_up(&self) -> bool {
        self.accepts.is_none() && self.may_have_match
    }

    /// The ASCII character that is all its edges take, and the state that it leads to.
    pub(super) fn only_ascii_edge(&self, alphabet: &Alphabet) -> Option<(char, usize)> {
        let [edge] = &self.edges[..] else { return None };
        let character = alphabet.only_char(&edge.classes)?;
        if character.is_ascii() { Some((character, edge.state)) } else { None }
    }

    /// Makes a run of what it can of the edge to itself, which is to the state `number`.
    fn take_run(&mut self, number: usize, alphabet: &Alphabet) {
        let Some(edge) = self.edges.iter_mut().find(|edge| edge.state == number) else { return };
        let is_bytewise = alphabet.takes_wide_alike(&edge.classes);
        let (run, others) =
            edge.classes.iter().partition(|&&class| is_bytewise || alphabet.is_ascii(class));
        self.run = run;

        // A watched state sometimes goes a character at a time, so it keeps the whole edge.
        if !self.is_watched {
            edge.classes = others;
            self.edges.retain(|edge| !edge.classes.is_empty());
        }
    }
}

/// Sets a flag on the `pending` states, and on those that they reach without a new match.
fn spread(
    states: &mut [MachineState],
    mut pending: Vec<usize>,
    flag: fn(&mut MachineState) -> &mut bool,
) {
    while let Some(state) = pending.pop() {
        let is_set = flag(&mut states[state]);
        if !*is_set {
            *is_set = true;
            pending.extend(states[state].successors().filter(|&to| states[to].accepts.is_none()));
        }
    }
}

/// A state of the automaton, and the `until` pattern whose opener is the last match before it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct StateCopy {
    original: usize,
    opened: Option<usize>,
}

/// Copies the states that follow the opener of an `until` without a new match, so that code which
/// fails there knows what closer to seek. Also copies the start state if an edge leads back to it.
fn separate_openers(automaton: &Automaton) -> (Dfa, Vec<StateCopy>) {
    let old = &automaton.dfa_without_keywords;
    let mut dfa = Dfa::new(old.class_count);
    let mut copies = vec![StateCopy { original: Dfa::START, opened: None }];
    let mut numbers = HashMap::default();
    while let Some(&from) = copies.get(dfa.states().len()) {
        let state = dfa.add_state_like(old, from.original);
        for target in old.targets(from.original) {
            let opened = match old.accepts[target.state] {
                Some(pattern) if automaton.outcomes[pattern].closer.is_some() => Some(pattern),
                Some(_) => None,
                None => from.opened,
            };
            let copy = StateCopy { original: target.state, opened };
            let number = *numbers.entry(copy).or_insert_with(|| {
                copies.push(copy);
                copies.len() - 1
            });
            for class in target.classes {
                dfa.add_edge(state, class, number);
            }
        }
    }
    (dfa, copies)
}
