//! Writes the `evaluate` functions and their error type.

use askama::Template;

use super::Model;
use crate::emit::docs;
use crate::grammar::RuleId;
use crate::typed::{Evaluator, ValueStack};

pub(super) fn render(model: &Model<'_>, plan: &Evaluator) -> String {
    let mut entries = vec![entry(model, plan, RuleId::START, String::new())];
    for rule in model.grammar.entries() {
        if let Some(name) = model.names.entry(rule) {
            entries.push(entry(model, plan, rule, format!("_{name}")));
        }
    }
    let template = Entries {
        entries,
        context: model.aliases.context(),
        error: model.aliases.error(),
        default_error: model.aliases.default_error(),
        is_external: model.grammar.lexicon.is_external,
    };
    template.to_string()
}

#[derive(Template)]
#[template(path = "typed/entries.rs.j2", escape = "none")]
struct Entries {
    entries: Vec<Entry>,
    context: Option<String>,
    error: String,
    default_error: Option<String>,
    /// The user brings the lexer.
    is_external: bool,
}

struct Entry {
    /// What follows `evaluate` in the function's name.
    suffix: String,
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
    Entry { suffix, rule: docs::code(&model.grammar[rule].name.text), value }
}
