//! `sample`

use std::collections::HashSet;

use serde_json::Value;

use crate::support::Folder;
use crate::{assert_has, exercise, read, run};

/// The trees of a grammar's samples, of which there must be no complaint.
fn trees(grammar: &str) -> String {
    let (folder, mut args) = (Folder::new().with("grammar", grammar), Vec::new());
    for (number, line) in run(grammar, "sample --format json").success().lines().enumerate() {
        args.push(format!("sample{number}"));
        folder.write(&args[number], line.parse::<Value>().unwrap().as_str().unwrap());
    }
    assert!(args.len() >= 10);
    let line = ["parse", "grammar", "--format", "sexpr"].into_iter();
    folder.run(&Vec::from_iter(line.chain(args.iter().map(String::as_str)))).success()
}

#[test]
fn json_samples_are_json() {
    let grammar = read("grammars/json.ll1");
    let samples = run(&grammar, "sample --count 1000 --seed 1").success();
    assert_eq!(samples.lines().count(), 1000);
    for sample in samples.lines() {
        assert!(sample.len() < 1000 && sample.parse::<Value>().is_ok(), "{sample}");
    }
    assert!(HashSet::<&str>::from_iter(samples.lines()).len() > 500);
    assert!(samples.starts_with(&run(&grammar, "sample --count 50 --seed 1").success()));
    assert!(!samples.starts_with(&run(&grammar, "sample --count 50 --seed 2").success()));
}

#[test]
fn samples_of_the_example_grammars_parse_and_use_every_alternative() {
    for name in ["python", "query", "template"] {
        trees(&read(&format!("grammars/{name}.ll1")));
    }
    let grammar = read("grammars/lua.ll1");
    let trees = trees(&grammar);
    let names = grammar.split(" #").skip(1).filter_map(|rest| rest.split_whitespace().next());
    // Error productions are no part of the language.
    for name in names.filter(|name| !["malformed", "update"].contains(name)) {
        assert_has(&trees, &format!("({name} "));
    }
}

#[test]
fn samples_mind_the_lexer_and_the_parser() {
    let keywords = r#"token Name = /[abc]/; s = Name+ "a" "b";"#;
    assert!(trees(keywords).lines().all(|tree| tree.matches("\"a\"").count() == 1));
    let touching = r#"token Word = /[a-z]+/; s = (Word | ",")* #list | "." #dot;"#;
    assert_has(&trees(touching), "(dot ");
    let chains = r#"e = e "==" e #equal | "(" e ")" | "1"; precedence { none "=="; }"#;
    assert_has(&trees(chains), "(equal ");
    let guarded = r#"skip S = " "; s = !("a" "a") x x #other | "a" "a" #twice; x = "a" | "b";"#;
    assert_has(&trees(guarded), "(twice ");
}

#[test]
fn it_says_what_it_could_not_do() {
    assert_has(&run(&exercise("ambiguous-sum"), "sample").failure(0), "no parser has checked them");
    assert_has(
        &run("S -> a | b | c", "sample --count 2").failure(0),
        "leave 1 of the alternatives unused",
    );
    let glued = "token Word = /[a-z]+/; s = Word Word";
    assert_has(
        &run(&format!("{glued} | \".\";"), "sample").failure(0),
        "no sentence that was tried",
    );
    assert_has(&run(&format!("{glued};"), "sample").failure(1), "found no sentence that parses");
}
