//! Writes the typed views, the visitor and the actions.
//!
//! The text is laid out by the templates and not by prettyplease, which would drop the comments in
//! the user's actions.

mod actions;
mod ast;
mod calls;
mod evaluator;
mod steps;
mod view_names;

use askama::Template;

use super::{docs, format};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, RuleId};
use crate::names::Names;
use crate::typed::{Stack, Types};
use actions::UserNames;
use view_names::ViewNames;

/// What every part is written from.
struct Model<'a> {
    grammar: &'a Grammar,
    types: &'a Types,
    names: &'a Names,
    views: ViewNames,
    user: UserNames,
}

#[derive(Template)]
#[template(path = "typed/sections.rs.j2", escape = "none")]
struct Sections<'a> {
    root: &'a str,
    ast: String,
    evaluator: Option<String>,
    actions: Option<String>,
    entries: Vec<Entry>,
    context: Option<String>,
    error: String,
    default_error: Option<String>,
    is_external: bool,
}

/// One `evaluate` function.
struct Entry {
    suffix: String,
    rule: String,
    /// Its type, and the stack that it is left on.
    value: Option<(String, String)>,
}

pub(crate) fn render(
    grammar: &Grammar,
    types: &Types,
    names: &Names,
) -> Result<String, Diagnostic> {
    let (views, user) = (ViewNames::new(grammar, types, names), UserNames::new(grammar, types));
    let model = Model { grammar, types, names, views, user };
    let ast = ast::render(&model);
    let evaluator = types.evaluator.as_ref().map(|plan| evaluator::render(&model, plan));
    // The user's Rust has been checked already, on a stack that is large enough for it.
    [&ast].into_iter().chain(&evaluator).try_for_each(|code| format::parse(code).map(drop))?;
    let has_rust = evaluator.is_some() || !types.predicates.is_empty();
    let sections = Sections {
        root: model.views.rule(RuleId::START),
        ast,
        evaluator,
        actions: has_rust.then(|| actions::render(&model)),
        entries: entries(&model),
        context: model.user.context(),
        error: model.user.error(),
        default_error: model.user.default_error(),
        is_external: grammar.lexicon.is_external,
    };
    Ok(sections.to_string())
}

fn entries(model: &Model<'_>) -> Vec<Entry> {
    let entry = |rule: RuleId, suffix: String| {
        let owner = model.types.evaluator.as_ref().and_then(|plan| plan.owners.get(&rule).copied());
        let stack = model.stack(Stack { owner, number: 0 });
        let value = owner.map(|owner| (model.user.value(owner), stack));
        Entry { suffix, rule: docs::code(&model.grammar[rule].name.text), value }
    };
    let named = |rule| Some(entry(rule, format!("_{}", model.names.entry(rule)?)));
    let plain = entry(RuleId::START, String::new());
    [plain].into_iter().chain(model.grammar.entries().filter_map(named)).collect()
}

impl Model<'_> {
    /// The field of `Stacks`.
    fn stack(&self, Stack { owner, number }: Stack) -> String {
        match owner {
            Some(owner) => format!("{}_{number}", self.names.function(owner)),
            None => format!("positions{number}"),
        }
    }
}
