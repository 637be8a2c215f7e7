//! The checks on a grammar's names and patterns.

#[path = "cli/support.rs"]
mod support;

use support::{Folder, check_cases};

#[test]
fn rules() {
    check_cases("checks/rules.txt");
}

#[test]
fn tokens() {
    check_cases("checks/tokens.txt");
}

#[test]
fn the_short_form_lists_thousands_of_errors_on_one_line_of_the_grammar() {
    let folder = Folder::new().with("g.ll1", format!("s = {};", "é ".repeat(5_000)));
    let errors = folder.run(&["check", "g.ll1", "--message-format", "short"]).failure(1);
    assert_eq!(errors.lines().count(), 5_000);
    assert_eq!(errors.lines().last(), Some("g.ll1:1:10003: error: undefined rule or token `é`"));
}
