//! Writes the method that takes an action's arguments off the stacks and pushes its value.

use askama::Template;

use super::Model;
use super::actions::{Input, given};
use super::view_names::ElementType;
use crate::grammar::AlternativeId;
use crate::typed::{Action, Cardinality, Extent, Held, Parameter};

#[derive(Template)]
#[template(path = "typed/call.rs.j2", escape = "none")]
struct Call<'a> {
    function: &'a str,
    context: Option<String>,
    error: Option<String>,
    arguments: Vec<Argument<'a>>,
    result: String,
    extent: Extent,
}

enum Argument<'a> {
    Context,
    Source,
    Span,
    Operand(Operand<'a>),
}

#[derive(Template)]
#[template(path = "typed/operand.rs.j2", escape = "none")]
struct Operand<'a> {
    stack: Option<String>,
    cardinality: Cardinality,
    /// `None` for a value.
    element: Option<ElementType<'a>>,
}

pub(super) fn render(model: &Model<'_>, id: AlternativeId, action: &Action) -> String {
    let given = given(model, action).filter_map(|input| match input {
        Input::Context(_) => Some(Argument::Context),
        Input::Source => Some(Argument::Source),
        Input::Span => Some(Argument::Span),
        Input::Label { .. } => None,
    });
    let operand = |&Parameter { held, cardinality, stack, .. }: &Parameter| {
        let element = match held {
            Held::Value(_) => None,
            Held::Element(element) => Some(model.views.element(element)),
        };
        Argument::Operand(Operand { stack: stack.map(|it| model.stack(it)), cardinality, element })
    };
    let call = Call {
        function: model.user.function(id),
        context: model.user.context().filter(|_| has_context(model, action)),
        error: model.grammar.error.as_ref().map(|_| model.user.error()),
        arguments: given.chain(action.parameters.iter().map(operand)).collect(),
        result: model.stack(action.result),
        extent: action.extent,
    };
    call.to_string()
}

pub(super) fn has_context(model: &Model<'_>, action: &Action) -> bool {
    given(model, action).any(|input| matches!(input, Input::Context(_)))
}
