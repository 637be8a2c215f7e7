//! The shortcuts of far look-ahead: guesses, hints and seals.

use ellone::{Backend, Recovery};

use crate::support;

const GRAMMAR: &str = r#"
ordered;
skip Space = / +/;

program = (branch ";" | words ";" | ".")*;
branch = "if" branch ("else" branch)? | "try" branch "else" "x"+ "!" | "x"+;
words = "<" word+ ">";
word = "w"+?;
"#;

#[test]
fn a_wrong_guess_is_taken_back() {
    let wrong = "try if x else x x x x x !;";
    let inputs = [
        "if if x else x;".repeat(500),
        wrong.to_owned(),
        // The first batches of tokens are gone by then.
        ". ".repeat(20_000) + wrong,
        "< w w w w >;".repeat(500),
    ];
    let outcomes = support::agree(&[support::Case::new(GRAMMAR, Recovery::None, inputs)], &[]);
    assert!(outcomes[0].iter().all(|outcome| outcome.errors.is_empty()));
    assert_eq!(
        outcomes[0][1].tree,
        r#"(program (branch "try" (branch "if" (branch "x")) "else" "x" "x" "x" "x" "x" "!") ";")"#
    );
}

#[test]
fn only_a_true_pair_of_brackets_is_sealed() {
    let is_sealed = |other: &str| {
        let grammar = format!("ordered; s = x+; x = 'a'+? | '(' s ')' {other};");
        let parser = support::grammar(&grammar).generate(Backend::Table, Recovery::None).unwrap();
        parser.contains("Expect(T::RParen), Seal")
    };
    assert!(is_sealed(""));
    assert!(is_sealed("| '#' ~('(' | ')')"));
    assert!(!is_sealed("| '#' ."));
    assert!(!is_sealed("| '#' ~'('"));
}

#[test]
fn a_second_token_that_only_one_way_can_take_needs_no_search() {
    let hints = |grammar| {
        let parser = support::grammar(grammar).generate(Backend::Table, Recovery::None).unwrap();
        let table = String::from_iter(parser.split_whitespace());
        let hints = table.split("Test::Far(Hint{").skip(1);
        let sets = hints.map(|rest| rest.split("}})").next().unwrap().replace(")}", ")"));
        Vec::from_iter(sets.map(|sets| sets.replace("&const{bits", "")))
    };
    assert_eq!(
        hints("S -> A C x | B C y\nA -> n\nB -> n\nC -> c C | ε"),
        ["sure:(&[T::X]),open:(&[T::C])"]
    );
    // The second token may be a caller's.
    assert_eq!(
        hints("ordered; s = 'p' o 'q'; o = a 'c'* | b 'c'* 'y'; a = 'n'; b = 'n' 'c'?;")[0],
        "sure:(&[T::Q]),open:(&[T::C])"
    );
}
