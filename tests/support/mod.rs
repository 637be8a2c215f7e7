//! Compiles generated parsers with bare `rustc`, and holds them against the interpreter.

// Each test file uses its own part of this.
#![allow(dead_code)]

mod agreement;
pub mod cases;

use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::process::Command;

use ellone::unstable::{Event, Grammar, Parser, SyntaxError, TokenKind, Tree};
use ellone::{Backend, Recovery};

#[allow(unused_imports, reason = "each test file uses its own part")]
pub use agreement::{agree, agree_on};

include!("describe.rs");

/// These save a fifth of rustc's time. A panic still fails the program.
pub const QUICK_BUILD: [&str; 3] = ["-Cpanic=abort", "-Ccodegen-units=1", "-Cembed-bitcode=no"];

pub const BACKENDS: [Backend; 2] = [Backend::Table, Backend::Descent];

/// A path in the repository.
pub fn path(relative: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(relative)
}

pub fn read(relative: &str) -> String {
    fs::read_to_string(path(relative)).unwrap_or_else(|error| panic!("{relative}: {error}"))
}

/// The files of a folder that have this extension, in order. There must be some.
pub fn files(folder: &str, extension: &str) -> Vec<PathBuf> {
    let entries = fs::read_dir(path(folder)).unwrap_or_else(|error| panic!("{folder}: {error}"));
    let mut files: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    files.retain(|file| file.extension().is_some_and(|it| it == extension));
    files.sort();
    assert!(!files.is_empty(), "{folder} has no .{extension} file");
    files
}

/// The files that have this extension, in a folder and all below it, in order. There must be some.
pub fn files_below(folder: &str, extension: &str) -> Vec<PathBuf> {
    let mut files = Vec::new();
    let mut pending = vec![path(folder)];
    while let Some(next) = pending.pop() {
        if next.is_dir() {
            pending.extend(fs::read_dir(next).unwrap().map(|entry| entry.unwrap().path()));
        } else if next.extension().is_some_and(|found| found == extension) {
            files.push(next);
        }
    }
    files.sort();
    assert!(!files.is_empty(), "there is no .{extension} file below {folder}");
    files
}

pub fn grammar(text: &str) -> Grammar {
    try_grammar(text).unwrap_or_else(|errors| panic!("the grammar is refused:\n{text}\n{errors}"))
}

/// The text is in ANTLR's notation if `g4_files` finds files in it.
pub fn try_grammar(text: &str) -> Result<Grammar, String> {
    match &g4_files(text)[..] {
        [] => Grammar::new(text),
        files => Grammar::of_files(&borrowed(files)),
    }
}

/// Names and texts. A file begins at each of ANTLR's `grammar` lines, and the first takes in all before it.
pub fn g4_files(text: &str) -> Vec<(String, String)> {
    let mut files: Vec<(String, String)> = Vec::new();
    let mut preface = String::new();
    for line in text.split_inclusive('\n') {
        let header = line.trim_start_matches("lexer ").trim_start_matches("parser ");
        let name = header.strip_prefix("grammar ").and_then(|rest| rest.split_once(';'));
        if let Some((name, _)) = name.filter(|(name, _)| name.chars().all(char::is_alphanumeric)) {
            files.push((format!("{name}.g4"), std::mem::take(&mut preface)));
        }
        files.last_mut().map_or(&mut preface, |file| &mut file.1).push_str(line);
    }
    files
}

pub fn borrowed(files: &[(String, String)]) -> Vec<(&str, &str)> {
    files.iter().map(|(name, text)| (name.as_str(), text.as_str())).collect()
}

/// The engine takes seconds to compile. So the first parser of a program has its own, and the others share one.
pub fn engine_module(number: usize) -> Option<&'static str> {
    (number > 0).then_some("engine")
}

/// Adds that engine to the files of a program with so many parsers. The first file is its root.
pub fn add_engine(files: &mut Vec<(String, String)>, parsers: usize) {
    if parsers > 1 {
        files[0].1.push_str("\nmod engine;\n");
        files.push(("engine.rs".into(), ellone::unstable::engine_file()));
    }
}

/// Compiles a program, whose root is the first of the files, and allows no warning.
/// A program that was compiled before is used again.
pub fn compile(files: &[(String, String)], flags: &[&str]) -> PathBuf {
    let mut hasher = DefaultHasher::new();
    (files, flags).hash(&mut hasher);
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("{:016x}", hasher.finish()));
    let program = folder.join("program").with_extension(std::env::consts::EXE_EXTENSION);
    if !program.exists() {
        fs::create_dir_all(&folder).unwrap();
        let work = tempfile::tempdir_in(&folder).unwrap().keep();
        files.iter().for_each(|(name, text)| fs::write(work.join(name), text).unwrap());
        let edition = if flags.contains(&"--edition") { &[][..] } else { &["--edition", "2021"] };
        let mut rustc = Command::new(std::env::var_os("RUSTC").unwrap_or("rustc".into()));
        rustc.arg(work.join(&files[0].0)).args(edition).args(flags).args(QUICK_BUILD);
        let output =
            rustc.args(["-D", "warnings", "-o"]).arg(work.join("output")).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        fs::rename(work.join("output"), &program).unwrap();
    }
    program
}

/// Runs a command that must succeed, and returns its standard output.
pub fn run(command: &mut Command) -> String {
    let output = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    let [stdout, stderr] =
        [output.stdout, output.stderr].map(|it| String::from_utf8_lossy(&it).into_owned());
    assert!(output.status.success(), "{command:?}: {}\n{stdout}{stderr}", output.status);
    stdout
}

/// What a parser made of an input.
#[derive(Clone, Debug, PartialEq)]
pub struct Outcome {
    /// The s-expression.
    pub tree: String,
    /// Each node's span, in the order of the s-expression.
    pub spans: String,
    /// `LINE:COLUMN: message`, then its span, expected tokens and edits.
    pub errors: Vec<String>,
}

impl Outcome {
    fn new(description: &str) -> Self {
        let mut lines = description.lines().map(str::to_owned);
        Self { tree: lines.next().unwrap(), spans: lines.next().unwrap(), errors: lines.collect() }
    }
}

pub fn interpret(parser: &Parser, input: &str, recovery: Recovery) -> Outcome {
    let parsed = parser.parse(input, recovery);
    check_engine(&parsed, &ellone::unstable::engine(&parsed.0), "Table");
    Outcome::new(&describe(input, parsed, |kind| parser.name(kind)))
}

/// A grammar and some inputs.
pub struct Case {
    pub grammar: String,
    pub recovery: Recovery,
    pub inputs: Vec<String>,
}

impl Case {
    pub fn new(
        grammar: &str,
        recovery: Recovery,
        inputs: impl IntoIterator<Item = impl Into<String>>,
    ) -> Self {
        Self {
            grammar: grammar.into(),
            recovery,
            inputs: inputs.into_iter().map(Into::into).collect(),
        }
    }
}
