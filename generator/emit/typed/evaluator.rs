//! Writes the module `evaluator`: the stacks, and one loop over a `match` on the state.

use askama::Template;

use super::arms::{self, AlternativeArms};
use super::patterns::Patterns;
use super::resilience::{self, Resilience};
use super::states::{StateList, StateNames};
use super::{Lifetimes, Model, calls};
use crate::sorted::SortedSet;
use crate::typed::{self, Extent, ValueStack};

pub(super) fn render(model: &Model<'_>, plan: &typed::Evaluator) -> String {
    let mut patterns = Patterns::new(model);
    let mut all_names = Vec::new();
    let mut alternatives = Vec::new();
    for automaton in &plan.automata {
        let mut names = StateNames::new(model, automaton.alternative);
        alternatives.push(arms::write(model, plan, automaton, &mut names, &mut patterns));
        all_names.push(names);
    }
    let actions = plan.actions.iter().map(|(&id, action)| calls::render(model, id, action));
    let fallbacks =
        plan.fallbacks.iter().map(|(&rule, action)| resilience::render_method(model, rule, action));
    let evaluator = Evaluator {
        lifetimes: model.lifetimes(),
        stacks: stacks(model, plan),
        has_starts: plan.actions.values().any(|action| action.extent == Extent::Begun),
        context: model.aliases.context(),
        error: model.aliases.error(),
        calls: actions.chain(fallbacks).collect(),
        resilience: resilience::plan(model, plan),
        states: StateList::new(model, all_names),
        kinds: patterns.declarations(),
        peeks: alternatives.iter().any(|alternative| !alternative.peeks.is_empty()),
        alternatives,
    };
    evaluator.to_string()
}

#[derive(Template)]
#[template(path = "typed/evaluator.rs.j2", escape = "none")]
struct Evaluator<'a> {
    lifetimes: Lifetimes<'a>,
    stacks: Vec<StackField>,
    has_starts: bool,
    context: Option<String>,
    error: String,
    calls: Vec<String>,
    resilience: Resilience,
    states: StateList<'a>,
    kinds: String,
    /// Some state must look past the next child.
    peeks: bool,
    alternatives: Vec<AlternativeArms<'a>>,
}

struct StackField {
    name: String,
    /// The type of what it holds.
    content: String,
}

fn stacks(model: &Model<'_>, plan: &typed::Evaluator) -> Vec<StackField> {
    let mut stacks: SortedSet<_> =
        plan.owners.values().copied().map(ValueStack::first_of).collect();
    for action in plan.actions.values() {
        stacks.extend(action.parameters.iter().filter_map(|parameter| parameter.stack));
    }
    let mut fields = Vec::new();
    for stack in stacks {
        let content = match stack.owner {
            Some(owner) => model.aliases.value(owner),
            None => "usize".to_owned(),
        };
        fields.push(StackField { name: model.stack(stack), content });
    }
    fields
}
