//! Writes the states of a machine as functions.
//!
//! Of a state's edges, the one with the most code behind it falls out of the `match`, and the others
//! return or continue. So a long pattern reads downwards, and code nests only logarithmically.

mod edges;
mod exits;
mod states;

use super::machine::Machine;
use super::shapes::Shape;
use super::statements::{Block, Function, Signature};
use super::titles::Title;
use crate::lexer::{Alphabet, Dfa};
use crate::sorted::SortedMap;

/// A function is always inlined if, with all that it calls, it has at most this many states.
const MAX_INLINED_WEIGHT: usize = 100;

/// What the code for a match of a pattern names.
pub(super) struct Accept {
    pub kind: String,
    pub keywords: Option<String>,
    pub closer: Option<String>,
    /// The last character that was read is no part of the token.
    pub gives_back: bool,
}

/// What the functions of all modes use of the run-time code.
#[derive(Default)]
pub(super) struct Uses {
    pub runs: bool,
    pub texts: bool,
    pub endings: bool,
    pub chars: bool,
    pub classes: bool,
    pub next_char: bool,
    pub no_match: bool,
    pub watched_states: usize,
}

/// The functions of a machine in the order of their states, so that the first reads a whole token.
pub(super) fn functions(
    machine: &Machine,
    alphabet: &Alphabet,
    accepts: &[Accept],
    mut titles: Vec<Option<Title>>,
    uses: &mut Uses,
) -> Vec<Function> {
    let watch_numbers = number_watched_states(machine, uses);
    let mut callees = vec![None; machine.states.len()];
    let mut functions = SortedMap::new();
    // In this order, a function is written after all those that it calls.
    for component in &machine.components {
        for &state in &component.members {
            let Some(title) = titles[state].take() else { continue };
            let entries = match component.shape {
                Shape::Switch => &component.members[..],
                _ => &[state],
            };
            let writer = Writer {
                machine,
                alphabet,
                accepts,
                callees: &callees,
                watch_numbers: &watch_numbers,
                uses,
                function: blank_function(machine, state, entries, title),
                path: Vec::new(),
                weight: 0,
            };

            let (function, callee) = writer.write(entries);
            for &entry in entries {
                callees[entry] = Some(callee.clone());
            }
            functions.insert(state, function);
        }
    }
    functions.into_values().collect()
}

/// A number for each watched state. They go on from those of the machines before this one.
fn number_watched_states(machine: &Machine, uses: &mut Uses) -> Vec<usize> {
    let mut numbers = Vec::new();
    for state in &machine.states {
        numbers.push(uses.watched_states);
        if state.is_watched {
            uses.watched_states += 1;
        }
    }
    numbers
}

/// The function of `state`, as far as it is known before its body is written.
fn blank_function(machine: &Machine, state: usize, entries: &[usize], title: Title) -> Function {
    let signature = Signature {
        name: title.name,
        is_first: state == Dfa::START,
        takes_longest: entries.iter().any(|&entry| machine.states[entry].may_back_up()),
        takes_state: machine.shape(state) == Shape::Switch,
        ..Signature::default()
    };
    Function { signature, docs: title.docs, ..Function::default() }
}

/// A function that has been written, as its callers see it.
#[derive(Clone)]
struct Callee {
    signature: Signature,
    /// How much a call adds to the weight of the caller.
    weight: usize,
}

/// The variable `longest`, which holds the match to fall back on.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Longest {
    Absent,
    Fixed,
    Mutable,
}

/// A state of an unfolded cycle whose code is being written, and what jumps back to it.
struct OpenState {
    state: usize,
    /// Where its code begins among the statements of its block.
    start: usize,
    is_head: bool,
    needs_label: bool,
}

/// Writes one function, and notes in its signature and in `uses` what the code turns out to need.
struct Writer<'a> {
    machine: &'a Machine,
    alphabet: &'a Alphabet,
    accepts: &'a [Accept],
    /// For each state, its function if that has been written.
    callees: &'a [Option<Callee>],
    watch_numbers: &'a [usize],
    uses: &'a mut Uses,
    function: Function,
    /// The states of unfolded cycles that lead to the current state.
    path: Vec<OpenState>,
    /// How many states stand in the function, with those that it inlines.
    weight: usize,
}

impl Writer<'_> {
    /// `entries` are the states in which a call may begin. Only a switch has more than one.
    fn write(mut self, entries: &[usize]) -> (Function, Callee) {
        let mut body = self.body(entries);
        body.end_function();

        let is_small = self.weight <= MAX_INLINED_WEIGHT;
        let weight = if is_small { self.weight } else { 1 };
        let callee = Callee { signature: self.function.signature.clone(), weight };
        let is_inlined = is_small || self.function.signature.is_first;
        (Function { body, is_inlined, ..self.function }, callee)
    }

    fn body(&mut self, entries: &[usize]) -> Block {
        let Signature { takes_state, takes_longest, .. } = self.function.signature;
        match (takes_state, takes_longest) {
            (true, true) => self.switch(entries, Longest::Mutable),
            (true, false) => self.switch(entries, Longest::Absent),
            (false, true) => self.block(entries[0], Longest::Fixed),
            (false, false) => self.block(entries[0], Longest::Absent),
        }
    }
}
