//! Tokens and rules that depend on their place: `contextual`, `before` and the spacings.

#[path = "../cli/support.rs"]
mod cli;
mod oracle;
mod random;
#[path = "../support/mod.rs"]
mod support;

use cli::Folder;
use ellone::Recovery;
use ellone::unstable::Parser;
use support::cases;

#[test]
fn trees() {
    cases::check("tests/context/trees.txt", Recovery::Repair, cases::trees_and_errors);
}

#[test]
fn errors() {
    cases::check_messages("tests/context/errors.txt", true);
}

#[test]
fn warnings() {
    cases::check_messages("tests/context/warnings.txt", false);
}

#[test]
fn tokens_after_a_slip_are_still_read_in_their_context() {
    let toml =
        ["a 1.5", "a = 1 2 = 3", "a = [1 2, 3]", "= true", "a = {b = 1", "[a", "a = ?", "a ="];
    assert_one_error_each(
        "grammars/toml.ll1",
        &toml,
        "a.1.2 = 1.2\n[[true]]\nb = [[1], {2 = 2}]\n",
    );

    let javascript =
        ["x = {a: 1 b: 2}", "f(function () { a b })", "x = `${a b}`", "if (a {}", "x = [1, 2"];
    let rest = "if (a) { x = {b: c}; y = (d) / 2 / `e${f}` }\n/g h/.test(`i`)\n";
    assert_one_error_each("grammars/javascript.ll1", &javascript, rest);
}

/// All the slips are in one input, with the valid lines after each.
fn assert_one_error_each(grammar: &str, slips: &[&str], valid_lines: &str) {
    let input = String::from_iter(slips.iter().map(|slip| format!("{slip}\n{valid_lines}")));
    let period = 1 + valid_lines.lines().count();
    let check = |parser: &Parser| {
        let errors = support::interpret(parser, &input, Recovery::Repair).errors;
        let line = |error: &String| error.split(':').next().unwrap().parse::<usize>().unwrap();
        let slips_found = errors.iter().map(|error| (line(error) - 1) / period);
        assert!(slips_found.eq(0..slips.len()), "{errors:#?}");
    };
    support::grammar(&support::read(grammar)).interpret(check).unwrap();
}

#[test]
fn the_commands_read_tokens_as_the_parser_does() {
    let grammar = "contextual; token Key = /[a-z0-9]+/; token Int = /[0-9]+/; skip Space = /\\s+/;
        pairs = pair*;
        pair = Key @adjacent '=' value (';' | @new_line);
        pub value = Int | '[' Int* ']';";
    let folder = Folder::new().with("g.ll1", grammar);
    let tokens = folder.run(&["tokens", "g.ll1", "--text", "1=1;"]).success();
    let kinds = Vec::from_iter(tokens.lines().map(|line| line.split_whitespace().nth(1).unwrap()));
    assert_eq!([kinds[0], kinds[2]], ["Key", "Int"]);
    folder.run(&["parse", "g.ll1", "--rule", "value", "--text", "1"]).success();

    for method in ["ll", "shift-reduce", "backtrack"] {
        folder.run(&["trace", "g.ll1", "--text", "1=1\n2=[2];", "--method", method]).success();
    }
    assert!(folder.run(&["sample", "g.ll1"]).success().contains('['));
    for command in ["sets", "table", "rewrite"] {
        folder.run(&[command, "g.ll1"]).success();
    }
    folder.run(&["report", "g.ll1", "-o", "report.html"]).success();
}

#[test]
fn long_ambiguous_lists_are_read_in_their_context() {
    let tokens = "ordered; contextual; token A = /[a-z]/; token B = /[a-z0-9]/;";
    let lists = [
        ("s = e ++ ',' '.' B; e = e '+' e | e ',' e | A;", "a,".repeat(3_000) + "a.b"),
        ("s = e '+' '.' B; e = A ('+' e)*;", "a+".repeat(600) + ".b"),
    ];
    for (rules, input) in lists {
        let last =
            |parser: &Parser| parser.declared_name(parser.tokenize(&input).last().unwrap().kind());
        assert_eq!(support::grammar(&format!("{tokens} {rules}")).interpret(last).unwrap(), "B");
    }
}

#[test]
#[ignore = "is slow in a debug build"]
fn a_hopelessly_ambiguous_input_ends_at_the_lexers_limit() {
    let grammar = "ordered; contextual; token A = /a/; token B = /[ab]/; s = x*; x = A x* B? | B;";
    let folder = Folder::new().with("g.ll1", grammar).with("in", "a".repeat(20_000));
    let errors = folder.run(&["parse", "g.ll1", "in", "--message-format", "short"]).failure(1);
    assert_eq!(errors.matches("error: ").count(), 1, "{errors}");
    assert!(errors.contains("limit of steps for contextual tokens"), "{errors}");
}
