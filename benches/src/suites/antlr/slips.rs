//! What one error costs in large published grammars, which the interpreter runs.

use std::time::Instant;

use anyhow::{Error, Result, ensure};
use ellone::Recovery;
use ellone::unstable::{Grammar, Parser};

use super::Subject;
use crate::data;
use crate::harness::{Row, Trial};

const STATEMENTS: usize = 100;
/// So many of the statements have a slip.
const SLIPS: usize = 20;
const PASSES: usize = 10;

struct Sample {
    grammar: &'static str,
    /// What stands before and after the statements.
    around: [&'static str; 2],
    sound: &'static str,
    broken: &'static str,
}

const SQL: Sample = Sample {
    grammar: "sql-tsql",
    around: ["", ""],
    sound: "SELECT a, b FROM t;\n",
    broken: "SELECT a,, b FROM t;\n",
};

const SAMPLES: &[Sample] = &[
    SQL,
    Sample { grammar: "sql-mysql-Positive-Technologies", ..SQL },
    Sample {
        grammar: "prolog",
        around: ["", ""],
        sound: "p(X, Y) :- q(X).\n",
        broken: "p(X Y) :- q(X).\n",
    },
    Sample {
        grammar: "kotlin-kotlin",
        around: ["fun f() {\n", "}"],
        sound: "val a = g(b, c)\n",
        broken: "val a = g(b,, c)\n",
    },
    Sample {
        grammar: "java-java20",
        around: ["class A { void f() {\n", "} }"],
        sound: "int a = b + c;\n",
        broken: "int a = b + ;\n",
    },
];

pub fn slips() -> Result<Vec<Trial>> {
    let row = |sample: &'static Sample| Row::outside(sample.grammar, || sample.seconds_per_error());
    Ok(vec![Trial::new("one of 20 errors", SAMPLES.iter().map(row).collect())])
}

impl Sample {
    fn seconds_per_error(&self) -> Result<f64> {
        let grammar = Subject::load(self.grammar)?.grammar;
        let mut paths = data::find(&grammar.with_file_name(""), "g4", &["examples"])?;
        // The others are its lexer and their imports.
        paths.sort_by_key(|path| *path != grammar);
        let files = data::read(paths)?;
        let texts = Vec::from_iter(files.iter().map(|file| file.text.replace("\r\n", "\n")));
        let named =
            files.iter().zip(&texts).map(|(file, text)| (file.name.as_str(), text.as_str()));
        let grammar = Grammar::of_files(&Vec::from_iter(named)).map_err(Error::msg)?;
        let seconds = |parser: &Parser| Ok(self.best_pass(parser)? / SLIPS as f64);
        grammar.interpret(seconds).map_err(Error::msg)?
    }

    fn best_pass(&self, parser: &Parser) -> Result<f64> {
        let group = self.sound.repeat(STATEMENTS / SLIPS - 1) + self.broken;
        let text = self.around.join(&group.repeat(SLIPS));
        let mut best = f64::INFINITY;
        for _ in 0..PASSES {
            let start = Instant::now();
            let (_, errors) = parser.parse(&text, Recovery::Repair);
            best = best.min(start.elapsed().as_secs_f64());
            ensure!(errors.len() == SLIPS, "{} errors were reported", errors.len());
        }
        Ok(best)
    }
}
