//! The limits of docs/limits.md. Each run of the command is capped in memory, time and stack.

#![cfg(target_os = "linux")]

#[path = "cli/support.rs"]
mod support;

use std::fs::File;
use std::process::Command;

use support::{Folder, Outcome, outcome};

#[test]
fn past_a_limit_of_the_reader() {
    let fragments = |count, body: fn(usize) -> String| {
        let fragments = numbered(count, |n| format!("fragment F{n} = /{}/;\n", body(n + 1)));
        format!("{}\n{fragments}fragment F{count} = /a/;", token("(?&F0)"))
    };
    let folded = |class: &str| token(&format!("(?i){}", class.repeat(50)));
    refuses([
        (format!("s = 'a';{}", " ".repeat(4 << 20)), "limit of 4 MiB"),
        (format!("s = 'a';{}", " ".repeat(9 << 20)), "limit of 4 MiB"),
        (format!("s = {};", nested("(", 65, "'a'", ")")), "limit of 64"),
        (format!("s = {};", "(".repeat(100_000)), "limit of 64"),
        (format!("s -> u8 = 'a' => {};", nested("{", 100_000, "1", "}")), "limit of 64"),
        (format!("s -> u8 = 'a' => {{ {} }};", "/*".repeat(100_000)), "limit of 64"),
        (format!("s -> {} = 'a' => {{ 1 }};", nested("V<", 100_000, "u8", ">")), "limit of 64"),
        (token(&nested("(", 10_000, "a", ")")), "limit of 128"),
        (fragments(2_000, |next| format!("a(?&F{next})")), "limit of 128"),
        (fragments(24, |next| format!("(?&F{next})(?&F{next})")), "limit of 1000000"),
        (token(&r"\w".repeat(20_000)), "limit of 1000000"),
        (folded(r"[\x00-\x{10FFFF}]"), "limit of 1000000"),
        (folded(r"[\s\S]"), "limit of 1000000"),
        (folded(r"[a[^b]]"), "limit of 1000000"),
        (folded(r"\p{Any}"), "limit of 1000000"),
        (format!("s = {};", numbered(16_001, |n| format!("'t{n}' "))), "limit is 16000"),
        (format!("s = {};", "|".repeat(32_000)), "limit is 32000"),
        (format!("s = 'a';{}", numbered(251, |n| format!("mode m{n} {{}}"))), "limit is 250"),
    ]);
}

#[test]
fn past_a_limit_of_the_lexer() {
    refuses([
        (token("(a{1000}){1000}"), "200000 NFA states"),
        (token("[ab]*a[ab]{20}"), "20000 DFA states"),
        (token("x(a?){9000}"), "20000000 steps"),
        (token(&String::from_iter(('\u{4e00}'..).take(4_100))), "4096 classes"),
        ("s = T; token T = /[a-z]{3}/ until '.' nested;".into(), "at most 256 ways"),
        (format!("s = '>' '{0}'; split '{0}';", ">".repeat(17)), "at most 16 characters"),
    ]);
}

#[test]
fn past_a_limit_of_the_rules() {
    refuses([
        (chain("inline", 80, |next| format!("r{next} r{next}")), "limit of 200000 symbols"),
        (chain("inline", 1_100, |next| format!("'b' r{next}")), "limit of 1000 levels"),
        (format!("s -> u8 = 'a' => {{ {}1 }};", "-".repeat(100_000)), "limit of 4000 Rust tokens"),
        (chain("", 40, |next| format!("r{next} r{next}")), "limit of 100000 symbols"),
        (ring(600), "limit of 1000000 symbols"),
        (operators(700), "limit of 1000000 symbols"),
    ]);
}

#[test]
fn a_rewrite_past_its_limits_is_undone() {
    let twins = |count| {
        let [a, b] = ["a", "b"].map(|it| numbered(count, |n| format!("'x{n}' {it} '{it}{n}' | ")));
        format!("s = a | b; a = {a}'p'; b = {b}'q';")
    };
    let forks = numbered(30, |n| format!("'k{n}' (t t t t 'p' | u u u u 'q') | "));
    let wide = numbered(60, |n| format!("'x{n}' | ")) + "'x'";
    accepts([twins(1), twins(12), format!("s = {forks}'z'; t = {wide}; u = {wide};")]);
}

#[test]
#[ignore = "is slow in a debug build"]
fn past_a_limit_that_takes_much_work_to_reach() {
    let labels = "a:('x' | 'y')* b:'x' 'y'* c:'x'";
    refuses([
        (format!("s = {labels} {};", "('x' | 'y') ".repeat(40)), "limit of 2000000 steps"),
        (format!("s = ({0})? 'c' ({0})?;", "'a'? 'b' ".repeat(33_000)), "limit of 65000 rows"),
    ]);
}

