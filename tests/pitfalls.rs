//! Faults that users of other parser generators have reported. Each is one case of a whole kind.
//!
//! | Kind | Tested in |
//! |---|---|
//! | Names that Rust reserves | typed/cases/names.ll1 and primes.bnf |
//! | The user's names shadow ours | editions.rs, typed/cases/verbatim.rs |
//! | Literals leak into code | typed/cases/names.ll1, lexing/tokens.txt, editions.rs |
//! | Brackets inside an action's literals | typed/cases/verbatim.ll1 |
//! | Output differs between runs | here |
//! | Windows files | reading.rs, and builder.rs for a parser checked out with CRLF |
//! | build.rs writes where it must not | builder.rs |
//! | Rebuild loops | builder.rs, and .ci/packaging under Cargo itself |
//! | Stale or half-written output | builder.rs |
//! | A token matches nothing | here |
//! | A comment ends in the wrong place | here |
//! | Unicode classes blow up | lexing/sizes.rs |
//! | Wide characters break positions | here |
//! | Rules that derive nothing, or loop on nothing | here |
//! | An unused rule changes the parser | here |
//! | Expected tokens are wrong | here |
//! | An empty rule stretches a span | here |
//! | A child is found by position | typed/cases/slots.ll1 |
//! | Deep or long trees overflow the stack | here, and typed/cases/order.rs for actions |
//! | Recovery never ends | here |
//! | A stray character ends recovery | here |

mod support;

use std::fs;
use std::process::Command;
use std::sync::LazyLock;

use ellone::Recovery;
use ellone::unstable::Grammar;
use support::{Case, Outcome};

const COMMENTS: &str = "skip Comment = '/*' until '*/'; skip Space = ' '; s = 'a'*;";
const WIDE: &str = "S -> é ü";
const UNUSED: &str = "S -> O b\nO -> x | ε\nU -> O x";
const EXPECTED: &str = "S -> a O . | ( O )\nO -> x | ε";
const SPANS: &str = "S -> P .\nP -> a O\nO -> b | ε";
const ITEMS: &str = "S -> I S | ε\nI -> a b .";

/// The outcomes of an input under each recovery that its case has. All are compiled in one batch.
fn outcomes(grammar: &str, input: &str) -> Vec<&'static Outcome> {
    static BATCH: LazyLock<Vec<(Case, Vec<Outcome>)>> = LazyLock::new(|| {
        let items = ["a", "..", "ab. ? ab."];
        let cases = [
            Case::new(COMMENTS, Recovery::None, ["/***/ a /* b */"]),
            Case::new(WIDE, Recovery::None, ["é\n€"]),
            Case::new(UNUSED, Recovery::None, ["x b"]),
            Case::new(EXPECTED, Recovery::None, ["a )"]),
            Case::new(SPANS, Recovery::None, ["a ."]),
            Case::new(ITEMS, Recovery::Repair, items),
            Case::new(ITEMS, Recovery::Synch, items),
        ];
        let outcomes = support::agree(&cases, &[]);
        cases.into_iter().zip(outcomes).collect()
    });
    let cases = BATCH.iter().filter(|(case, _)| case.grammar == grammar);
    let runs = cases.flat_map(|(case, outcomes)| case.inputs.iter().zip(outcomes));
    let found = Vec::from_iter(runs.filter(|(it, _)| *it == input).map(|(_, outcome)| outcome));
    assert!(!found.is_empty(), "the batch lacks this case");
    found
}

/// The first error under each of the three recoveries.
fn first_errors(grammar: &str, input: &str) -> [String; 3] {
    let interpreted = |recovery| {
        support::grammar(grammar)
            .interpret(|it| support::interpret(it, input, recovery))
            .unwrap()
            .errors
            .remove(0)
    };
    let compiled = outcomes(grammar, input)[0].errors[0].clone();
    [compiled, interpreted(Recovery::Repair), interpreted(Recovery::Synch)]
}

fn refusal(grammar: &str) -> String {
    Grammar::new(grammar).err().expect("the grammar is refused")
}

