//! Writes the `evaluate` functions.

use askama::Template;

use super::{Lifetimes, Model};
use crate::emit::docs;
use crate::grammar::RuleId;
use crate::sorted::SortedSet;
use crate::typed::{Evaluator, ValueStack};

pub(super) fn render(model: &Model<'_>, plan: &Evaluator) -> String {
    let mut entries = vec![entry(model, plan, RuleId::START, String::new())];
    for rule in model.grammar.entries() {
        if let Some(name) = model.names.entry(rule) {
            entries.push(entry(model, plan, rule, format!("_{name}")));
        }
    }
    // An entry point that has the name of another's eager function keeps it.
    let suffixes = SortedSet::from_iter(entries.iter().map(|entry| entry.suffix.clone()));
    for entry in entries.iter_mut().filter(|entry| suffixes.contains(&entry.eager_suffix)) {
        entry.eager_suffix.push('_');
    }
    let template = Entries {
        entries,
        lifetimes: model.lifetimes(),
        context: model.aliases.context(),
        error: model.aliases.error(),
        default_error: model.aliases.default_error(),
        is_external: model.grammar.lexicon.is_external,
    };
    template.to_string()
}

#[derive(Template)]
#[template(path = "typed/entries.rs.j2", escape = "none")]
struct Entries<'a> {
    entries: Vec<Entry>,
    lifetimes: Lifetimes<'a>,
    context: Option<String>,
    error: String,
    default_error: Option<String>,
    /// The user brings the lexer.
    is_external: bool,
}

struct Entry {
    /// What follows `evaluate` in the function's name.
    suffix: String,
    eager_suffix: String,
    /// The start rule also has functions under its own name, which only call the plain ones.
    is_alias: bool,
    rule: String,
    value: Option<Value>,
}

struct Value {
    alias: String,
    /// Where the evaluator leaves it.
    stack: String,
}

fn entry(model: &Model<'_>, plan: &Evaluator, rule: RuleId, suffix: String) -> Entry {
    let value = plan.owners.get(&rule).map(|&owner| Value {
        alias: model.aliases.value(owner),
        stack: model.stack(ValueStack::first_of(owner)),
    });
    let eager_suffix = format!("{suffix}_eagerly");
    let is_alias = rule == RuleId::START && !suffix.is_empty();
    Entry {
        suffix,
        eager_suffix,
        is_alias,
        rule: docs::code(&model.grammar[rule].name.text),
        value,
    }
}
