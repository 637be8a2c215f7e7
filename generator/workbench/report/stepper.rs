//! The stepper's section, with a trace as the data that templates/workbench/stepper.js reads. The types there describe it.

use askama::Template;
use serde_json::{Value, json};

use crate::diagnostic::{Diagnostic, Source};
use crate::grammar::TokenId;
use crate::hash::HashMap;
use crate::lower::NonterminalId;
use crate::workbench::document::Style;
use crate::workbench::plain::{Plain, PlainSymbol};
use crate::workbench::table::cells;
use crate::workbench::trace::Traced;
use crate::workbench::trace::record::{Action, Outlined, Trace};

#[derive(Template)]
#[template(path = "workbench/stepper.html")]
pub(crate) struct StepperSection {
    data: String,
    footnote: Option<String>,
    errors: String,
}

impl StepperSection {
    pub(crate) fn new(traced: &Traced) -> Self {
        let errors = Vec::from_iter(traced.errors().into_iter().map(Diagnostic::without_commands));
        let errors = Source::new("input", traced.text).human(&errors, false);
        Self { data: data(traced), footnote: traced.footnote(), errors }
    }
}

/// JSON that is safe inside a `script` element.
fn data(traced: &Traced) -> String {
    let plain = traced.plain;
    // A top-down parse pushes its root first.
    let outline = traced.trace.preorder(0);
    // The script knows a node by its place in the outline.
    let mut places = vec![0; traced.trace.nodes.len()];
    for (place, outlined) in outline.iter().enumerate() {
        places[outlined.node] = place;
    }

    let mut cells = VisitedCells::default();
    let steps = steps(traced, &places, &mut cells);
    let productions: Vec<_> =
        (0..plain.productions.len()).map(|production| plain.show_production(production)).collect();
    let data = json!({
        "words": traced.words(),
        "productions": productions,
        "nodes": nodes(traced, &outline, &places),
        "cells": cells.objects,
        "steps": steps,
    });
    data.to_string().replace('<', r"\u003c")
}

fn steps(traced: &Traced, places: &[usize], cells: &mut VisitedCells) -> Vec<Value> {
    let trace = &traced.trace;
    let mut objects = Vec::new();
    for step in &trace.steps {
        let cell = match trace.symbol(step.top) {
            Some(PlainSymbol::Nonterminal(id)) => {
                Some(cells.number(traced.plain, id, trace.words[step.at].token))
            }
            _ => None,
        };
        let production = match step.action {
            Action::Derive(production) => Some(production),
            _ => None,
        };
        let action = traced.action(step);
        objects.push(json!({
            "top": step.top.map(|node| places[node]),
            "at": step.at,
            "action": action.text,
            "isError": action.style == Style::Alert,
            "cell": cell,
            "production": production,
        }));
    }
    objects
}

fn nodes(traced: &Traced, outline: &[Outlined], places: &[usize]) -> Vec<Value> {
    let trace = &traced.trace;
    let departures = departures(trace);
    let mut objects = Vec::new();
    for &Outlined { node, depth } in outline {
        objects.push(json!({
            "name": traced.name(node),
            "detail": traced.detail(node),
            "isToken": matches!(trace.nodes[node].symbol, PlainSymbol::Token(_)),
            "depth": depth,
            "below": trace.nodes[node].below.map(|below| places[below]),
            "left": departures[node],
        }));
    }
    objects
}

/// For each node, the step that takes it off the stack.
fn departures(trace: &Trace) -> Vec<Option<usize>> {
    let mut departures = vec![None; trace.nodes.len()];
    for (number, step) in trace.steps.iter().enumerate() {
        if let Some(node) = step.top
            && matches!(step.action, Action::Derive(_) | Action::Match | Action::SkipTop)
        {
            departures[node] = Some(number);
        }
    }
    departures
}

/// The cells of the table that the steps look up, each of them once.
#[derive(Default)]
struct VisitedCells {
    objects: Vec<Value>,
    numbers: HashMap<(NonterminalId, TokenId), usize>,
}

impl VisitedCells {
    fn number(&mut self, plain: &Plain, id: NonterminalId, token: TokenId) -> usize {
        *self.numbers.entry((id, token)).or_insert_with(|| {
            self.objects.push(cell(plain, id, token));
            self.objects.len() - 1
        })
    }
}

fn cell(plain: &Plain, id: NonterminalId, token: TokenId) -> Value {
    let productions = cells::cell(plain, id, token);
    let is_synch = plain.sets.follow(id).contains(token);
    let has_anchor = plain.tokens.contains(&token)
        && super::has_anchor(plain, productions.is_empty() && !is_synch);
    json!({
        "title": format!("M[{}, {}]", plain.name(id), plain.token(token)),
        "anchor": if has_anchor { super::cell_anchor(id, token) } else { "table".to_owned() },
        "productions": productions,
        "isSynch": is_synch,
    })
}
