//! Runs the examples in the docs on trees, actions and interactive tools.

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

/// The Rust after a grammar runs beside that grammar's parser.
#[test]
fn the_examples_run() {
    let mut files = Vec::new();
    let (mut modules, mut calls) = (String::new(), String::new());
    for name in ["trees", "actions", "interactive"] {
        let page = support::read(&format!("docs/{name}.md")).replace("\r\n", "\n");
        let starts = page.match_indices("```ll1\n").map(|(start, _)| start);
        let bounds = Vec::from_iter(starts.chain([page.len()]));
        for (index, bounds) in bounds.windows(2).enumerate() {
            let section = &page[bounds[0]..bounds[1]];
            let grammar = support::grammar(blocks(section, "ll1")[0]);
            let engine = support::engine_module(files.len());
            let parser = grammar.generate_for(engine, Backend::Table, Recovery::Repair).unwrap();
            let examples = blocks(section, "rust").join("}\n{");
            let code = format!("{parser}pub fn run() {{ {{ {examples} }} }}");
            files.push((format!("{name}{index}.rs"), code));
            modules += &format!("mod {name}{index};");
            calls += &format!("{name}{index}::run();");
        }
    }
    let parsers = files.len();
    files.insert(0, ("main.rs".to_owned(), format!("{modules} fn main() {{ {calls} }}")));
    support::add_engine(&mut files, parsers);
    support::run(&mut Command::new(support::compile(&files, &[])));
}