#[test]
fn what_nests_as_deep_as_it_may_fits_the_stack() {
    let groups = (0..64).fold("'z'".to_owned(), |inner, n| format!("('a{n}' {inner} 'b' | 'c')?"));
    accepts([
        format!("s = {groups};"),
        format!("s = {} | 'a' 'b';", nested("&(", 64, "'a'", ") 'a'")),
        token(&format!("x{}", nested("(?:a", 40, "b", ")?"))),
        token(&format!("(?i){}", r#"[^"]\p{L}"#.repeat(5))),
        chain("inline", 499, |next| format!("r{next}")),
        chain("inline", 250, |next| format!("'b' r{next}?")),
    ]);
}

#[test]
fn what_is_long_is_not_nesting() {
    accepts([
        chain("", 2_000, |next| format!("r{next}")),
        format!("s = {};", "'a' 'b' ".repeat(5_000)),
        format!("s = {};", "'a'? 'b' ".repeat(1_000)),
        format!("s = {0}'b' | {0}'c';", "'a' ".repeat(2_000)),
    ]);
}

#[test]
fn what_is_wide_is_not_nesting() {
    let alternatives = numbered(2_000, |n| format!("'t{n}' | "));
    accepts([format!("s = {alternatives}'z';"), operators(150), ring(60)]);
}

#[test]
fn a_long_cycle_of_rules_is_not_nesting() {
    let cycle = numbered(4_000, |n| format!("r{n} = 'a' r{};\n", (n + 1) % 4_000));
    let error = generate(&cycle).failure(1);
    assert!(error.starts_with("error: the rule `r0` is unproductive"), "{error:.500}");
    assert!(error.contains("3500 more are not shown"));
}

#[test]
fn a_verdict_on_what_is_long_or_wide_ends() {
    let palindromes = "u = 'a' u 'a' | 'a';";
    let doubling = numbered(70, |n| format!("r{n} = r{0} r{0};", n + 1));
    accepts([chain("", 2_000, |next| format!("r{next}")).replace("= 'a'", "= u") + palindromes]);
    refuses([
        (format!("s = {}'a';", "'a' | ".repeat(300)), "`a` has two trees"),
        (format!("s = {};", "'a'? ".repeat(60)), "`a` has two trees"),
        (format!("s = r0 u; {doubling} r70 = 'x'; {palindromes}"), "limit of 100000 symbols"),
    ]);
}

/// Found by fuzzing. Look-ahead went on without end, and read no token.
#[test]
fn look_ahead_through_nullable_rules_ends() {
    refuses([
        ("r = r ('a' r)? 'a' | ;".into(), "ambiguous"),
        ("r = r ( | 'a' e r)? x:'a' | 'a' 'a' 'a' '(' | #x | ; e = ;".into(), "ambiguous"),
        ("r = '+' 'a' 'a' | | ('*' 'b'? | ( | )) ** 'a' 'a';".into(), "ambiguous"),
    ]);
}

#[test]
fn a_file_of_4_gib_is_refused_unread() {
    let folder = Folder::new().with("g.ll1", "s = 'a';");
    // It is all one hole, and takes no room.
    File::create(folder.path("input")).unwrap().set_len(1 << 32).unwrap();
    let Outcome { code, stderr, .. } = capped(&folder, "parse g.ll1 input");
    assert!(code != Some(0) && stderr.contains("limit of 4 GiB"), "{stderr}");
}

#[test]
fn after_a_thousand_errors_the_rest_is_one() {
    let folder = Folder::new().with("g.ll1", "s = 'a'*;").with("input", "aaaaaaaa?".repeat(3_000));
    let arguments = "parse g.ll1 input --format none --message-format short --recovery synch";
    let errors = capped(&folder, arguments).failure(1);
    assert_eq!(errors.lines().count(), 1_001);
    assert!(errors.lines().last().unwrap().contains("too many errors"));
}

fn refuses<const N: usize>(cases: [(String, &str); N]) {
    for (grammar, limit) in cases {
        let Outcome { code, stderr, .. } = generate(&grammar);
        assert!(code == Some(1) && stderr.contains(limit), "{limit}: {code:?}, {stderr:.500}");
    }
}

fn accepts<const N: usize>(grammars: [String; N]) {
    for grammar in grammars {
        let Outcome { code, stdout, stderr } = generate(&grammar);
        assert_eq!(code, Some(0), "{grammar:.100}\n{stderr:.500}");
        assert!(stdout.contains("pub fn parse("));
    }
}

/// A descent parser with recovery also has the table, so this runs both emitters.
fn generate(grammar: &str) -> Outcome {
    capped(&Folder::new().with("g.ll1", grammar), "generate g.ll1 --backend descent")
}

/// With 1 GB of address space, 30 s of processor time, and the 2 MB stack of a spawned thread.
fn capped(folder: &Folder, arguments: &str) -> Outcome {
    let script = r#"ulimit -v 1000000 && ulimit -t 30 && ulimit -s 2048 && exec "$0" "$@""#;
    let mut command = Command::new("sh");
    command.args(["-c", script, env!("CARGO_BIN_EXE_ellone")]).args(arguments.split(' '));
    outcome(command.current_dir(folder.path("")), b"")
}

fn token(pattern: &str) -> String {
    format!("s = T; token T = /{pattern}/;")
}

/// Rules that each use the next.
fn chain(prefix: &str, count: usize, body: fn(usize) -> String) -> String {
    let rules = numbered(count, |n| format!("{prefix} r{n} = {};\n", body(n + 1)));
    format!("s = r0;\n{rules}r{count} = 'a';")
}

fn nested(open: &str, depth: usize, core: &str, close: &str) -> String {
    format!("{}{core}{}", open.repeat(depth), close.repeat(depth))
}

fn numbered(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(line).collect()
}

/// A rule with this many operators, each on its own level.
fn operators(count: usize) -> String {
    let operators = numbered(count, |n| format!("e 'o{n}' e | "));
    format!("e = {operators}'x'; precedence {{ {} }}", numbered(count, |n| format!("left 'o{n}';")))
}

/// This many rules that are left-recursive through each other, and all used elsewhere.
fn ring(count: usize) -> String {
    numbered(count, |n| format!("pub r{n} = r{} 'a{n}' | 'b{n}';", (n + 1) % count))
}
