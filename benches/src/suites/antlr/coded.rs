//! Published grammars that hold code. Ellone's parsers have the hooks in grammars/antlr, and ANTLR's
//! have their counterparts in programs/bases.

use std::fs;
use std::process::Command;

use anyhow::{Context, Result};
use ellone::{Backend, Recovery};

use super::{SECONDS, Subject, descent, java, table};
use crate::data::{self, Input};
use crate::harness::{self, Row, Trial};
use crate::programs;

pub fn hooks() -> Result<Vec<Trial>> {
    let trial = |subject: Subject| {
        let subject = Box::leak(Box::new(subject));
        let rows = vec![
            subject.row("ellone-table", SECONDS, table),
            subject.row("ellone-descent", SECONDS, descent),
            subject.row("antlr-java", SECONDS, java::start),
        ];
        Trial::new(subject.name, rows)
    };
    let subjects = [
        load("javascript-javascript", Some(data::jquery()?))?,
        load("golang", Some(data::go()?))?,
        load("python-python3", None)?,
    ];
    Ok(subjects.map(trial).into())
}

/// Of the three grammars, only Go's parses its input without its code.
pub fn cost_of_hooks() -> Result<Vec<Trial>> {
    let with_hooks = load("golang", Some(data::go()?))?;
    let stripped = stripped(&with_hooks)?;
    let row = |name, subject| Row::outside(name, move || instructions(name, &subject));
    Ok(vec![Trial::new("golang", vec![row("stripped", stripped), row("hooks", with_hooks)])])
}

/// Without an input, it has the grammar's examples.
fn load(name: &'static str, input: Option<Input>) -> Result<Subject> {
    let subject = Subject::load_from(&data::repository().join("../shared/data/antlr-coded"), name)?;
    Ok(Subject { input: input.unwrap_or(subject.input), ..subject })
}

/// The same with a copy of its grammar that has no code.
fn stripped(subject: &Subject) -> Result<Subject> {
    let folder = programs::work_folder(&format!("{}/stripped-grammar", subject.name))?;
    let mut grammar = folder.clone();
    // The parser's file comes last.
    for file in subject.files() {
        grammar = folder.join(file.file_name().context("a grammar is a file")?);
        fs::write(&grammar, without_code(&fs::read_to_string(file)?))?;
    }
    Ok(Subject { grammar, hooks: None, rule: subject.rule.clone(), ..*subject })
}

/// All code in these grammars is a call on `this`.
fn without_code(grammar: &str) -> String {
    let lines = grammar.split_inclusive('\n').filter(|line| !line.contains("superClass"));
    let text = String::from_iter(lines);
    let mut pieces = text.split("{this.");
    let first = pieces.next();
    let rests = pieces.filter_map(|piece| Some(piece.split_once('}')?.1.trim_start_matches('?')));
    first.into_iter().chain(rests).collect()
}

fn instructions(row: &str, subject: &Subject) -> Result<f64> {
    let folder = programs::work_folder(&format!("{}/counted-{row}", subject.name))?;
    let parser = subject.parser(Backend::Table, Recovery::Repair)?;
    let program = programs::compile("counted", &parser, &folder, programs::Build::WithSymbols)?;
    let count = |path| harness::count_in("counted", Command::new(&program).arg(path));
    subject.input.iter().map(|file| count(&file.name)).sum()
}
