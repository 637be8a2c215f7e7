//! Frozen: the command's flags, exit statuses and JSON. Add to this, but change nothing that it has.
//! The crate in compatibility/ does the same for the library, the notation and the generated file.

#[path = "cli/support.rs"]
mod support;

use serde_json::{Value, json};
use support::Folder;

fn folder() -> Folder {
    Folder::new()
        .with("language.ll1", include_str!("compatibility/language.ll1"))
        .with("textbook.bnf", include_str!("compatibility/textbook.bnf"))
        .with("g.bnf", include_str!("compatibility/compact.bnf"))
        .with("input", "aba")
}

/// Each exit status, and the command lines that end with it. They run in this order.
const RUNS: [(i32, &[&str]); 3] = [
    (
        0,
        &[
            "--help",
            "--version",
            "check language.ll1",
            "check textbook.bnf --message-format human",
            "check g.bnf",
            "check g.bnf --compact --ll1",
            "generate g.bnf --compact --backend table --recovery repair",
            "generate g.bnf --compact --recovery synch",
            "generate g.bnf --compact -o parser.rs --backend descent --recovery none",
            "generate g.bnf --compact -o parser.rs --backend descent --recovery none --check",
            "parse g.bnf --compact input input --format tree --recovery repair",
            "parse g.bnf --compact input --format dot --recovery synch",
            "parse g.bnf --compact input --format none --recovery none",
            "parse textbook.bnf --rule T --text id --format sexpr",
            "tokens g.bnf --compact input",
            "tokens language.ll1 --text let",
            "sets textbook.bnf --rewrite --steps --format text",
            "sets textbook.bnf --of T --format markdown",
            "table textbook.bnf --rewrite --format csv",
            "trace g.bnf --compact input --method ll --format latex",
            "trace g.bnf --compact --text aba --method backtrack --rewrite",
            "trace g.bnf --compact --text aba --method shift-reduce",
            "rewrite textbook.bnf --steps",
            "lexer textbook.bnf --automaton nfa",
            "lexer textbook.bnf --automaton dfa",
            "sample textbook.bnf --count 3 --seed 7",
            "report g.bnf --compact input -o report.html",
            "new one",
            "new two --path one",
            "new three --git file:///ellone",
            "completions bash",
        ],
    ),
    (
        1,
        &[
            "check language.ll1 --ll1",
            "generate g.bnf --compact -o parser.rs --check",
            "parse g.bnf --compact --text ab",
            "tokens g.bnf --compact --text ?",
        ],
    ),
    (
        2,
        &[
            "check",
            "check missing.ll1",
            "generate g.bnf --compact --backend other",
            "generate g.bnf --compact -o input",
            "parse g.bnf --compact missing",
        ],
    ),
];

#[test]
fn flags_and_exit_statuses() {
    let folder = folder();
    for (status, lines) in RUNS {
        for line in lines {
            let outcome = folder.run(&Vec::from_iter(line.split(' ')));
            assert_eq!(outcome.code, Some(status), "ellone {line}\n{}", outcome.stderr);
        }
    }
}

#[test]
fn results() {
    assert_eq!(run("parse --text aa --format sexpr").stdout, "(S \"a\" (B') \"a\")\n");
    holds(
        &run("parse --text a --format json").stdout,
        json!({"file": "<text>", "node": "S", "span": [0, 1], "children": [
            {"token": "\"a\"", "span": [0, 1], "text": "a"},
            {"node": "B'", "span": [1, 1], "children": []},
            {"token": "\"a\"", "span": [1, 1], "text": "", "missing": true},
        ]}),
    );
    holds(
        &run("sets --format json").stdout,
        json!({
            "nullable": ["B'"],
            "first": {"S": ["a"], "B'": ["b"]},
            "follow": {"S": ["$"], "B'": ["a"]},
        }),
    );
    holds(
        &run("table --format json").stdout,
        json!({
            "table": {"S": {"a": [["a", "B'", "a"]]}, "B'": {"a": [[]], "b": [["b", "B'"]]}},
            "synch": {"S": ["$"], "B'": []},
        }),
    );
    holds(
        &run("trace --text aa --format json").stdout,
        json!({"accepted": true, "steps": [
            {"stack": ["$", "S"], "input": ["a", "a", "$"], "action": "derive"},
            {"stack": ["$", "a", "B'", "a"], "input": ["a", "a", "$"], "action": "match"},
            {"stack": ["$", "a", "B'"], "input": ["a", "$"], "action": "derive"},
            {"stack": ["$", "a"], "input": ["a", "$"], "action": "match"},
            {"stack": ["$"], "input": ["$"], "action": "accept"},
        ]}),
    );
}