#[test]
fn output_is_the_same_from_any_folder_and_on_any_run() {
    let generate = |below: &str| {
        let root = tempfile::tempdir().unwrap();
        let grammar = root.path().join(below).join("query.ll1");
        fs::create_dir_all(grammar.parent().unwrap()).unwrap();
        fs::copy(support::path("grammars/query.ll1"), &grammar).unwrap();
        let mut command = Command::new(env!("CARGO_BIN_EXE_ellone"));
        command.args(["generate", "--backend", "descent"]).arg(grammar);
        support::run(command.current_dir(&root))
    };
    assert!(generate("a") == generate("b/é c"));
}

#[test]
fn a_token_that_matches_nothing_is_named() {
    let error = refusal("token N = /[0-9]*/; s = N;");
    assert!(error.starts_with("error: the token `N` matches the empty string"), "{error}");
}

#[test]
fn a_comment_ends_at_its_first_closer() {
    let outcome = outcomes(COMMENTS, "/***/ a /* b */")[0];
    assert_eq!((&*outcome.tree, &*outcome.errors), (r#"(s "a")"#, &[][..]));
}

#[test]
fn columns_count_characters_and_spans_bytes() {
    for error in first_errors(WIDE, "é\n€") {
        assert!(error.starts_with("2:1: ") && error.contains(" @ 3..6 "), "{error}");
    }
}

#[test]
fn rules_that_derive_nothing_or_loop_on_nothing_are_errors() {
    let error = refusal("A -> A x");
    assert!(error.starts_with("error: the rule `A` is unproductive"), "{error}");
    let error = refusal("L -> O L | ε\nO -> x | ε");
    assert!(error.starts_with("error: `L` is ambiguous"), "{error}");
}

#[test]
fn an_unused_rule_is_a_warning_and_no_conflict() {
    let warnings = support::grammar(UNUSED).warnings;
    assert!(warnings.starts_with("warning: the rule `U` is never used"), "{warnings}");
    assert_eq!(outcomes(UNUSED, "x b")[0].tree, r#"(S (O "x") "b")"#);
}

#[test]
fn expected_tokens_are_exact() {
    for error in first_errors(EXPECTED, "a )") {
        assert!(error.contains(" [`.` `x`] "), "{error}");
    }
}

#[test]
fn an_empty_rule_stretches_no_span() {
    let outcome = outcomes(SPANS, "a .")[0];
    assert_eq!(outcome.tree, r#"(S (P "a" (O)) ".")"#);
    assert_eq!(outcome.spans.trim_end(), "0..3 0..1 1..1");
}

#[test]
fn recovery_ends() {
    for outcome in [outcomes(ITEMS, "a"), outcomes(ITEMS, "..")].concat() {
        assert!(!outcome.errors.is_empty(), "{outcome:?}");
    }
}

#[test]
fn a_stray_character_is_one_error() {
    for outcome in outcomes(ITEMS, "ab. ? ab.") {
        assert_eq!(outcome.errors.len(), 1, "{outcome:?}");
        assert_eq!(outcome.tree, r#"(S (I "a" "b" ".") (S (I "a" "b" ".") (S)))"#);
    }
}

#[test]
#[ignore = "is slow in a debug build"]
fn deep_and_long_trees_are_parsed_walked_displayed_and_dropped() {
    const COUNT: usize = 1_000_000;
    let grammar = "e = e '+' t #add | t; t = '(' e ')' #group | '1';";
    let inputs =
        ["(".repeat(COUNT) + "1" + &")".repeat(COUNT), "1+".repeat(COUNT) + "1", "(".repeat(COUNT)];
    let case = Case::new(grammar, Recovery::Repair, inputs);
    let outcomes = support::agree(&[case], &["-C", "opt-level=1"]).remove(0);
    let [deep, long, unclosed] = &outcomes[..] else { unreachable!() };
    assert_eq!((deep.tree.matches("(group").count(), deep.errors.len()), (COUNT, 0));
    assert_eq!((long.tree.matches("(add").count(), long.errors.len()), (COUNT, 0));
    assert!(!unclosed.errors.is_empty());
}
