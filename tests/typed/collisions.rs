//! Any word of the generated views and evaluator can be a name in a grammar.

use std::collections::BTreeSet;
use std::process::Command;

use ellone::{Backend, Recovery};

use crate::reflect::{TYPED_PARTS, part};
use crate::support;

/// Makes a grammar use every part of the typed run time.
const ALL_PARTS: &str = r#"
    context usize;
    error String;
    pub parts -> usize = &{ always } a:"x"? b:"x" ";" c:either? ";" d:either? e:counted
      => { *ctx + [a.is_some(), b.is_missing(), c.is_some(), d.is_some()].len() + e };
    inline either = "y" | lowest;
    inline counted -> usize = "z"* => { span.len() };
    lowest = "i";
"#;

/// Methods that each type has through the prelude, and so a generated method could lose to.
const UNIVERSAL_METHODS: [&str; 6] = ["clone", "default", "drop", "eq", "into", "try_into"];

/// They are refused as variables, or cannot be written as one.
const NO_VARIABLES: [&str; 8] = ["Err", "None", "Ok", "Self", "Some", "crate", "self", "super"];

#[test]
fn each_word_can_name_a_rule_a_token_an_alternative_and_a_label() {
    let words = our_words();
    assert!(words.len() > 200 && words.contains("w_h_o_l_e"), "{words:?}");
    let mut main = String::new();
    let mut calls = String::new();
    let mut files = Vec::new();
    let grammars =
        [("rules", as_rules(&words)), ("tokens", as_tokens(&words)), ("labels", as_labels(&words))];
    for (name, grammar) in grammars {
        files.push((format!("{name}.rs"), format!("{}{ALWAYS}", generate(&grammar))));
        main += &format!("pub mod {name};\n");
        calls +=
            &format!("assert_eq!({name}::evaluate(&source, &mut 0).unwrap(), {});\n", words.len());
    }
    let source: String = (0..words.len()).map(|index| format!("<{index}>")).collect();
    main += &format!("fn main() {{ let source = String::from({source:?});\n{calls}}}");
    files.insert(0, ("main.rs".to_owned(), main));
    support::run(&mut Command::new(support::compile(&files, &[])));
}

const ALWAYS: &str = "fn always(_: Ahead<'_>) -> bool { true }";

/// Each grammar counts the items of `<0><1><2>…`.
fn generate(items: &str) -> String {
    let grammar =
        format!("all_ -> usize = all:item_* => {{ all.iter().sum() }};\n{items}{ALL_PARTS}");
    support::grammar(&grammar).generate(Backend::Table, Recovery::None).unwrap()
}

fn as_rules(words: &BTreeSet<String>) -> String {
    let alternatives: Vec<&str> = words.iter().map(String::as_str).collect();
    let mut grammar = format!("item_ -> usize = {};\n", alternatives.join(" | "));
    for (index, word) in words.iter().enumerate() {
        grammar += &format!("{word} -> usize = '<{index}>' => {{ 1 }};\n");
    }
    grammar
}

/// The tokens are told apart in an inline rule, so that the evaluator has a pattern for each.
fn as_tokens(words: &BTreeSet<String>) -> String {
    let mut grammar = String::new();
    let mut alternatives = Vec::new();
    for (index, word) in words.iter().enumerate() {
        grammar += &format!("token {word} = '<{index}>';\n");
        alternatives.push(format!("{word} => {{ 1 }}"));
    }
    format!("{grammar}inline item_ -> usize = {};\n", alternatives.join(" | "))
}

fn as_labels(words: &BTreeSet<String>) -> String {
    let mut alternatives = Vec::new();
    for (index, word) in words.iter().enumerate() {
        let is_variable = !NO_VARIABLES.contains(&word.as_str());
        let value = if is_variable { format!("r#{word}.text().len().min(1)") } else { "1".into() };
        alternatives.push(format!("{word}:'<{index}>' #{word} => {{ {value} }}"));
    }
    format!("item_ -> usize = {};\n", alternatives.join(" | "))
}

/// The words outside comments, in the typed run time and in the code that is written for it.
fn our_words() -> BTreeSet<String> {
    let mut texts = Vec::new();
    for file in support::files("templates/runtime/typed", "rs") {
        texts.push(std::fs::read_to_string(file).unwrap());
    }
    let parser = support::grammar(ALL_PARTS).generate(Backend::Table, Recovery::None).unwrap();
    texts.extend(TYPED_PARTS.map(|opening| part(&parser, opening).to_owned()));

    let mut words = BTreeSet::from(UNIVERSAL_METHODS.map(str::to_owned));
    for line in texts.iter().flat_map(|text| text.lines()) {
        let code = line.split("//").next().unwrap();
        for word in code.split(|letter: char| !letter.is_ascii_alphanumeric() && letter != '_') {
            if word.starts_with(|first: char| first.is_ascii_alphabetic()) {
                words.insert(word.to_owned());
            }
            // The view of the rule `a_b` is `AB`, which could be a constant of ours.
            if word.len() > 1 && word.chars().all(|letter| letter.is_ascii_uppercase()) {
                let letters: Vec<String> = word.to_lowercase().chars().map(String::from).collect();
                words.insert(letters.join("_"));
            }
        }
    }
    for rule in ["parts", "either", "counted", "lowest"] {
        words.remove(rule);
    }
    words
}
