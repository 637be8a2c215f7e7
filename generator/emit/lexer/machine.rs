//! Decides what becomes of each state of a DFA in direct code.
//!
//! In `/-?[0-9]+/` the state after `-` has one way in, so its code stands there. The state after a
//! digit has two and becomes a function, in which its edge to itself is a run of bytes. A longer
//! cycle is unfolded into nested loops or, if that would repeat too much, switches on a number.

use std::collections::HashMap;

use crate::graph::components;
use crate::lexer::{Alphabet, Automaton, Dfa, watched_states};

const MAX_UNFOLDED_DEPTH: usize = 24;
/// The most states that stand in the function that dispatches on the first character, for each arm.
const MAX_WEIGHT_IN_DISPATCH: usize = 4;

pub(super) struct Machine {
    pub states: Vec<State>,
    /// Each comes after those that it leads to.
    pub components: Vec<Component>,
}

#[derive(Default)]
pub(super) struct State {
    pub accepts: Option<usize>,
    /// The `until` pattern whose opener is the last match before this state.
    pub opened: Option<usize>,
    /// The classes of its edge to itself that can be told by their bytes.
    pub run: Vec<usize>,
    /// The other edges, by target.
    pub edges: Vec<(usize, Vec<usize>)>,
    pub component: usize,
    pub is_function: bool,
    /// How many states stand in its code.
    pub weight: usize,
    pub may_have_match: bool,
    pub may_lack_match: bool,
    pub is_watched: bool,
    /// A scan that fails here may have overrun its match by any length.
    pub is_past_watch: bool,
}

pub(super) struct Component {
    pub members: Vec<usize>,
    pub shape: Shape,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Shape {
    Straight,
    /// `carries_match`: a loop that begins in a state without a match may pass a match.
    Unfolded {
        carries_match: bool,
    },
    Switch,
}

impl State {
    pub(super) fn is_leaf(&self) -> bool {
        self.edges.is_empty() && self.run.is_empty()
    }
}

impl Machine {
    pub(super) fn new(automaton: &Automaton, alphabet: &Alphabet) -> Self {
        let (dfa, opened) = separate_openers(automaton);
        let watched = watched_states(&dfa);
        let state = |number: usize| {
            let (accepts, is_watched) =
                (dfa.accepts[number], watched.binary_search(&number).is_ok());
            let (mut edges, mut run) = (dfa.targets(number), Vec::new());
            if let Some((_, classes)) = edges.iter_mut().find(|edge| edge.0 == number) {
                let is_bytewise = alphabet.takes_wide_alike(classes);
                let in_run = |&class: &usize| is_bytewise || alphabet.is_ascii(class);
                run = classes.iter().copied().filter(in_run).collect();
                // A watched state sometimes goes a character at a time.
                classes.retain(|class| is_watched || !in_run(class));
            }
            edges.retain(|edge| !edge.1.is_empty());
            State { accepts, opened: opened[number], run, edges, is_watched, ..State::default() }
        };
        let mut machine =
            Self { states: dfa.states().map(state).collect(), components: Vec::new() };

        let accepting = dfa.states().filter(|&it| dfa.accepts[it].is_some()).collect();
        machine.spread(accepting, |state| &mut state.may_have_match);
        machine.spread(vec![Dfa::START], |state| &mut state.may_lack_match);
        machine.spread(watched, |state| &mut state.is_past_watch);
        machine.find_shapes();
        machine.find_functions(alphabet);
        machine
    }

    /// Sets a flag on these states, and on those that they reach without a new match.
    fn spread(&mut self, mut pending: Vec<usize>, flag: fn(&mut State) -> &mut bool) {
        while let Some(state) = pending.pop() {
            if !std::mem::replace(flag(&mut self.states[state]), true) {
                pending
                    .extend(self.successors(state).filter(|&to| self.states[to].accepts.is_none()));
            }
        }
    }

    pub(super) fn successors(&self, state: usize) -> impl Iterator<Item = usize> {
        self.states[state].edges.iter().map(|edge| edge.0)
    }

    pub(super) fn shape(&self, state: usize) -> Shape {
        self.components[self.states[state].component].shape
    }

