//! The published grammars in ../shared/data/antlr.

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use ellone::Recovery;
use ellone::unstable::Grammar;
use serde_json::Value;

use crate::support::{self, Case};

const FOLDER: &str = "../shared/data/antlr";
/// Between them they have modes, recursive and lazy tokens, many keywords and far look-ahead.
const COMPILED: &str = "dot sql-sqlite xml";
/// Larger grammars take minutes between them, so they are imported only if `ALL_GRAMMARS` is set.
const MAX_USUAL_BYTES: u64 = 10_000;

pub struct Published {
    folder: PathBuf,
    record: Value,
}

impl Published {
    pub fn new(name: &str) -> Self {
        let record = support::read(&format!("{FOLDER}/{name}/cases.json"));
        Self { folder: support::path(FOLDER).join(name), record: record.parse().unwrap() }
    }

    fn file(&self) -> PathBuf {
        self.folder.join(self.record["grammar"].as_str().unwrap())
    }

    pub fn grammar(&self) -> Grammar {
        let mut paths = support::files(self.folder.to_str().unwrap(), "g4");
        paths.sort_by_key(|path| *path != self.file());
        let read = |path: &PathBuf| {
            (path.display().to_string(), fs::read_to_string(path).unwrap().replace("\r\n", "\n"))
        };
        let files = Vec::from_iter(paths.iter().map(read));
        Grammar::of_files(&support::borrowed(&files)).unwrap()
    }

    /// The examples, and the copies of them that have a token cut.
    pub fn inputs(&self) -> Vec<String> {
        let input = |case: &Value| {
            let text =
                fs::read_to_string(self.folder.join(case["file"].as_str().unwrap())).unwrap();
            let [start, end] =
                [0, 1].map(|index| case["cut"][index].as_u64().unwrap_or(0) as usize);
            text.chars().take(start).chain(text.chars().skip(end)).collect()
        };
        self.record["cases"].as_array().unwrap().iter().map(input).collect()
    }
}

#[test]
#[ignore = "needs ../shared"]
fn an_imported_grammar_gives_the_same_trees() {
    let entries = fs::read_dir(support::path(FOLDER)).unwrap().map(Result::unwrap);
    let folders = Vec::from_iter(entries.filter(|entry| entry.path().is_dir()));
    let mut names =
        Vec::from_iter(folders.iter().map(|entry| entry.file_name().into_string().unwrap()));
    if std::env::var_os("ALL_GRAMMARS").is_none() {
        names.retain(|name| {
            fs::metadata(Published::new(name).file()).unwrap().len() <= MAX_USUAL_BYTES
        });
    }
    assert!(names.len() > 100);
    for name in &names {
        let published = Published::new(name);
        let scratch = tempfile::tempdir().unwrap();
        let imported = scratch.path().join("imported.ll1");
        support::run(ellone().arg("import").arg(published.file()).arg("-o").arg(&imported));

        let mut inputs = Vec::new();
        for (index, text) in published.inputs().iter().enumerate() {
            inputs.push(scratch.path().join(index.to_string()));
            fs::write(&inputs[index], text).unwrap();
        }
        let runs = [published.file(), imported].map(|grammar| {
            let mut command = ellone();
            command.arg("parse").arg(grammar).args(&inputs);
            command.args(["--rule", published.record["rule"].as_str().unwrap()]);
            command.args(["--format", "json", "--recovery", "none"]);
            command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap()
        });
        let [original, imported] = runs.map(|run| run.wait_with_output().unwrap());
        assert!(!original.stdout.is_empty(), "{name} has no tree");
        assert!(original == imported, "{name} differs from its import");
    }
    println!("{} imported grammars give the same trees", names.len());
}

/// The variable `GRAMMARS` lists others, with spaces between them. Their examples must be of the start rule.
#[test]
#[ignore = "needs ../shared"]
fn generated_parsers_agree_with_the_interpreter() {
    for name in std::env::var("GRAMMARS").unwrap_or(COMPILED.into()).split_whitespace() {
        let published = Published::new(name);
        let case = Case::new(name, Recovery::Repair, published.inputs());
        let outcomes = support::agree_on(&[published.grammar()], &[case], &[]).remove(0);
        let valid = outcomes.iter().filter(|outcome| outcome.errors.is_empty()).count();
        println!("{name}: all agree on {} inputs, of which {valid} are valid", outcomes.len());
        assert!(valid > 0, "{name}");
    }
}

fn ellone() -> Command {
    Command::new(env!("CARGO_BIN_EXE_ellone"))
}
