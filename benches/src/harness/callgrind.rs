//! Counts a row's instructions, by running this program again under callgrind.

use std::process::Command;

use anyhow::{Context, Result, ensure};

use super::Row;
use crate::process;

pub fn count(suite: &str, trial: &str, row: &str) -> Result<f64> {
    let folder = tempfile::tempdir()?;
    let profile = folder.path().join("profile");
    let mut valgrind = Command::new("valgrind");
    valgrind.args(["--tool=callgrind", "--toggle-collect=ellone_bench_repeat"]);
    valgrind.arg(format!("--callgrind-out-file={}", profile.display()));
    valgrind.arg(std::env::current_exe()?);
    process::output(valgrind.args([suite, "--input", trial, "--row", row, "--repeat", "1"]))?;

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
