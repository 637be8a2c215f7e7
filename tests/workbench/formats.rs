//! Grammar text stays text in every format.

use std::io::Read;
use std::process::Stdio;

use expect_test::expect;

use crate::support::{Folder, outcome};
use crate::{assert_has, exercise, json, read, run};

const AWKWARD: &str = r#"S_1 -> =1 | '<script>' | '|' | $ | \ | '"' | @x , | 漢字 | é"#;

#[test]
fn each_format_escapes_what_it_must() {
    let sets = |format| run(AWKWARD, &format!("sets --format {format}")).success();
    expect![[r#"
        Nonterminal  Nullable  FIRST                            FOLLOW
        -----------  --------  -------------------------------  ------
        S_1          no        =1 <script> | "$" \ " @x 漢字 é  $
    "#]]
    .assert_eq(&sets("text"));
    expect![[r#"
        | Nonterminal | Nullable | FIRST | FOLLOW |
        | --- | --- | --- | --- |
        | S\_1 | no | =1 &lt;script&gt; \| "\$" \\ " @x 漢字 é | \$ |
    "#]]
    .assert_eq(&sets("markdown"));
    expect![[r#"
        Nonterminal,Nullable,FIRST,FOLLOW
        S_1,no,"'=1 <script> | ""$"" \ "" @x 漢字 é",$
    "#]]
    .assert_eq(&sets("csv"));
    expect![[
        r#"{}S\_1 & no & =1 <script> | "\$" \symbol{92} " @x <U+6F22><U+5B57> \'{e} & \$ \\"#
    ]]
    .assert_eq(sets("latex").lines().rfind(|line| line.starts_with("{}")).unwrap());
    expect![[r#"{"nullable":[],"first":{"S_1":["\"","\"$\"","<script>","=1","@x","\\","|","é","漢字"]},"follow":{"S_1":["$"]}}"#]].assert_eq(&json(AWKWARD, "sets", &[]).to_string());
}

#[test]
fn no_csv_cell_is_a_formula() {
    let table = run("S -> =a | +b | -c | @d", "table --format csv").success();
    assert_eq!(table, ",'=a,'+b,'-c,'@d,$\nS,S → =a,S → +b,S → -c,S → @d,synch\n");
}

#[test]
fn a_table_of_many_tokens_fits_a_terminal() {
    let text = run(&read("grammars/lua.ll1"), "table").success();
    assert_has(&text, "left recursion");
    assert_eq!(text.lines().find(|line| line.chars().count() > 120), None);
}

#[test]
fn colour_is_for_terminals() {
    let folder = Folder::new().with("g.bnf", exercise("dangling-else"));
    assert!(!folder.run(&["table", "g.bnf"]).success().contains('\x1b'));
    let mut forced = folder.command(&["table", "g.bnf"]);
    assert_has(
        &outcome(forced.env("CLICOLOR_FORCE", "1").env_remove("NO_COLOR"), b"").success(),
        "\x1b[31m",
    );
    assert!(!run("s = \"\\x1b[31m\";", "table").success().contains('\x1b'));
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    let folder = Folder::new().with("g.bnf", exercise("expression"));
    let input = "n+".repeat(500) + "n";
    let lines: [&[&str]; 2] =
        [&["sample", "g.bnf", "--count", "1000000"], &["trace", "g.bnf", "--text", &input]];
    for args in lines {
        let mut child =
            folder.command(args).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0]).unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &[][..]));
    }
}

#[test]
fn automata_are_graphviz() {
    let grammar = r#"token Text = /"[^"\\]*"/; s = Text | "\\";"#;
    expect![[r#"
        digraph lexer {
          rankdir=LR;
          node [shape=circle];
          m0 [shape=point];
          m0 -> m0_0;
          m0_0 [label=0];
          m0_0 -> m0_1 [label="\""];
          m0_0 -> m0_2 [label="\\"];
          m0_1 [label=1];
          m0_1 -> m0_1 [label="[^\"\\\\]"];
          m0_1 -> m0_3 [label="\""];
          m0_2 [label="2: \"\\\\\"", shape=ellipse, peripheries=2];
          m0_3 [label="3: Text", shape=ellipse, peripheries=2];
        }
    "#]]
    .assert_eq(&run(grammar, "lexer --automaton dfa").success());
    assert_has(&run(grammar, "lexer --automaton nfa").success(), "[label=\"ε\"]");
    assert_has(&run(&read("grammars/template.ll1"), "lexer").success(), "subgraph cluster_1");
}

#[test]
fn a_report_replaces_only_a_report() {
    let folder = Folder::new().with("g.bnf", AWKWARD).with("mine.html", "<!doctype html>");
    let report = |file| folder.run(&["report", "g.bnf", "-o", file]);
    report("g.html").success();
    let page = folder.read("g.html");
    assert!(!page.contains("<script"));
    report("g.html").success();
    assert_eq!(folder.read("g.html"), page);
    for (file, text) in [("mine.html", "<!doctype html>"), ("g.bnf", AWKWARD)] {
        assert_has(&report(file).failure(2), "did not generate it");
        assert_eq!(folder.read(file), text);
    }
}
