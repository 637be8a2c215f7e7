//! Writes what the evaluator does about the parts of a tree that come of syntax errors.

use askama::Template;

use super::Model;
use super::actions::{Extra, extras};
use super::calls::takes_context;
use crate::grammar::RuleId;
use crate::typed::{Action, Evaluator};

#[derive(Default)]
pub(super) struct Resilience {
    pub errors: Vec<ErrorProductions>,
    /// Some error production makes no node, so nothing shows where it is.
    pub has_inline_error: bool,
}

/// Those of one rule. Their nodes are left without a look at the children.
pub(super) struct ErrorProductions {
    /// The constants of the alternatives.
    pub alternatives: Vec<String>,
    pub has_value: bool,
    pub fallback: Option<FallbackCall>,
}

/// The call of the method that pushes a fallback, for the span in the variable `span`.
#[derive(Template)]
#[template(path = "typed/fallback_call.rs.j2", escape = "none")]
pub(super) struct FallbackCall {
    function: String,
    takes_context: bool,
    is_fallible: bool,
}

impl FallbackCall {
    pub(super) fn of(model: &Model<'_>, rule: RuleId) -> Option<Self> {
        let action = model.types.evaluator.as_ref()?.fallbacks.get(&rule)?;
        Some(Self {
            function: model.fallback(rule),
            takes_context: takes_context(model, action),
            is_fallible: model.grammar.error.is_some(),
        })
    }
}

pub(super) fn plan(model: &Model<'_>, plan: &Evaluator) -> Resilience {
    let mut resilience = Resilience::default();
    for (id, rule) in model.grammar.rules() {
        let errors = rule.alternatives.iter().filter(|&&it| model.grammar[it].error.is_some());
        let alternatives = Vec::from_iter(errors.map(|&it| model.names.alternative(it).to_owned()));
        if alternatives.is_empty() {
            continue;
        }
        if rule.is_inline {
            resilience.has_inline_error = true;
        } else {
            let has_value = plan.owners.contains_key(&id);
            let fallback = FallbackCall::of(model, id);
            resilience.errors.push(ErrorProductions { alternatives, has_value, fallback });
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
