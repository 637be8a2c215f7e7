//! Writes the decisions of a machine as `match` arms on the tags of the tree's records.

use std::collections::BTreeMap;

use super::Model;
use super::view_names::symbol_name;
use crate::emit::{docs, notation};
use crate::grammar::AlternativeId;
use crate::typed::{Outcome, Row, Symbol};

/// Set in the tag of a node.
const NODE: usize = 0x8000;

/// A pattern for some kinds of children, and their names for a comment.
pub(super) struct Case {
    pub pattern: String,
    pub names: String,
}

/// One arm of the function `step`.
pub(super) struct Step {
    pub heading: Option<String>,
    pub state: usize,
    pub case: Case,
    /// `None` if it needs to see one more child.
    pub answer: Option<usize>,
    pub next: usize,
}

/// The last case of a row takes whatever is left.
pub(super) fn cases<T: Copy>(
    model: &Model<'_>,
    row: &[(Vec<Symbol>, T)],
) -> impl Iterator<Item = (Case, T)> {
    row.iter().enumerate().map(|(index, (symbols, outcome))| {
        let name = |&symbol: &Symbol| match symbol {
            Symbol::Token(token) => notation::token(model.grammar, token),
            _ => docs::visible(symbol_name(model.grammar, symbol)),
        };
        let names = symbols.iter().map(name).collect::<Vec<_>>().join(", ");
        let pattern = if index + 1 == row.len() { "_".to_owned() } else { tags(model, symbols) };
        (Case { pattern, names }, *outcome)
    })
}

/// The arms for one decision. `state_of` numbers its rows, and `take` says what an edge yields.
pub(super) fn decision(
    model: &Model<'_>,
    rows: &[Row],
    state_of: impl Fn(usize) -> usize,
    take: impl Fn(usize) -> (usize, usize),
) -> Vec<Step> {
    let mut steps = Vec::new();
    for (index, row) in rows.iter().enumerate() {
        let mut merged: BTreeMap<_, Vec<Symbol>> = BTreeMap::new();
        for (symbols, outcome) in row {
            let result = match *outcome {
                Outcome::Edge(edge) => (Some(take(edge).0), take(edge).1),
                Outcome::Row(row) => (None, state_of(row)),
            };
            merged.entry(result).or_default().extend(symbols);
        }
        let mut row: Vec<_> =
            merged.into_iter().map(|(result, symbols)| (symbols, result)).collect();
        row.sort_by_key(|(symbols, _)| symbols.len());
        for (case, (answer, next)) in cases(model, &row) {
            steps.push(Step { heading: None, state: state_of(index), case, answer, next });
        }
    }
    steps
}

/// A pattern for `Node::alternative`.
pub(super) fn alternatives(ids: &[AlternativeId]) -> String {
    pattern(ids.iter().map(|id| id.index()).collect())
}

fn tags(model: &Model<'_>, symbols: &[Symbol]) -> String {
    let tags = |&symbol: &Symbol| match symbol {
        Symbol::Token(token) => vec![token.index()],
        Symbol::Rule(rule) => {
            model.grammar[rule].alternatives.iter().map(|id| NODE | id.index()).collect()
        }
        Symbol::End => vec![usize::from(u16::MAX)],
    };
    pattern(symbols.iter().flat_map(tags).collect())
}

fn pattern(mut numbers: Vec<usize>) -> String {
    numbers.sort_unstable();
    let number = |n: usize| if n < NODE { n.to_string() } else { format!("{n:#x}") };
    let run = |run: &[usize]| match *run {
        [first, .., last] => format!("{}..={}", number(first), number(last)),
        _ => number(run[0]),
    };
    numbers.chunk_by(|a, b| a + 1 == *b).map(run).collect::<Vec<_>>().join(" | ")
}
