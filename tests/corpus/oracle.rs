//! A language's own parser, as a script in tests/oracles.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::language::{assert_none, cases};
use crate::support;

/// It reads the names of files, and writes a line for each: `accepted OUTLINE`, or else a message.
pub struct Oracle {
    pub interpreter: &'static str,
    pub script: &'static str,
}

/// The UTF-8 files that an oracle accepts.
#[derive(Default)]
pub struct Corpus {
    pub files: Vec<PathBuf>,
    pub sources: Vec<String>,
    pub outlines: Vec<String>,
}

impl Oracle {
    /// The variable `PYTHON` names another `python3`.
    pub fn command(&self) -> Command {
        let python = std::env::var_os("PYTHON").filter(|_| self.interpreter == "python3");
        let mut command = Command::new(python.unwrap_or(self.interpreter.into()));
        command.arg(support::path(self.script));
        command
    }

    /// The outline of each source, or the message with which it is rejected.
    pub fn judge(&self, sources: &[String]) -> Vec<Result<String, String>> {
        let folder = tempfile::tempdir().unwrap();
        let mut files = Vec::new();
        for (index, source) in sources.iter().enumerate() {
            files.push(folder.path().join(index.to_string()));
            fs::write(&files[index], source).unwrap();
        }
        self.judge_files(&files)
    }

    fn judge_files(&self, files: &[PathBuf]) -> Vec<Result<String, String>> {
        let list = tempfile::NamedTempFile::new().unwrap();
        let names = files.iter().map(|file| format!("{}\n", file.display()));
        fs::write(&list, String::from_iter(names)).unwrap();
        let output = support::run(self.command().stdin(File::open(&list).unwrap()));
        let verdict = |line: &str| line.strip_prefix("accepted").map(Into::into).ok_or(line.into());
        let verdicts = Vec::from_iter(output.lines().map(verdict));
        assert_eq!(verdicts.len(), files.len());
        verdicts
    }

    pub fn assert_verdicts(&self, file: &str) {
        let (verdicts, sources): (Vec<_>, Vec<_>) = cases(file).into_iter().unzip();
        let found = sources.iter().zip(verdicts).zip(self.judge(&sources));
        let wrong = found.filter(|((_, is_valid), theirs)| *is_valid != theirs.is_ok());
        assert_none(wrong.map(|((source, _), theirs)| format!("{source:?}: {theirs:?}")));
    }

    /// Of the files below a folder whose names have one of these endings.
    pub fn corpus(&self, folder: &Path, endings: &[&str]) -> Corpus {
        let mut files = Vec::new();
        find_files(folder, endings, &mut files);
        files.sort();
        let mut corpus = Corpus::default();
        for (verdict, file) in self.judge_files(&files).into_iter().zip(files) {
            if let (Ok(outline), Ok(source)) =
                (verdict, String::from_utf8(fs::read(&file).unwrap()))
            {
                corpus.files.push(file);
                corpus.sources.push(source);
                corpus.outlines.push(outline);
            }
        }
        assert!(!corpus.files.is_empty(), "{} has no valid file", folder.display());
        corpus
    }
}

impl Corpus {
    /// `ours` has the outline or the first error of each file.
    pub fn assert_outlines(&self, ours: Vec<Result<String, String>>) {
        let mut wrong = Vec::new();
        for ((file, theirs), ours) in self.files.iter().zip(&self.outlines).zip(ours) {
            if ours.as_ref() != Ok(theirs) {
                wrong.push(format!("{}: {ours:?}, not {theirs:?}", file.display()));
            }
        }
        assert_none(wrong);
    }
}

fn find_files(folder: &Path, endings: &[&str], files: &mut Vec<PathBuf>) {
    let entries =
        fs::read_dir(folder).unwrap_or_else(|error| panic!("{}: {error}", folder.display()));
    for path in entries.map(|entry| entry.unwrap().path()) {
        if path.is_dir() && !path.ends_with("site-packages") {
            find_files(&path, endings, files);
        } else if path.is_file() && endings.iter().any(|end| path.to_string_lossy().ends_with(end))
        {
            files.push(path);
        }
    }
}
