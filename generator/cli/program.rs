//! Builds a parser that has hooks with rustc, keeps it for the next time, and runs it.

use std::ffi::OsString;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::{self, Command, Stdio};
use std::time::SystemTime;
use std::{env, fs};

use super::terminal::to_stderr;
use super::{Failure, MessageFormat};
use crate::Error;
use crate::diagnostic::Diagnostic;
use crate::grammar::RuleId;
use crate::interpret::split_reply;

/// So many programs are kept. Those that have gone unused for longest are deleted.
const MOST_KEPT: usize = 50;
/// The lowest level at which a large input takes no longer than in the interpreter. A few large units
/// build sooner than many that are optimised again together, and run as fast.
const OPTIONS: [&str; 8] = [
    "--edition=2024",
    "--crate-name=parser",
    "--cap-lints=allow",
    "-Copt-level=1",
    "-Ccodegen-units=4",
    "-Clto=off",
    "-Cpanic=abort",
    "-Coverflow-checks",
];

pub(super) struct Program {
    path: PathBuf,
}

/// The Rust that a program is made from.
#[derive(Hash)]
pub(super) struct Code<'a> {
    pub parser: &'a str,
    /// The parser names the path of this file.
    pub hooks: &'a str,
    pub hooks_name: &'a str,
}

impl Program {
    pub(super) fn of(code: &Code<'_>, messages: MessageFormat) -> Result<Self, Failure> {
        let no_folder = || {
            Failure::Usage("`--hooks` needs a cache folder, but the user has no home".to_owned())
        };
        let folder = dirs::cache_dir().ok_or_else(no_folder)?.join("ellone");
        let mut hasher = DefaultHasher::new();
        code.hash(&mut hasher);
        let path = folder.join(format!("{:016x}{}", hasher.finish(), env::consts::EXE_SUFFIX));

        if let Ok(kept) = fs::File::open(&path) {
            // If this fails, the program is only deleted sooner.
            _ = kept.set_modified(SystemTime::now());
        } else {
            // Another command may be building the same, so each has a folder of its own.
            let workshop = folder.join(format!("building-{}", process::id()));
            let built = build(code, &workshop, &path, messages);
            _ = fs::remove_dir_all(&workshop);
            built?;
            _ = delete_oldest(&folder);
        }
        Ok(Self { path })
    }

    /// Its reply for a parse as `rule`, or else with the tokens. None if it has stopped early.
    pub(super) fn ask(&self, rule: Option<RuleId>, input: &str) -> io::Result<Option<Vec<u8>>> {
        let mut command = Command::new(&self.path);
        command.args(rule.map(|rule| rule.index().to_string()));
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        // It reads all of its input before it writes anything.
        if let Some(mut stdin) = child.stdin.take() {
            stdin.write_all(input.as_bytes())?;
        }
        let output = child.wait_with_output()?;
        let parts = split_reply(&output.stdout).filter(|_| output.status.success());
        to_stderr(&String::from_utf8_lossy(parts.map_or(&output.stdout, |(printed, _)| printed)));
        Ok(parts.map(|(_, reply)| reply.to_vec()))
    }
}

fn build(
    code: &Code<'_>,
    workshop: &Path,
    target: &Path,
    messages: MessageFormat,
) -> Result<(), Failure> {
    let (source, built) = (workshop.join("parser.rs"), workshop.join("parser.out"));
    fs::create_dir_all(workshop)
        .and_then(|()| fs::write(&source, code.parser))
        .map_err(|error| Error::io("write", &source, &error))?;

    let rustc = env::var_os("RUSTC").unwrap_or_else(|| OsString::from("rustc"));
    let output =
        Command::new(&rustc).args(OPTIONS).arg(&source).arg("-o").arg(&built).output().map_err(
            |error| {
                let rustc = rustc.to_string_lossy();
                Failure::Usage(format!(
                    "`--hooks` needs the Rust compiler, but `{rustc}` cannot be run: {error}"
                ))
            },
        )?;
    if !output.status.success() {
        let complaints = String::from_utf8_lossy(&output.stderr);
        let error = Diagnostic::error("the hooks do not compile");
        if messages == MessageFormat::Json {
            messages.report(code.hooks_name, "", &[error.note(complaints)]);
        } else {
            to_stderr(&complaints);
            messages.report(code.hooks_name, "", &[error]);
        }
        return Err(Failure::Reported);
    }
    Ok(fs::rename(&built, target).map_err(|error| Error::io("write", target, &error))?)
}

fn delete_oldest(folder: &Path) -> io::Result<()> {
    let mut programs = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        if entry.file_type()?.is_file() {
            programs.push((entry.metadata()?.modified()?, entry.path()));
        }
    }
    programs.sort();
    programs.iter().rev().skip(MOST_KEPT).try_for_each(|(_, path)| fs::remove_file(path))
}
