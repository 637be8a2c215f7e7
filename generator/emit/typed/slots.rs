//! Writes the module `slots`, which finds an accessor's children where counting cannot.

use askama::Template;

use super::Model;
use super::patterns::Patterns;
use super::peeks::{self, Outcome, PeekArm};
use super::states::{Position, StateList, StateNames};
use super::view_names::accessor_names;
use crate::emit::notation;
use crate::typed::{Branch, ChildAutomaton, ChildKind, Peek, Slot, Verdict};

/// Returns `None` if counting serves all accessors.
pub(super) fn render(model: &Model<'_>) -> Option<String> {
    let mut automata = Vec::new();
    for variant in model.types.views.iter().flat_map(|view| &view.variants) {
        let fields = || accessor_names(model.grammar, &variant.fields);
        automata.extend(variant.automata.iter().map(|automaton| (automaton, fields())));
    }
    let mut patterns = Patterns::new(model);
    let judge = judge(model, automata, &mut patterns)?;
    Some(Slots { kinds: patterns.declarations(), judge }.to_string())
}

/// The function `judge` and its states, if there are any automata. Each comes with the names of its fields.
pub(super) fn judge<'a>(
    model: &Model<'a>,
    automata: Vec<(&ChildAutomaton<Slot>, Vec<String>)>,
    patterns: &mut Patterns<'a>,
) -> Option<String> {
    let mut all_names = Vec::new();
    let mut matchers = Vec::new();
    for (automaton, fields) in automata {
        let mut names = StateNames::new(model, automaton.alternative);
        let heading = notation::alternative(model.grammar, automaton.alternative);
        matchers.push(Matcher { heading, fields, arms: arms(automaton, &mut names, patterns) });
        all_names.push(names);
    }
    if matchers.is_empty() {
        return None;
    }
    Some(Judge { states: StateList::new(model, all_names), matchers }.to_string())
}

#[derive(Template)]
#[template(path = "typed/slots.rs.j2", escape = "none")]
struct Slots {
    kinds: String,
    judge: String,
}

#[derive(Template)]
#[template(path = "typed/judge.rs.j2", escape = "none")]
struct Judge<'a> {
    states: StateList<'a>,
    matchers: Vec<Matcher<'a>>,
}

/// The arms for one alternative.
struct Matcher<'a> {
    heading: String,
    /// For a comment that says what the numbers of the fields mean.
    fields: Vec<String>,
    arms: Vec<PeekArm<'a>>,
}

fn arms<'a>(
    automaton: &ChildAutomaton<Slot>,
    names: &mut StateNames<'_>,
    patterns: &mut Patterns<'a>,
) -> Vec<PeekArm<'a>> {
    let mut arms = Vec::new();
    for state in 0..automaton.states.len() {
        for (peek, branches) in peeks_of(automaton, state).iter().enumerate() {
            let name = names.name(position(state, peek));
            let mut outcomes = Vec::new();
            for branch in branches {
                for &kind in &branch.kinds {
                    // Nobody asks for the slot of the end.
                    if peek > 0 || kind != ChildKind::End {
                        outcomes.push((kind, outcome(automaton, state, branch.verdict, names)));
                    }
                }
            }
            arms.extend(peeks::arms(&name, outcomes, patterns));
        }
    }
    arms
}

/// A state with one edge needs an arm too, to give that edge's slot.
fn peeks_of(automaton: &ChildAutomaton<Slot>, state: usize) -> Vec<Peek> {
    let state = &automaton.states[state];
    match &state.edges[..] {
        [only] => {
            let kinds = Vec::from_iter(only.letter.reads);
            vec![vec![Branch { kinds, verdict: Verdict::Edge(0) }]]
        }
        _ => state.peeks.clone(),
    }
}

fn outcome(
    automaton: &ChildAutomaton<Slot>,
    state: usize,
    verdict: Verdict,
    names: &mut StateNames<'_>,
) -> Outcome {
    match verdict {
        Verdict::Peek(peek) => Outcome::Peek(names.name(position(state, peek))),
        Verdict::Edge(edge) => {
            let edge = &automaton.states[state].edges[edge];
            let next = names.name(Position::At { state: edge.target });
            Outcome::Assign { fields: edge.letter.output.clone(), next }
        }
    }
}

/// The first peek is at the child in question, so it needs no state of its own.
fn position(state: usize, peek: usize) -> Position {
    if peek == 0 { Position::At { state } } else { Position::Peeking { state, peek } }
}
