//! The fixes that messages offer, and the warnings of what a grammar loses.

#[path = "../cli/support.rs"]
mod command;
mod edits;
mod random;

use std::path::Path;

/// A case is `=== NAME`, a grammar, `---`, the help of each message, and the grammar that following
/// them gives. `UPDATE_EXPECT=1` rewrites the last parts.
#[test]
fn each_conflict_gets_the_fix_that_its_author_would_want() {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/advice/fixes.txt");
    let mut actual = String::new();
    for case in std::fs::read_to_string(&path).unwrap().split("=== ").skip(1) {
        let (name, rest) = case.split_once('\n').unwrap();
        let grammar = rest.split("---\n").next().unwrap();
        actual += &format!("=== {name}\n{grammar}---\n");

        let messages = edits::messages(name, grammar.as_bytes());
        for message in &messages {
            let [severity, help] = ["severity", "help"].map(|key| message[key].as_str().unwrap());
            actual += &format!("{severity}: {help}\n");
        }
        if name.ends_with(".ll1") {
            actual += &edits::follow(grammar);
        } else {
            let edited = edits::edited(grammar.as_bytes(), &messages[0], edits::utf8);
            actual += &String::from_utf8(edited).unwrap();
        }
        actual.push('\n');
    }
    expect_test::expect_file![path].assert_eq(&actual);
}

#[test]
fn conflicts_past_the_budget_of_trials_are_advised_together() {
    const RULES: usize = 40;
    let calls = Vec::from_iter((0..RULES).map(|number| format!("'k{number}' r{number}")));
    let mut grammar = format!("s = {};\n", calls.join(" | "));
    for number in 0..RULES {
        grammar += &format!("r{number} = 'if' r{number} ('else' r{number})? | 'x';\n");
    }

    let messages = edits::messages("g.ll1", grammar.as_bytes());
    assert_eq!(messages.len(), RULES);
    assert_eq!(messages[0]["edits"][0]["text"], "@prefer ");
    assert_eq!(messages[RULES - 1]["edits"][0]["text"], "@ordered ");
    let mut file = edits::utf8(&grammar);
    for message in messages.iter().rev() {
        file = edits::edited(&file, message, edits::utf8);
    }
    assert!(edits::messages("g.ll1", &file).is_empty());
}

#[test]
fn an_alternative_that_can_never_be_taken_is_warned_of() {
    command::check_cases("advice/dead.txt");
}

#[test]
fn a_preference_that_loses_a_sentence_in_a_second_conflict_is_warned_of() {
    command::check_cases("advice/second.txt");
}
