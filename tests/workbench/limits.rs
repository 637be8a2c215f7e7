//! Past a limit, a command stops and names it.

use crate::{assert_has, exercise, run, run_with};

/// A line for each number up to `count`, in which `#` is the number and `%` the next.
fn chain(line: &str, count: usize) -> String {
    let line =
        |index: usize| line.replace('#', &index.to_string()).replace('%', &(index + 1).to_string());
    (0..count).map(|index| line(index) + "\n").collect()
}

#[test]
fn traces() {
    let exponential = "S -> a S b | a S c | ε";
    let errors = run_with(exponential, "trace --method backtrack --text", &[&"a".repeat(40)]);
    assert_has(&errors.failure(1), "limit of 100000 steps");
    let doubling = chain("A# -> A% A%", 40) + "A40 -> ε";
    for method in ["ll", "shift-reduce"] {
        let errors = run_with(&doubling, &format!("trace --method {method} --text"), &[""]);
        assert_has(&errors.failure(1), "limit of 100000 steps");
    }
    let errors =
        run_with(&exercise("expression"), "trace --format json --text", &[&"(".repeat(4000)]);
    assert_has(&errors.failure(1), "limit of 20000000 symbols");
}

#[test]
fn a_deep_tree_is_not_indented_without_end() {
    let input = format!("{}a{}", "(".repeat(2000), ")".repeat(2000));
    let text = run_with(&exercise("shift-reduce-nested"), "trace --text", &[&input]).success();
    assert_has(&text, "[2001] a\n");
    assert!(text.lines().all(|line| line.chars().count() < 140));
}

#[test]
fn the_verdict_does_not_try_each_word_of_many_tokens() {
    let grammar = format!("S -> T T T x | T T T y\n{}", chain("T -> t#", 150));
    assert_has(&run(&grammar, "table").success(), "Verdict: LL(4)");
}

#[test]
fn rewriting() {
    let grammar = chain("A# -> A% a | A% b", 30) + "A30 -> A0 c | d";
    assert_has(&run(&grammar, "rewrite").failure(1), "limit of 1000000 new symbols");
}

#[test]
fn sets() {
    let grammar = chain("A# -> A% | t#", 1500) + "A1500 -> x";
    assert_has(&run(&grammar, "table").failure(1), "limit of 1000000 members");
    // It shows no set.
    assert!(!run(&grammar, "sample").success().is_empty());
    let page = run(&grammar, "report -o -").success();
    assert_has(&page, "no sets and no table, since the sets are past the limit of 1000000 members");
    assert_has(&page, "A1500");
    assert!(!page.contains("#sets"));
}

#[test]
fn samples() {
    let grammar = chain("A# -> A% A%", 70) + "A70 -> a";
    assert_has(&run(&grammar, "sample").failure(1), "limit of 10000 symbols");
}

#[test]
fn the_verdict() {
    let grammar = format!("S -> A0 x | A0 y\n{}A40 -> a", chain("A# -> A% b | A% c", 40));
    assert_has(&run(&grammar, "table").success(), "limit of 30000000 steps");
}
