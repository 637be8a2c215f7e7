//! A new alternative adds lines to the views and the evaluator, and changes hardly any.

use std::collections::BTreeMap;

use ellone::{Backend, Recovery};

use crate::reflect::{TYPED_PARTS, part};
use crate::support;

/// It has accessors that need an automaton, and actions that need look-ahead.
const GRAMMAR: &str = r#"
    token Name = /[a-z]+/;

    program -> usize = all:statement* => { all.len() };
    statement -> usize
      = "print" value:expr ";"                       #print  => { value }
      /* more statements */
      | "for" start:expr? ";" step:expr? ";"         #count  => { start.or(step).unwrap_or(0) }
      | "pair" first:Name? second:Name ";"           #pair   => { first.map_or(0, |_| second.text().len()) }
      | "list" (names:Name | "(" values:expr ")")* ";"  #list   => { names.len() + values.len() }
      ;
    inline sign -> usize = /* more signs */ "-" => { 0 } | "+" => { 1 };
    expr -> usize
      = by:sign operand:expr  #negate  => { by * operand }
      | name:Name             #name    => { name.text().len() }
      /* more expressions */
      ;
"#;

#[test]
fn an_alternative_in_the_middle_changes_no_line() {
    let added = r##"| "if" a:expr? ":" b:expr? ";" #test => { a.or(b).unwrap_or(0) }"##;
    assert_eq!(lost_lines("/* more statements */", added), [""; 0]);
}

#[test]
fn an_alternative_at_the_end_changes_only_the_lines_that_name_the_last() {
    let lost = lost_lines("/* more expressions */", r##"| "[" expr "]" #index"##);
    let expected = [
        "(Expr) => { alternative::NEGATE..=alternative::NAME };",
        "Expr enter_expr leave_expr = alternative::NEGATE..=alternative::NAME,",
        "after NAME;",
        "after NAME;",
    ];
    assert_eq!(lost, expected);
}

#[test]
fn an_unnamed_alternative_renames_no_action() {
    let lost = lost_lines("/* more signs */", r#""~" => { 2 } |"#);
    assert!(lost.iter().all(|line| !line.contains("sign_")), "{lost:#?}");
    let lines = typed_lines(GRAMMAR);
    assert!(lines.contains_key("fn sign_minus() -> usize { 0 } // grammar:12"), "{lines:#?}");
}

/// The lines that are gone once `added` stands in `place`, sorted.
fn lost_lines(place: &str, added: &str) -> Vec<String> {
    let before = typed_lines(GRAMMAR);
    let after = typed_lines(&GRAMMAR.replace(place, added));
    assert!(after.values().sum::<usize>() > before.values().sum());
    let mut lost = Vec::new();
    for (line, count) in before {
        let kept = after.get(&line).copied().unwrap_or(0);
        lost.extend(vec![line; count.saturating_sub(kept)]);
    }
    lost
}

/// How often each line occurs in the modules for views and actions.
fn typed_lines(grammar: &str) -> BTreeMap<String, usize> {
    let parser = support::grammar(grammar).generate(Backend::Table, Recovery::None).unwrap();
    assert!(parser.contains("walk.look_ahead(state::PAIR"));
    let mut counts = BTreeMap::new();
    for opening in TYPED_PARTS {
        for line in part(&parser, opening).lines() {
            *counts.entry(line.trim().to_owned()).or_default() += 1;
        }
    }
    counts
}
