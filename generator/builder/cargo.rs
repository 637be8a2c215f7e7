//! What Cargo tells a build script, and what a build script tells Cargo.
//!
//! Instructions have one colon, which every version of Cargo and every `rust-version` accepts.

use std::path::{Component, Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::time::SystemTime;
use std::{env, fs, path};

use super::Error;
use crate::sorted::SortedMap;

/// No instruction can hold a line end, or what is not UTF-8. In place of such a path Cargo watches
/// a folder around it.
pub(super) fn watch(path: &Path) {
    let mut names = path.ancestors().filter_map(Path::to_str);
    let name = names.find(|name| !name.is_empty() && !name.contains(['\n', '\r']));
    println!("cargo:rerun-if-changed={}", name.unwrap_or("."));
}

pub(super) fn watch_variable(name: &str) {
    println!("cargo:rerun-if-env-changed={name}");
}

pub(super) fn warn(lines: &str) {
    for line in lines.lines() {
        println!("cargo:warning={line}");
    }
}

pub(super) fn out_dir() -> Option<PathBuf> {
    let folder = env::var_os("OUT_DIR")?;
    if folder.is_empty() { None } else { Some(folder.into()) }
}

pub(super) fn is_in_out_dir(path: &Path) -> bool {
    let Some(folder) = out_dir() else { return false };
    let Ok(folder) = path::absolute(folder) else { return false };
    let Ok(path) = path::absolute(path) else { return false };
    let Ok(rest) = path.strip_prefix(folder) else { return false };
    !rest.components().any(|component| component == Component::ParentDir)
}

/// `$OUT_DIR/calc.rs` for `calc.ll1`, unless another grammar of this build script has taken it.
pub(super) fn default_output(grammar: &Path) -> Result<PathBuf, Error> {
    /// The grammar that each output belongs to.
    static OWNERS: Mutex<SortedMap<PathBuf, PathBuf>> = Mutex::new(SortedMap::new());

    let folder = out_dir().ok_or_else(Error::no_out_dir)?;
    let mut name = grammar.file_stem().unwrap_or_default().to_owned();
    name.push(".rs");
    let target = folder.join(name);

    let mut owners = OWNERS.lock().unwrap_or_else(PoisonError::into_inner);
    let owner = owners.entry(target.clone()).or_insert_with(|| grammar.to_owned());
    if fs::canonicalize(&owner).ok() != fs::canonicalize(grammar).ok() {
        return Err(Error::shared_output(owner, grammar, &target));
    }
    Ok(target)
}

/// Cargo runs a build script again if a watched file is newer than the start of its last run.
/// A file that the script writes and watches therefore gets the latest time that is not after the
/// start of this run. An older one would hide the change from another crate that compiles the file.
pub(super) fn before_this_run(causes: &[PathBuf]) -> Option<SystemTime> {
    // Cargo marks the start with this file, but does not promise to, so the causes count too.
    let start = modified(&out_dir()?.with_file_name("invoked.timestamp"));
    let newest_cause = causes.iter().filter_map(|file| modified(file)).max();
    start.max(newest_cause).max(script_modified())
}

/// When the running build script was built.
pub(super) fn script_modified() -> Option<SystemTime> {
    modified(&env::current_exe().ok()?)
}

fn modified(path: &Path) -> Option<SystemTime> {
    fs::metadata(path).and_then(|metadata| metadata.modified()).ok()
}
