//! The commands that show each step from a grammar to a parse.

mod far;
mod formats;
mod guide;
mod limits;
mod random;
mod samples;
#[path = "../cli/support.rs"]
mod support;
mod textbook;
mod traces;

use std::path::Path;

use serde_json::Value;
use support::{Folder, Outcome};

/// A file of the repository.
fn read(path: &str) -> String {
    std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(path)).unwrap()
}

fn exercise(name: &str) -> String {
    read(&format!("tests/textbook/{name}.bnf"))
}

/// Runs a command line that needs no quotes on a grammar, in either notation.
fn run(grammar: &str, line: &str) -> Outcome {
    run_with(grammar, line, &[])
}

fn run_with(grammar: &str, line: &str, more: &[&str]) -> Outcome {
    let mut args = Vec::from_iter(line.split(' '));
    args.insert(1, "grammar");
    Folder::new().with("grammar", grammar).run(&[&args, more].concat())
}

/// The result of a command that has `--format json`, whatever it exits with.
fn json(grammar: &str, line: &str, more: &[&str]) -> Value {
    let Outcome { stdout, stderr, .. } = run_with(grammar, &format!("{line} --format json"), more);
    serde_json::from_str(&stdout).unwrap_or_else(|_| panic!("{grammar}\n{stdout}{stderr}"))
}

#[track_caller]
fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "no {part:?} in:\n{text:.3000}");
}
