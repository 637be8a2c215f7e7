//! Writes the user's guards and actions as they stand in the grammar, with their lines there.
//!
//! They go in a block `const _`, in the very module that they were written for. There `self` and
//! `super` need no change, even in a macro, and yet the grammar's imports stay inside the block.

use askama::Template;

use super::origins::{Marked, Origins};
use super::view_names::ElementType;
use super::{Lifetimes, Model, globs};
use crate::diagnostic::Diagnostic;
use crate::emit::{docs, notation};
use crate::grammar::RuleId;
use crate::names::{Scope, identifier};
use crate::typed::{
    Action, Cardinality, Element, Held, Parameter, Rust, RustType, Tuple, TupleMember,
};

pub(super) fn render(model: &Model<'_>) -> String {
    let rust = &model.types.rust;
    let words = rust.pieces().flat_map(|code| &code.words).chain(&rust.imports.names);
    let actions = model.types.evaluator.iter().flat_map(|plan| &plan.actions);
    let actions = actions.map(|(&id, action)| {
        let heading = notation::alternative(model.grammar, id);
        function(model, model.grammar[id].rule, heading, model.action(id), action)
    });
    let fallbacks = model.types.evaluator.iter().flat_map(|plan| &plan.fallbacks);
    let fallbacks = fallbacks.map(|(&rule, action)| {
        let heading = format!("@fallback of {}", docs::visible(&model.grammar[rule].name.text));
        function(model, rule, heading, model.fallback(rule), action)
    });
    let block = Actions {
        uses: rust.uses.iter().map(|declaration| model.origins.mark(&declaration.code)).collect(),
        origins: &model.origins,
        lifetimes: model.lifetimes(),
        contested_roots: globs::contested_roots(rust),
        ahead: Scope::new("", &[]).avoid(words.cloned()).claim("ahead"),
        predicates: &model.types.predicates,
        functions: actions.chain(fallbacks).collect(),
        error: rust.error.as_ref().map(|error| error.code.written.as_str()),
    };
    block.to_string()
}

/// For a parser without views. Fails at the first action that takes one.
pub(super) fn demand_no_view(model: &Model<'_>) -> Result<(), Diagnostic> {
    for (&id, action) in model.types.evaluator.iter().flat_map(|plan| &plan.actions) {
        let Some(text) = &model.grammar[id].action else { continue };
        for parameter in &action.parameters {
            if let Held::Element(Element::View(rule) | Element::Union(rule)) = parameter.held {
                let label = &parameter.name;
                let rule = &model.grammar[rule].name.text;
                let message = "an action takes a typed view, but the views are turned off";
                return Err(Diagnostic::error(message)
                    .label(text.span, format!("`{label}` holds the view of `{rule}`"))
                    .help(format!("give `{rule}` a type and a value, or keep the views")));
            }
        }
    }
    Ok(())
}

#[derive(Template)]
#[template(path = "typed/actions.rs.j2", escape = "none")]
struct Actions<'a> {
    uses: Vec<Marked>,
    origins: &'a Origins<'a>,
    lifetimes: Lifetimes<'a>,
    contested_roots: Vec<&'static str>,
    /// The parameter of a guard, which must not hide the user's function.
    ahead: String,
    predicates: &'a [String],
    functions: Vec<Function<'a>>,
    error: Option<&'a str>,
}

struct Function<'a> {
    heading: String,
    name: String,
    borrows: bool,
    extras: Vec<Extra<'a>>,
    labels: Vec<Label<'a>>,
    tuples: Vec<TupleLabel<'a>>,
    result: Marked,
    body: Marked,
}

/// What an action can ask for besides its labels.
pub(super) enum Extra<'a> {
    Context(&'a RustType),
    Source,
    Span,
}

#[derive(Template)]
#[template(path = "typed/label.rs.j2", escape = "none")]
struct Label<'a> {
    name: String,
    content: Content<'a>,
    cardinality: Cardinality,
}

/// The statement that puts a label together from several parameters.
#[derive(Template)]
#[template(path = "typed/tuple.rs.j2", escape = "none")]
struct TupleLabel<'a> {
    name: String,
    cardinality: Cardinality,
    members: &'a [TupleMember],
}

impl<'a> TupleLabel<'a> {
    fn new(Tuple { name, cardinality, members }: &'a Tuple) -> Self {
        Self { name: identifier(name), cardinality: *cardinality, members }
    }
}

/// What a label holds of each child.
enum Content<'a> {
    /// A value of this type.
    Value(Marked),
    Element(ElementType<'a>),
}

fn function<'a>(
    model: &'a Model<'_>,
    rule: RuleId,
    heading: String,
    name: String,
    action: &'a Action,
) -> Function<'a> {
    let rust = &model.types.rust;
    Function {
        heading,
        name,
        borrows: rust.own_lifetime.is_some() || needs_source_lifetime(rust, rule, action),
        extras: extras(rust, action),
        labels: action.parameters.iter().map(|parameter| label(model, parameter)).collect(),
        tuples: action.tuples.iter().map(TupleLabel::new).collect(),
        result: type_of(model, rule),
        body: model.origins.mark(&action.code),
    }
}

/// Those that the action mentions, and that no label hides.
pub(super) fn extras<'a>(rust: &'a Rust, action: &Action) -> Vec<Extra<'a>> {
    let wants = |name: &str| {
        let is_label = action.parameters.iter().any(|parameter| parameter.name == name)
            || action.tuples.iter().any(|tuple| tuple.name == name);
        action.code.words.contains(name) && !is_label
    };
    let mut extras = Vec::new();
    if let Some(context) = &rust.context
        && wants("ctx")
    {
        extras.push(Extra::Context(context));
    }
    if wants("source") {
        extras.push(Extra::Source);
    }
    if wants("span") {
        extras.push(Extra::Span);
    }
    extras
}

fn label<'a>(model: &'a Model<'_>, parameter: &Parameter) -> Label<'a> {
    let content = match parameter.held {
        Held::Value(rule) => Content::Value(type_of(model, rule)),
        Held::Element(element) => Content::Element(model.views.element(element)),
    };
    Label { name: identifier(&parameter.name), content, cardinality: parameter.cardinality }
}

fn type_of(model: &Model<'_>, rule: RuleId) -> Marked {
    match model.types.rust.types.get(&rule) {
        Some(written) => model.origins.mark(&written.code),
        None => Marked::plain("()"),
    }
}

fn needs_source_lifetime(rust: &Rust, rule: RuleId, action: &Action) -> bool {
    let borrows =
        |written: Option<&RustType>| written.is_some_and(|written| written.code.borrows());
    let in_labels = action.parameters.iter().any(|parameter| match parameter.held {
        Held::Value(rule) => borrows(rust.types.get(&rule)),
        Held::Element(_) => true,
    });
    let in_result = borrows(rust.types.get(&rule)) || borrows(rust.error.as_ref());
    let in_extras = borrows(rust.context.as_ref()) || action.code.words.contains("source");
    in_labels || in_result || in_extras || action.code.borrows()
}
