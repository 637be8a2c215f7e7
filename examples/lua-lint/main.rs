//! Reports assignments to global variables in Lua files, or in standard input.
//!
//! ```text
//! echo 'local a; a = 1; b = 2' | cargo run -p ellone-examples --bin lua-lint
//! ```

mod globals;
mod lua {
    include!(concat!(env!("OUT_DIR"), "/lua.rs"));
}

use std::io::{self, Write};
use std::process::ExitCode;

fn main() -> io::Result<ExitCode> {
    let mut findings = 0;
    if std::env::args_os().len() == 1 {
        findings += lint("<stdin>", &io::read_to_string(io::stdin())?)?;
    }
    for path in std::env::args_os().skip(1) {
        findings +=
            lint(&path.to_string_lossy(), &String::from_utf8_lossy(&std::fs::read(&path)?))?;
    }
    Ok(if findings == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

/// Prints what it finds, and returns how much that is.
fn lint(file: &str, source: &str) -> io::Result<usize> {
    // The views work on a broken file too.
    let (tree, errors) = lua::parse_resilient(source);
    let mut out = io::stdout().lock();
    for error in &errors {
        writeln!(out, "{file}:{error}")?;
    }
    let line_ends: Vec<usize> = source.match_indices('\n').map(|(at, _)| at).collect();
    let globals = globals::assigned(&tree);
    for name in &globals {
        let line = 1 + line_ends.partition_point(|&end| end < name.span().start);
        writeln!(out, "{file}:{line}: assignment to the global `{}`", name.text())?;
    }
    Ok(errors.len() + globals.len())
}
