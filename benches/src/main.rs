//! Measures Ellone beside its peers: `cargo run --release`, in this folder.
//!
//! A *suite* asks one question. It has a *trial* for each input, and a trial has a *row* for each
//! contender. `suites` lists them, `peers` holds the other parsers, `harness` checks and measures
//! rows, and `report` shows the figures.

mod census;
mod data;
#[path = "../../demo-calculator/src/env.rs"]
mod env;
mod generated;
mod harness;
mod json;
#[cfg(feature = "peers")]
mod peers;
mod process;
mod programs;
mod report;
mod suites;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, Result, ensure};
use clap::Parser;
use clap::builder::{PossibleValue, PossibleValuesParser};

use harness::{Scores, Suite, Trial, Unit};
use suites::SUITES;

const EXAMPLES: &str = "Examples:
  cargo run --release -- --markdown figures.md --svg chart.svg
  cargo run --release -- json-tree lua --row ellone --row tree-sitter
  cargo run --release --no-default-features -- json-tree --instructions
  perf record target/release/ellone-bench lua --row ellone-descent --repeat 100";

/// Measures Ellone beside its peers.
#[derive(Parser)]
#[command(after_help = EXAMPLES)]
struct Arguments {
    /// The suites to run [default: all]
    #[arg(value_name = "SUITE", value_parser = suite_names())]
    suites: Vec<String>,
    /// Keep only the rows whose names begin like this
    #[arg(long = "row", value_name = "PREFIX")]
    rows: Vec<String>,
    /// Keep only the inputs whose names begin like this
    #[arg(long = "input", value_name = "PREFIX")]
    inputs: Vec<String>,
    /// How many turns each row gets [default: set by the suite]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    rounds: Option<u32>,
    /// Count instructions with callgrind instead of timing, for rows that run in this process
    #[arg(long, conflicts_with_all = ["rounds", "svg"])]
    instructions: bool,
    /// Only run each row this often, for a profiler: no check and no figures
    #[arg(long, value_name = "N", conflicts_with_all = ["rounds", "instructions", "markdown", "svg"])]
    repeat: Option<u32>,
    /// Also write the tables to this file
    #[arg(long, value_name = "FILE")]
    markdown: Option<PathBuf>,
    /// Draw the speeds in this file
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,
}

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    harness::heap::keep_freed_pages();
    if cfg!(debug_assertions) {
        eprintln!("warning: this build is not optimised; pass --release for true times");
    }
    match run(&arguments) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}

/// A suite that fails does not stop the others.
fn run(arguments: &Arguments) -> Result<()> {
    let (mut all, mut failed) = (Vec::new(), Vec::new());
    for suite in SUITES {
        if !arguments.suites.is_empty() && !arguments.suites.iter().any(|it| it == suite.name) {
            continue;
        }
        match run_suite(suite, arguments) {
            Ok(scores) => all.extend(scores),
            Err(error) => {
                eprintln!("error: {}: {error:#}\n", suite.name);
                failed.push(suite.name);
            }
        }
    }
    ensure!(failed.is_empty(), "no figures for {}, so no file was written", failed.join(", "));
    if let Some(path) = &arguments.markdown {
        write(path, &all.iter().map(report::table).collect::<Vec<_>>().join("\n"))?;
    }
    if let Some(path) = &arguments.svg {
        write(path, &report::chart(&all)?)?;
    }
    Ok(())
}

fn run_suite(suite: &'static Suite, arguments: &Arguments) -> Result<Option<Scores>> {
    let mut trials = select((suite.load)()?, arguments)?;
    if let Some(times) = arguments.repeat {
        trials.iter().flat_map(|it| &it.rows).try_for_each(|row| harness::repeat(row, times))?;
        return Ok(None);
    }
    let unit = if arguments.instructions { Unit::Instructions } else { suite.unit };
    if unit != suite.unit {
        trials.iter_mut().for_each(|trial| trial.rows.retain(harness::Row::is_in_process));
        trials.retain(|trial| !trial.rows.is_empty());
        ensure!(!trials.is_empty(), "no row runs in this process, so none can be counted");
    }
    let scores = harness::score(suite, &trials, unit, arguments.rounds.unwrap_or(suite.rounds))?;
    println!("{}", report::table(&scores));
    Ok(Some(scores))
}

fn select(mut trials: Vec<Trial>, arguments: &Arguments) -> Result<Vec<Trial>> {
    let is_wanted = |prefixes: &[String], name: &str| {
        prefixes.is_empty() || prefixes.iter().any(|prefix| name.starts_with(prefix))
    };
    let choices: Vec<_> = trials.iter().map(|trial| format!("\n  {trial}")).collect();
    trials.retain_mut(|trial| {
        trial.rows.retain(|row| is_wanted(&arguments.rows, row.name));
        is_wanted(&arguments.inputs, &trial.name) && !trial.rows.is_empty()
    });
    ensure!(!trials.is_empty(), "nothing is selected; the inputs and rows are{}", choices.concat());
    Ok(trials)
}

fn suite_names() -> PossibleValuesParser {
    PossibleValuesParser::new(SUITES.iter().map(|it| PossibleValue::new(it.name).help(it.title)))
}

fn write(path: &Path, text: &str) -> Result<()> {
    std::fs::write(path, text).with_context(|| format!("cannot write {}", path.display()))
}
