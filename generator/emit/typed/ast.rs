//! Writes the inside of the module `ast`.

use askama::Template;

use super::view_names::{ElementType, accessor_names, kind_name, member_names};
use super::{Model, patterns};
use crate::emit::{docs, notation};
use crate::grammar::{AlternativeId, Grammar, RuleId};
use crate::names::{Scope, snake_case};
use crate::typed::{self, Cardinality, ChildKind, Field, HolderKey, Locator};

pub(super) fn render(model: &Model<'_>) -> String {
    let types = model.types;
    let ast = Ast {
        views: types.views.iter().map(|view| View::new(model, view)).collect(),
        unions: types.unions.keys().map(|&rule| Union::new(model, rule)).collect(),
        has_slots: types.has_slots(),
        visited: visited(model),
    };
    ast.to_string()
}

#[derive(Template)]
#[template(path = "typed/ast.rs.j2", escape = "none")]
struct Ast<'a> {
    views: Vec<View<'a>>,
    unions: Vec<Union<'a>>,
    has_slots: bool,
    visited: Vec<Vec<Visited<'a>>>,
}

struct View<'a> {
    name: &'a str,
    docs: String,
    is_enum: bool,
    variants: Vec<Variant<'a>>,
}

impl<'a> View<'a> {
    fn new(model: &'a Model<'_>, view: &'a typed::View) -> Self {
        Self {
            name: model.views.rule(view.rule),
            docs: rule_docs(model.grammar, view.rule),
            is_enum: is_enum(model.grammar, view),
            variants: view.variants.iter().map(|variant| Variant::new(model, variant)).collect(),
        }
    }
}

struct Variant<'a> {
    name: &'a str,
    /// The name of its struct.
    view: &'a str,
    summary: String,
    /// A pattern for them.
    alternatives: String,
    accessors: Accessors<'a>,
}

impl<'a> Variant<'a> {
    fn new(model: &'a Model<'_>, variant: &'a typed::Variant) -> Self {
        let mut quotes = Vec::new();
        for &id in &variant.alternatives {
            quotes.push(docs::code(&notation::alternative(model.grammar, id)));
        }
        let mut accessors = Vec::new();
        for (index, name) in accessor_names(model.grammar, &variant.fields).into_iter().enumerate()
        {
            accessors.push(Accessor::new(model, &variant.fields[index], index, name));
        }
        let names = model.views.variant(variant);
        Self {
            name: &names.variant,
            view: &names.view,
            summary: quotes.join(", or "),
            alternatives: patterns::alternatives(model, &variant.alternatives),
            accessors: Accessors { all: accessors },
        }
    }
}

#[derive(Template)]
#[template(path = "typed/accessors.rs.j2", escape = "none")]
struct Accessors<'a> {
    all: Vec<Accessor<'a>>,
}

struct Accessor<'a> {
    name: String,
    key: &'a HolderKey,
    element: ElementType<'a>,
    cardinality: Cardinality,
    /// The field's index, if the module `slots` finds its children.
    slot: Option<usize>,
    /// The variants of `TokenKind` that count. If there are none, all do.
    tokens: Vec<&'a str>,
    skip: usize,
}

impl<'a> Accessor<'a> {
    fn new(model: &'a Model<'_>, field: &'a Field, index: usize, name: String) -> Self {
        let mut accessor = Self {
            name,
            key: &field.key,
            element: model.views.element(field.element),
            cardinality: field.cardinality,
            slot: None,
            tokens: Vec::new(),
            skip: 0,
        };
        match &field.locator {
            Locator::Counted { tokens, skip } => {
                accessor.tokens = tokens.iter().map(|&token| model.names.token(token)).collect();
                accessor.skip = *skip;
            }
            Locator::Matched => accessor.slot = Some(index),
        }
        accessor
    }
}

/// The enum of an inline rule.
struct Union<'a> {
    name: &'a str,
    docs: String,
    members: Vec<Member<'a>>,
}

struct Member<'a> {
    name: String,
    summary: String,
    is_token: bool,
    /// A variant of `TokenKind`, or a view.
    kind: &'a str,
}

impl<'a> Union<'a> {
    fn new(model: &'a Model<'_>, rule: RuleId) -> Self {
        let planned = &model.types.unions[&rule];
        let mut members = Vec::new();
        for (member, name) in planned.iter().zip(member_names(model.grammar, model.names, planned))
        {
            let kind = match member.kind {
                ChildKind::Token(token) => model.names.token(token),
                ChildKind::Rule(rule) => model.views.rule(rule),
                ChildKind::End => continue,
            };
            let summary = docs::code(kind_name(model.grammar, member.kind));
            let is_token = matches!(member.kind, ChildKind::Token(_));
            members.push(Member { name, summary, is_token, kind });
        }
        Self { name: model.views.rule(rule), docs: rule_docs(model.grammar, rule), members }
    }

    fn has_nodes(&self) -> bool {
        self.members.iter().any(|member| !member.is_token)
    }

    fn has_tokens(&self) -> bool {
        self.members.iter().any(|member| member.is_token)
    }
}

/// A view that has methods in the visitor.
struct Visited<'a> {
    view: &'a str,
    /// What follows `enter_` and `leave_`.
    method: String,
    /// A pattern for them.
    alternatives: String,
}

/// The rules, and then the named alternatives if there are any.
fn visited<'a>(model: &'a Model<'_>) -> Vec<Vec<Visited<'a>>> {
    const PREFIX: &str = "enter_";
    let grammar = model.grammar;
    let mut scope = Scope::new("", &[]);
    let mut visit = |view: &'a str, ids: &[AlternativeId]| {
        // With its prefix, even a keyword is a fine name.
        let mut enter = scope.claim(&format!("{PREFIX}{}", snake_case(view)));
        let method = enter.split_off(PREFIX.len());
        Visited { view, method, alternatives: patterns::alternatives(model, ids) }
    };

    let mut rules = Vec::new();
    for view in &model.types.views {
        rules.push(visit(model.views.rule(view.rule), &grammar[view.rule].alternatives));
    }
    let mut named = Vec::new();
    let enums = model.types.views.iter().filter(|view| is_enum(grammar, view));
    for variant in enums.flat_map(|view| &view.variants) {
        if grammar[variant.alternatives[0]].name.is_some() {
            named.push(visit(&model.views.variant(variant).view, &variant.alternatives));
        }
    }
    if named.is_empty() { vec![rules] } else { vec![rules, named] }
}

fn is_enum(grammar: &Grammar, view: &typed::View) -> bool {
    grammar[view.rule].alternatives.len() > 1
}

fn rule_docs(grammar: &Grammar, rule: RuleId) -> String {
    let comment = docs::comment(&grammar[rule].docs);
    let gap = if comment.is_empty() { "" } else { "///\n" };
    format!("{comment}{gap}{}", docs::block(&notation::rule(grammar, rule)))
}
