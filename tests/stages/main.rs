//! What lowering, rewriting and deciding make of small grammars.
//!
//! `generator/unstable/stages.rs` explains the notation. A case has no `rewritten` part if nothing
//! was rewritten, and no `decisions` if there is no choice.

#[path = "../support/mod.rs"]
mod support;

use ellone::unstable::stages;

#[test]
fn ebnf_is_lowered_to_productions_with_markers() {
    check("tests/stages/lowering.txt");
}

#[test]
fn left_recursion_is_removed_or_refused() {
    check("tests/stages/recursion.txt");
}

#[test]
fn precedence_becomes_part_of_the_productions() {
    check("tests/stages/precedence.txt");
}

#[test]
fn clashes_are_rewritten_away() {
    check("tests/stages/factoring.txt");
}

#[test]
fn a_shared_token_is_decided_without_rewriting() {
    check("tests/stages/deciding.txt");
}

fn check(file: &str) {
    support::cases::check_grammars(file, |title, grammar| {
        stages(grammar).unwrap_or_else(|errors| panic!("{title}: {errors}"))
    });
}
