//! CPython's `ast.parse`, timed inside a `python3` child so that its start-up does not count.

use std::process::Command;

use anyhow::{Result, ensure};

use crate::census::{self, Census};
use crate::data::Input;
use crate::harness::Row;
use crate::process;

pub fn row(input: Input) -> Row {
    let seconds = move || Ok(run("time", input)?.trim().parse()?);
    Row::outside("ast.parse", seconds).reading(input, |input| {
        let census = |line: &str| Census::of(&census::PYTHON, line.split_whitespace()).to_string();
        let found: Vec<_> = run("list", input)?.lines().map(census).collect();
        ensure!(
            found.len() == input.len(),
            "got {} answers for {} files",
            found.len(),
            input.len()
        );
        Ok(found)
    })
}

fn run(task: &str, input: Input) -> Result<String> {
    let mut python = Command::new("python3");
    python.args(["-c", include_str!("parse.py"), task]);
    process::output(python.args(input.iter().map(|file| &file.name)))
}
