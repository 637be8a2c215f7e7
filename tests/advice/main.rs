//! The fixes that messages offer, and the warnings of what a grammar loses.

#[path = "../cli/support.rs"]
mod command;
mod edits;

#[test]
fn an_alternative_that_can_never_be_taken_is_warned_of() {
    command::check_cases("advice/dead.txt");
}

#[test]
fn a_preference_that_loses_a_sentence_in_a_second_conflict_is_warned_of() {
    command::check_cases("advice/second.txt");
}
