//! Lua to full_moon's lossless tree.

use anyhow::bail;
use full_moon::ast::{FunctionBody, Return, TableConstructor};
use full_moon::visitors::Visitor;

use crate::census::{self, Census};
use crate::data::Input;
use crate::harness::Row;

pub fn row(input: Input) -> Row {
    Row::new("full_moon", input, full_moon::parse, |_, result| match result {
        Ok(ast) => {
            let mut things = Things(Vec::new());
            things.visit_ast(&ast);
            Ok(Census::of(&census::LUA, things.0))
        }
        Err(errors) => bail!("{}", errors[0]),
    })
}

struct Things(Vec<&'static str>);

impl Visitor for Things {
    fn visit_function_body(&mut self, _: &FunctionBody) {
        self.0.push("function");
    }

    fn visit_table_constructor(&mut self, _: &TableConstructor) {
        self.0.push("table");
    }

    fn visit_return(&mut self, _: &Return) {
        self.0.push("return");
    }
}
