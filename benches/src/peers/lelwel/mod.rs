//! JSON to lelwel's tree. The lexer drops white space, which Ellone does not store either.

mod parser;

use anyhow::ensure;

use crate::census::{self, Census};
use crate::data::Input;
use crate::harness::Row;
use parser::{Node, NodeRef, Parser};

pub fn row(input: Input) -> Row {
    let parse = |text| {
        let mut errors = Vec::new();
        (Parser::new(text, &mut errors).parse(&mut errors), errors)
    };
    Row::new("lelwel", input, parse, |_, (tree, errors)| {
        ensure!(errors.is_empty(), "syntax error at bytes {:?}", errors[0]);
        let (mut pending, mut tokens) = (vec![NodeRef::ROOT], Vec::new());
        while let Some(node) = pending.pop() {
            match tree.get(node) {
                Node::Rule(..) => pending.extend(tree.children(node)),
                Node::Token(_, index) => tokens.push(tree.span_text(index)),
            }
        }
        Ok(Census::of_tokens(&census::JSON, tokens.into_iter()))
    })
}
