//! Runs the examples in the docs on trees and on actions.

use std::process::Command;

use ellone::{Backend, Recovery};

use crate::support;

/// The code blocks of a page that are in this language.
fn blocks<'a>(page: &'a str, language: &str) -> Vec<&'a str> {
    let fenced = page.split("```").skip(1).step_by(2);
    let found: Vec<_> =
        fenced.filter_map(|block| block.strip_prefix(language)?.strip_prefix('\n')).collect();
    assert!(!found.is_empty(), "no {language} block");
    found
}

#[test]
fn the_examples_run() {
    let main = "mod trees; mod actions; fn main() { trees::run(); actions::run(); }";
    let mut files = vec![("main.rs".to_owned(), main.to_owned())];
    for name in ["trees", "actions"] {
        let page = support::read(&format!("docs/{name}.md")).replace("\r\n", "\n");
        let parser =
            support::grammar(blocks(&page, "ll1")[0]).generate(Backend::Table, Recovery::Repair);
        let examples = blocks(&page, "rust").join("}\n{");
        files.push((
            format!("{name}.rs"),
            format!("{}pub fn run() {{ {{ {examples} }} }}", parser.unwrap()),
        ));
    }
    support::run(&mut Command::new(support::compile(&files, &[])));
}
