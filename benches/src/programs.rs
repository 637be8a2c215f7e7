//! Compiles the programs in `programs/` around a parser.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;

use crate::{data, process};

/// A folder that outlasts the run, since what is compiled there takes long.
pub fn work_folder(name: &str) -> Result<PathBuf> {
    let folder = data::repository().join("benches/target/programs").join(name);
    std::fs::create_dir_all(&folder)?;
    Ok(folder)
}

pub fn source(name: &str) -> PathBuf {
    data::repository().join("benches/programs").join(name)
}

pub enum Build {
    /// With fat LTO, and stripped.
    Release,
    /// Callgrind finds the function that it is to count by its symbol.
    WithSymbols,
    /// It compiles far sooner. A parser is one crate, so it loses little.
    WithoutLto,
}

/// Builds the program in `folder`, optimised, unless it is there.
pub fn compile(program: &str, parser: &str, folder: &Path, build: Build) -> Result<PathBuf> {
    let binary = folder.join(program);
    let parser_file = folder.join("parser.rs");
    if binary.exists() && std::fs::read_to_string(&parser_file).is_ok_and(|old| old == parser) {
        return Ok(binary);
    }
    // A failed build must not leave the binary of another parser.
    std::fs::remove_dir_all(folder)?;
    std::fs::create_dir(folder)?;
    std::fs::write(&parser_file, parser)?;

    let mut rustc = Command::new("rustc");
    rustc.args(["--edition=2024", "-Copt-level=3", "-Ccodegen-units=1"]);
    rustc.args(match build {
        Build::Release => ["-Clto=fat", "-Cstrip=symbols"],
        Build::WithSymbols => ["-Clto=fat", "-Cstrip=debuginfo"],
        Build::WithoutLto => ["-Clto=off", "-Cstrip=symbols"],
    });
    rustc.arg(source(program).with_extension("rs"));
    process::output(rustc.arg("-o").arg(&binary).env("PARSER", parser_file))?;
    Ok(binary)
}
