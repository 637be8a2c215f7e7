//! Counts a row's instructions, by running a program under callgrind.

use std::process::Command;

use anyhow::{Context, Result, ensure};

use super::Row;
use crate::process;

pub fn count(suite: &str, trial: &str, row: &str) -> Result<f64> {
    let mut program = Command::new(std::env::current_exe()?);
    program.args([suite, "--input", trial, "--row", row, "--repeat", "1"]);
    count_in("ellone_bench_repeat", &program)
}

/// The instructions that a program spends in the function with this symbol.
pub fn count_in(function: &str, program: &Command) -> Result<f64> {
    let folder = tempfile::tempdir()?;
    let profile = folder.path().join("profile");
    let mut valgrind = Command::new("valgrind");
    valgrind.args(["--tool=callgrind", &format!("--toggle-collect={function}")]);
    valgrind.arg(format!("--callgrind-out-file={}", profile.display()));
    process::output(valgrind.arg(program.get_program()).args(program.get_args()))?;

    let profile = std::fs::read_to_string(profile)?;
    let total = profile.lines().find_map(|line| line.strip_prefix("totals:"));
    let count: f64 = total.context("callgrind wrote no total")?.trim().parse()?;
    ensure!(count > 0.0, "callgrind did not see the row run; is this program stripped?");
    Ok(count)
}

/// Has a fixed symbol, so that a profiler can leave out the loading of the input.
#[inline(never)]
#[unsafe(export_name = "ellone_bench_repeat")]
pub fn repeat(row: &Row, times: u32) -> Result<()> {
    (0..times).try_for_each(|_| row.run().map(drop))
}
