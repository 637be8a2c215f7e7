//! Writes the typed views, the visitor and the actions.
//!
//! The text is laid out by the templates and not by prettyplease, which would drop the comments in
//! the user's actions.

mod action_names;
mod actions;
mod aliases;
mod arms;
mod ast;
mod calls;
mod eager;
mod endings;
mod entries;
mod evaluator;
mod globs;
mod origins;
mod patterns;
mod peeks;
mod resilience;
mod slots;
mod states;
mod view_names;

use askama::Template;

use super::format;
use crate::diagnostic::Diagnostic;
use crate::grammar::{AlternativeId, Grammar, RuleId};
use crate::names::Names;
use crate::typed::{Code, Types, ValueStack};
use action_names::{ActionNames, action_names};
use aliases::Aliases;
pub(super) use origins::{Marked, Origins};
use view_names::ViewNames;

pub(crate) struct Typed {
    /// For the inside of the module `generated`.
    pub sections: String,
    /// The user's Rust, to stand beside that module.
    pub actions: Option<String>,
}

pub(crate) fn render(
    grammar: &Grammar,
    types: &Types,
    names: &Names,
    origins: Origins<'_>,
    has_views: bool,
) -> Result<Typed, Diagnostic> {
    let views = ViewNames::new(grammar, types, names);
    let aliases = Aliases::new(grammar, types, &origins);
    let functions = action_names(grammar, types, names);
    let model = Model { grammar, types, names, views, aliases, functions, origins };

    let mut sections = Sections {
        root: model.views.rule(RuleId::START),
        ast: None,
        slots: None,
        entries: None,
        evaluator: None,
        eager: None,
        bridge: None,
    };
    if has_views {
        sections.ast = Some(ast::render(&model));
        sections.slots = slots::render(&model);
    } else {
        actions::demand_no_view(&model)?;
    }
    if let Some(plan) = &types.evaluator {
        sections.entries = Some(entries::render(&model, plan));
        sections.evaluator = Some(evaluator::render(&model, plan));
        sections.eager = Some(eager::render(&model, plan));
    }
    // The user's Rust has been checked already, on a stack that is large enough for it.
    let parts = [&sections.ast, &sections.slots, &sections.evaluator, &sections.eager];
    for code in parts.into_iter().flatten() {
        format::parse(code)?;
    }

    let mut actions = None;
    if types.evaluator.is_some() || !types.predicates.is_empty() {
        sections.bridge = Some(aliases::render(&model));
        actions = Some(actions::render(&model));
    }
    Ok(Typed { sections: sections.to_string(), actions })
}

#[derive(Template)]
#[template(path = "typed/sections.rs.j2", escape = "none")]
struct Sections<'a> {
    /// The view of the start rule.
    root: &'a str,
    ast: Option<String>,
    slots: Option<String>,
    entries: Option<String>,
    evaluator: Option<String>,
    eager: Option<String>,
    bridge: Option<String>,
}

/// What every part is written from.
struct Model<'a> {
    grammar: &'a Grammar,
    types: &'a Types,
    names: &'a Names,
    views: ViewNames,
    aliases: Aliases,
    functions: ActionNames,
    origins: Origins<'a>,
}

/// The lifetimes that the grammar's types may name.
struct Lifetimes<'a> {
    names: Vec<&'a str>,
    /// As a function or an `impl` declares them.
    declared: String,
}

impl Model<'_> {
    fn lifetimes(&self) -> Lifetimes<'_> {
        let rust = &self.types.rust;
        let names = rust.lifetimes();
        // A type with both is most likely something in the arena that borrows from the source.
        let has_all = |code: &Code| names.iter().all(|&name| code.words.contains(name));
        let declared = match names[..] {
            [source, own] if rust.uses_and_types().any(has_all) => {
                format!("{source}: {own}, {own}")
            }
            _ => names.join(", "),
        };
        Lifetimes { names, declared }
    }

    /// The field of `Stacks`. Only that of a rule has a `_` before its number, so none collide.
    fn stack(&self, ValueStack { owner, number }: ValueStack) -> String {
        match owner {
            Some(owner) => format!("{}_{number}", self.names.function(owner)),
            None => format!("positions{number}"),
        }
    }

    /// The function of `Actions` that holds the alternative's action.
    fn action(&self, id: AlternativeId) -> String {
        self.functions.actions[&id].clone()
    }

    /// The function of `Actions` that holds the rule's fallback.
    fn fallback(&self, rule: RuleId) -> String {
        self.functions.fallbacks[&rule].clone()
    }
}
