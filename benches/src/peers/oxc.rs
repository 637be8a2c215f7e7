//! JavaScript on oxc's hand-written parser, with one arena for all the runs.

use std::cell::RefCell;
use std::hint::black_box;
use std::rc::Rc;

use anyhow::ensure;
use oxc_allocator::Allocator;
use oxc_ast::AstKind;
use oxc_ast_visit::Visit;
use oxc_parser::Parser;
use oxc_span::SourceType;

use crate::census::{self, Census};
use crate::data::Input;
use crate::harness::Row;

pub fn row(input: Input) -> Row {
    let arena = Rc::new(RefCell::new(Allocator::default()));
    let parse = move |text| {
        let mut arena = arena.borrow_mut();
        black_box(Parser::new(&arena, text, SourceType::cjs()).parse());
        arena.reset();
    };
    // A tree cannot leave its arena, so the check has one of its own.
    Row::new("oxc", input, parse, |text, ()| {
        let arena = Allocator::default();
        let parsed = Parser::new(&arena, text, SourceType::cjs()).parse();
        ensure!(parsed.diagnostics.is_empty(), "syntax error");
        let mut things = Things(Vec::new());
        things.visit_program(&parsed.program);
        Ok(Census::of(&census::JAVASCRIPT, things.0))
    })
}

struct Things(Vec<&'static str>);

impl Visit<'_> for Things {
    fn enter_node(&mut self, kind: AstKind<'_>) {
        match kind {
            AstKind::IfStatement(_) => self.0.push("if"),
            AstKind::ReturnStatement(_) => self.0.push("return"),
            AstKind::ConditionalExpression(_) => self.0.push("conditional"),
            _ => {}
        }
    }
}
