//! tree-sitter, with the published grammar of each language and one parser for all the runs.

mod allocator;

use std::cell::RefCell;
use std::rc::Rc;

use anyhow::{Context, Result, ensure};
use tree_sitter::{Language, Parser, Tree};

use crate::census::{self, Census};
use crate::data::Input;
use crate::harness::Row;

const NAME: &str = "tree-sitter";

pub fn json(input: Input) -> Row {
    Row::new(NAME, input, parser(tree_sitter_json::LANGUAGE.into()), |_, tree| {
        let things = kinds(tree)?.into_iter().filter_map(|kind| match kind.as_str() {
            "object" => Some("object"),
            "array" => Some("array"),
            "string" => Some("string"),
            "number" => Some("number"),
            "true" | "false" | "null" => Some("constant"),
            _ => None,
        });
        Ok(Census::of(&census::JSON, things))
    })
}

// The kind of a keyword or bracket is its text.
pub fn lua(input: Input) -> Row {
    Row::new(NAME, input, parser(tree_sitter_lua::LANGUAGE.into()), |_, tree| {
        Ok(Census::of_tokens(&census::LUA, kinds(tree)?.iter().map(String::as_str)))
    })
}

pub fn python(input: Input) -> Row {
    Row::new(NAME, input, parser(tree_sitter_python::LANGUAGE.into()), |_, tree| {
        Ok(Census::of_tokens(&census::PYTHON, kinds(tree)?.iter().map(String::as_str)))
    })
}

pub fn javascript(input: Input) -> Row {
    Row::new(NAME, input, parser(tree_sitter_javascript::LANGUAGE.into()), |_, tree| {
        let things = kinds(tree)?.into_iter().filter_map(|kind| match kind.as_str() {
            "if_statement" => Some("if"),
            "return_statement" => Some("return"),
            "ternary_expression" => Some("conditional"),
            _ => None,
        });
        Ok(Census::of(&census::JAVASCRIPT, things))
    })
}

/// Its grammar lets some slips pass, so only a tree is demanded, and not an error.
pub fn damaged_lua(input: Input) -> Row {
    Row::new(NAME, input, parser(tree_sitter_lua::LANGUAGE.into()), |_, tree| {
        Ok(format!("a tree up to byte {}", tree.context("no tree")?.root_node().end_byte()))
    })
}

fn parser(language: Language) -> impl Fn(&str) -> Option<Tree> + Clone {
    allocator::install();
    let mut parser = Parser::new();
    parser.set_language(&language).expect("the grammar suits this version of tree-sitter");
    let parser = Rc::new(RefCell::new(parser));
    move |text| parser.borrow_mut().parse(text, None)
}

/// The kind of each node of a tree that has no errors.
fn kinds(tree: Option<Tree>) -> Result<Vec<String>> {
    let tree = tree.context("no tree")?;
    ensure!(!tree.root_node().has_error(), "syntax error");
    let (mut cursor, mut kinds) = (tree.walk(), Vec::new());
    loop {
        kinds.push(cursor.node().kind().to_owned());
        if !cursor.goto_first_child() {
            while !cursor.goto_next_sibling() {
                if !cursor.goto_parent() {
                    return Ok(kinds);
                }
            }
        }
    }
}
