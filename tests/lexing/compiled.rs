//! Holds generated lexers against the interpreter.

use std::fs;
use std::process::Command;

use ellone::unstable::Parser;
use ellone::{Backend, Recovery};

use crate::support::{self, Case};

/// Each token's name in the grammar, and its length.
pub type Tokens = Vec<(String, usize)>;

pub fn interpret(parser: &Parser, input: &str) -> Tokens {
    parser
        .tokenize(input)
        .map(|token| (parser.declared_name(token.kind()), token.text().len()))
        .collect()
}

/// The tokens as `runner.rs` prints them.
fn indices(parser: &Parser, input: &str) -> Vec<(usize, usize)> {
    parser.tokenize(input).map(|token| (parser.index(token.kind()), token.text().len())).collect()
}

/// The tokens of each input of each case, which the generated lexer and the interpreter agree on.
pub fn tokenize(cases: &[Case]) -> Vec<Vec<Tokens>> {
    let grammars: Vec<_> = cases.iter().map(|case| support::grammar(&case.grammar)).collect();
    let modules: String = (0..cases.len()).map(|index| format!("lexer{index},")).collect();
    let main = format!("{}lexers!({modules});\n", include_str!("runner.rs"));
    let mut files = vec![("main.rs".to_owned(), main)];
    for (index, grammar) in grammars.iter().enumerate() {
        let engine = support::engine_module(index);
        let code = grammar.generate_for(engine, Backend::Table, Recovery::None).unwrap();
        files.push((format!("lexer{index}.rs"), code));
    }
    support::add_engine(&mut files, cases.len());
    let program = support::compile(&files, &[]);

    let mut all = Vec::new();
    for (index, (grammar, Case { grammar: text, inputs, .. })) in
        grammars.iter().zip(cases).enumerate()
    {
        let each = |parser: &Parser| {
            inputs.iter().map(|it| (interpret(parser, it), indices(parser, it))).unzip()
        };
        let (named, expected): (Vec<_>, Vec<_>) = grammar.interpret(each).unwrap();
        let file = tempfile::NamedTempFile::new().unwrap();
        fs::write(&file, String::from_iter(inputs.iter().map(|it| format!("{}\n{it}", it.len()))))
            .unwrap();
        let output = support::run(Command::new(&program).arg(index.to_string()).arg(file.path()));
        assert_eq!(output.lines().count(), inputs.len());
        for ((found, expected), input) in output.lines().zip(&expected).zip(inputs) {
            let expected = format!("{expected:?}");
            assert!(
                found == expected,
                "{text}\non {input:.300}\ngenerated: {found:.900}\ninterpreted: {expected:.900}"
            );
        }
        all.push(named);
    }
    all
}
