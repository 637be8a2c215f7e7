//! A sample of all the published grammars, so that no tuning to a few of them goes unnoticed.

use std::process::Command;

use anyhow::{Context, Result};
use ellone::{Backend, Recovery};

use super::{Subject, ellone, folder, java};
use crate::harness::Trial;
use crate::programs::Build;

const COUNT: usize = 30;
const SEED_VARIABLE: &str = "ELLONE_SEED";
const DEFAULT_SEED: u64 = 1;

/// The examples are short, so a compiled parser has had its best pass long before Java is warm.
const SECONDS: f64 = 0.3;
const JAVA_SECONDS: f64 = 3.0;

pub fn sample() -> Result<Vec<Trial>> {
    let seed = match std::env::var(SEED_VARIABLE) {
        Ok(text) => text.parse().with_context(|| format!("{SEED_VARIABLE} is not a number"))?,
        Err(_) => DEFAULT_SEED,
    };
    let mut names = Vec::new();
    for entry in folder().read_dir().context("the grammars are missing")? {
        names.push(entry?.file_name().to_string_lossy().into_owned());
    }
    names.sort();
    fastrand::Rng::with_seed(seed).shuffle(&mut names);
    names.truncate(COUNT);
    names.sort();

    let trial = |name: String| {
        let subject = Box::leak(Box::new(Subject::load(name.leak())?));
        let rows = vec![
            subject.row("antlr-java", JAVA_SECONDS, java::start),
            subject.row("ellone-table", SECONDS, |subject| start(subject, Backend::Table)),
            subject.row("ellone-descent", SECONDS, |subject| start(subject, Backend::Descent)),
        ];
        Ok(Trial::new(subject.name, rows))
    };
    names.into_iter().map(trial).collect()
}

/// Repair costs valid input nothing, but would take most of the time to compile.
fn start(subject: &Subject, backend: Backend) -> Result<Command> {
    ellone(subject, backend, Recovery::None, Build::WithoutLto)
}
