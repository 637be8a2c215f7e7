//! The checks on a grammar's names, patterns and sizes.

#[path = "cli/support.rs"]
mod support;

use support::{Folder, check_cases};

#[test]
fn rules() {
    check_cases("checks/rules.txt");
}

#[test]
fn tokens() {
    check_cases("checks/tokens.txt");
}

/// The error for a grammar, on a thread with the smallest stack that Ellone promises to fit in.
fn generate_on_a_small_stack(grammar: &str) -> Result<String, String> {
    let folder = Folder::new().with("g.ll1", grammar);
    let builder = ellone::Builder::new(folder.path("g.ll1"));
    let thread = std::thread::Builder::new().stack_size(2 << 20);
    thread.spawn(move || builder.generate().map_err(|it| it.to_string())).unwrap().join().unwrap()
}

fn nested(open: &str, depth: usize, core: &str, close: &str) -> String {
    format!("{}{core}{}", open.repeat(depth), close.repeat(depth))
}

fn numbered(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(line).collect()
}

#[test]
fn past_a_limit_the_refusal_names_it() {
    let chain = |count, body: fn(usize) -> String| {
        let fragments = numbered(count, |n| format!("fragment F{n} = /{}/;\n", body(n + 1)));
        format!("s = T; token T = /(?&F0)/;\n{fragments}fragment F{count} = /a/;")
    };
    let cases = [
        (format!("s = 'a';{}", " ".repeat(4 << 20)), "limit of 4 MiB"),
        (format!("s = 'a';{}", " ".repeat(9 << 20)), "limit of 4 MiB"),
        (format!("s = {};", nested("(", 65, "'a'", ")")), "limit of 64"),
        (format!("s = {};", "(".repeat(100_000)), "limit of 64"),
        (format!("s -> u8 = 'a' => {};", nested("{", 100_000, "1", "}")), "limit of 64"),
        (format!("s -> u8 = 'a' => {{ {} }};", "/*".repeat(100_000)), "limit of 64"),
        (format!("s -> {} = 'a' => {{ 1 }};", nested("V<", 100_000, "u8", ">")), "limit of 64"),
        (format!("s = T; token T = /{}/;", nested("(", 10_000, "a", ")")), "limit of 128"),
        (chain(2_000, |next| format!("a(?&F{next})")), "limit of 128"),
        (chain(24, |next| format!("(?&F{next})(?&F{next})")), "limit of 1000000"),
        (format!("s = T; token T = /{}/;", r"\w".repeat(20_000)), "limit of 1000000"),
        (format!("s = {};", numbered(16_001, |n| format!("'t{n}' "))), "limit is 16000"),
        (format!("s = {};", "|".repeat(32_000)), "limit is 32000"),
        (format!("s = 'a';{}", numbered(251, |n| format!("mode m{n} {{}}"))), "limit is 250"),
    ];
    for (grammar, limit) in cases {
        let error = generate_on_a_small_stack(&grammar).unwrap_err();
        assert!(error.contains(limit), "{limit} is not in: {error}");
    }
}

#[test]
fn at_the_nesting_limits_a_small_stack_is_enough() {
    let groups = (0..64).fold("'z'".to_owned(), |inner, n| format!("('a{n}' {inner} 'b' | 'c')?"));
    let pattern = nested("(?:a", 40, "b", ")?");
    let grammar = format!("s = {groups} T; token T = /x{pattern}/;");
    assert!(generate_on_a_small_stack(&grammar).unwrap().contains("pub fn parse("));
}

#[test]
fn a_long_cycle_of_rules_is_not_nesting() {
    let grammar = numbered(4_000, |n| format!("r{n} = 'a' r{};\n", (n + 1) % 4_000));
    let error = generate_on_a_small_stack(&grammar).unwrap_err();
    assert!(error.starts_with("error: the rule `r0` is unproductive"), "{error}");
    assert!(error.contains("3500 more are not shown"));
}

#[test]
fn the_short_form_lists_thousands_of_errors_on_one_line_of_the_grammar() {
    let folder = Folder::new().with("g.ll1", format!("s = {};", "é ".repeat(5_000)));
    let errors = folder.run(&["check", "g.ll1", "--message-format", "short"]).failure(1);
    assert_eq!(errors.lines().count(), 5_000);
    assert_eq!(errors.lines().last(), Some("g.ll1:1:10003: error: undefined rule or token `é`"));
}
