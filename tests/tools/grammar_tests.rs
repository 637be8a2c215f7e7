//! `ellone test`

use expect_test::expect;

use crate::cli::Folder;
use crate::support;

const GRAMMAR: &str = r#"
token Number = /[0-9]+/;
skip Space = /\s+/;
skip Comment = /(--|==).*/;
list = items<sum> | "[" items<Number> "]";
inline items<x> = x ++ "," | "none";
sum = sum sign sum #binary | Number | "?" @error("no question");
inline sign = "+" | "-";
precedence { left "+" "-"; }
"#;

fn with_cases(cases: &str) -> Folder {
    Folder::new().with("g.ll1", GRAMMAR).with("g.tests", cases)
}

#[test]
fn update_writes_only_what_differs() {
    let numbers = "1000000, ".repeat(7);
    let folder = with_cases(&format!(
        "A comment.\n=== kept\n1\n---\n(list\n   (sum \"1\") )\n\n=== stale\n2\n--- as sum\n(sum \"1\")\n\n\n\
         === new\n1 +\n\n=== empty\n---\n==== marks\n1\n---\n=== 2\n----\n=== long\n{numbers}1 - 2"
    ));
    assert_eq!(folder.run(&["test", "g.ll1"]).code, Some(1));
    assert_eq!(folder.run(&["test", "g.ll1", "--update"]).success(), "1 passed, 5 updated\n");
    expect![[r#"
        A comment.
        === kept
        1
        ---
        (list
           (sum "1") )

        === stale
        2
        --- as sum
        (sum "2")


        === new
        1 +
        ---
        1:4: expected a number, found the end of the input

        === empty
        ---
        1:1: expected a number, `[` or `none`, found the end of the input
        ==== marks
        1
        ---
        === 2
        ----
        (list (sum "1"))
        === long
        1000000, 1000000, 1000000, 1000000, 1000000, 1000000, 1000000, 1 - 2
        ---
        (list
          (sum "1000000")
          ","
          (sum "1000000")
          ","
          (sum "1000000")
          ","
          (sum "1000000")
          ","
          (sum "1000000")
          ","
          (sum "1000000")
          ","
          (sum "1000000")
          ","
          (binary (sum "1") "-" (sum "2")))"#]]
    .assert_eq(&folder.read("g.tests"));
    assert_eq!(folder.run(&["test", "g.ll1"]).success(), "6 passed, 0 failed\n");
}

#[test]
fn update_keeps_all_that_is_no_result() {
    let folder = with_cases(
        "=== kept\n1\n---\n(list (sum \"1\"))\n\nA remark.\n\n\
         === tree\n2\n---\n(list\n  (sum \"1\"))\n(see \"below\")\n\
         === errors\n3\n---\n1:1: one\n1:2: two\nAnother.\n\
         === no result\n4\n---\n(to be done)\n\
         === in the tree\n5\n---\n(list ; why\n  (sum \"1\"))\n\
         === beside it\n+\n---\n(list (sum \"1\")) # why\n\
         === beside an error\n?\n---\n1:1: no question # why\n\
         === beside an old error\n?\n---\n1:1: was `#`, `a  b` or `` ` ``\n1:2: was `x` (why)\n",
    );
    assert_eq!(folder.run(&["test", "g.ll1", "--update"]).success(), "1 passed, 7 updated\n");
    expect![[r#"
        === kept
        1
        ---
        (list (sum "1"))

        A remark.

        === tree
        2
        ---
        (list (sum "2"))
        (see "below")
        === errors
        3
        ---
        (list (sum "3"))
        Another.
        === no result
        4
        ---
        (list (sum "4"))
        (to be done)
        === in the tree
        5
        ---
        (list (sum "5"))
        (list ; why
          (sum "1"))
        === beside it
        +
        ---
        1:1: expected a number, `[` or `none`, found `+`
        (list (sum "1")) # why
        === beside an error
        ?
        ---
        1:1: no question
        1:1: no question # why
        === beside an old error
        ?
        ---
        1:1: no question
        1:2: was `x` (why)
    "#]]
    .assert_eq(&folder.read("g.tests"));
    assert_eq!(folder.run(&["test", "g.ll1"]).success(), "8 passed, 0 failed\n");
}

#[test]
fn a_failure_shows_both_results() {
    let folder = with_cases("=== one\r\n1\r\n---\r\n1:1: an error\r\n");
    let outcome = folder.run(&["test", "g.ll1", "g.tests"]);
    assert_eq!(outcome.stdout, "0 passed, 1 failed\n");
    expect![[r#"
        error: the case `one` gives another result
         --> g.tests:1:1
          |
        1 | === one
          | ^^^^^^^
          |
          = note: expected
                  1:1: an error
          = note: found
                  (list (sum "1"))
          = help: if that is right, `--update` accepts it

    "#]]
    .assert_eq(&outcome.failure(1));
    folder.run(&["test", "g.ll1", "--update"]).success();
    assert_eq!(folder.read("g.tests"), "=== one\r\n1\r\n---\r\n(list (sum \"1\"))\r\n");
}

#[test]
fn coverage_sees_inline_rules_instances_and_error_productions() {
    let missed = |cases: &str| {
        let outcome = with_cases(cases).run(&[
            "test",
            "g.ll1",
            "--update",
            "--coverage",
            "--message-format",
            "short",
        ]);
        outcome.stderr + &outcome.stdout
    };
    expect![[r#"
        g.ll1:5:21: warning: no test reaches this alternative of `list`
        g.ll1:6:30: warning: no test reaches this alternative of `items`
        g.ll1:7:39: warning: no test reaches this alternative of `sum`
        g.ll1:8:21: warning: no test reaches this alternative of `sign`
        0 passed, 1 updated
        5 of 9 alternatives reached
    "#]]
    .assert_eq(&missed("=== a\n1 + 2"));
    assert!(
        missed("=== a\n1 + 2 - 3\n=== b\n[none]\n=== c\n?")
            .ends_with("9 of 9 alternatives reached\n")
    );
}

#[test]
fn bad_files_are_refused_and_left_as_they_are() {
    for (cases, complaint) in [
        ("1 + 2", "no test case"),
        ("=== a\n1\n--- as product\n", "no rule `product`"),
        ("=== a\n1\n---\n(list)\n===b\n2\n", "no proper heading"),
        ("=== a\n1\n---\n(list)\n== b\n2\n---\n(list)\n", "no proper heading"),
        ("=== a\n+\n--- as sign\n", "is inline"),
    ] {
        let folder = with_cases(cases);
        assert!(folder.run(&["test", "g.ll1", "--update"]).failure(1).contains(complaint));
        assert_eq!(folder.read("g.tests"), cases);
    }
    let errors = Folder::new().with("g.ll1", GRAMMAR).run(&["test", "g.ll1"]).failure(2);
    assert!(errors.contains("g.tests"), "{errors}");
}

#[test]
fn a_new_crate_has_cases_that_reach_everything() {
    let folder = Folder::new();
    folder.run(&["new", "calc"]).success();
    let printed = folder.run(&["test", "calc/src/grammar.ll1", "--coverage"]).success();
    assert_eq!(printed, "3 passed, 0 failed\n6 of 6 alternatives reached\n");
}

#[test]
fn the_examples_in_the_manual_hold() {
    let page = support::read("docs/tools.md");
    let blocks = |language| {
        Vec::from_iter(page.split("```").filter_map(|block| block.strip_prefix(language)))
    };
    let folder = Folder::new()
        .with("grammar.ll1", support::read("templates/new/grammar.ll1"))
        .with("grammar.tests", blocks("tests\n")[0]);
    assert_eq!(folder.rerun_transcripts(&page), page);

    let [before, after] = blocks("ll1\n")[..] else { panic!() };
    folder.write("g.ll1", before);
    folder.run(&["fmt", "g.ll1"]).success();
    assert_eq!(folder.read("g.ll1"), after);
}