#[test]
fn messages() {
    let short = run("parse --text ab --message-format short").stderr;
    assert!(short.starts_with("<text>:1:3: error: ") && short.lines().count() == 1, "{short}");
    holds(
        &run("parse --text ab --message-format json").stderr,
        json!({
            "severity": "error", "file": "<text>", "line": 1, "column": 3, "span": [2, 2],
            "labels": [{"line": 1, "column": 3, "end_line": 1, "end_column": 3}],
            "notes": [], "help": null,
            "expected": ["\"a\"", "\"b\""], "edits": [{"span": [2, 2]}],
        }),
    );
}

fn run(line: &str) -> support::Outcome {
    folder().run(&Vec::from_iter(line.split(' ').chain(["g.bnf", "--compact"])))
}

/// Objects may gain keys.
#[track_caller]
fn holds(output: &str, expected: Value) {
    fn contains(found: &Value, expected: &Value) -> bool {
        match (found, expected) {
            (Value::Object(found), Value::Object(expected)) => {
                expected.iter().all(|(key, it)| found.get(key).is_some_and(|own| contains(own, it)))
            }
            (Value::Array(found), Value::Array(expected)) => {
                found.len() == expected.len()
                    && found.iter().zip(expected).all(|(own, it)| contains(own, it))
            }
            _ => found == expected,
        }
    }
    assert!(contains(&serde_json::from_str(output).unwrap(), &expected), "{output}");
}

#[test]
fn antlr_grammars_and_their_notation_mean_what_they_did() {
    let folder = Folder::new()
        .with("Tags.g4", include_str!("compatibility/Tags.g4"))
        .with("TagsLexer.g4", include_str!("compatibility/TagsLexer.g4"))
        .with("ordered.ll1", include_str!("compatibility/ordered.ll1"));
    let tree = |grammar, text| {
        folder.run(&["parse", grammar, "--format", "sexpr", "--text", text]).success()
    };

    folder.run(&["import", "Tags.g4", "-o", "tags.ll1"]).success();
    for grammar in ["Tags.g4", "tags.ll1"] {
        let expected = r#"(page (Text "x") (Tag "<" "a" "b" "\"c\"" ">"))"#;
        assert_eq!(tree(grammar, r#"x<a b "c">"#).trim_end(), expected);
    }
    let expected = r#"(file (add (power (e "a") "^" (power (e "b") "^" (e "c"))) "+" (e "(())")) ";" (e "'s'") "[" "]" "]" "+")"#;
    assert_eq!(tree("ordered.ll1", "a^b^c+(());'s'[]]+#end").trim_end(), expected);
}

#[test]
fn imports_and_parameters_mean_what_they_did() {
    let folder = Folder::new()
        .with("dialect.ll1", include_str!("compatibility/dialect.ll1"))
        .with("ordered.ll1", include_str!("compatibility/ordered.ll1"));
    let tree =
        folder.run(&["parse", "dialect.ll1", "--format", "sexpr", "--text", "[?],a;-"]).success();
    let expected =
        r#"(line (item "[" (item (unknown "?")) "]") "," (item (e "a")) ";" (item "-"))"#;
    assert_eq!(tree.trim_end(), expected);
}

#[test]
fn test_files_and_the_formatter_mean_what_they_did() {
    let cases = "=== one\na\n---\n(s (t \"a\"))\n\n==== two\n\nb\n---- as t\n(t\n \"b\")\n";
    let folder =
        Folder::new().with("g.ll1", "skip Space=/\\n/;s=t;t='a'|'b';").with("g.tests", cases);
    for (status, line) in [
        (0, "test g.ll1"),
        (0, "test g.ll1 g.tests --update --coverage"),
        (2, "test g.ll1 absent.tests"),
        (1, "fmt g.ll1 --check"),
        (0, "fmt g.ll1"),
        (0, "fmt g.ll1 --check"),
        (0, "lsp --help"),
    ] {
        assert_eq!(folder.run(&Vec::from_iter(line.split(' '))).code, Some(status), "{line}");
    }
    assert_eq!(folder.read("g.tests"), cases);
}
