//! Published grammars in ANTLR's notation, beside ANTLR's own parsers.
//!
//! The grammars are outside data, so each parser is built when the suite runs, as a program of its
//! own. All these programs behave as programs/timing.rs says.

mod chains;
mod coded;
mod java;
mod port;
mod sample;
mod slips;

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use ellone::{Backend, Builder, Recovery};
use heck::ToSnakeCase;

use crate::data::{self, Input};
use crate::harness::{Row, Trial};
use crate::programs::Build;
use crate::{process, programs};

pub use chains::chains;
pub use coded::{cost_of_hooks, hooks};
pub use sample::sample;
pub use slips::slips;

const GRAMMARS: [&str; 5] = ["dot", "sql-sqlite", "verilog-verilog", "css3", "java-java20"];
/// Long enough for the peers to warm up. All rows get as long, since each counts its best pass.
const SECONDS: f64 = 10.0;

struct Subject {
    name: &'static str,
    /// The file of the parser's rules.
    grammar: PathBuf,
    hooks: Option<PathBuf>,
    rule: String,
    input: Input,
}

/// Builds a program if need be, and gives the command that starts it.
type Start = fn(&Subject) -> Result<Command>;

pub fn grammars() -> Result<Vec<Trial>> {
    let trial = |name| {
        let subject = Box::leak(Box::new(Subject::load(name)?));
        let mut rows = vec![
            subject.row("ellone-table", SECONDS, table),
            subject.row("ellone-descent", SECONDS, descent),
            subject.row("ellone-first-pass", 0.0, table),
            subject.row("antlr-java", SECONDS, java::start),
        ];
        if port::is_installed() {
            rows.push(subject.row("antlr-rust", SECONDS, port::start));
        }
        Ok(Trial::new(name, rows))
    };
    GRAMMARS.into_iter().map(trial).collect()
}

fn folder() -> PathBuf {
    data::repository().join("../shared/data/antlr")
}

fn table(subject: &Subject) -> Result<Command> {
    ellone(subject, Backend::Table, Recovery::Repair, Build::Release)
}

fn descent(subject: &Subject) -> Result<Command> {
    ellone(subject, Backend::Descent, Recovery::Repair, Build::Release)
}

fn ellone(
    subject: &Subject,
    backend: Backend,
    recovery: Recovery,
    build: Build,
) -> Result<Command> {
    let folder = programs::work_folder(&format!("{}/{backend:?}-{recovery:?}", subject.name))?;
    let parser = subject.parser(backend, recovery)?;
    Ok(Command::new(programs::compile("timed", &parser, &folder, build)?))
}

impl Subject {
    fn load(name: &'static str) -> Result<Self> {
        Self::load_from(&folder(), name)
    }

    fn load_from(collection: &Path, name: &'static str) -> Result<Self> {
        let folder = collection.join(name);
        let index =
            data::read(vec![folder.join("cases.json")]).context("the grammars are missing")?;
        let index: serde_json::Value = serde_json::from_str(&index[0].text)?;
        let text = |value: &serde_json::Value| value.as_str().unwrap_or_default().to_owned();

        let cases = index["cases"].as_array().context("there are no cases")?;
        let valid = cases.iter().filter(|case| case["cut"].is_null() && !case["shape"].is_null());
        let examples = valid.map(|case| folder.join(text(&case["file"])));
        let input =
            if name == "java-java20" { data::java()? } else { data::read(examples.collect())? };
        Ok(Self {
            name,
            grammar: folder.join(text(&index["grammar"])),
            hooks: index["hooks"].as_str().map(|path| data::repository().join(path)),
            rule: text(&index["rule"]),
            input,
        })
    }

    /// A generated file whose `parse` begins at the subject's rule.
    fn parser(&self, backend: Backend, recovery: Recovery) -> Result<String> {
        let builder = Builder::new(&self.grammar).backend(backend).recovery(recovery).views(false);
        let parser = self.hooks.iter().fold(builder, Builder::hooks).generate()?;
        let entry = self.rule.to_snake_case();
        Ok(format!("{parser}pub use self::generated::parse_{entry} as parse;\n"))
    }

    /// The grammar's name, without `Parser`.
    fn stem(&self) -> String {
        let name = self.grammar.file_stem().unwrap_or_default().to_string_lossy();
        name.trim_end_matches("Parser").to_owned()
    }

    /// The lexer's file, if it has its own, and the parser's.
    fn files(&self) -> Vec<PathBuf> {
        let lexer = self.grammar.with_file_name(format!("{}Lexer.g4", self.stem()));
        [lexer, self.grammar.clone()].into_iter().filter(|file| file.exists()).collect()
    }

    fn row(&'static self, name: &'static str, seconds: f64, start: Start) -> Row {
        let run = move |seconds: f64| {
            let files = self.input.iter().map(|file| &file.name);
            let output = process::output(start(self)?.arg(seconds.to_string()).args(files))?;
            let lines = Vec::from_iter(output.lines().map(str::to_owned));
            ensure!(lines.len() == 1 + self.input.len(), "{name} has printed {output}");
            Ok(lines)
        };
        let best_pass = move || Ok(run(seconds)?[0].parse()?);
        Row::outside(name, best_pass).reading(self.input, move |_| Ok(run(0.0)?.split_off(1)))
    }
}
