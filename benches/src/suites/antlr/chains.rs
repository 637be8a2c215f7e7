//! Whether long lists and chains stay linear in grammars that look far ahead at each link.

use std::cell::OnceCell;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;
use ellone::{Backend, Recovery};

use super::Subject;
use crate::harness::{self, Row, Trial};
use crate::programs;

const LENGTHS: [(&str, usize); 2] = [("200", 200), ("2,000", 2_000)];

/// Its name, and its text before, in and after the link that is repeated.
type Chain = (&'static str, [&'static str; 3]);

const CHAINS: [(&str, [Chain; 4]); 5] = [
    (
        "prolog",
        [
            ("list", ["a([", "1, ", "1]).\n"]),
            ("operators", ["a :- X is ", "1 + 2 * ", "1.\n"]),
            ("calls", ["a :- ", "b(X), ", "c.\n"]),
            ("else if", ["a :- (", "b -> c ; ", "d).\n"]),
        ],
    ),
    (
        "wren",
        [
            ("list", ["var a = [", "1, ", "1]\n"]),
            ("operators", ["var a = ", "1 + b * ", "1\n"]),
            ("calls", ["a", ".b(1)", "\n"]),
            ("else if", ["", "if (a) { b() } else ", "{ c() }\n"]),
        ],
    ),
    (
        "r",
        [
            ("list", ["a <- c(", "1, ", "1)\n"]),
            ("operators", ["a <- ", "1 + b * ", "1\n"]),
            ("calls", ["a", "$b(1)", "\n"]),
            ("else if", ["", "if (a) { b() } else ", "{ c() }\n"]),
        ],
    ),
    (
        "kotlin-kotlin",
        [
            ("list", ["val a = listOf(", "1, ", "1)\n"]),
            ("operators", ["val a = ", "1 + b * ", "1\n"]),
            ("calls", ["fun f() { a", ".b(1)", " }\n"]),
            ("else if", ["fun f() { ", "if (a) { b() } else ", "{ c() } }\n"]),
        ],
    ),
    (
        "sql-cockroachdb",
        [
            ("list", ["SELECT a FROM t WHERE a IN (", "1, ", "1) ORDER BY a;\n"]),
            ("operators", ["SELECT a FROM t WHERE ", "a = 1 OR ", "b ORDER BY a;\n"]),
            ("calls", ["SELECT ", "f(a) || ", "b FROM t ORDER BY a;\n"]),
            ("else if", ["SELECT CASE ", "WHEN a THEN b ", "END FROM t ORDER BY a;\n"]),
        ],
    ),
];

pub fn chains() -> Result<Vec<Trial>> {
    let mut trials = Vec::new();
    for (grammar, chains) in CHAINS {
        let program = Program { subject: Subject::load(grammar)?, built: OnceCell::new() };
        let program = &*Box::leak(Box::new(program));
        for (name, [before, link, after]) in chains {
            let row = |(name, length)| {
                let text = [before, &link.repeat(length), after].concat();
                Row::outside(name, move || program.count(&text))
            };
            trials.push(Trial::new(format!("{grammar}, {name}"), LENGTHS.map(row).into()));
        }
    }
    Ok(trials)
}

/// A grammar's parser, which is built when a row first needs it.
struct Program {
    subject: Subject,
    built: OnceCell<PathBuf>,
}

impl Program {
    fn count(&self, text: &str) -> Result<f64> {
        let file = tempfile::NamedTempFile::new()?;
        std::fs::write(&file, text)?;
        harness::count_in("counted", Command::new(self.path()?).arg(file.path()))
    }

    fn path(&self) -> Result<&Path> {
        if let Some(path) = self.built.get() {
            return Ok(path);
        }
        let folder = programs::work_folder(&format!("{}/counted", self.subject.name))?;
        let parser = self.subject.parser(Backend::Table, Recovery::Repair)?;
        let path = programs::compile("counted", &parser, &folder, programs::Build::WithSymbols)?;
        Ok(self.built.get_or_init(|| path))
    }
}
