//! The shortcuts of far look-ahead, and what the descent engine does when one of them is wrong.

use std::process::Command;

use ellone::{Backend, Recovery};

use crate::support::{self, compile, interpret, run};

const GRAMMAR: &str = r#"
ordered;
skip Space = / +/;

program = (branch ";" | words ";" | ".")*;
branch = "if" branch ("else" branch)? | "try" branch "else" "x"+ "!" | "x"+;
words = "<" word+ ">";
word = "w"+?;
"#;

/// Prints the engine and the tree for each argument.
const MAIN: &str = r#"
#[allow(dead_code)]
mod parser;

fn main() {
    for input in std::env::args().skip(1) {
        let tree = parser::parse(&input).unwrap();
        println!("{:?} {tree}", tree.engine());
    }
}
"#;

#[test]
fn descent_leaves_wrong_and_costly_guesses_to_the_table() {
    let wrong = "try if x else x x x x x !;";
    let cases = [
        ("if if x else x;".repeat(500), "Descent"),
        ("< w w >;".to_owned(), "Descent"),
        (wrong.to_owned(), "TableAfterGuess"),
        // The first batches of tokens are gone by then.
        (". ".repeat(20_000) + wrong, "TableAfterGuess"),
        ("< w w w w >;".repeat(500), "TableAfterGuess"),
    ];

    let grammar = support::grammar(GRAMMAR);
    let parser = grammar.generate(Backend::Descent, Recovery::None).unwrap();
    let program = compile(&[("main.rs".into(), MAIN.into()), ("parser.rs".into(), parser)], &[]);
    for (input, engine) in cases {
        let expected = grammar.interpret(|parser| interpret(parser, &input, Recovery::None));
        let found = run(Command::new(&program).arg(&input));
        let is_right = found.trim_end() == format!("{engine} {}", expected.unwrap().tree);
        assert!(is_right, "{input:.40}: {found:.200}");
    }
}

#[test]
fn a_second_token_that_only_one_way_can_take_needs_no_run() {
    let hints = |grammar| {
        let parser = support::grammar(grammar).generate(Backend::Table, Recovery::None).unwrap();
        let table = String::from_iter(parser.split_whitespace());
        let hints = table.split("Test::Far(Hint{").skip(1);
        Vec::from_iter(hints.map(|rest| rest.split('}').next().unwrap().to_owned()))
    };
    assert_eq!(
        hints("S -> A C x | B C y\nA -> n\nB -> n\nC -> c C | ε"),
        ["yes:&[T::X],no:&[T::Y]"]
    );
    // The second token may be a caller's.
    assert_eq!(
        hints("ordered; s = 'p' o 'q'; o = a 'c'* | b 'c'* 'y'; a = 'n'; b = 'n' 'c'?;")[0],
        "yes:&[T::Q],no:&[T::Y]"
    );
}
