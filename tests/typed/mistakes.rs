//! Mistakes in labels, types and actions are caught in the grammar.

#[path = "../cli/support.rs"]
mod cli;

use ellone::unstable::Grammar;
use ellone::{Backend, Recovery};

use crate::support;

#[test]
fn each_is_shown_at_its_place() {
    cli::check_cases("typed/mistakes.txt");
}

#[test]
fn an_ambiguity_is_not_blamed_on_its_labels() {
    let error = load("s = a:'x'? b:'x'?;".into()).unwrap_err();
    assert!(error.contains("ambiguous"), "{error}");
}

/// Runs on the stack that a spawned thread has by default.
fn load(grammar: String) -> Result<(), String> {
    let generate = move || {
        let grammar = Grammar::new(&grammar).map_err(|error| error.to_string())?;
        grammar
            .generate(Default::default(), Default::default())
            .map(drop)
            .map_err(|error| error.to_string())
    };
    std::thread::Builder::new().stack_size(2 << 20).spawn(generate).unwrap().join().unwrap()
}

fn action(open: &str, depth: usize, close: &str) -> String {
    format!("s -> u8 = 'a' => {{ {}1{} }};", open.repeat(depth), close.repeat(depth))
}

#[test]
fn past_a_limit_the_refusal_names_it() {
    let chain = |count: usize, body: fn(usize) -> String| {
        let rules: String =
            (0..count).map(|n| format!("inline r{n} = {};\n", body(n + 1))).collect();
        format!("s = r0; {rules} r{count} = 'a';")
    };
    let far_back = format!("s = a:('x' | 'y')* b:'x' {};", "('x' | 'y') ".repeat(40));
    let cases = [
        (chain(80, |next| format!("r{next} r{next}")), "limit of 200000"),
        (chain(5_000, |next| format!("'b' r{next}")), "limit of 1000 levels"),
        (far_back.replace("b:'x'", "a2:'x' 'y'* b:'x'"), "limit of 2000000"),
        (action("(", 100_000, ")"), "limit of 4000"),
        (action("-", 100_000, ""), "limit of 4000"),
    ];
    for (grammar, limit) in cases {
        let error = load(grammar).unwrap_err();
        assert!(error.contains(limit), "{limit} is not in: {error:.500}");
    }
}

#[test]
fn below_the_limit_any_nesting_of_rust_is_safe() {
    let nests = [
        ("(", 1_990, ")"),
        ("[", 1_990, "]"),
        ("-", 3_990, ""),
        ("&", 3_990, ""),
        ("return ", 3_990, ""),
    ];
    for (open, depth, close) in nests.into_iter().chain([("||", 1_990, ""), ("1+", 1_990, "")]) {
        assert_eq!(load(action(open, depth, close)), Ok(()), "{open}");
    }
    assert_eq!(load(format!("s -> {}u8 = 'a' => {{ 1 }};", "*const ".repeat(1_990))), Ok(()));
    assert_eq!(load(format!("s -> u8 = 'a' => {{ let x: {}u8; 1 }};", "&".repeat(3_980))), Ok(()));
}

#[test]
fn rustc_shows_the_grammars_line_of_a_type_error() {
    let grammar =
        "s -> u8\n  = 'a' => { 1 }\n  | 'b' => {\n let text = \"two\nlines\";\n text\n };";
    let parser = support::grammar(grammar).generate(Backend::Table, Recovery::None).unwrap();
    assert!(parser.contains("\"two\nlines\""));
    let stderr = rustc_errors(&parser);
    assert!(
        stderr.contains("mismatched types") && stderr.contains("text // grammar:6"),
        "{stderr}"
    );
}

#[test]
fn rustc_shows_the_grammars_line_of_a_wrong_type_and_of_an_action_that_was_left_out() {
    let generate = |text| support::grammar(text).generate(Backend::Table, Recovery::None).unwrap();
    let unknown_names = "use nowhere::Thing;\ncontext Context;\nerror String;\n\
        s -> u8 = a:t => { ctx.count(a) };\nt -> Vec<Unknown> = 'a' => { Vec::new() };";
    let passed_through = "s -> u8\n = 'a' => { 1 }\n | '(' t ')';\nt -> bool = 'b' => { true };";
    for (grammar, lines) in [(unknown_names, &[1, 2, 5][..]), (passed_through, &[3])] {
        let stderr = rustc_errors(&generate(grammar));
        let mut errors = stderr.split("error[").skip(1);
        assert!(errors.all(|error| error.contains("// grammar:")), "{stderr}");
        assert!(
            lines.iter().all(|line| stderr.contains(&format!("// grammar:{line}"))),
            "{stderr}"
        );
    }
}

fn rustc_errors(parser: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("parser.rs"), parser).unwrap();
    let mut rustc = std::process::Command::new("rustc");
    rustc.args(["parser.rs", "--crate-type=lib", "--edition=2021", "--emit=metadata"]);
    String::from_utf8(rustc.current_dir(folder.path()).output().unwrap().stderr).unwrap()
}

#[test]
fn a_fallback_needs_a_value_and_has_no_labels() {
    let refusal = |grammar: &str| load(grammar.into()).unwrap_err();
    assert!(refusal("@fallback { 1 } s = 'a';").contains("but no value"));
    assert!(refusal("@fallback { a } s -> u8 = a:'a' => { 1 };").contains("`a`"));
    assert!(refusal("@fallback { 1 } token A = /a/; s = A;").contains("belongs before a rule"));
}
