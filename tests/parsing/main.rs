//! Rewriting, look-ahead and recovery, case by case.

mod bounds;
mod guesses;
mod inquiries;
mod keywords;
mod manual;
mod mistakes;
mod slips;
mod steps;
#[path = "../support/mod.rs"]
mod support;
mod windows;

use ellone::Recovery;
use support::{Case, Outcome, cases};

#[test]
fn rewritten_grammars_keep_their_trees() {
    cases::check("tests/parsing/rewriting.txt", Recovery::None, cases::trees_and_errors);
}

#[test]
fn operators_are_grouped_by_their_lines_and_their_order() {
    cases::check("tests/parsing/operators.txt", Recovery::None, cases::trees_and_errors);
}

#[test]
fn conflicts_are_explained() {
    cases::check_messages("tests/parsing/conflicts.txt", true);
}

#[test]
fn a_tie_is_proven_or_refused_or_warned_of() {
    cases::check_grammars("tests/parsing/verdicts.txt", |_, grammar| {
        match ellone::unstable::Grammar::new(grammar) {
            Ok(grammar) if grammar.warnings.is_empty() => "taken in silence".to_owned(),
            Ok(grammar) => grammar.warnings,
            Err(errors) => errors,
        }
    });
}

#[test]
fn hints_that_decide_nothing_are_warned_of() {
    cases::check_messages("tests/parsing/warnings.txt", false);
}

#[test]
fn synch_follows_the_textbook() {
    cases::check("tests/parsing/synch.txt", Recovery::Synch, cases::trees_and_errors);
}

/// Each error shows with its span, its expected tokens and its edits.
#[test]
fn repair_reports_each_slip() {
    let show = |outcome: Outcome| outcome.errors.join("\n");
    let run = |cases: &[Case]| {
        support::agree(cases, &[])
            .into_iter()
            .map(|it| it.into_iter().map(show).collect())
            .collect()
    };
    cases::check("tests/parsing/repair.txt", Recovery::Repair, run);
}

#[test]
fn a_guard_calls_the_users_function() {
    let grammar = support::grammar(
        r#"token Name = /[A-Za-z]+/; skip Space = / +/;
           statement = &{ crate::is_type } Name "*" Name #declaration | Name "*" Name #product;"#,
    );
    let main = r#"
        mod parser;
        fn is_type(mut ahead: parser::Ahead<'_>) -> bool {
            ahead.next().is_some_and(|it| it.text().starts_with(char::is_uppercase)) && ahead.count() == 2
        }
        fn main() {
            for source in ["T * p", "t * p", "T p"] {
                let (tree, errors) = parser::parse_resilient(source);
                println!("{tree} {}", errors.len());
            }
        }"#;
    for backend in support::BACKENDS {
        let parser = grammar.generate(backend, Recovery::Repair).unwrap();
        let program =
            support::compile(&[("main.rs".into(), main.into()), ("parser.rs".into(), parser)], &[]);
        let expected = "(declaration \"T\" \"*\" \"p\") 0\n(product \"t\" \"*\" \"p\") 0\n(declaration \"T\" \"\" \"p\") 1\n";
        assert_eq!(support::run(&mut std::process::Command::new(program)), expected);
    }
    assert!(
        grammar
            .interpret(|_| ())
            .unwrap_err()
            .contains("`crate::is_type`, which the command cannot run")
    );
}
