//! The cases in the text files here. `UPDATE_EXPECT=1 cargo test` rewrites their results.
//!
//! A case is `=== title`, a grammar, and inputs: each is `>` and a JSON string, with its results below.

use ellone::Recovery;
use ellone::unstable::{Grammar, Parser};

use crate::compiled::{self, Tokens};
use crate::support::{self, Case};

#[test]
fn tokens() {
    check("tokens.txt", |cases| {
        let lists = compiled::tokenize(cases).into_iter().zip(cases);
        let show_all = |(lists, case): (Vec<Tokens>, &Case)| {
            lists.iter().zip(&case.inputs).map(|(tokens, input)| show(tokens, input)).collect()
        };
        lists.map(show_all).collect()
    });
}

#[test]
fn trees() {
    check("trees.txt", |cases| {
        let show = |outcome: support::Outcome| {
            let errors =
                outcome.errors.iter().map(|it| format!("\n{}", it.split(" @ ").next().unwrap()));
            outcome.tree + &String::from_iter(errors)
        };
        support::agree(cases, &[])
            .into_iter()
            .map(|it| it.into_iter().map(show).collect())
            .collect()
    });
}

#[test]
fn an_unclosed_bracket_is_one_error() {
    let rest = "def g():\n    if a:\n        return [1,\n2]\nclass C: pass\n";
    let slips = [
        "x = f(a,\n      b\n",
        "def f(a:\n    pass\n",
        "x = [f(a]\n",
        "x = f(a))\n",
        "x = {1: 2]\n",
    ];
    let check = |parser: &Parser| {
        for slip in slips {
            let outcome = support::interpret(parser, &format!("{slip}{rest}"), Recovery::Repair);
            assert_eq!(outcome.errors.len(), 1, "{slip}{:#?}", outcome.errors);
        }
    };
    support::grammar(&support::read("grammars/python.ll1")).interpret(check).unwrap();
}

#[test]
fn refusals() {
    let mut actual = String::new();
    for case in support::read("tests/lexing/refusals.txt").split("=== ").skip(1) {
        let (title, rest) = case.split_once('\n').unwrap();
        let grammar = rest.split("\n---\n").next().unwrap().trim_end();
        let errors = Grammar::new(grammar).err().unwrap_or_else(|| panic!("accepted: {title}"));
        actual += &format!("=== {title}\n{grammar}\n---\n{}\n\n", errors.trim_end());
    }
    expect_test::expect_file![support::path("tests/lexing/refusals.txt")].assert_eq(&actual);
}

/// A literal shows as its text, and another token as its name with its text.
fn show(tokens: &Tokens, mut input: &str) -> String {
    let mut words = Vec::new();
    for (name, length) in tokens {
        let text;
        (text, input) = input.split_at(*length);
        words.push(if *name == format!("`{text}`") {
            name.clone()
        } else {
            format!("{name}{text:?}")
        });
    }
    assert_eq!(input, "", "the tokens add up to the source");
    words.join(" ")
}

fn check(file: &str, run: impl Fn(&[Case]) -> Vec<Vec<String>>) {
    let file = format!("tests/lexing/{file}");
    let (mut heads, mut cases) = (Vec::new(), Vec::new());
    let text = support::read(&file);
    for case in text.split("=== ").skip(1) {
        let (head, _) = case.split_once("\n> ").unwrap();
        let grammar = head.split_once('\n').unwrap().1.trim();
        let grammar =
            if grammar.ends_with(".ll1") { support::read(grammar) } else { grammar.to_owned() };
        let lines: Vec<&str> = case.lines().filter_map(|line| line.strip_prefix("> ")).collect();
        let inputs = lines.iter().map(|line| serde_json::from_str::<String>(line).unwrap());
        cases.push(Case::new(&grammar, Recovery::Synch, inputs));
        heads.push((head, lines));
    }
    let mut actual = String::new();
    for ((head, inputs), results) in heads.into_iter().zip(run(&cases)) {
        actual += &format!("=== {head}\n");
        for (input, result) in inputs.iter().zip(results) {
            actual += &format!("> {input}\n");
            actual.extend(result.lines().map(|line| format!("  {line}\n")));
        }
        actual.push('\n');
    }
    expect_test::expect_file![support::path(&file)].assert_eq(&actual);
}
