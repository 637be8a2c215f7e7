//! Writes the inside of the module `ast`.

use askama::Template;

use super::Model;
use super::steps::{self, Step};
use super::view_names::{ElementType, accessor_names, member_names, symbol_name};
use crate::emit::{docs, notation};
use crate::grammar::{AlternativeId, RuleId};
use crate::names::{Scope, snake_case};
use crate::typed::{self, Cardinality, Field, Key, Machine, Outcome, Search, Symbol};

#[derive(Template)]
#[template(path = "typed/ast.rs.j2", escape = "none")]
struct Ast<'a> {
    views: Vec<View<'a>>,
    choices: Vec<Choice<'a>>,
    visited: Vec<Vec<Visited<'a>>>,
    steps: Vec<Step>,
}

struct View<'a> {
    name: &'a str,
    docs: String,
    is_enum: bool,
    variants: Vec<Variant<'a>>,
}

struct Variant<'a> {
    name: &'a str,
    /// The name of its struct.
    view: &'a str,
    summary: String,
    docs: String,
    alternatives: String,
    accessors: Vec<Accessor<'a>>,
}

struct Accessor<'a> {
    name: String,
    summary: String,
    element: ElementType<'a>,
    cardinality: Cardinality,
    kinds: Vec<&'a str>,
    skip: usize,
    slots: &'a [usize],
}

struct Choice<'a> {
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

/// A view that has methods in the visitor.
struct Visited<'a> {
    view: &'a str,
    method: String,
    alternatives: String,
}

pub(super) fn render(model: &Model<'_>) -> String {
    let views = model.types.views.iter().map(|it| view(model, it)).collect();
    let choices = model.types.choices.keys().map(|&rule| choice(model, rule)).collect();
    Ast { views, choices, visited: visited(model), steps: matchers(model) }.to_string()
}

fn view<'a>(model: &'a Model<'_>, view: &'a typed::View) -> View<'a> {
    let grammar = model.grammar;
    let is_enum = grammar[view.rule].alternatives.len() > 1;
    let variant = |variant: &'a typed::Variant| {
        let (name, inner) = model.views.variant(variant);
        let lines = variant.alternatives.iter().map(|&id| notation::alternative(grammar, id));
        let lines: Vec<String> = lines.collect();
        let names = accessor_names(grammar, &variant.fields);
        let accessors =
            variant.fields.iter().zip(names).map(|(it, name)| accessor(model, it, name));
        let summary = lines.iter().map(|line| docs::code(line)).collect::<Vec<_>>().join(", or ");
        Variant {
            name,
            view: inner,
            docs: if is_enum { format!("/// {summary}\n") } else { rule_docs(model, view.rule) },
            summary,
            alternatives: steps::alternatives(&variant.alternatives),
            accessors: accessors.collect(),
        }
    };
    let variants = view.variants.iter().map(variant).collect();
    View { name: model.views.rule(view.rule), docs: rule_docs(model, view.rule), is_enum, variants }
}

fn accessor<'a>(model: &'a Model<'_>, field: &'a Field, name: String) -> Accessor<'a> {
    let (kinds, skip, slots) = match &field.search {
        Search::Counted { kinds, skip } => (&kinds[..], *skip, &[][..]),
        Search::Matched(slots) => (&[][..], 0, &slots[..]),
    };
    let article = if field.cardinality == Cardinality::Many { "Each" } else { "The" };
    let summary = match &field.key {
        Key::Label(label) => format!("{article} child labelled {}.", docs::code(label)),
        Key::Symbol(it) => format!("{article} {}.", docs::code(symbol_name(model.grammar, *it))),
    };
    let kinds = kinds.iter().map(|&kind| model.names.token(kind)).collect();
    let (element, cardinality) = (model.views.element(field.element), field.cardinality);
    Accessor { name, summary, element, cardinality, kinds, skip, slots }
}

