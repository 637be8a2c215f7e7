//! Asks Cargo about workspaces. Only Cargo knows all that `members` and `exclude` can mean.
//!
//! No question resolves a dependency, so none needs the network or writes a file.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

/// Why Cargo gave no answer.
pub(super) enum Silence {
    NotRun,
    /// Holds what it said, on one line.
    Refused(String),
}

/// Whether Cargo, run in this folder, can load its workspace with all the members.
pub(super) fn load_workspace(folder: &Path) -> Result<(), Silence> {
    ask(folder, &["metadata", "--no-deps", "--format-version", "1"])?;
    Ok(())
}

/// The root manifest of this crate's workspace, which is its own if it stands alone. Cargo refuses
/// a crate below a workspace that neither lists nor excludes it.
pub(super) fn root_manifest(folder: &Path) -> Result<PathBuf, Silence> {
    let answer = ask(folder, &["locate-project", "--workspace", "--message-format", "plain"])?;
    Ok(PathBuf::from(answer.trim_end()))
}

fn ask(folder: &Path, question: &[&str]) -> Result<String, Silence> {
    let cargo = env::var_os("CARGO").unwrap_or_else(|| "cargo".into());
    let mut command = Command::new(cargo);
    command.current_dir(folder).args(question).args(["--offline", "--color", "never"]);
    let output = command.output().map_err(|_| Silence::NotRun)?;
    if output.status.success() {
        return Ok(String::from_utf8_lossy(&output.stdout).into_owned());
    }

    let complaint = String::from_utf8_lossy(&output.stderr);
    let reason = complaint.split_once("error: ").map_or(&*complaint, |(_, reason)| reason);
    let words: Vec<&str> = reason.split_whitespace().collect();
    Err(Silence::Refused(words.join(" ")))
}
