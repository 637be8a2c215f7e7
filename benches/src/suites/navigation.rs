//! What an editor or a REPL asks of a parser, beside a parse of the same text.

use std::hint::black_box;

use anyhow::{Result, ensure};

use super::growth::joined_lua;
use crate::data::{self, Input};
use crate::generated::{lua_descent, lua_table};
use crate::harness::{Row, Trial};

const SMALL: &str = "local total = price * (1 + rate)\nprint(total)\n";
const LARGE_BYTES: usize = 1_000_000;
/// A row that asks about places of a tree asks about this many, spread evenly.
const PLACES: usize = 100;

pub fn steps() -> Result<Vec<Trial>> {
    macro_rules! rows {
        ($parser:ident, $input:expr) => {{
            use $parser::{Node, expected_at, parse, parse_prefix};

            let input: Input = $input;
            let text = input[0].text.as_str();
            let tree = &*Box::leak(Box::new(parse(text)?));
            let offsets = Vec::from_iter((0..PLACES).map(|place| place * text.len() / PLACES));
            let nodes: &[Node] =
                Vec::from_iter(offsets.iter().filter_map(|&at| tree.node_at(at))).leak();
            let offsets: &[usize] = offsets.leak();
            let unfinished = &*format!("{text}print(").leak();

            vec![
                row("plain-parse", input, |text| parse(text).is_ok()),
                row("into_owned", input, |text| {
                    black_box(parse(text).map(|it| it.into_owned())).is_ok()
                }),
                row("parse_prefix", input, move |_| parse_prefix(unfinished).is_ok()),
                row("expected_at", input, |text| {
                    !expected_at(text, text.len()).tokens().is_empty()
                }),
                row("is_incomplete", input, move |_| {
                    parse(unfinished).is_err_and(|errors| errors.is_incomplete())
                }),
                row("token_at", input, move |_| any(offsets, |at| tree.token_at(at))),
                row("node_at", input, move |_| any(offsets, |at| tree.node_at(at))),
                row("next_sibling", input, move |_| any(nodes, |node| node.next_sibling())),
                row("previous_sibling", input, move |_| any(nodes, |node| node.previous_sibling())),
                row("ancestors", input, move |_| any(nodes, |node| node.ancestors().last())),
            ]
        }};
    }
    let mut trials = Vec::new();
    for (size, text) in [("two lines", SMALL.to_owned()), ("1 MB", joined_lua(LARGE_BYTES)?)] {
        let input = data::made(size, text);
        trials.push(Trial::new(format!("{size}, table"), rows!(lua_table, input)));
        trials.push(Trial::new(format!("{size}, descent"), rows!(lua_descent, input)));
    }
    Ok(trials)
}

fn row(name: &'static str, input: Input, work: impl Fn(&str) -> bool + Clone + 'static) -> Row {
    Row::new(name, input, work, |_, has_answer| {
        ensure!(has_answer, "there is no answer");
        Ok("an answer")
    })
}

/// Asks about all the places, and says whether any has an answer.
fn any<P: Copy, A>(places: &[P], ask: impl Fn(P) -> Option<A>) -> bool {
    places.iter().filter(|&&place| black_box(ask(place)).is_some()).count() > 0
}
