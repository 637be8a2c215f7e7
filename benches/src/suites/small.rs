//! Input as short as a calculator's, a query or a line of configuration.

use std::cell::RefCell;
use std::rc::Rc;

use anyhow::{Context, Result};

use crate::data::{File, Input};
use crate::env::Env;
use crate::generated::{calculator_descent, calculator_table};
use crate::harness::{Row, Trial};

/// Each has 30 bytes.
const LINES: [&str; 8] = [
    "2 * (3 + 4) - 10 / 5 + 1.5 * 8",
    "-(12.5 + 7) * 3 - 100 / 8 + 42",
    "max(1, 2 * pi, 3) + sqrt(16.0)",
    "((1 + 2) * (3 + 4)) / (15 - 6)",
    "1000000 * 1.05 - 250000 - 0.75",
    "2 * pi * 6371 / 360 * abs(-45)",
    "1 + 2 + 3 + 4 + 5 + 6 + 7 + 80",
    "(e + 1) / (e - 1) * 100 - 2.25",
];
/// Reading the clock takes as long as a line.
const COPIES: usize = 25;

pub fn calculator() -> Result<Vec<Trial>> {
    let file = |line: &str| File { name: line.to_owned(), text: line.to_owned() };
    let input: Input = Vec::from_iter(LINES.repeat(COPIES).into_iter().map(file)).leak();
    let rows = [
        line_row("ellone-table", input, |text, env| {
            calculator_table::evaluate_eagerly(text, env).ok()
        }),
        line_row("ellone-descent", input, |text, env| {
            calculator_descent::evaluate_eagerly(text, env).ok()
        }),
        line_row("ellone-via-tree", input, |text, env| {
            calculator_descent::evaluate(text, env).ok()
        }),
    ];
    Ok(vec![beside_peers!("30 bytes", rows, calculator(input))])
}

pub fn line_row(
    name: &'static str,
    input: Input,
    evaluate: fn(&str, &mut Env) -> Option<f64>,
) -> Row {
    let env = Rc::new(RefCell::new(Env::new()));
    let evaluate = move |text| evaluate(text, &mut env.borrow_mut());
    Row::new(name, input, evaluate, |_, value| value.context("refused"))
}
