//! grammars/json.ll1 against JSONTestSuite and three large files.

use std::fs;

use crate::language::{Language, assert_none, megabytes};
use crate::support;

static JSON: Language = Language::new("grammars/json.ll1");

#[test]
#[ignore = "needs ../shared/data/json-conformance"]
fn conforms() {
    let files = support::files("../shared/data/json-conformance", "json");
    let texts =
        Vec::from_iter(files.iter().map(|it| String::from_utf8(fs::read(it).unwrap()).ok()));
    let mut errors =
        JSON.first_errors(&Vec::from_iter(texts.iter().flatten().cloned())).into_iter();
    // A file that is not UTF-8 cannot be handed to a parser, and counts as rejected.
    let verdicts = Vec::from_iter(files.iter().zip(&texts).map(|(file, text)| {
        let is_accepted = text.is_some() && errors.next().unwrap().is_none();
        (file.file_name().unwrap().to_string_lossy(), is_accepted)
    }));
    for (prefix, demanded) in [("y_", Some(true)), ("n_", Some(false)), ("i_", None)] {
        let group = Vec::from_iter(verdicts.iter().filter(|it| it.0.starts_with(prefix)));
        let accepted = group.iter().filter(|it| it.1).count();
        println!("JSON: {accepted} of {} {prefix} files accepted", group.len());
        assert!(!group.is_empty());
        assert_none(group.iter().filter(|it| demanded == Some(!it.1)).map(|it| it.0.to_string()));
    }
}

#[test]
#[ignore = "needs ../shared/data/json"]
fn accepts_large_files() {
    let files = support::files("../shared/data/json", "json");
    let sources = Vec::from_iter(files.iter().map(|it| fs::read_to_string(it).unwrap()));
    assert_none(JSON.first_errors(&sources).into_iter().flatten());
    println!("JSON: {} large files accepted, {}", files.len(), megabytes(&sources));
}

#[test]
#[ignore = "is slow in a debug build"]
fn takes_a_million_nested_arrays() {
    const DEPTH: usize = 1_000_000;
    let sources = ["[".repeat(DEPTH) + &"]".repeat(DEPTH), "[".repeat(DEPTH)];
    let found =
        JSON.parse(&sources, |_, it| (it.tree.matches("(array").count(), it.errors.is_empty()));
    assert_eq!(found, [(DEPTH, true), (DEPTH, false)]);
    println!("JSON: {DEPTH} nested arrays parsed, with and without their closers");
}
