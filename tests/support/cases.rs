//! Tests as data. `UPDATE_EXPECT=1 cargo test` rewrites the results in the files.
//!
//! A case is `=== title` and a grammar, or the path of one. Then come either inputs, each `>` and a JSON
//! string with its results below, or `---` and what Ellone says of the grammar.

use ellone::Recovery;

use super::{Case, Outcome};

/// Checks the results that `run` gives for each input of each case.
pub fn check(file: &str, recovery: Recovery, run: impl Fn(&[Case]) -> Vec<Vec<String>>) {
    let (mut heads, mut cases) = (Vec::new(), Vec::new());
    let text = super::read(file);
    for case in text.split("=== ").skip(1) {
        let (head, _) = case.split_once("\n> ").unwrap();
        let grammar = head.split_once('\n').unwrap().1.trim();
        let is_path = grammar.ends_with(".ll1") || grammar.ends_with(".bnf");
        let grammar = if is_path { super::read(grammar) } else { grammar.to_owned() };
        let lines: Vec<&str> = case.lines().filter_map(|line| line.strip_prefix("> ")).collect();
        let inputs = lines.iter().map(|line| serde_json::from_str::<String>(line).unwrap());
        cases.push(Case::new(&grammar, recovery, inputs));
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
    expect_test::expect_file![super::path(file)].assert_eq(&actual);
}

/// The tree and the messages, on which both back ends and the interpreter agree.
pub fn trees_and_errors(cases: &[Case]) -> Vec<Vec<String>> {
    let show = |outcome: Outcome| {
        let errors =
            outcome.errors.iter().map(|it| format!("\n{}", it.split(" @ ").next().unwrap()));
        outcome.tree + &String::from_iter(errors)
    };
    super::agree(cases, &[]).into_iter().map(|it| it.into_iter().map(show).collect()).collect()
}

/// Checks the errors of grammars that are all refused, or else the warnings of grammars that are not.
pub fn check_messages(file: &str, are_refused: bool) {
    check_grammars(file, |title, grammar| {
        let result = super::try_grammar(grammar).map(|accepted| accepted.warnings);
        assert_eq!(result.is_err(), are_refused, "{title}: {result:?}");
        let (Ok(messages) | Err(messages)) = result;
        messages
    });
}

/// Checks what `describe` says of each case, given its title and its grammar.
pub fn check_grammars(file: &str, describe: impl Fn(&str, &str) -> String) {
    let mut actual = String::new();
    for case in super::read(file).split("=== ").skip(1) {
        let (title, rest) = case.split_once('\n').unwrap();
        let grammar = rest.split("\n---\n").next().unwrap().trim_end();
        let description = describe(title, grammar);
        actual += &format!("=== {title}\n{grammar}\n---\n{}\n\n", description.trim_end());
    }
    expect_test::expect_file![super::path(file)].assert_eq(&actual);
}
