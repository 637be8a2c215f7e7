//! Holds compiled parsers against the interpreter.

use std::fmt::Write as _;
use std::fs;
use std::num::NonZero;
use std::path::Path;
use std::process::Command;
use std::thread;

use ellone::Backend;
use ellone::unstable::{Grammar, Parser};

use super::{BACKENDS, Case, Outcome, add_engine, compile, engine_module, grammar, interpret, run};

/// A parser to compile, and what it must make of its case.
struct Trial<'a> {
    backend: Backend,
    grammar: &'a Grammar,
    case: &'a Case,
    expected: &'a [Outcome],
}

/// Runs each case through the back ends and the interpreter, and demands the same from all.
/// The parsers are compiled with these flags.
pub fn agree(cases: &[Case], flags: &[&str]) -> Vec<Vec<Outcome>> {
    let grammars: Vec<_> = cases.iter().map(|case| grammar(&case.grammar)).collect();
    agree_on(&grammars, cases, flags)
}

/// The same with a grammar for each case, whose own text then only names it in a failure.
pub fn agree_on(grammars: &[Grammar], cases: &[Case], flags: &[&str]) -> Vec<Vec<Outcome>> {
    let mut outcomes = Vec::new();
    for (grammar, case) in grammars.iter().zip(cases) {
        let interpret = |parser: &Parser| {
            Vec::from_iter(case.inputs.iter().map(|it| interpret(parser, it, case.recovery)))
        };
        outcomes.push(grammar.interpret(interpret).unwrap());
    }

    let mut trials = Vec::new();
    for ((grammar, case), expected) in grammars.iter().zip(cases).zip(&outcomes) {
        trials.extend(BACKENDS.map(|backend| Trial { backend, grammar, case, expected }));
    }
    // rustc checks a program on one core, so each core gets a program.
    let cores = thread::available_parallelism().map_or(1, NonZero::get);
    thread::scope(|scope| {
        for part in trials.chunks(trials.len().div_ceil(cores)) {
            scope.spawn(move || check(part, flags));
        }
    });
    outcomes
}

fn check(trials: &[Trial], flags: &[&str]) {
    let mut modules = String::new();
    let mut parsers = Vec::new();
    for (number, trial) in trials.iter().enumerate() {
        write!(modules, "parser{number}: {:?},", trial.backend).unwrap();
        parsers.push((format!("parser{number}.rs"), trial.code(engine_module(number))));
    }
    let mut files = vec![
        ("main.rs".into(), format!("{}parsers!({modules});\n", include_str!("runner.rs"))),
        ("describe.rs".into(), include_str!("describe.rs").into()),
    ];
    files.extend(parsers);
    add_engine(&mut files, trials.len());
    let program = compile(&files, flags);
    for (number, trial) in trials.iter().enumerate() {
        trial.check(&program, number);
    }
}

impl Trial<'_> {
    fn code(&self, engine_module: Option<&str>) -> String {
        self.grammar.generate_for(engine_module, self.backend, self.case.recovery).unwrap()
    }

    fn check(&self, program: &Path, number: usize) {
        let Self { backend, case, expected, .. } = self;
        let inputs = tempfile::NamedTempFile::new().unwrap();
        let records = case.inputs.iter().map(|it| format!("{}\n{it}", it.len()));
        fs::write(&inputs, String::from_iter(records)).unwrap();

        let output = run(Command::new(program).arg(number.to_string()).arg(inputs.path()));
        let found: Vec<_> = output.split_terminator("\n\n").map(Outcome::new).collect();
        assert_eq!(found.len(), expected.len());
        for ((found, expected), input) in found.iter().zip(*expected).zip(&case.inputs) {
            assert!(
                found == expected,
                "{backend:?} differs on {input:.500?} in\n{:.500}\n{found:.500?}\n{expected:.500?}",
                case.grammar
            );
        }
    }
}
