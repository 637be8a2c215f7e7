//! Writes what the evaluator does about the parts of a tree that come of syntax errors.

use askama::Template;

use super::Model;
use super::actions::{Extra, extras};
use super::calls::takes_context;
use crate::grammar::{AlternativeId, RuleId};
use crate::typed::{Action, Evaluator};

#[derive(Default)]
pub(super) struct Resilience<'a> {
    /// The nodes that may be left without running their actions.
    pub shortcuts: Vec<Shortcut>,
    /// The error productions that have a value, and no fallback to give it.
    pub without_value: Vec<&'a str>,
    /// Some error production makes no node, so nothing shows where it is.
    pub has_inline_error: bool,
}

pub(super) struct Shortcut {
    /// The constants of the alternatives.
    pub alternatives: Vec<String>,
    /// Else they are error productions, and are always left.
    pub if_invented: bool,
    pub fallback: Option<FallbackCall>,
}

/// The call of the method that pushes a fallback.
pub(super) struct FallbackCall {
    pub function: String,
    pub takes_context: bool,
}

impl FallbackCall {
    pub(super) fn of(model: &Model<'_>, rule: RuleId) -> Option<Self> {
        let action = model.types.evaluator.as_ref()?.fallbacks.get(&rule)?;
        Some(Self { function: model.fallback(rule), takes_context: takes_context(model, action) })
    }
}

pub(super) fn plan<'a>(model: &'a Model<'_>, plan: &Evaluator) -> Resilience<'a> {
    let mut resilience = Resilience::default();
    for (id, rule) in model.grammar.rules() {
        let is_error = |&alternative: &AlternativeId| model.grammar[alternative].error.is_some();
        let (errors, others): (Vec<_>, Vec<_>) =
            rule.alternatives.iter().copied().partition(is_error);
        if rule.is_inline {
            resilience.has_inline_error |= !errors.is_empty();
            continue;
        }
        let name = |&alternative: &AlternativeId| model.names.alternative(alternative);
        let has_fallback = plan.fallbacks.contains_key(&id);
        let shortcut = |alternatives: &[AlternativeId], if_invented| Shortcut {
            alternatives: alternatives.iter().map(name).map(String::from).collect(),
            if_invented,
            fallback: FallbackCall::of(model, id),
        };
        if has_fallback && !others.is_empty() {
            resilience.shortcuts.push(shortcut(&others, true));
        }
        if plan.owners.contains_key(&id) && !has_fallback {
            resilience.without_value.extend(errors.iter().map(name));
        } else if !errors.is_empty() {
            resilience.shortcuts.push(shortcut(&errors, false));
        }
    }
    resilience
}

/// The method that pushes a rule's fallback.
pub(super) fn render_method(model: &Model<'_>, rule: RuleId, action: &Action) -> String {
    let method = Method {
        function: model.fallback(rule),
        context: if takes_context(model, action) { model.aliases.context() } else { None },
        error: model.grammar.error.as_ref().map(|_| model.aliases.error()),
        extras: extras(&model.types.rust, action),
        result: model.stack(action.result),
    };
    method.to_string()
}

#[derive(Template)]
#[template(path = "typed/fallback.rs.j2", escape = "none")]
struct Method<'a> {
    function: String,
    context: Option<String>,
    error: Option<String>,
    extras: Vec<Extra<'a>>,
    result: String,
}
