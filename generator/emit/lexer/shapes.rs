//! Decides how the cycles of a DFA are written: as nested loops, or as a switch on a number.
//!
//! In `/a(bc)*/` the states before and after `b` make a cycle, which is one `loop`. In a cycle of many
//! crossing paths, each path would repeat the code of its states, so there the states get numbers.

use super::machine::MachineState;
use crate::graph;

/// The longest path that is unfolded, which bounds how deep its code nests.
const MAX_UNFOLDED_DEPTH: usize = 24;
/// Unfolding may write each state of a component this many times, plus [`SPARE_COPIES`] in all.
const COPIES_PER_STATE: usize = 4;
const SPARE_COPIES: usize = 16;

/// States that all lead to each other.
pub(super) struct Component {
    /// In ascending order.
    pub members: Vec<usize>,
    pub shape: Shape,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Shape {
    /// One state, with no cycle but its run.
    Straight,
    Unfolded {
        /// A loop that begins in a state without a match may pass a match.
        carries_match: bool,
    },
    Switch,
}

/// Each component comes after those that it leads to. Also tells each state its component.
pub(super) fn find_components(states: &mut [MachineState]) -> Vec<Component> {
    let successors = Vec::from_iter(states.iter().map(|state| state.successors().collect()));
    let groups = graph::components(&successors);
    for (component, members) in groups.iter().enumerate() {
        for &member in members {
            states[member].component = component;
        }
    }

    let mut is_entry = vec![false; states.len()];
    for state in states.iter() {
        for to in state.successors() {
            is_entry[to] |= states[to].component != state.component;
        }
    }

    let mut components = Vec::new();
    for mut members in groups {
        members.sort_unstable();
        components.push(Component { shape: shape(states, &members, &is_entry), members });
    }
    components
}

fn shape(states: &[MachineState], members: &[usize], is_entry: &[bool]) -> Shape {
    let budget = COPIES_PER_STATE * members.len() + SPARE_COPIES;
    let mut unfolding = Unfolding { states, budget, path: Vec::new(), heads: Vec::new() };
    for &member in members {
        if is_entry[member] && !unfolding.fits(member) {
            return Shape::Switch;
        }
    }
    if unfolding.heads.is_empty() {
        return Shape::Straight;
    }

    let accepts = |&state: &usize| states[state].accepts.is_some();
    let carries_match = members.iter().any(accepts) && !unfolding.heads.iter().all(accepts);
    Shape::Unfolded { carries_match }
}

/// Follows every path within a component until it meets itself.
struct Unfolding<'a> {
    states: &'a [MachineState],
    /// How many more states may be written.
    budget: usize,
    path: Vec<usize>,
    /// The states where a path has met itself. Each heads a loop.
    heads: Vec<usize>,
}

impl Unfolding<'_> {
    /// Goes on to `state`, and returns whether all paths from there are within the limits.
    fn fits(&mut self, state: usize) -> bool {
        if self.path.contains(&state) {
            self.heads.push(state);
            return true;
        }
        if self.budget == 0 || self.path.len() == MAX_UNFOLDED_DEPTH {
            return false;
        }
        self.budget -= 1;

        let states = self.states;
        self.path.push(state);
        for to in states[state].successors() {
            if states[to].component == states[state].component && !self.fits(to) {
                return false;
            }
        }
        self.path.pop();
        true
    }
}