fn choice<'a>(model: &'a Model<'_>, rule: RuleId) -> Choice<'a> {
    let members = &model.types.choices[&rule];
    let member = |(&(symbol, _), name): (&(Symbol, _), String)| {
        let (is_token, kind) = match symbol {
            Symbol::Token(token) => (true, model.names.token(token)),
            Symbol::Rule(rule) => (false, model.views.rule(rule)),
            Symbol::End => return None,
        };
        let summary = docs::code(symbol_name(model.grammar, symbol));
        Some(Member { name, summary, is_token, kind })
    };
    let names = member_names(model.grammar, model.names, members);
    let members = members.iter().zip(names).filter_map(member).collect();
    Choice { name: model.views.rule(rule), docs: rule_docs(model, rule), members }
}

impl Choice<'_> {
    fn nodes(&self) -> Vec<&Member<'_>> {
        self.members.iter().filter(|member| !member.is_token).collect()
    }

    fn tokens(&self) -> Vec<&Member<'_>> {
        self.members.iter().filter(|member| member.is_token).collect()
    }
}

fn rule_docs(model: &Model<'_>, rule: RuleId) -> String {
    let comment = docs::comment(&model.grammar[rule].docs);
    let gap = if comment.is_empty() { "" } else { "///\n" };
    format!("{comment}{gap}{}", docs::block(&notation::rule(model.grammar, rule)))
}

/// The rules, and then the named alternatives if there are any.
fn visited<'a>(model: &'a Model<'_>) -> Vec<Vec<Visited<'a>>> {
    let (grammar, mut scope) = (model.grammar, Scope::new("", &[]));
    let mut visit = |view: &'a str, ids: &[AlternativeId]| {
        let method = scope.claim(&format!("enter_{}", snake_case(view))).split_off("enter_".len());
        Visited { view, method, alternatives: steps::alternatives(ids) }
    };
    let views = model.types.views.iter();
    let rules =
        views.clone().map(|it| visit(model.views.rule(it.rule), &grammar[it.rule].alternatives));
    let mut lists = vec![rules.collect::<Vec<_>>()];
    let enums = views.filter(|view| grammar[view.rule].alternatives.len() > 1);
    let named =
        enums.flat_map(|it| &it.variants).filter(|it| grammar[it.alternatives[0]].name.is_some());
    lists.push(named.map(|it| visit(model.views.variant(it).1, &it.alternatives)).collect());
    lists.retain(|list| !list.is_empty());
    lists
}

/// A machine starts in the state that has its alternative's number.
fn matchers(model: &Model<'_>) -> Vec<Step> {
    let variants = model.types.views.iter().flat_map(|view| &view.variants);
    let mut free = model.grammar.alternatives.len();
    let machines = variants.flat_map(|variant| &variant.machines);
    machines.flat_map(|machine| matcher(model, machine, &mut free)).collect()
}

fn matcher(model: &Model<'_>, machine: &Machine<usize>, free: &mut usize) -> Vec<Step> {
    let base = *free - 1;
    let number = |state| if state == 0 { machine.alternative.index() } else { base + state };
    *free = base + machine.states.len();
    let mut steps = Vec::new();
    for (index, state) in machine.states.iter().enumerate() {
        let only = state.edges.iter().filter_map(|edge| edge.letter.reads);
        let only = vec![(only.collect(), Outcome::Edge(0))];
        let mut rows = if state.edges.len() == 1 { vec![only] } else { state.rows.clone() };
        // Nobody asks for the slot of the end.
        rows.iter_mut().take(1).for_each(|row| row.retain(|case| case.0 != [Symbol::End]));
        let base = *free - 1;
        *free += rows.len().saturating_sub(1);
        let state_of = |row| if row == 0 { number(index) } else { base + row };
        let take = |edge: usize| (state.edges[edge].letter.tag, number(state.edges[edge].target));
        steps.extend(steps::decision(model, &rows, state_of, take));
    }
    if let Some(first) = steps.first_mut() {
        first.heading = Some(notation::alternative(model.grammar, machine.alternative));
    }
    steps
}
