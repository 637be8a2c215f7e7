//! Decisions that look far ahead, in traces and tables.

use crate::{assert_has, json, run, run_with};

const BRACKETS: &str = r#"test = sum "<" sum | "(" test ")"; sum = "n" | "(" sum ")";"#;
const EXERCISE: &str = "S -> A C x | B C y\nA -> n\nB -> n\nC -> c C | ε";
const SOFT: &str = r#"token Name = /[a-z]+/; token Number = /[0-9]+/; skip Space = / +/; soft "top";
    query = Name Name? ("top" Name* Number)? ";";"#;

/// The marked steps, each with the number of its next word, its body and its tokens.
fn far_steps(grammar: &str, input: &str) -> Vec<String> {
    let trace = json(grammar, "trace", &["--text", input]);
    let steps = trace["steps"].as_array().unwrap();
    let words_left = |index: usize| steps[index]["input"].as_array().unwrap().len();
    let mut marked = Vec::new();
    for (index, step) in steps.iter().enumerate() {
        let Some(tokens) = step["far"].as_u64() else { continue };
        let body = trace["productions"][index]["body"].as_array().unwrap();
        let body = Vec::from_iter(body.iter().map(|symbol| symbol.as_str().unwrap())).join(" ");
        marked.push(format!("{}: [{body}] {tokens}", words_left(0) - words_left(index)));
    }
    marked
}

#[test]
fn a_tie_goes_the_way_of_the_parser_and_counts_its_tokens() {
    assert_eq!(far_steps(BRACKETS, "(((n)))<n"), ["0: [sum < sum] 7"]);
    assert_eq!(
        far_steps(BRACKETS, "(((n)<n))"),
        ["0: [( test )] 6", "1: [( test )] 1", "2: [sum < sum] 1"]
    );
    assert!(far_steps(BRACKETS, "n<(n)").is_empty());
}

#[test]
fn an_exercise_looks_far_where_its_parser_does() {
    assert_eq!(far_steps(EXERCISE, "n c c c c c y"), ["0: [B C y] 7"]);
    assert_has(&run_with(EXERCISE, "trace --text", &["n c x"]).success(), "derive (far: 3 tokens)");
}

#[test]
fn a_soft_keyword_is_marked_though_its_cell_has_no_conflict() {
    let marks = |input| far_steps(SOFT, input);
    assert_eq!(marks("a top b c 1;"), ["1: [] 2"]);
    assert_eq!(marks("a top;"), ["1: [Name] 2"]);
}

#[test]
fn a_lazy_loop_stops_where_the_parser_stops_it() {
    let grammar = r#"@ordered s = "a"*? "a" "a"? rest; rest = "a"* "b";"#;
    // Another round leads to a whole parse too, so only the end of the input decides.
    assert_eq!(far_steps(grammar, "aaab")[0], "0: [] 5");
}

#[test]
fn a_choice_after_left_recursion_is_marked_where_the_parser_makes_it() {
    let grammar = r#"@ordered e = e "." a "c"* "x" | e "." b "c"* "y" | "z"; a = "n"; b = "n";"#;
    let text = run(grammar, "trace --text z.nccy").success();
    assert_has(&text, r#"e → e "." b e_2 "y""#);
    assert_has(&text, "match . (far: 5 tokens)");
    assert_has(&text.replace('\n', " "), "rewriting has moved to that token");
}

#[test]
fn a_tie_that_is_settled_beforehand_has_only_a_star() {
    let text = run(r#"@ordered s = "i" s ("e" s)? | "x";"#, "trace --text iixex").success();
    assert_has(&text, "(*)");
    assert!(!text.contains("far"), "{text}");
}

#[test]
fn the_marks_are_said_to_end_at_an_error() {
    let outcome = run(BRACKETS, "trace --text ((n))<");
    assert_has(&outcome.stdout.replace('\n', " "), "marked only up to the first error");
    assert_has(&outcome.stdout, "(far: 5 tokens)");
    outcome.failure(1);
}

#[test]
fn the_stepper_has_the_marks() {
    let page = run(BRACKETS, "report -o - --text (((n)))<n").success();
    assert_has(&page, "derive (far: 7 tokens)");
    assert_has(&page, "decides by looking far ahead");
}

#[test]
fn the_table_promises_a_parser_and_ll1_stays_strict() {
    for grammar in [BRACKETS, EXERCISE] {
        let text = run(grammar, "table").success();
        assert_has(&text, "Ellone makes a parser of it all the same. It looks far ahead");
        assert_has(&run(grammar, "check --ll1").failure(1), "not LL(1)");
    }
    let ordered = run(r#"@ordered s = a | b; a = "x"; b = "x" | "y";"#, "table").stdout;
    assert_has(&ordered.replace('\n', " "), "The rule is ordered");
}
