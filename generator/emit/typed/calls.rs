//! Writes the method that takes an action's arguments off the stacks and pushes its value.

use askama::Template;

use super::Model;
use super::actions::{Extra, extras};
use super::view_names::ElementType;
use crate::grammar::AlternativeId;
use crate::typed::{Action, Cardinality, Extent, Held, Parameter};

pub(super) fn render(model: &Model<'_>, id: AlternativeId, action: &Action) -> String {
    let call = Call {
        function: model.action(id),
        context: if takes_context(model, action) { model.aliases.context() } else { None },
        error: model.grammar.error.as_ref().map(|_| model.aliases.error()),
        extras: extras(&model.types.rust, action),
        operands: action.parameters.iter().map(|parameter| operand(model, parameter)).collect(),
        result: model.stack(action.result),
        extent: action.extent,
    };
    call.to_string()
}

pub(super) fn takes_context(model: &Model<'_>, action: &Action) -> bool {
    extras(&model.types.rust, action).iter().any(|extra| matches!(extra, Extra::Context(_)))
}

#[derive(Template)]
#[template(path = "typed/call.rs.j2", escape = "none")]
struct Call<'a> {
    function: String,
    context: Option<String>,
    error: Option<String>,
    extras: Vec<Extra<'a>>,
    operands: Vec<Operand<'a>>,
    /// The stack for the value.
    result: String,
    extent: Extent,
}

/// The argument for a label.
#[derive(Template)]
#[template(path = "typed/operand.rs.j2", escape = "none")]
struct Operand<'a> {
    /// `None` for the last child.
    stack: Option<String>,
    cardinality: Cardinality,
    /// `None` for a value.
    element: Option<ElementType<'a>>,
}

fn operand<'a>(model: &'a Model<'_>, parameter: &Parameter) -> Operand<'a> {
    let element = match parameter.held {
        Held::Value(_) => None,
        Held::Element(element) => Some(model.views.element(element)),
    };
    let stack = parameter.stack.map(|stack| model.stack(stack));
    Operand { stack, cardinality: parameter.cardinality, element }
}
