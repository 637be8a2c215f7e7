//! Each case is a grammar and a Rust file. The file stands beside the parser and has a `check`.

use std::process::Command;

use ellone::{Backend, Builder};

use crate::support;

const CASES: [&str; 19] = [
    "arena.ll1",
    "eager.ll1",
    "external.ll1",
    "glob.ll1",
    "instances.ll1",
    "lines.ll1",
    "names.ll1",
    "order.ll1",
    "ordered.ll1",
    "paths.ll1",
    "primes.bnf",
    "resilient.ll1",
    "roots.ll1",
    "slots.ll1",
    "tools.ll1",
    "trivia.ll1",
    "tuples.ll1",
    "types.ll1",
    "verbatim.ll1",
];

const MAIN: &str = "
#![forbid(unsafe_code)]

#[allow(unused_macros)]
macro_rules! quote { ($($tokens:tt)*) => { stringify!($($tokens)*) }; }
#[allow(unused_macros)]
macro_rules! both { ($value:expr) => { ($value, stringify!($value)) }; }
#[allow(unused_macros)]
macro_rules! same { ($written:ty) => { $written }; }
#[allow(unused_macros)]
macro_rules! in_module {
    ($name:ident, $value:expr) => { mod $name { const HERE: usize = 20; pub fn value() -> usize { $value } } };
}

#[allow(dead_code)]
mod outside {
    pub enum Event { Early, Late }
    pub const ONE: usize = 1;
    pub struct Node(pub usize);
    pub fn double(number: usize) -> usize { 2 * number }
}

fn main() {
    // The stack that a spawned thread has by default.
    let thread = std::thread::Builder::new().stack_size(2 << 20);
    thread.spawn(check_all).unwrap().join().unwrap();
}
";

fn program(backend: Backend) -> Vec<(String, String)> {
    let mut files = Vec::new();
    let mut modules = String::new();
    let mut calls = String::new();
    for (index, case) in CASES.into_iter().enumerate() {
        let name = case.split('.').next().unwrap();
        let mut builder = Builder::new(support::path(&format!("tests/typed/cases/{case}")));
        if let Some(module) = support::engine_module(index) {
            builder = builder.engine(format!("{module}.rs"));
        }
        let parser = builder.backend(backend).generate().unwrap_or_else(|error| panic!("{error}"));
        files.push((format!("{name}_parser.rs"), parser));
        files.push((format!("{name}.rs"), support::read(&format!("tests/typed/cases/{name}.rs"))));
        modules += &format!(
            "pub mod {name} {{ include!(\"{name}_parser.rs\"); include!(\"{name}.rs\"); }}\n"
        );
        calls += &format!("{name}::check();");
    }
    files.insert(0, ("main.rs".into(), format!("{MAIN}{modules}fn check_all() {{ {calls} }}")));
    support::add_engine(&mut files, CASES.len());
    files
}

#[test]
fn the_cases_pass_with_a_table_in_edition_2021() {
    check(Backend::Table, "2021");
}

#[test]
fn the_cases_pass_by_descent_in_edition_2024() {
    check(Backend::Descent, "2024");
}

fn check(backend: Backend, edition: &str) {
    support::run(&mut Command::new(support::compile(&program(backend), &["--edition", edition])));
}

#[test]
#[ignore = "needs clippy"]
fn clippy_and_rustdoc_find_nothing() {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in program(Backend::Descent) {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    let run = |tool: &str, flags: &[&str]| {
        let common = ["main.rs", "--edition", "2024", "-D", "warnings"];
        support::run(Command::new(tool).args(common).args(flags).current_dir(folder.path()))
    };
    run("clippy-driver", &["--emit", "metadata"]);
    run("rustdoc", &["--document-private-items"]);
    assert!(run("rustdoc", &["--test"]).contains("running 0 tests"));
}
