//! The cases in the text files here.

use ellone::Recovery;
use ellone::unstable::{self, Parser};

use crate::support::{self, Case, cases};

/// ANTLR 4.13.2 gives the valid inputs these trees, but for the `#` names, and refuses the others.
#[test]
fn trees() {
    cases::check("tests/antlr/trees.txt", Recovery::Repair, |cases| {
        cases.iter().for_each(check_import);
        cases::trees_and_errors(cases)
    });
}

#[test]
fn errors() {
    cases::check_messages("tests/antlr/errors.txt", true);
}

#[test]
fn warnings() {
    cases::check_messages("tests/antlr/warnings.txt", false);
}

#[test]
fn imports() {
    cases::check_grammars("tests/antlr/imports.txt", |_, grammar| {
        let imported = import(grammar);
        support::grammar(&imported);
        imported
    });
}

#[test]
fn labels_and_names_become_accessors_and_variants() {
    let grammar = support::grammar(
        "grammar Calls;
        call: callee=ID '(' (arguments+=e (',' arguments+=e)*)? ')' EOF;
        e: left=e op=('+' | '-') right=e # Sum | ID # Name;
        ID: [a-z]+;",
    );
    let main = r#"
        mod parser;
        use parser::ast::E;

        fn main() {
            let tree = parser::parse("f(a,b-c)").unwrap();
            print!("{}", tree.ast().callee().text());
            for argument in tree.ast().arguments() {
                match argument {
                    E::Sum(sum) => print!(" {} {} {}", sum.op().text(), sum.left().text(), sum.right().text()),
                    E::Name(name) => print!(" {}", name.id().text()),
                }
            }
        }"#;
    let parser = grammar.generate(ellone::Backend::Table, Recovery::None).unwrap();
    let files = [("main.rs".into(), main.into()), ("parser.rs".into(), parser)];
    let output = support::run(&mut std::process::Command::new(support::compile(&files, &[])));
    assert_eq!(output, "f a - b c");
}

fn import(text: &str) -> String {
    unstable::import(&support::borrowed(&support::g4_files(text))).unwrap()
}

fn check_import(case: &Case) {
    let trees = |text: &str| {
        let tree = |parser: &Parser, input: &String| {
            let outcome = support::interpret(parser, input, Recovery::None);
            outcome.errors.is_empty().then_some(outcome.tree)
        };
        let all = |parser: &Parser| Vec::from_iter(case.inputs.iter().map(|it| tree(parser, it)));
        support::grammar(text).interpret(all).unwrap()
    };
    let imported = import(&case.grammar);
    assert_eq!(trees(&imported), trees(&case.grammar), "{imported}");
}
