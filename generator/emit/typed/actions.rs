//! Writes the module that holds the user's Rust: imports, types, guards and actions.

use std::collections::BTreeMap;

use askama::Template;

use super::Model;
use super::view_names::ElementType;
use crate::emit::{docs, notation};
use crate::grammar::{AlternativeId, Grammar, RuleId};
use crate::names::{Scope, camel_case, identifier, snake_case};
use crate::typed::{Action, Cardinality, Code, Element, Held, Parameter, Types};

/// The public names of a generated file that a glob of the user's could also bring in.
const OUR_NAMES: &str = "Ahead Child Children Edit Error Event Node NodeKind SyntaxError \
    SyntaxErrors Token TokenKind Tree ast evaluate parse parse_resilient tokenize";

/// The items that Ellone adds to the module. None has a name that the user's Rust mentions.
pub(super) struct UserNames {
    values: BTreeMap<RuleId, Alias>,
    context: Option<Alias>,
    error: Option<Alias>,
    functions: BTreeMap<AlternativeId, String>,
    predicates: Vec<String>,
    ahead: String,
}

/// Lets the rest of the file name a type that only this module can resolve.
struct Alias {
    name: String,
    text: String,
    borrows: bool,
    elides: bool,
}

#[derive(Template)]
#[template(path = "typed/actions.rs.j2", escape = "none")]
struct Actions<'a> {
    sees_surroundings: bool,
    uses: Vec<&'a str>,
    aliases: Vec<&'a Alias>,
    ahead: &'a str,
    predicates: Vec<Predicate<'a>>,
    functions: Vec<Function<'a>>,
    error: Option<&'a str>,
}

struct Predicate<'a> {
    name: &'a str,
    summary: String,
    path: &'a str,
}

struct Function<'a> {
    heading: String,
    name: &'a str,
    borrows: bool,
    parameters: Vec<Input<'a>>,
    result: &'a str,
    body: &'a str,
}

/// A parameter of an action's function.
pub(super) enum Input<'a> {
    Context(&'a str),
    Source,
    Span,
    Label { name: String, item: Item<'a>, cardinality: Cardinality },
}

pub(super) enum Item<'a> {
    Value(&'a str),
    Element(ElementType<'a>),
}

pub(super) fn render(model: &Model<'_>) -> String {
    let (rust, user) = (&model.types.rust, &model.user);
    // Two globs that offer the same name are an error, and then the user's is the one that is meant.
    let is_contested = |name: &str| {
        !rust.imports.names.contains(name) && rust.pieces().any(|code| code.words.contains(name))
    };
    let predicates = rust.predicates.iter().zip(&user.predicates).map(|((written, code), name)| {
        Predicate { name, summary: docs::code(written), path: &code.text }
    });
    let actions = model.types.evaluator.iter().flat_map(|plan| &plan.actions);
    let module = Actions {
        sees_surroundings: !(rust.imports.has_glob && OUR_NAMES.split(' ').any(is_contested)),
        uses: rust.uses.iter().map(|code| code.text.as_str()).collect(),
        aliases: user.context.iter().chain(&user.error).chain(user.values.values()).collect(),
        ahead: &user.ahead,
        predicates: predicates.collect(),
        functions: actions.map(|(&id, action)| function(model, id, action)).collect(),
        error: rust.error.as_ref().map(|code| code.text.as_str()),
    };
    module.to_string()
}

fn function<'a>(model: &'a Model<'_>, id: AlternativeId, action: &'a Action) -> Function<'a> {
    let rust = &model.types.rust;
    let type_of = |rule| rust.types.get(&rule).map_or("()", |code| code.text.as_str());
    let label = |parameter: &Parameter| {
        let item = match parameter.held {
            Held::Value(rule) => Item::Value(type_of(rule)),
            Held::Element(element) => Item::Element(model.views.element(element)),
        };
        Input::Label { name: identifier(&parameter.name), item, cardinality: parameter.cardinality }
    };
    let parameters = given(model, action).chain(action.parameters.iter().map(label)).collect();
    let rule = model.grammar[id].rule;
    let lends = |parameter: &Parameter| match parameter.held {
        Held::Value(rule) => rust.types.get(&rule).is_some_and(borrows),
        Held::Element(element) => element == Element::Token,
    };
    let mentioned = rust.types.get(&rule).into_iter().chain(&rust.context).chain(&rust.error);
    Function {
        heading: notation::alternative(model.grammar, id),
        name: model.user.function(id),
        borrows: mentioned.chain([&action.code]).any(borrows)
            || action.code.words.contains("source")
            || action.parameters.iter().any(lends),
        parameters,
        result: type_of(rule),
        body: &action.code.text,
    }
}

