//! A trace as the data that templates/workbench/stepper.js reads. The types there describe it.

use std::collections::HashMap;

use serde_json::{Value, json};

use crate::grammar::TokenId;
use crate::lower::NonterminalId;
use crate::workbench::document::Style;
use crate::workbench::plain::{Plain, Symbol};
use crate::workbench::table::cells;
use crate::workbench::trace::record::{Action, Step};
use crate::workbench::trace::show::View;

/// JSON that is safe inside a `script` element.
pub(super) fn data(view: &View) -> String {
    let (plain, trace) = (view.plain, view.trace);
    let order = trace.preorder(0);
    let (mut places, mut left) = (vec![0; trace.nodes.len()], vec![None; trace.nodes.len()]);
    order.iter().enumerate().for_each(|(place, &(node, _))| places[node] = place);
    let (mut cells, mut cell_numbers) = (Vec::new(), HashMap::new());
    let step = |(number, step): (usize, &Step)| {
        let top = step.top.map(|node| trace.nodes[node].symbol);
        let cell = if let Some(Symbol::Nonterminal(id)) = top {
            Some(*cell_numbers.entry((id, trace.words[step.at].token)).or_insert_with_key(
                |&(id, token)| {
                    cells.push(cell(plain, id, token));
                    cells.len() - 1
                },
            ))
        } else {
            None
        };
        if let (Some(node), Action::Derive(_) | Action::Match | Action::SkipTop) =
            (step.top, &step.action)
        {
            left[node] = Some(number);
        }
        let action = view.action(step);
        json!({
            "top": step.top.map(|node| places[node]),
            "at": step.at,
            "action": action.text,
            "isError": action.style == Style::Alert,
            "cell": cell,
            "production": if let Action::Derive(production) = step.action { Some(production) } else { None },
        })
    };
    let steps = Value::from_iter(trace.steps.iter().enumerate().map(step));
    let node = |&(node, depth): &(usize, usize)| {
        let (name, detail) = view.label(node);
        json!({
            "name": name,
            "detail": detail,
            "isToken": matches!(trace.nodes[node].symbol, Symbol::Token(_)),
            "depth": depth,
            "below": trace.nodes[node].below.map(|it| places[it]),
            "left": left[node],
        })
    };
    let data = json!({
        "words": Value::from_iter((0..trace.words.len()).map(|word| view.word(word))),
        "productions": Value::from_iter((0..plain.productions.len()).map(|it| plain.show_production(it))),
        "nodes": Value::from_iter(order.iter().map(node)),
        "cells": cells,
        "steps": steps,
    });
    data.to_string().replace('<', r"\u003c")
}

fn cell(plain: &Plain, id: NonterminalId, token: TokenId) -> Value {
    json!({
        "title": format!("M[{}, {}]", plain.name(id), plain.token(token)),
        "anchor": super::cell_anchor(id, token),
        "productions": cells::cell(plain, id, token),
        "isSynch": plain.sets.follow(id).contains(token),
    })
}
