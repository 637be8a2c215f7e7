//! The cases in the text files here.

use ellone::Recovery;
use ellone::unstable::Parser;

use crate::compiled::{self, Tokens};
use crate::support::{self, Case, cases};

#[test]
fn tokens() {
    cases::check("tests/lexing/tokens.txt", Recovery::Synch, |cases| {
        let lists = compiled::tokenize(cases).into_iter().zip(cases);
        let show_all = |(lists, case): (Vec<Tokens>, &Case)| {
            lists.iter().zip(&case.inputs).map(|(tokens, input)| show(tokens, input)).collect()
        };
        lists.map(show_all).collect()
    });
}

#[test]
fn trees() {
    cases::check("tests/lexing/trees.txt", Recovery::Synch, cases::trees_and_errors);
}

#[test]
fn an_unclosed_bracket_is_one_error() {
    let rest = "def g():\n    if a:\n        return [1,\n2]\nclass C: pass\n";
    let slips = [
        "x = f(a,\n      b\n",
        "def f(a:\n    pass\n",
        "x = [f(a]\n",
        "x = f(a))\n",
        "x = {1: 2]\n",
    ];
    let check = |parser: &Parser| {
        for slip in slips {
            let outcome = support::interpret(parser, &format!("{slip}{rest}"), Recovery::Repair);
            assert_eq!(outcome.errors.len(), 1, "{slip}{:#?}", outcome.errors);
        }
    };
    support::grammar(&support::read("grammars/python.ll1")).interpret(check).unwrap();
}

#[test]
fn refusals() {
    cases::check_messages("tests/lexing/refusals.txt", true);
}

/// A literal shows as its text, and another token as its name with its text.
fn show(tokens: &Tokens, mut input: &str) -> String {
    let mut words = Vec::new();
    for (name, length) in tokens {
        let text;
        (text, input) = input.split_at(*length);
        words.push(if *name == format!("`{text}`") {
            name.clone()
        } else {
            format!("{name}{text:?}")
        });
    }
    assert_eq!(input, "", "the tokens add up to the source");
    words.join(" ")
}