/// What the action asks for besides its labels, which take precedence.
pub(super) fn given<'a>(model: &'a Model<'_>, action: &Action) -> impl Iterator<Item = Input<'a>> {
    let wants = |name: &str| {
        action.code.words.contains(name) && action.parameters.iter().all(|it| it.name != name)
    };
    let context = model.types.rust.context.as_ref().filter(|_| wants("ctx"));
    let context = context.map(|code| Input::Context(&code.text));
    let others = [wants("source").then_some(Input::Source), wants("span").then_some(Input::Span)];
    context.into_iter().chain(others.into_iter().flatten())
}

fn borrows(code: &Code) -> bool {
    code.words.contains("'src")
}

impl UserNames {
    pub(super) fn new(grammar: &Grammar, types: &Types) -> Self {
        let rust = &types.rust;
        let words = rust.pieces().flat_map(|code| &code.words).chain(&rust.imports.names);
        let mut scope = Scope::new("_action", &[]).avoid(words.cloned());
        let mut alias = |wish: &str, code: Option<&Code>| Alias {
            name: scope.claim(wish),
            text: code.map_or("()".to_owned(), |code| code.text.replace("'_", "'any")),
            borrows: code.is_some_and(borrows),
            elides: code.is_some_and(|code| code.words.contains("'_")),
        };
        let context = rust.context.as_ref().map(|code| alias("ActionContext", Some(code)));
        let error = rust.error.as_ref().map(|code| alias("ActionError", Some(code)));
        let owners = types.evaluator.iter().flat_map(|plan| &plan.owners);
        let values = owners.filter(|(rule, owner)| rule == owner).map(|(&rule, _)| {
            let wish = format!("{}Value", camel_case(&grammar[rule].name.text));
            (rule, alias(&wish, rust.types.get(&rule)))
        });
        let values = values.collect();
        let actions = types.evaluator.iter().flat_map(|plan| plan.actions.keys());
        let functions = actions.map(|&id| (id, scope.claim(&function_wish(grammar, id)))).collect();
        let predicates = rust.predicates.iter().map(|_| scope.claim("guard")).collect();
        Self { values, context, error, functions, predicates, ahead: scope.claim("ahead") }
    }

    pub(super) fn function(&self, id: AlternativeId) -> &str {
        &self.functions[&id]
    }

    pub(super) fn value(&self, owner: RuleId) -> String {
        self.values[&owner].path()
    }

    pub(super) fn any_value_borrows(&self) -> bool {
        self.values.values().any(|alias| alias.borrows)
    }

    pub(super) fn context(&self) -> Option<String> {
        self.context.as_ref().map(Alias::path)
    }

    /// The error type of `evaluate`.
    pub(super) fn error(&self) -> String {
        let borrowing = self.error.as_ref().filter(|alias| alias.borrows);
        borrowing.map_or("Error".to_owned(), |alias| format!("Error<{}>", alias.path()))
    }

    /// The `E` of a plain `Error`.
    pub(super) fn default_error(&self) -> Option<String> {
        match &self.error {
            Some(alias) => (!alias.borrows).then(|| alias.path()),
            None => Some("core::convert::Infallible".to_owned()),
        }
    }
}

fn function_wish(grammar: &Grammar, id: AlternativeId) -> String {
    let rule = &grammar[grammar[id].rule];
    let (stem, index) =
        (snake_case(&rule.name.text), rule.alternatives.iter().position(|&it| it == id));
    match &grammar[id].name {
        Some(name) => format!("{stem}_{}", snake_case(&name.text)),
        None => format!("{stem}_{}", index.unwrap_or(0) + 1),
    }
}

impl Alias {
    fn lifetimes(&self) -> &'static str {
        match (self.borrows, self.elides) {
            (false, false) => "",
            (true, false) => "<'src>",
            (false, true) => "<'any>",
            (true, true) => "<'src, 'any>",
        }
    }

    fn path(&self) -> String {
        format!("actions::{}{}", self.name, self.lifetimes().replace("'any", "'_"))
    }
}
