//! The parsers that Ellone is compared with, each in the fastest form that its manual recommends.

mod calculator;
mod cpython;
mod full_moon;
mod lalrpop;
mod lelwel;
mod logos;
mod oxc;
mod pest;
mod ruff;
mod simd_json;
mod toml_edit;
mod tree_sitter;
mod winnow;

use anyhow::Context;
use serde_json::Value;

use crate::data::Input;
use crate::harness::Row;
use crate::json;
use crate::suites::line_row;

pub use lalrpop::JSON_PARSER as LALRPOP_JSON_PARSER;

/// serde_json builds no syntax tree, but it is the yardstick that everyone knows.
pub fn json_tree(input: Input) -> Vec<Row> {
    vec![
        lelwel::row(input),
        pest::row(input),
        tree_sitter::json(input),
        simd_json::row(input),
        serde_json(input),
    ]
}

pub fn json_value(input: Input) -> Vec<Row> {
    vec![
        serde_json(input),
        value_row("lalrpop-logos", input, lalrpop::parse_with_logos),
        value_row("lalrpop-regex", input, lalrpop::parser_with_own_lexer()),
        value_row("winnow", input, winnow::parse),
        value_row("logos-descent", input, logos::parse),
    ]
}

pub fn calculator(input: Input) -> Vec<Row> {
    vec![
        line_row("lalrpop-logos", input, calculator::lalrpop::evaluate),
        line_row("winnow", input, calculator::winnow::evaluate),
    ]
}

pub fn json_tokens(input: Input) -> Vec<Row> {
    vec![logos::tokens(input)]
}

pub fn lua(input: Input) -> Vec<Row> {
    vec![full_moon::row(input), tree_sitter::lua(input)]
}

pub fn damaged_lua(input: Input) -> Vec<Row> {
    vec![tree_sitter::damaged_lua(input)]
}

pub fn python(input: Input) -> Vec<Row> {
    vec![ruff::row(input), tree_sitter::python(input), cpython::row(input)]
}

pub fn toml(input: Input) -> Vec<Row> {
    vec![toml_edit::row(input)]
}

pub fn javascript(input: Input) -> Vec<Row> {
    vec![oxc::row(input), tree_sitter::javascript(input)]
}

fn serde_json(input: Input) -> Row {
    value_row("serde_json", input, |text| serde_json::from_str(text).ok())
}

fn value_row(
    name: &'static str,
    input: Input,
    parse: impl Fn(&str) -> Option<Value> + Clone + 'static,
) -> Row {
    Row::new(name, input, parse, |text, value| json::describe(text, &value.context("refused")?))
}
