//! Rules that list many keywords, which a descent parser looks up.

use ellone::{Backend, Recovery};

use crate::support::{Case, agree, grammar};

const KEYWORDS: &str = "'a' | 'b' | 'c' | 'd' | 'e' | 'f' | 'g' | 'h' | 'i'";

#[test]
fn a_list_of_keywords_parses_alike_in_all_back_ends() {
    let words = [
        format!("word = {KEYWORDS};"),
        format!("word = {KEYWORDS} | '(' word ')';"),
        format!("word = 'a' '(' ')' | {KEYWORDS};"),
        format!("word = {KEYWORDS} | word '(' ')';"),
    ];
    let inputs = ["", "a i e", "( b )", "a ( ) a", "i ( ) ( )", "b )", "c ? d"];
    let cases = words.map(|word| {
        Case::new(&format!("s = word*; skip Space = / +/; {word}"), Recovery::Repair, inputs)
    });
    for outcomes in agree(&cases, &[]) {
        assert_eq!(outcomes[1].tree, r#"(s (word "a") (word "i") (word "e"))"#);
        assert!(outcomes[1].errors.is_empty());
    }
}

/// rustc takes minutes for a function that closes a node in a thousand places.
#[test]
fn more_keywords_add_no_calls_to_a_descent_parser() {
    let count_calls = |count: usize| {
        let keywords = Vec::from_iter((0..count).map(|number| format!("'k{number}'")));
        let grammar = grammar(&format!("word = {} | '(' word ')';", keywords.join(" | ")));
        let code = grammar.generate(Backend::Descent, Recovery::None).unwrap();
        code.matches("self.close(").count()
    };
    assert_eq!(count_calls(200), count_calls(20));
}
