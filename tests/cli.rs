//! The command: what it prints where, and what it exits with.

#[path = "cli/looking.rs"]
mod looking;
#[path = "cli/support.rs"]
mod support;

use std::io::Read;
use std::process::Stdio;

use expect_test::expect;
use serde_json::{Value, json};
use support::{Folder, outcome, utf16};

const CALC: &str = r#"
token Number = /[0-9]+/;
token Text = /"[^"]*"/;
skip Space = /\s+/;

program = expr*;
expr = expr "+" expr #add | "(" expr ")" #group | atom;
atom = literal;
inline literal = Number | Text;
precedence { left "+"; }
"#;

fn calc() -> Folder {
    Folder::new().with("calc.ll1", CALC)
}

/// The words of a command line that needs no quotes, and then some that would.
fn args<'a>(line: &'a str, more: &[&'a str]) -> Vec<&'a str> {
    line.split(' ').chain(more.iter().copied()).collect()
}

#[test]
fn check_says_what_was_rewritten_and_can_demand_ll1() {
    let folder = calc().with("plain.bnf", "S -> a S | b");
    expect![[r#"
        calc.ll1 is fine: 4 rules, 6 tokens
          left recursion removed from `expr`
    "#]]
    .assert_eq(&folder.run(&["check", "calc.ll1"]).success());
    assert!(folder.run(&["check", "calc.ll1", "--ll1"]).failure(1).contains("not LL(1)"));
    expect![[r#"
        plain.bnf is LL(1): 1 rule, 2 tokens
    "#]]
    .assert_eq(&folder.run(&["check", "plain.bnf", "--ll1"]).success());
}

#[test]
fn tree_formats() {
    let folder = calc();
    let print =
        |format| folder.run(&args("parse calc.ll1 --format", &[format, "--text", "1 + \"\\&\n\""]));
    expect![[r#"
        program 0..9
        └─ add 0..9
           ├─ expr 0..1
           │  └─ atom 0..1
           │     └─ Number "1"
           ├─ "+"
           └─ expr 4..9
              └─ atom 4..9
                 └─ Text "\"\\&\n\""

        (program (add (expr (atom "1")) "+" (expr (atom "\"\\&\n\""))))

        {"file":"<text>","node":"program","span":[0,9],"children":[{"node":"add","span":[0,9],"children":[{"node":"expr","span":[0,1],"children":[{"node":"atom","span":[0,1],"children":[{"token":"Number","span":[0,1],"text":"1"}]}]},{"token":"\"+\"","span":[2,3],"text":"+"},{"node":"expr","span":[4,9],"children":[{"node":"atom","span":[4,9],"children":[{"token":"Text","span":[4,9],"text":"\"\\&\n\""}]}]}]}]}

        digraph tree {
          ordering=out;
          edge [arrowhead=none];
          n0 [label="program"];
          n1 [label="add"];
          n0 -> n1;
          n2 [label="expr"];
          n1 -> n2;
          n3 [label="atom"];
          n2 -> n3;
          n4 [label="Number \"1\"", shape=box];
          n3 -> n4;
          n7 [label="\"+\"", shape=box];
          n1 -> n7;
          n8 [label="expr"];
          n1 -> n8;
          n9 [label="atom"];
          n8 -> n9;
          n10 [label="Text \"\\\"\\\\&amp;\\n\\\"\"", shape=box];
          n9 -> n10;
        }

    "#]].assert_eq(&["tree", "sexpr", "json", "dot", "none"].map(|format| print(format).success()).join("\n"));
}

#[test]
fn broken_input_gives_its_errors_and_the_repaired_tree() {
    let outcome = calc().run(&args("parse calc.ll1 --text", &["(1 + 2\n"]));
    expect![[r#"
        program 0..6
        └─ group 0..6
           ├─ "("
           ├─ add 1..6
           │  ├─ expr 1..2
           │  │  └─ atom 1..2
           │  │     └─ Number "1"
           │  ├─ "+"
           │  └─ expr 5..6
           │     └─ atom 5..6
           │        └─ Number "2"
           └─ missing ")"
    "#]]
    .assert_eq(&outcome.stdout);
    expect![[r#"
        error: missing `)` to close the `(` on line 1
         --> <text>:1:7
          |
        1 | (1 + 2
          | -     ^
          | |
          | opened here

    "#]]
    .assert_eq(&outcome.failure(1));

    let outcome = calc().run(&args("parse calc.ll1 --recovery none --text (1", &[]));
    assert_eq!((outcome.code, outcome.stdout.as_str()), (Some(1), ""));
}

#[test]
fn messages_as_json() {
    let run = |line| {
        calc().with("bad.ll1", "s = é t;\né = ;").run(&args(line, &["--message-format", "json"]))
    };
    let messages = [
        run("parse calc.ll1 --text (1").failure(1),
        run("check bad.ll1").failure(1),
        run("parse calc.ll1 --rule exp").failure(2),
    ];
    expect![[r#"
        {"severity":"error","message":"missing `)` to close the `(` on line 1","file":"<text>","line":1,"column":3,"span":[2,2],"labels":[{"line":1,"column":3,"end_line":1,"end_column":3,"text":""},{"line":1,"column":1,"end_line":1,"end_column":2,"text":"opened here"}],"notes":[],"help":null,"expected":["\"+\"","\")\""],"edits":[{"span":[2,2],"text":")"}]}
        {"severity":"error","message":"undefined rule or token `t`","file":"bad.ll1","line":1,"column":7,"span":[7,8],"labels":[{"line":1,"column":7,"end_line":1,"end_column":8,"text":""}],"notes":[],"help":null,"edits":[]}
        {"severity":"error","message":"the grammar has no rule `exp`; try `program`"}
    "#]].assert_eq(&messages.concat());
}

#[test]
fn any_rule_that_makes_a_node_can_be_the_start() {
    let run = |rule| calc().run(&args("parse calc.ll1 --text 1 --format sexpr --rule", &[rule]));
    assert_eq!(run("atom").success(), "(atom \"1\")\n");
    assert!(run("literal").failure(2).contains("is inline"));
}

#[test]
fn input_comes_from_standard_input_or_may_begin_with_a_dash() {
    let folder = calc().with("minus.bnf", "S -> - n");
    let mut command = folder.command(&args("parse minus.bnf --format sexpr", &[]));
    assert_eq!(outcome(&mut command, b"- n\n").success(), "(S \"-\" \"n\")\n");
    assert_eq!(folder.run(&args("parse minus.bnf --format none --text -n", &[])).success(), "");
}

#[test]
fn only_a_byte_order_mark_makes_an_input_utf16() {
    let folder = Folder::new().with("g.ll1", "token T = /[a-z\\x00]/; s = T T T T T T;");
    for text in ["a\0b\0c\0", "\0a\0b\0c"] {
        folder.write("in", text);
        folder.run(&["parse", "g.ll1", "in"]).success();
    }
}

#[test]
fn tokens_and_trace_name_a_limit_of_the_lexer() {
    let grammar = r"token G = /\[((?&G)|[^\]])*\]/; s = G;";
    let input = "[".repeat(1_000) + &"]".repeat(1_000);
    let folder = Folder::new().with("g.ll1", grammar);
    for command in ["tokens", "trace"] {
        let errors = folder.run(&[command, "g.ll1", "--text", &input]).failure(1);
        assert!(errors.contains("past its limit") && !errors.contains("no token"), "{errors}");
    }
}

#[test]
fn input_files_are_decoded_but_keep_their_line_ends() {
    let text = "\u{FEFF}\"é\r\n\" +\r\r\n €";
    let variants = [text.into(), utf16(text, u16::to_le_bytes), utf16(text, u16::to_be_bytes)];
    for bytes in variants {
        let folder = calc().with("in", bytes);
        let outcome =
            folder.run(&args("parse calc.ll1 in --format sexpr --message-format short", &[]));
        assert!(outcome.stdout.contains(r#""\"é\r\n\"""#), "{}", outcome.stdout);
        assert!(outcome.failure(1).starts_with("in:4:2: error: "));
        assert!(folder.run(&["parse", "calc.ll1", "in"]).failure(1).contains("--> in:4:2"));
    }
    let error = calc().with("in", b"1 +\n\"caf\xE9\"").run(&["parse", "calc.ll1", "in"]).failure(1);
    expect![[r#"
        error: the file is not UTF-8 (byte 0xE9): its encoding seems to be a legacy code page, such as Windows-1252
         --> in:2:5
          |
        2 | "caf�"
          |     ^
          |
          = help: save the file as UTF-8

    "#]].assert_eq(&error);
}

#[test]
fn many_files_are_printed_in_the_order_of_the_arguments() {
    let folder = calc().with("0", format!("0{}", " ".repeat(300_000)));
    let names: Vec<_> = (0..60).map(|number| number.to_string()).collect();
    names[1..].iter().for_each(|name| folder.write(name, name));
    let names: Vec<_> = names.iter().map(String::as_str).collect();
    let trees = folder.run(&args("parse calc.ll1 --format sexpr", &names)).success();
    let expected = names.iter().map(|name| format!("(program (expr (atom \"{name}\")))"));
    assert!(trees.lines().eq(expected), "{trees}");
}

#[test]
fn a_bad_file_does_not_stop_the_others() {
    let folder = calc().with("good", "1").with("broken", "1 +").with("legacy", b"\xE9");
    let run =
        |files| folder.run(&args("parse calc.ll1 --format json --message-format short", files));
    let outcome = run(&["broken", "absent", "legacy", "good"]);
    let file = |line| serde_json::from_str::<Value>(line).unwrap()["file"].clone();
    assert_eq!(
        outcome.stdout.lines().map(file).collect::<Vec<_>>(),
        [json!("broken"), json!("good")]
    );
    let errors = outcome.failure(2);
    let starts =
        ["broken:1:", "error: cannot read `absent`", "legacy:1:1: ", "error: 1 of 4 files"];
    assert_eq!(errors.lines().count(), starts.len());
    assert!(errors.lines().zip(starts).all(|(line, start)| line.starts_with(start)), "{errors}");
    assert_eq!(run(&["good", "broken"]).code, Some(1));
}

#[test]
fn a_deep_tree_prints_in_proportion_to_its_size() {
    let depth = 20_000;
    let folder = calc().with("deep", format!("{}1{}", "(".repeat(depth), ")".repeat(depth)));
    for format in ["tree", "sexpr", "json", "dot"] {
        let size = folder.run(&args("parse calc.ll1 deep --format", &[format])).success().len();
        assert!((10 * depth..1000 * depth).contains(&size), "{format} takes {size} bytes");
    }
}

#[test]
fn a_huge_line_and_control_characters_stay_off_the_terminal() {
    let line = format!("{0}\"\u{1B}[2J\u{9B}\u{202E}\" \u{1B} {0}", "1 ".repeat(50_000));
    let error =
        calc().with("in", line).run(&args("parse calc.ll1 in --format none", &[])).failure(1);
    assert!(error.contains("--> in:1:100010") && error.len() < 500, "{error}");
    assert!(!error.contains(['\u{1B}', '\u{9B}', '\u{202E}']));
}

#[test]
fn colour_is_for_terminals_unless_it_is_forced() {
    let folder = Folder::new().with("bad.ll1", "s = t;");
    let mut command = folder.command(&["check", "bad.ll1"]);
    assert!(!outcome(&mut command, b"").failure(1).contains('\u{1B}'));
    command.env_remove("NO_COLOR").env("CLICOLOR_FORCE", "1");
    assert!(outcome(&mut command, b"").failure(1).contains('\u{1B}'));
}

#[test]
fn a_closed_pipe_ends_the_command_quietly() {
    let folder = calc().with("long", "1 ".repeat(30_000));
    for line in ["parse calc.ll1 long", "parse calc.ll1 long long long", "tokens calc.ll1 long"] {
        let mut command = folder.command(&args(line, &[]));
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0]).unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &[][..]), "{line}");
    }
}

#[test]
fn tokens_need_only_the_lexer() {
    let folder =
        Folder::new().with("ambiguous.ll1", CALC.replace("precedence { left \"+\"; }", ""));
    let outcome =
        folder.run(&args("tokens ambiguous.ll1 --message-format short --text", &["12 +\n\"é\"?"]));
    expect![[r#"
        1:1      Number         "12"
        1:3      Space          " "  skipped
        1:4      "+"            "+"
        1:5      Space          "\n"  skipped
        2:1      Text           "\"é\""
        2:4      Unknown        "?"
    "#]]
    .assert_eq(&outcome.stdout);
    expect![[r#"
        <text>:2:4: error: no token matches `?`
    "#]]
    .assert_eq(&outcome.failure(1));
}

#[test]
fn what_needs_the_users_rust_cannot_be_run() {
    let folder = Folder::new()
        .with("guard.ll1", "s = &{ crate::test } 'a' | 'a';")
        .with("own.ll1", "token A; s = A;");
    let run = |line| folder.run(&args(line, &["--text", "a", "--message-format", "short"]));
    expect![[r#"
        guard.ll1:1:8: error: a guard calls the Rust function `crate::test`, which the command cannot run
        own.ll1:1:10: error: this grammar's tokens come from a lexer in Rust, which the command cannot run
        own.ll1:1:10: error: this grammar's tokens come from a lexer in Rust, which the command cannot run
    "#]].assert_eq(&["parse guard.ll1", "parse own.ll1", "tokens own.ll1"].map(|line| run(line).failure(1)).concat());
    run("tokens guard.ll1").success();
}

#[test]
fn generate_can_check_a_committed_parser() {
    let folder = calc();
    let generate = "generate calc.ll1 -o src/parser.rs --backend descent";
    let check = || folder.run(&args(generate, &["--check", "--message-format", "short"]));
    assert!(check().failure(1).contains("the parser is missing"));

    folder.run(&args(generate, &[])).success();
    let windows = folder.read("src/parser.rs").replace('\n', "\r\n");
    folder.write("src/parser.rs", &windows);
    check().success();

    folder.write("calc.ll1", CALC.replace("#add", "#sum"));
    let stale = format!("src/parser.rs:1:1: error: the parser is stale; run `ellone {generate}`\n");
    assert_eq!(check().failure(1), stale);
    assert!(folder.read("src/parser.rs") == windows);
}

#[test]
fn the_check_of_a_parser_knows_whether_it_should_have_views() {
    let folder = calc();
    let generate = "generate calc.ll1 -o parser.rs";
    let run = |more: &[&str]| folder.run(&args(generate, more));
    run(&[]).success();
    let advice = format!("run `ellone {generate} --no-views`");
    assert!(run(&["--no-views", "--check"]).failure(1).contains(&advice));

    run(&["--no-views"]).success();
    run(&["--no-views", "--check"]).success();
    assert!(run(&["--check"]).failure(1).contains("the parser is stale"));
}

#[test]
fn usage_and_file_errors_exit_with_2() {
    let folder = calc().with("notes.rs", "// Mine.\n");
    let cases = [
        ("check absent.ll1", "cannot read `absent.ll1`"),
        ("check .", "cannot read `.`"),
        ("parse calc.ll1 absent", "cannot read `absent`"),
        ("parse calc.ll1 notes.rs --text 1", "cannot be used with"),
        ("generate calc.ll1 --check", "--output"),
        ("generate calc.ll1 -o notes.rs", "Ellone did not generate it"),
        ("generate calc.ll1 -o calc.ll1", "it is the grammar itself"),
        ("new 2fast", "begin with a letter"),
        ("new calc --path absent", "no Cargo.toml"),
    ];
    for (line, message) in cases {
        let error = folder.run(&args(line, &[])).failure(2);
        assert!(error.contains(message), "{line}: {error}");
    }
    assert_eq!(folder.list(""), ["calc.ll1", "notes.rs"]);
    assert_eq!(
        (folder.read("notes.rs"), folder.read("calc.ll1")),
        ("// Mine.\n".into(), CALC.into())
    );
}

#[test]
fn new_makes_a_crate_with_a_good_grammar() {
    let folder = Folder::new();
    folder.run(&["new", "plain"]).success();
    assert_eq!(folder.list("plain"), [".gitignore", "Cargo.toml", "build.rs", "src"]);
    folder.run(&args("parse plain/src/grammar.ll1 --text 2*(3+4)", &[])).success();
    assert!(folder.run(&["new", "plain"]).failure(2).contains("exists already"));

    folder.write("Cargo.toml", "[workspace]\nmembers = [\"crates/*\"]\n");
    folder.run(&args("new apart --git file:///ellone.git", &[])).success();
    expect![[r#"
        [package]
        name = "apart"
        version = "0.1.0"
        edition = "2024"

        [build-dependencies]
        ellone = { git = "file:///ellone.git", default-features = false }

        # Keeps this crate out of the workspace above it. To join that, remove this and list it as a member.
        [workspace]
    "#]].assert_eq(&folder.read("apart/Cargo.toml"));
    folder.run(&args("new crates/member --path", &[env!("CARGO_MANIFEST_DIR")])).success();
    let manifest = folder.read("crates/member/Cargo.toml");
    assert!(
        manifest.contains("ellone = { path = ") && !manifest.contains("[workspace]"),
        "{manifest}"
    );
}

#[test]
fn every_command_has_an_example_and_is_completed() {
    let folder = Folder::new();
    let help = folder.run(&["--help"]).success();
    let lines = help
        .lines()
        .skip_while(|&line| line != "Commands:")
        .skip(1)
        .take_while(|line| !line.is_empty());
    let commands: Vec<_> = lines
        .filter_map(|line| line.split_whitespace().next())
        .filter(|&name| name != "help")
        .collect();
    assert!(commands.len() >= 6);
    let script = folder.run(&["completions", "fish"]).success();
    for command in commands {
        let help = folder.run(&[command, "--help"]).success();
        assert!(help.contains(&format!("\n  ellone {command} ")), "{command} has no example");
        assert!(script.contains(&format!("-a \"{command}\"")), "{command} is not completed");
    }
}

/// `UPDATE_EXPECT=1` fills in the page's output.
#[test]
fn the_examples_of_the_manual_show_real_output() {
    let folder = Folder::new().with("grammar.ll1", include_str!("../templates/new/grammar.ll1"));
    let rerun = |block: &str| match block.strip_prefix("console\n$ ellone ") {
        Some(example) => {
            let line = example.lines().next().unwrap();
            let words: Vec<_> = line.split(' ').map(|word| word.trim_matches('\'')).collect();
            let outcome = folder.run(&words);
            format!("console\n$ ellone {line}\n{}\n", (outcome.stdout + &outcome.stderr).trim_end())
        }
        None => block.to_owned(),
    };
    let page = expect_test::expect_file![concat!(env!("CARGO_MANIFEST_DIR"), "/docs/command.md")];
    let text = page.data();
    folder
        .write("far.ll1", text.split("```").find_map(|block| block.strip_prefix("ll1\n")).unwrap());
    page.assert_eq(&text.split("```").map(rerun).collect::<Vec<_>>().join("```"));
}
