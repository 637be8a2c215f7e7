//! Calls every accessor on every node of Lua files, whole and damaged.

use std::path::PathBuf;
use std::process::Command;

use ellone::{Backend, Recovery};

use crate::reflect::every_accessor;
use crate::support;

/// Returns how many children the accessors gave.
fn check(files: &[PathBuf], copies: usize, flags: &[&str]) -> usize {
    let text = support::read("grammars/lua.ll1");
    let parser = support::grammar(&text).generate(Backend::Table, Recovery::Repair).unwrap();
    let accessors = every_accessor(&parser, &text);
    let main = format!("{parser}{accessors}{}", include_str!("lua/slots.rs"));
    let program = support::compile(&[("main.rs".into(), main)], flags);
    support::run(Command::new(program).arg(copies.to_string()).args(files)).trim().parse().unwrap()
}

#[test]
fn each_child_of_the_sample_is_in_its_slot() {
    assert!(check(&[support::path("tests/typed/lua/sample.lua")], 4, &[]) > 1_000);
}

#[test]
#[ignore = "needs the Lua corpus in corpora/lua"]
fn each_child_of_the_corpus_is_in_its_slot() {
    let files = support::files("corpora/lua", "lua");
    assert!(check(&files, 1, &["-O"]) > 500_000);
}
