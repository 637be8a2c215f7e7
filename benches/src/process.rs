//! Runs other programs.

use std::process::Command;

use anyhow::{Context, Result, ensure};

/// The standard output of a command, which must succeed.
pub fn output(command: &mut Command) -> Result<String> {
    let program = command.get_program().display().to_string();
    let output =
        command.output().with_context(|| format!("cannot run `{program}`; is it installed?"))?;
    let errors = String::from_utf8_lossy(&output.stderr);
    ensure!(output.status.success(), "`{program}` failed:\n{}", errors.trim_end());
    Ok(String::from_utf8(output.stdout)?)
}

/// The seconds of CPU time, user and system, that a command and its children take.
pub fn cpu_time(command: &mut Command) -> Result<f64> {
    let before = cpu_time_of_children();
    output(command)?;
    Ok(cpu_time_of_children() - before)
}

fn cpu_time_of_children() -> f64 {
    // SAFETY: `rusage` holds only integers, and `getrusage` is given a valid one to fill.
    let usage = unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        libc::getrusage(libc::RUSAGE_CHILDREN, &mut usage);
        usage
    };
    [usage.ru_utime, usage.ru_stime]
        .iter()
        .map(|it| it.tv_sec as f64 + it.tv_usec as f64 / 1e6)
        .sum()
}
