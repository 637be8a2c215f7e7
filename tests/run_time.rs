//! The engine by itself, with a table that is written by hand and no generated parser.

mod support;

#[allow(dead_code, unused_imports, unused_macros, clippy::collapsible_if)]
#[path = "../templates/runtime/mod.rs"]
mod engine;

use std::fs;

use engine::cursor::Lexed;
use engine::input::Input;
use engine::language::{Bracket, Language, ORDINARY, Terminal};
use engine::program::Instruction::{self, Call, Close, Expect, Jump, Open, Shift};
use engine::program::{self, Case, PLAIN};
use engine::recovery::Strategy;
use engine::token::Lexeme;
use engine::{TokenKind, attempt, driver, finish, repair, stop};
use regex::Regex;

const RUN_TIME: &str = "templates/runtime/";

const OPENER: TokenKind = TokenKind::from_index(3);
const CLOSER: TokenKind = TokenKind::from_index(4);
const LIST: u16 = 0;
const LISTS: u16 = 1;

// list = "(" list* ")"
program::cases! {
    rows: 2, kinds: 5, entries: [LIST],
    Case { row: LIST, on: &[OPENER], is_shortest: true, ..PLAIN } => [
        Open, Shift, Call(LISTS), Expect(CLOSER), Close(0)
    ],
    Case { row: LISTS, on: &[OPENER], ..PLAIN } => [Call(LIST), Jump(LISTS)],
    Case { row: LISTS, is_default: true, is_shortest: true, ..PLAIN } => [],
}

static LANGUAGE: Language<'_> = Language {
    program: PROGRAM,
    terminals: &[
        Terminal { name: "the end of the input", ..ORDINARY },
        ORDINARY,
        ORDINARY,
        bracket("`(`", "(", Bracket::Opens(CLOSER)),
        bracket("`)`", ")", Bracket::Closes),
    ],
    node_names: &["list"],
    stops: &[],
    follows: &[],
    messages: &[],
    notes: &[],
    delimiters: &[],
    faults: &[],
    newline: None,
    blocks: None,
    has_spacing: false,
    calls_hooks: false,
    stateful: None,
};

const fn bracket<'a>(name: &'a str, example: &'a str, role: Bracket) -> Terminal<'a> {
    Terminal { name, example, bracket: Some(role), is_literal: true, ..ORDINARY }
}

fn lex(source: &str) -> Lexed {
    let mut lexed = Lexed::default();
    for (at, byte) in source.bytes().enumerate() {
        let kind = if byte == b'(' { OPENER } else { CLOSER };
        lexed.push(Lexeme::new(kind, at, at + 1), false);
    }
    lexed.finish(source)
}

/// The tree and the errors, as they display.
fn parse(source: &str, strategy: Strategy) -> (String, Vec<String>) {
    let input = Input::new(source, &LANGUAGE, lex);
    let attempt = attempt::run(&input, &|input, cursor, plan| {
        driver::attempt(&PROGRAM, input, cursor, plan, LIST)
    });
    let (tree, errors) = finish::finish(input, None, attempt, strategy);
    (tree.to_string(), errors.iter().map(ToString::to_string).collect())
}

#[test]
fn valid_input_becomes_a_tree() {
    let (tree, errors) = parse("(()())", stop::recover);
    assert_eq!(tree, r#"(list "(" (list "(" ")") (list "(" ")") ")")"#);
    assert_eq!(errors, [""; 0]);
}

#[test]
fn without_recovery_the_first_error_ends_the_parse() {
    let (_, errors) = parse("()))(", stop::recover);
    assert_eq!(errors, ["1:3: expected the end of the input, found `)`"]);
}

#[test]
fn repair_invents_a_missing_closer() {
    let (tree, errors) = parse("(", repair::recover);
    assert_eq!(tree, r#"(list "(" "")"#);
    assert!(errors.len() == 1 && errors[0].starts_with("1:2: missing `)`"), "{errors:?}");
}

#[test]
fn each_file_is_in_the_list_once() {
    let mut listed = captures(r#"(?m)^\s*\w+ = "([\w/]+\.rs)""#, "generator/emit/runtime.rs");
    listed.push("mod.rs".into());
    listed.sort();
    assert_eq!(listed, files());
}

#[test]
fn the_engine_by_itself_has_the_modules_of_an_engine_file() {
    let mut listed =
        captures(r#"(?m)^\s*\w+ = "([\w/]+\.rs)"(;| if)"#, "generator/emit/runtime.rs");
    let mut mounted = captures(r#"(?m)^#\[path = "(.+)"\]"#, "templates/runtime/mod.rs");
    listed.sort();
    mounted.sort();
    assert_eq!(listed, mounted);
}

#[test]
fn each_file_names_what_it_imports() {
    let glob = Regex::new(r"(?m)^\s*(pub\S* )?use [^;]*\*").unwrap();
    assert!(glob.is_match("pub(super) use super::{\n    Token,\n    tree::*,\n};"));

    for file in files() {
        let text = fs::read_to_string(support::path(RUN_TIME).join(&file)).unwrap();
        assert!(!glob.is_match(&text), "{file} has a glob import");
    }
}

/// The paths from the folder of the run time, in order.
fn files() -> Vec<String> {
    let mut files = Vec::new();
    for path in support::files_below(RUN_TIME, "rs") {
        let relative = path.strip_prefix(support::path(RUN_TIME)).unwrap();
        files.push(relative.to_str().unwrap().replace('\\', "/"));
    }
    files.sort();
    files
}

/// The first group of each match in a file. There must be some.
fn captures(pattern: &str, file: &str) -> Vec<String> {
    let (regex, text) = (Regex::new(pattern).unwrap(), support::read(file));
    let found = Vec::from_iter(regex.captures_iter(&text).map(|groups| groups[1].to_owned()));
    assert!(!found.is_empty(), "{file} has no {pattern}");
    found
}

#[test]
fn carets_stand_under_their_text_in_any_script() {
    use unicode_width::UnicodeWidthStr;

    let words = "नमस्ते हिंदी น้ำที่นี่ தமிழ் שָׁלוֹם é 漢字 ｆ 한글 😀 ✅ ⭐ ⚡ ❤️ 1️⃣ 👍🏽 ☝🏽 👨‍👩‍👧 ❤️‍🔥 🇮🇳 🌡️ 🂡 🫠";
    let emoji = ('\u{2300}'..='\u{2bff}')
        .chain('\u{1f000}'..='\u{1f64f}')
        .filter(|it| it.to_string().width() == 2);
    let scripts =
        ('\u{900}'..='\u{97f}').chain('\u{e01}'..='\u{e3a}').map(|letter| format!("a{letter}"));
    let is_emoji = |it: &char| !matches!(it, '\u{2630}'..='\u{2637}' | '\u{268a}'..='\u{268f}');
    for word in words
        .split(' ')
        .map(String::from)
        .chain(emoji.filter(is_emoji).map(String::from))
        .chain(scripts)
    {
        let source = format!("{word} {word} x");
        let start = word.len() + 1;
        let shown = engine::snippet::render(&source, start..start + word.len(), &"");
        let carets = format!("  {} {}", " ".repeat(word.width()), "^".repeat(word.width()));
        assert_eq!(shown.lines().last().unwrap(), carets, "{word:?}");
    }
}