    fn find_shapes(&mut self) {
        let all = 0..self.states.len();
        let successors: Vec<Vec<usize>> = all.map(|it| self.successors(it).collect()).collect();
        let groups = components(&successors);
        for (component, members) in groups.iter().enumerate() {
            members.iter().for_each(|&member| self.states[member].component = component);
        }
        let mut is_entry = vec![false; self.states.len()];
        for (from, targets) in successors.iter().enumerate() {
            for &to in targets {
                is_entry[to] |= self.states[from].component != self.states[to].component;
            }
        }
        for mut members in groups {
            members.sort_unstable();
            let (mut budget, mut heads) = (4 * members.len() + 16, Vec::new());
            let mut entries = members.iter().filter(|&&member| is_entry[member]);
            let fits = entries.all(|&it| self.unfold(&mut vec![it], &mut budget, &mut heads));
            let accepts = |&state: &usize| self.states[state].accepts.is_some();
            let carries_match = members.iter().any(accepts) && !heads.iter().all(accepts);
            let shape = match fits {
                true if heads.is_empty() => Shape::Straight,
                true => Shape::Unfolded { carries_match },
                false => Shape::Switch,
            };
            self.components.push(Component { members, shape });
        }
    }

    /// Follows every path within a component until it meets itself, at the head of a loop.
    fn unfold(&self, path: &mut Vec<usize>, budget: &mut usize, heads: &mut Vec<usize>) -> bool {
        if *budget == 0 || path.len() > MAX_UNFOLDED_DEPTH {
            return false;
        }
        *budget -= 1;
        let last = path[path.len() - 1];
        let is_inside = |&to: &usize| self.states[to].component == self.states[last].component;
        self.successors(last).filter(is_inside).all(|to| {
            if path.contains(&to) {
                heads.push(to);
                return true;
            }
            path.push(to);
            let fits = self.unfold(path, budget, heads);
            path.pop();
            fits
        })
    }

    fn find_functions(&mut self, alphabet: &Alphabet) {
        let mut ways_in = vec![0; self.states.len()];
        for (from, state) in self.states.iter().enumerate() {
            for (to, classes) in &state.edges {
                let is_two_arms =
                    from == Dfa::START && classes.iter().any(|&it| !alphabet.is_ascii(it));
                let is_repeated = is_two_arms || self.shape(from) != Shape::Straight;
                if state.component != self.states[*to].component {
                    ways_in[*to] += if is_repeated { 2 } else { 1 };
                }
            }
        }
        let order = self.components.iter().flat_map(|it| it.members.clone()).collect::<Vec<_>>();
        for number in order {
            let inlined = self.successors(number).map(|to| &self.states[to]);
            let below: usize = inlined.filter(|it| !it.is_function).map(|it| it.weight).sum();
            let shape = self.shape(number);
            let state = &mut self.states[number];
            let repeats = !state.run.is_empty() || shape != Shape::Straight;
            // A row of single characters is one comparison.
            let is_in_text = state.accepts.is_none()
                && matches!(&state.edges[..], [(_, classes)] if classes.len() == 1 && alphabet.only_char(classes[0]).is_some_and(|c| c.is_ascii()));
            let own = if repeats { MAX_WEIGHT_IN_DISPATCH + 1 } else { usize::from(!is_in_text) };
            state.weight = (below + own).min(usize::from(u16::MAX));
            let most_ways = usize::from(shape != Shape::Switch);
            state.is_function = ways_in[number] > most_ways && !state.is_leaf();
        }
        for to in self.successors(Dfa::START).collect::<Vec<_>>() {
            self.states[to].is_function |= self.states[to].weight > MAX_WEIGHT_IN_DISPATCH;
        }
        self.states[Dfa::START].is_function = true;
    }
}

/// Copies the states that follow the opener of an `until` without a new match, so that code which
/// fails there knows what closer to seek. Also copies the start state if an edge leads back to it.
fn separate_openers(automaton: &Automaton) -> (Dfa, Vec<Option<usize>>) {
    let old = &automaton.dfa_without_keywords;
    let mut dfa = Dfa::new(old.class_count);
    let (mut copies, mut numbers) = (vec![(Dfa::START, None)], HashMap::new());
    while let Some(&(original, opened)) = copies.get(dfa.accepts.len()) {
        let state = dfa.add_state(old.accepts[original]);
        for (to, classes) in old.targets(original) {
            let is_opener = |&pattern: &usize| automaton.outcomes[pattern].closer.is_some();
            let copy = (to, old.accepts[to].or(opened).filter(is_opener));
            let number = *numbers.entry(copy).or_insert_with(|| {
                copies.push(copy);
                copies.len() - 1
            });
            classes.into_iter().for_each(|class| dfa.add_edge(state, class, number));
        }
    }
    (dfa, copies.into_iter().map(|copy| copy.1).collect())
}
