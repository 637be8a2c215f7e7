//! The answers to the courses' exercises.

use serde_json::{Value, json};

use crate::{assert_has, exercise, json, read, run, run_with};

#[test]
fn sets_tables_and_traces_are_the_textbooks() {
    let files = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/textbook")).unwrap();
    let names = files.map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let (mut grammars, mut traces) = (0, 0);
    for name in names.filter_map(|name| name.strip_suffix(".bnf").map(str::to_owned)) {
        let grammar = exercise(&name);
        let answers: Value = read(&format!("tests/textbook/{name}.json")).parse().unwrap();
        assert_eq!(json(&grammar, "sets", &[]), answers["sets"], "{name}");
        let table = json(&grammar, "table", &[]);
        assert_eq!(
            [&table["table"], &table["synch"]],
            [&answers["table"], &answers["synch"]],
            "{name}"
        );
        assert_eq!(table["k"] == 1, answers["ll1_as_written"], "{name}");
        for (input, answer) in answers["traces"].as_object().into_iter().flatten() {
            let trace = json(&grammar, "trace", &["--text", input]);
            assert_eq!(
                [&trace["steps"], &trace["accepted"]],
                [&answer["steps"], &answer["accepted"]],
                "{name}: {input}"
            );
            traces += 1;
        }
        grammars += 1;
    }
    assert_eq!((grammars, traces), (20, 13));
}

#[test]
fn rewriting_gives_the_courses_answers() {
    for name in ["left-recursive", "left-recursive-list", "common-prefix"] {
        assert_eq!(json(&exercise(name), "table --rewrite", &[])["k"], 1, "{name}");
        run(&run(&exercise(name), "rewrite").success(), "check --ll1").success();
    }
    assert_eq!(
        run(&exercise("left-recursive-indirect"), "rewrite").success(),
        "S -> A a | b\nA -> b d A' | c A'\nA' -> a d A' | ε\n"
    );
    assert_eq!(
        run(&exercise("common-prefix"), "rewrite").success(),
        "A -> a A' | x\nA' -> d | b A'' | ε\nA'' -> c | ε\n"
    );
}

#[test]
fn a_rewritten_grammar_reads_back_whatever_its_symbols_are() {
    let grammar = r#"S -> S' | S 'S' | S "S''" | S '|' | S 'ε' | S 'a b' | S ' x' | S '<a>' | S '"' | S \ | S '//' | S 'eps' | S 'aSa' | S $
S' -> '–' | "\n" | '“' | '(1)'"#;
    let others = [
        "S -> S 'e' | 'e' | S ',' 'ae'",
        "S -> S a | 'e'",
        "S -> a '{' ',' a '}' | a '/'",
        "S -> a $ | a b $",
        "S -> A '$'\nA -> A a | '#'",
    ];
    for grammar in others.into_iter().chain([grammar]) {
        let rewritten = run(grammar, "rewrite --steps").success();
        run(&rewritten, "check --ll1").success();
        assert_eq!(json(&rewritten, "table", &[]), json(grammar, "table --rewrite", &[]));
    }
}

#[test]
fn a_rewritten_ll1_file_keeps_its_tokens() {
    for name in ["json", "lua", "python", "query", "template"] {
        let grammar = read(&format!("grammars/{name}.ll1"));
        let rewritten = run(&grammar, "rewrite").success();
        assert_eq!(json(&rewritten, "sets", &[]), json(&grammar, "sets --rewrite", &[]), "{name}");
    }
    let rewritten = run(&read("grammars/json.ll1"), "rewrite").success();
    run_with(&rewritten, "parse --text", &[r#"{"a": [1, -2e3]}"#]).success();
}

#[test]
fn the_verdict_says_how_many_tokens_it_takes() {
    let verdict =
        |grammar: &str, line| json(grammar, line, &[])["verdict"].as_str().unwrap().to_owned();
    let two = exercise("needs-two-tokens");
    assert_has(&verdict(&two, "table"), "needs more than 4 tokens");
    assert_eq!(verdict(&two, "table --rewrite"), "LL(2), since it needs 2 tokens of look-ahead");
    assert_has(&verdict("S -> a a a b | a a a c", "table"), "LL(4)");
    assert_has(&verdict("S -> A | B\nA -> a\nB -> a", "table"), "ambiguous");
    for name in ["dangling-else", "dangling-else-unfactored"] {
        assert_eq!(verdict(&exercise(name), "table"), "not LL(k) for any k, since it is ambiguous");
    }
    assert_has(
        &verdict("E -> n + E | n * E | ( E ) | E' E'\nE' -> n E' | ε", "table"),
        "is ambiguous",
    );
    assert_has(&verdict(&exercise("ambiguous-sum"), "table --rewrite"), "ambiguous");
    assert_has(
        &verdict(&exercise("dangling-else").replace("else", "@prefer else"), "table"),
        "ambiguous",
    );
    assert_has(&verdict(&exercise("left-recursive"), "table"), "E is left-recursive");
    assert_eq!(
        verdict("S -> a A a a | b A b a\nA -> b | ε", "table"),
        "LL(2), since it needs 2 tokens of look-ahead, or 3 without knowing the caller (strong LL)"
    );
    assert_eq!(verdict("S -> O b\nO -> x | ε\nU -> O x | O y", "table"), "LL(1)");
}

#[test]
fn a_conflict_has_a_cause_and_an_example() {
    let first = |grammar: &str| {
        let conflict = &json(grammar, "table", &[])["conflicts"][0];
        json!([conflict["cause"], conflict["example"]])
    };
    assert_eq!(first(&exercise("left-recursive-list")), json!(["left recursion", "( • ("]));
    assert_eq!(first(&exercise("backtrack")), json!(["common prefix", "c • a"]));
    assert_eq!(first("S -> A | a b\nA -> a"), json!(["FIRST against FIRST", "• a"]));
    assert_eq!(first("S -> A | ε\nA -> ε"), json!(["two empty derivations", "• $"]));
    assert_eq!(
        first(&exercise("dangling-else")),
        json!(["FIRST against FOLLOW", "if expr then if expr then other • else"])
    );
}

#[test]
fn first_of_a_string() {
    let grammar = exercise("expression");
    let of = |symbols| json(&grammar, "sets", &["--of", symbols]);
    assert_eq!(of("T′ E'"), json!({ "of": ["T'", "E'"], "nullable": true, "first": ["*", "+"] }));
    assert_eq!(of("E' )")["first"], json!([")", "+"]));
    assert_eq!(of("ε"), json!({ "of": [], "nullable": true, "first": [] }));
    assert_has(&run(&grammar, "sets --of TE").failure(2), "`TE` in `--of` is no symbol");
    assert_eq!(json("S→AB\nA→a|ε\nB→b", "sets --compact --of AB", &[])["first"], json!(["a", "b"]));
}

#[test]
fn check_names_each_pair_of_rival_productions_once() {
    let grammar = "S -> a\nS -> b\nS -> B x\nS -> B y\nB -> b | a | c | d";
    expect_test::expect![[r#"
        grammar:1:6: error: not LL(1): conflict in `S`: two ways go on with `a`
        grammar:1:6: error: not LL(1): conflict in `S`: two ways go on with `a`
        grammar:2:6: error: not LL(1): conflict in `S`: two ways go on with `b`
        grammar:2:6: error: not LL(1): conflict in `S`: two ways go on with `b`
        grammar:3:6: error: not LL(1): conflict in `S`: two ways go on with `c`
    "#]]
    .assert_eq(&run(grammar, "check --ll1 --message-format short").failure(1));
}
