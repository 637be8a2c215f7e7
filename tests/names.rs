//! Any word of the templates can be a name in a grammar, and the parser still draws no warning.
//!
//! The typed layer has a test of its own, which also runs its parsers: `typed/collisions.rs`.

mod support;

use std::collections::BTreeSet;
use std::fs;

use ellone::{Backend, Recovery};
use regex::Regex;

/// A grammar may have this many modes besides `main`.
const MAX_MODES: usize = 249;
/// With many more, the automaton of a mode would be a table, and have no functions to name.
const TOKENS_IN_A_MODE: usize = 100;
/// They are refused as the variables of an action.
const NO_VARIABLES: [&str; 4] = ["Err", "None", "Ok", "Some"];

/// What Ellone puts before a name from the grammar.
const PREFIXES: [&str; 7] = ["enter", "evaluate", "leave", "parse", "scan", "scan_in", "visit"];
/// What it puts after one.
const SUFFIXES: [&str; 9] =
    ["closer", "operand", "part", "resilient", "rest", "start", "token", "tokens", "words"];

#[test]
fn a_stem_of_ours_can_be_a_name_with_the_table() {
    use_as_names(stems(), Backend::Table);
}

#[test]
fn a_stem_of_ours_can_be_a_name_with_descent() {
    use_as_names(stems(), Backend::Descent);
}

/// The words that our prefix or suffix would make one of our own names.
fn stems() -> BTreeSet<String> {
    // A rule of this name once gave a second `parse_with`.
    let mut words = BTreeSet::from(["with".to_owned()]);
    for identifier in identifiers() {
        for (head, tail) in halves(&identifier.to_lowercase()) {
            if PREFIXES.contains(&head) {
                words.insert(tail.to_owned());
            }
            if SUFFIXES.contains(&tail) {
                words.insert(head.to_owned());
            }
        }
    }
    assert!(words.contains("resilient"), "{words:?}");
    words
}

#[test]
#[ignore = "takes over a minute"]
fn each_identifier_and_each_head_and_tail_of_one_can_be_a_name() {
    let mut words = identifiers();
    for identifier in identifiers() {
        for (head, tail) in halves(&identifier) {
            words.extend([head.to_owned(), tail.to_owned()]);
        }
    }
    assert!(words.len() > 1_000, "{words:?}");
    // A descent parser carries the table and its driver too.
    use_as_names(words, Backend::Descent);
}

fn use_as_names(words: BTreeSet<String>, backend: Backend) {
    let mut words = Vec::from_iter(words);
    words.retain(|word| word.starts_with(|first: char| first.is_ascii_alphabetic()));
    as_pub_rules(&words, backend);
    as_plain_rules_alternatives_and_labels(&words, backend);
    as_tokens(&words, backend);
    as_modes(&words, backend);
}

fn as_pub_rules(words: &[String], backend: Backend) {
    let parsers = compile(
        backend,
        &with_and_without_actions(|Actions { signature, action }| {
            let mut grammar = format!("all_{signature} = ';'{action};\n");
            for word in words {
                grammar += &format!("pub {word}{signature} = 'x'{action};\n");
            }
            grammar
        }),
    );
    assert_one_for_each(words, "pub fn parse_", &parsers);
}

fn as_plain_rules_alternatives_and_labels(words: &[String], backend: Backend) {
    compile(
        backend,
        &with_and_without_actions(|Actions { signature, action }| {
            let mut grammar = format!("all_{signature} = {}{action};\n", words.join(" "));
            for word in words {
                let label = if NO_VARIABLES.contains(&word.as_str()) { "x" } else { word };
                grammar += &format!("{word}{signature} = {label}:'x' #{word}{action};\n");
            }
            grammar
        }),
    );
}

/// Each token gets a scanning function, a table of keywords and a closer, all named after it.
fn as_tokens(words: &[String], backend: Backend) {
    let parsers = compile(
        backend,
        &with_and_without_actions(|Actions { signature, action }| {
            let mut grammar = format!("all_{signature} = ({})*{action};\n", words.join(" | "));
            for (mode, words) in words.chunks(TOKENS_IN_A_MODE).enumerate() {
                grammar +=
                    &format!("skip '@{mode};' -> push tokens_{mode};\nmode tokens_{mode} {{\n");
                for (index, word) in (mode * TOKENS_IN_A_MODE..).zip(words) {
                    // What two ways lead to is a function.
                    let name = format!("/{index}(a|-b)[a-z]*!?/");
                    grammar += &format!("token {word} = {name} | '{index}<' until '>';\n");
                    grammar += &format!("skip '{index}and';\n");
                }
                grammar += "}\n";
            }
            grammar
        }),
    );
    for item in ["fn scan_", "= Keywords::new(", "= Closer {"] {
        assert_one_for_each(words, item, &parsers);
    }
}

/// No action sees a mode, so one kind of grammar is enough.
fn as_modes(words: &[String], backend: Backend) {
    let words = Vec::from_iter(words.iter().map(String::as_str).filter(|&word| word != "main"));
    let mut grammars = Vec::new();
    for modes in words.chunks(MAX_MODES) {
        let mut grammar =
            format!("all_ -> u8 = ';' => {{ 1 }};\nskip Enter = '<' -> push {};\n", modes[0]);
        for (index, mode) in modes.iter().enumerate() {
            let next = modes.get(index + 1).unwrap_or(&"main");
            grammar += &format!("mode {mode} {{ skip Enter = '<' -> push {next}; }}\n");
        }
        grammars.push(grammar);
    }
    compile(backend, &grammars);
}

fn assert_one_for_each(words: &[String], item: &str, parsers: &[String]) {
    for parser in parsers {
        assert!(parser.matches(item).count() >= words.len(), "some word has no `{item}`");
    }
}

/// What goes after a rule's name, and after its alternative.
struct Actions {
    signature: &'static str,
    action: &'static str,
}

fn with_and_without_actions(grammar: impl Fn(Actions) -> String) -> [String; 2] {
    let with = Actions { signature: " -> u8", action: " => { 1 }" };
    let without = Actions { signature: "", action: "" };
    [grammar(with), grammar(without)]
}

/// Checks the parser of each grammar, and returns them.
fn compile(backend: Backend, grammars: &[String]) -> Vec<String> {
    let generate = |text: &String| support::grammar(text).generate(backend, Recovery::Repair);
    let parsers = Vec::from_iter(grammars.iter().map(|text| generate(text).unwrap()));

    // One at a time, since rustc needs a gigabyte for each of the largest.
    for parser in &parsers {
        let root = ("library.rs".to_owned(), "pub mod parser;\n".to_owned());
        let module = ("parser.rs".to_owned(), parser.clone());
        support::compile(&[root, module], &["--crate-type", "lib", "--emit", "metadata"]);
    }
    parsers
}

/// Those of the run time and of the other templates, outside comments.
fn identifiers() -> BTreeSet<String> {
    let identifier = Regex::new(r"\b[A-Za-z][A-Za-z0-9_]*").unwrap();
    let mut files = support::files_below("templates", "rs");
    files.extend(support::files_below("templates", "j2"));

    let mut identifiers = BTreeSet::new();
    for file in files {
        for line in fs::read_to_string(file).unwrap().lines() {
            let code = line.split("//").next().unwrap();
            identifiers.extend(identifier.find_iter(code).map(|found| found.as_str().to_owned()));
        }
    }
    identifiers
}

/// What comes before and after each underscore.
fn halves(identifier: &str) -> impl Iterator<Item = (&str, &str)> {
    identifier.match_indices('_').map(|(at, _)| (&identifier[..at], &identifier[at + 1..]))
}
