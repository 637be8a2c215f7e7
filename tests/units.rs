//! The generator's files that have unit tests. Each stands alone, so it is compiled here by itself.

#![allow(dead_code, reason = "the generator uses more of these files than their tests do")]

#[path = "../generator/emit/docs.rs"]
mod docs;
#[path = "../generator/grammar/nouns.rs"]
mod nouns;
#[path = "../generator/names/spelling.rs"]
mod spelling;

#[path = "../generator/sorted/mod.rs"]
mod sorted;
mod support;

use std::fs;

#[test]
fn no_unit_test_is_left_out() {
    let mut files = support::files_below("generator", "rs");
    files.retain(|file| fs::read_to_string(file).unwrap().contains("#[test]"));

    let lines = include_str!("units.rs").lines();
    let mounted = lines.filter_map(|line| line.strip_prefix("#[path = \"../")?.strip_suffix("\"]"));
    assert_eq!(files, Vec::from_iter(mounted.map(support::path)));
}
