//! Python on Ruff's hand-written parser. Its tree holds decoded strings and numbers.

use ruff_python_ast::Stmt;
use ruff_python_ast::statement_visitor::{StatementVisitor, walk_stmt};

use crate::census::{self, Census};
use crate::data::Input;
use crate::harness::Row;

pub fn row(input: Input) -> Row {
    Row::new("ruff", input, ruff_python_parser::parse_module, |_, parsed| {
        let mut things = Things(Vec::new());
        things.visit_body(parsed?.suite());
        Ok(Census::of(&census::PYTHON, things.0))
    })
}

struct Things(Vec<&'static str>);

impl StatementVisitor<'_> for Things {
    fn visit_stmt(&mut self, statement: &Stmt) {
        match statement {
            Stmt::FunctionDef(_) => self.0.push("function"),
            Stmt::ClassDef(_) => self.0.push("class"),
            Stmt::Return(_) => self.0.push("return"),
            _ => {}
        }
        walk_stmt(self, statement);
    }
}
