//! grammars/toml.ll1 against the manifests in Cargo's registry folder and Python's tomllib.

use std::path::PathBuf;
use std::sync::LazyLock;

use ellone::Recovery;
use ellone::unstable::{Child, Event, Parser};

use crate::language::{Language, cases, megabytes};
use crate::mutants::{mutate, mutate_characters};
use crate::oracle::{Corpus, Oracle};
use crate::support;

static TOML: Language = Language::new("grammars/toml.ll1");
static CORPUS: LazyLock<Corpus> = LazyLock::new(read_corpus);
const TOMLLIB: Oracle = Oracle { interpreter: "python3", script: "tests/oracles/toml_values.py" };
const CASES: &str = "tests/corpus/toml.cases";

/// What tomllib says of a key or a table that is defined twice.
const LATER_PASS: &str = "Cannot (overwrite|declare|mutate|redefine)|Duplicate inline table key";
const CHARACTERS: &str = "\"'\\[]{}=.,#_-+: \t\n\r\0\x7f0159abefinotuxzETZé";

#[test]
fn edge_cases_get_their_verdicts() {
    TOML.assert_verdicts(&cases(CASES));
}

#[test]
#[ignore = "needs Python 3.11"]
fn tomllib_gives_the_edge_cases_the_same_verdicts() {
    TOMLLIB.assert_verdicts(CASES);
}

#[test]
#[ignore = "needs Python 3.11, and crates in Cargo's registry folder"]
fn finds_the_values_that_tomllib_does() {
    let sources = &CORPUS.sources;
    let first_errors = TOML.first_errors(sources);
    let counts = support::grammar(&TOML.text()).interpret(|parser| {
        Vec::from_iter(sources.iter().map(|source| count_values(parser, source)))
    });
    let ours = first_errors.into_iter().zip(counts.unwrap());
    CORPUS.assert_outlines(ours.map(|(error, counts)| error.map_or(Ok(counts), Err)).collect());
    println!("TOML: {} files accepted, {}", sources.len(), megabytes(sources));
}

#[test]
#[ignore = "needs Python 3.11, and crates in Cargo's registry folder"]
fn agrees_with_tomllib_on_mutants() {
    // Manifests have few numbers and no dates.
    let mut valid_cases = cases(CASES);
    valid_cases.retain(|(is_valid, _)| *is_valid);
    let valid_cases = Vec::from_iter(valid_cases.into_iter().map(|(_, source)| source));
    let all = [
        mutate(&TOML, &CORPUS.sources),
        mutate_characters(&CORPUS.sources, CHARACTERS),
        mutate_characters(&valid_cases, CHARACTERS),
    ];
    for mutants in all {
        assert_eq!(mutants.count_differences(&TOML, &TOMLLIB, LATER_PASS), 0);
    }
}

/// Cargo's registry folder, or the folder in the variable `TOML_CORPUS`.
fn read_corpus() -> Corpus {
    let variable = |name| std::env::var_os(name).map(PathBuf::from);
    let cargo_home = variable("CARGO_HOME").or_else(|| Some(std::env::home_dir()?.join(".cargo")));
    let folder = variable("TOML_CORPUS").unwrap_or(cargo_home.unwrap().join("registry/src"));
    TOMLLIB.corpus(&folder, &[".toml", ".toml.orig"])
}

/// As the oracle writes them: by the names that messages have for them.
fn count_values(parser: &Parser, source: &str) -> String {
    const KINDS: [&[&str]; 5] = [
        &["a string"],
        &["an integer"],
        &["a float"],
        &["`true`", "`false`"],
        &["a date and time", "a date", "a time"],
    ];
    let (tree, _) = parser.parse(source, Recovery::None);
    let mut names = Vec::new();
    for event in tree.root().walk() {
        let Event::Enter(node) = event else { continue };
        if !node.to_string().starts_with("(key ") {
            for child in node.children() {
                if let Child::Token(token) = child {
                    names.push(parser.declared_name(token.kind()));
                }
            }
        }
    }
    let count = |kind: &[&str]| names.iter().filter(|name| kind.contains(&name.as_str())).count();
    KINDS.map(|kind| format!(" {}", count(kind))).concat()
}
