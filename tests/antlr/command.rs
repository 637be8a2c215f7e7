//! The command on `.g4` files, and the examples in docs/antlr.md.

use std::process::Command;

use crate::cli::{Folder, utf16};
use crate::support;

const PARSER: &str = "parser grammar List;\noptions { tokenVocab = Words; }\n/** All. */\nfile: list EOF;\nlist: (word | '(' list ')')*;\nword: WORD | ~(WORD | '(' | ')') EOF;\n";
const LEXER: &str = "lexer grammar Words;\nWORD: [a-zé]+;\nOPEN: '(';\nCLOSE: ')';\nNOTE: '<' (NOTE | ~[<>])*? '>';\nWS: ' ' -> skip;\n";

fn folder() -> Folder {
    Folder::new().with("List.g4", PARSER).with("Words.g4", LEXER)
}

#[test]
fn the_page_is_true() {
    let page = support::read("docs/antlr.md");
    let block = |tag: &str| page.split("```").find_map(|block| block.strip_prefix(tag)).unwrap();
    let folder = Folder::new().with("Calc.g4", block("g4\n"));
    let actual = folder.rerun_transcripts(&page);
    expect_test::expect_file![support::path("docs/antlr.md")].assert_eq(&actual);

    let files = [
        ("main.rs".into(), block("rust\n").into()),
        ("parser.rs".into(), folder.read("src/parser.rs")),
    ];
    support::run(&mut Command::new(support::compile(&files, &[])));
}

#[test]
fn every_command_takes_a_g4_file() {
    let folder = folder();
    for line in [
        "check",
        "generate",
        "parse --text a(b)<<c>>",
        "parse --text a(b) --profile",
        "tokens --text a<<<b>>>",
        "sets --steps",
        "table",
        "table --rewrite",
        "trace --text a(b)<c>",
        "trace --text a(b)<c> --rewrite",
        "trace --text a(b)<c> --method backtrack",
        "trace --text a(b)<c> --method shift-reduce",
        "rewrite",
        "lexer",
        "lexer --automaton nfa",
        "sample",
        "report -o report.html",
    ] {
        let mut words = Vec::from_iter(line.split(' '));
        words.insert(1, "List.g4");
        let outcome = folder.run(&words);
        assert_eq!(outcome.code, Some(0), "{line}: {}", outcome.stderr);
    }
}

#[test]
fn what_the_workbench_writes_can_be_read_back() {
    let folder = folder();
    folder.write("plain.ll1", folder.run(&["rewrite", "List.g4"]).success());
    for sample in folder.run(&["sample", "List.g4", "--count", "20"]).success().lines() {
        for grammar in ["List.g4", "plain.ll1"] {
            folder.run(&["parse", grammar, "--text", sample]).success();
        }
    }
}

#[test]
fn a_grammar_is_read_however_it_was_saved() {
    let expected = folder().run(&["generate", "List.g4"]).success();
    let savers: [fn(&str) -> Vec<u8>; 5] = [
        |text| text.replace('\n', "\r\n").into(),
        |text| text.replace('\n', "\r").into(),
        |text| format!("\u{FEFF}{}", text.trim_end()).into(),
        |text| text.replace(": ", ":\u{A0}").into(),
        |text| utf16(&format!("\u{FEFF}{text}"), u16::to_le_bytes),
    ];
    for save in savers {
        let folder = Folder::new().with("List.g4", save(PARSER)).with("Words.g4", save(LEXER));
        assert!(folder.run(&["generate", "List.g4"]).success() == expected);
    }
}

#[test]
fn no_file_of_the_users_is_overwritten() {
    let folder = folder();
    let import = |target| folder.run(&["import", "List.g4", "-o", target]);
    import("list.ll1").success();
    import("list.ll1").success();

    let edited = folder.read("list.ll1") + "// Mine.\n";
    folder.write("list.ll1", &edited);
    assert!(import("list.ll1").failure(2).contains("it has other text"));
    import("Words.g4").failure(2);
    folder.run(&["generate", "List.g4", "-o", "Words.g4"]).failure(2);
    folder.run(&["report", "List.g4", "-o", "Words.g4"]).failure(2);
    assert_eq!([folder.read("list.ll1"), folder.read("Words.g4")], [edited, LEXER.to_owned()]);
}

#[test]
fn only_a_g4_file_can_be_imported() {
    let folder = Folder::new().with("list.ll1", "s = 'a';");
    assert!(folder.run(&["import", "list.ll1"]).failure(2).contains("not a `.g4` file"));
}

#[test]
fn files_that_are_not_beside_the_grammar_come_from_the_libraries() {
    let folder = Folder::new()
        .with("List.g4", PARSER)
        .with("first/Words.g4", format!("{LEXER}DIGIT: [0-9];"))
        .with("second/Words.g4", LEXER);
    assert!(folder.run(&["check", "List.g4"]).failure(1).contains("`--lib`"));
    assert!(folder.run(&["check", "List.g4", "--lib", "absent"]).failure(2).contains("absent"));
    for command in ["check", "generate", "import", "hooks"] {
        folder.run(&[command, "List.g4", "--lib", "second"]).success();
    }

    let takes_digits = |first, second| {
        let words = ["tokens", "List.g4", "--lib", first, "--lib", second, "--text", "1"];
        folder.run(&words).code == Some(0)
    };
    assert!(takes_digits("first", "second") && !takes_digits("second", "first"));
    folder.write("Words.g4", LEXER);
    assert!(!takes_digits("first", "second"));
}

#[test]
fn a_lexer_grammar_needs_no_parser() {
    let folder = folder();
    for command in ["check", "import", "hooks"] {
        folder.run(&[command, "Words.g4"]).success();
    }
    let tokens = folder.run(&["tokens", "Words.g4", "--text", "a("]).success();
    assert_eq!(Vec::from_iter(tokens.split_whitespace().skip(1).step_by(3)), ["WORD", "OPEN"]);
}
