//! What `check` and `parse --profile` say of look-ahead.

use expect_test::expect;
use serde_json::{Value, json};

use crate::args;
use crate::support::Folder;

/// Has a guard, a decision of two tokens, and one that looks far ahead.
const MIXED: &str = r#"token Name = /[a-z]+/; skip Space = /\s+/;
file = item*;
item = "?" test ";"
     | &("[" Name* "]" "=") "[" Name* "]" "=" Name
     | "[" Name* "]" ";"
     | "@" (key "=")? Name;
key = Name;
test = sum "<" sum
     | "(" test ")";
sum = Name | "(" sum ")";
"#;

fn check(grammar: &str) -> String {
    let outcome = Folder::new().with("g.ll1", grammar).run(&["check", "g.ll1"]);
    assert_eq!(outcome.code, Some(0), "{}", outcome.stderr);
    outcome.stdout
}

fn mixed() -> Folder {
    Folder::new()
        .with("g.ll1", MIXED)
        .with("one", "? (a) < b; @ a = b\n[a b c] = d")
        .with("two", "@ a\n  ? ((((a)))) < b; ? (a < b);")
        .with("bad", "[a]; ; ? ((((((((a)))))))) < b;")
}

#[test]
fn check_gives_each_reason_to_look_far() {
    let grammar = r#"token Name = /[a-z]+/; soft "where";
        file = "1" test | "2" pair | "3" late | "4" query;
        test = "!"
            | sum "<" sum
            | "(" test ")";
        sum = Name | "(" sum ")";
        @ordered pair = left "."* | right "."*;
        late = left "."* "," | right "."* ";";
        left = "0"; right = "0";
        query = Name
            Name?
            ("where" Name* "0")? ";";"#;
    expect![[r#"
        g.ll1 is fine: 8 rules, 14 tokens
          proven LR(1): `test`
          settled by order: `pair`
          unproven, and settled by order: `late`
          looks far ahead where a soft keyword may be a name:
            line 11: `query` at `where`
          looks far ahead where alternatives begin alike for too long to peek past or factor (proven LR(1)):
            line 4: `test` at `(`
          looks far ahead where alternatives begin alike for too long to peek past or factor (ordered):
            line 7: `pair` at `0`
          looks far ahead where alternatives begin alike for too long to peek past or factor (unproven):
            line 8: `late` at `0`
    "#]].assert_eq(&check(grammar));
}

#[test]
fn check_keeps_described_tokens_apart() {
    let grammar = r#"@describe("a name") token Name = /[a-z]+/;
        @describe("a number") token Number = /[0-9]+/;
        s = key "=" | value ";";
        key = Name | Number;
        value = Name | Number;"#;
    let summary = check(grammar);
    assert!(summary.contains("(at a name, a number)"), "{summary}");
}

#[test]
fn check_tells_a_split_token_from_a_soft_keyword() {
    let grammar = r#"split ">>"; ordered;
        shift = term (">>" term | ">" term)*;
        term = "n" ("<" shift ">")? | "(" shift ")";"#;
    let expected = "where a split token may be its parts:\n    line 2: `shift` at `>>`\n";
    assert!(check(grammar).contains(expected), "{}", check(grammar));
}

#[test]
fn a_tie_that_is_settled_beforehand_does_not_look_far() {
    expect![[r#"
        g.ll1 is fine: 1 rule, 3 tokens
          settled by order: `s`
    "#]]
    .assert_eq(&check(r#"@ordered s = "if" s ("else" s)? | "x";"#));
}

#[test]
fn many_decisions_take_a_short_line_each() {
    let starts = Vec::from_iter((0..50).map(|rule| format!("\"k{rule}\" r{rule}")));
    let digits = Vec::from_iter((0..10).map(|digit| format!("\"{digit}\""))).join(" | ");
    let mut grammar = format!("ordered; s = {}; a = {digits}; b = {digits};\n", starts.join(" | "));
    for rule in 0..50 {
        grammar += &format!("r{rule} = a \".\"* \",\" | b \".\"* \";\";\n");
    }

    let text = check(&grammar);
    assert_eq!(text.matches("looks far ahead").count(), 1, "{text}");
    for rule in 0..50 {
        let line = format!("line {}: `r{rule}` at `0` `1` `2` `3` `4` `5` and 4 more", rule + 2);
        assert!(text.contains(&line), "{text}");
    }
}

#[test]
fn a_profile_sums_all_files_and_leaves_the_trees_alone() {
    let profiled = mixed().run(&args("parse g.ll1 one two --profile", &[]));
    assert_eq!(profiled.stdout, mixed().run(&args("parse g.ll1 one two", &[])).success());
    expect![[r#"
        note: look-ahead read 33 tokens, for 40 tokens of input
          Line  Looks  Tokens  Furthest  At        Kind   Text
             8      3      22        12  two:2:5   far    test = sum "<" sum
             4      1       7         7  one:2:1   guard  | &("[" Name* "]" "=") "[" Name* "]" "=" Name
             6      2       4         2  one:1:14  peek   | "@" (key "=")? Name;
    "#]].assert_eq(&profiled.failure(0));
}

#[test]
fn a_profile_says_where_it_stops_short() {
    let profile = |files| {
        let line = format!("parse g.ll1 {files} --profile --format none --message-format short");
        mixed().run(&args(&line, &[])).failure(1)
    };
    expect![[r#"
        bad:1:6: error: expected `?`, `[`, `@` or the end of the input, found `;`
        note: look-ahead read 4 tokens, for 4 tokens of input; the input is profiled only up to its first error
        g.ll1:4:1: note: 4 tokens in 1 look (guard), the furthest 4 at bad:1:1
    "#]].assert_eq(&profile("bad"));
    expect![[r#"
        bad:1:6: error: expected `?`, `[`, `@` or the end of the input, found `;`
        note: look-ahead read 19 tokens, for 22 tokens of input; 1 of 2 inputs is profiled only up to the first error
        g.ll1:4:1: note: 11 tokens in 2 looks (guard), the furthest 7 at one:2:1
        g.ll1:8:1: note: 6 tokens in 1 look (far), the furthest 6 at one:1:3
        g.ll1:6:1: note: 2 tokens in 1 look (peek), the furthest 2 at one:1:14
    "#]].assert_eq(&profile("one bad"));
}

#[test]
fn a_profile_is_one_message_in_json() {
    let line = "parse g.ll1 --profile --message-format json --rule test --text";
    let messages = mixed().run(&args(line, &["((a)) < b"])).failure(0);
    let message: Value = serde_json::from_str(&messages).unwrap();
    assert_eq!(message["severity"], "note");
    let line = json!({
        "line": 8,
        "text": r#"test = sum "<" sum"#,
        "kinds": ["far"],
        "looks": 1,
        "tokens": 8,
        "furthest": { "tokens": 8, "file": "<text>", "line": 1, "column": 1 },
    });
    let profile = json!({ "inputs": 1, "broken_inputs": 0, "tokens": 7, "lines": [line] });
    assert_eq!(message["profile"], profile);
}

#[test]
fn a_profile_may_have_nothing_to_show() {
    let outcome = mixed().run(&args("parse g.ll1 --profile --text", &["? a < b;"]));
    expect![[r#"
        note: no decision looked past one token, in 5 tokens of input
    "#]]
    .assert_eq(&outcome.failure(0));
}
