//! Parsers that are generated with `views(false)`.

use std::fs;
use std::process::Command;

use ellone::{Builder, Error};
use expect_test::expect;

use crate::support;

/// Its views would need a union, and an automaton for `second`.
const PLAIN: &str = r#"
    pair = first:item? second:item sign;
    inline sign = "+" | "-";
    item = "x";
"#;

/// Its labels hold all that needs no view: values, tokens, plain nodes and plain children.
const WITH_ACTIONS: &str = r#"
    all -> usize = a:one? b:one ";" token:"t" node:(left | right) child:(left | "c") unused:left
      => { a.unwrap_or(0) + b + token.text().len() + node.text().len() + child.text().len() };
    one -> usize = "1" => { 1 };
    left = "l";
    right = "r";
"#;

const MAIN: &str = r#"
mod plain;
mod with_actions;

fn main() {
    println!("{}", plain::parse("xx+").unwrap());
    println!("{:?}", with_actions::evaluate("11;trcl"));
    println!("{:?}", with_actions::evaluate_eagerly("1;tlll"));
}
"#;

fn generate(grammar: &str) -> Result<String, Error> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("grammar.ll1");
    fs::write(&path, grammar).unwrap();
    Builder::new(path).views(false).generate()
}

#[test]
fn trees_and_actions_need_no_views() {
    let files = [
        ("main.rs".to_owned(), MAIN.to_owned()),
        ("plain.rs".to_owned(), generate(PLAIN).unwrap()),
        ("with_actions.rs".to_owned(), generate(WITH_ACTIONS).unwrap()),
    ];
    expect![[r#"
        (pair (item "x") (item "x") "+")
        Ok(5)
        Ok(4)
    "#]]
    .assert_eq(&support::run(&mut Command::new(support::compile(&files, &[]))));
}

#[test]
fn nothing_that_serves_the_views_is_left() {
    let with_views = support::grammar(PLAIN).generate(Default::default(), Default::default());
    let with_views = with_views.unwrap();
    let without_views = generate(PLAIN).unwrap();
    for module in ["ast", "slots", "views", "unions", "visitor", "automata", "matching"] {
        let opening = format!("mod {module} {{");
        assert!(with_views.contains(&opening), "{module}");
        assert!(!without_views.contains(&opening), "{module}");
    }
}

#[test]
fn an_action_that_takes_a_view_is_an_error() {
    for inner in ["inner = 'x';", "inline inner = 'x' | 'y';"] {
        let grammar = format!("outer -> usize = a:inner => {{ a.text().len() }}; {inner}");
        let message = generate(&grammar).unwrap_err().to_string();
        assert!(message.contains("but the views are turned off"), "{message}");
        assert!(message.contains("`a` holds the view of `inner`"), "{message}");
    }
}
