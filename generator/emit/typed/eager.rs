//! Writes the module `eager`: the output of a parse that runs the actions at once.

use askama::Template;

use super::endings::{self, Method};
use super::patterns::{self, Patterns};
use super::{Lifetimes, Model, slots};
use crate::grammar::AlternativeId;
use crate::sorted::SortedMap;
use crate::typed::{self, ChildKind, Gathering, ValueStack};

pub(super) fn render(model: &Model<'_>, plan: &typed::Evaluator) -> String {
    let mut automata = Vec::new();
    for ending in plan.eager.endings.values() {
        if let Gathering::Matched(automaton) = &ending.gathering {
            let names = ending.parameters.iter().map(|parameter| parameter.name.clone());
            automata.push((automaton, names.collect()));
        }
    }
    let mut patterns = Patterns::new(model);
    let judge = slots::judge(model, automata, &mut patterns);

    let methods = plan.eager.endings.keys().filter_map(|&id| endings::method(model, plan, id));
    let tokens = plan.eager.kept.iter().filter_map(|kind| match *kind {
        ChildKind::Token(token) => Some(model.names.token(token)),
        ChildKind::Rule(_) | ChildKind::End => None,
    });
    let eager = Eager {
        lifetimes: model.lifetimes(),
        context: model.aliases.context(),
        error: model.aliases.error(),
        is_fallible: model.grammar.error.is_some(),
        has_views: !plan.eager.viewed.is_empty(),
        kept_tokens: tokens.collect(),
        stacks: stacks(model, plan),
        methods: methods.collect(),
        kinds: patterns.declarations(),
        judge,
    };
    eager.to_string()
}

#[derive(Template)]
#[template(path = "typed/eager.rs.j2", escape = "none")]
struct Eager<'a> {
    lifetimes: Lifetimes<'a>,
    context: Option<String>,
    error: String,
    is_fallible: bool,
    has_views: bool,
    kept_tokens: Vec<&'a str>,
    stacks: Vec<StackField>,
    methods: Vec<Method<'a>>,
    kinds: String,
    judge: Option<String>,
}

struct StackField {
    name: String,
    /// The type of what it holds.
    content: String,
    /// A pattern for the alternatives whose values it holds.
    alternatives: String,
}

fn stacks(model: &Model<'_>, plan: &typed::Evaluator) -> Vec<StackField> {
    let mut by_owner = SortedMap::<_, Vec<AlternativeId>>::new();
    for (&rule, &owner) in &plan.owners {
        if plan.eager.kept.contains(&ChildKind::Rule(rule)) {
            by_owner.entry(owner).or_default().extend(&model.grammar[rule].alternatives);
        }
    }
    let field = |(owner, alternatives): (_, Vec<_>)| StackField {
        name: model.stack(ValueStack::first_of(owner)),
        content: model.aliases.value(owner),
        alternatives: patterns::alternatives(model, &alternatives),
    };
    by_owner.into_iter().map(field).collect()
}
