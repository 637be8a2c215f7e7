//! grammars/python.ll1 against the standard library and `ast.parse` of Python 3.11.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use expect_test::expect;

use crate::language::{Language, assert_none, cases, megabytes};
use crate::mutants::mutate;
use crate::support::{self, Outcome};

static PYTHON: Language = Language::new("grammars/python.ll1");
static CORPUS: LazyLock<Corpus> = LazyLock::new(Corpus::read);
const CASES: &str = "tests/corpus/python.cases";
const OUTLINED: [&str; 3] = ["funcdef", "classdef", "match_stmt"];

#[test]
fn trees_tell_keywords_from_names_and_targets_from_values() {
    let sources = [
        "match = 1",
        "match(x)",
        "match[x]: int = 1",
        "match (x):\n case case: match\n case _: _",
        "a, (b, *c) = d.e = (f, g)",
        "with (a, b): pass",
        "with (a, b) as c: pass",
        "not a < -b ** -c * d or e and f if g else lambda: h",
    ];
    let trees = PYTHON.trees(sources).into_iter().map(|tree| tree.unwrap() + "\n");
    expect![[r#"
        (file_input (assignment_stmt "match" "=" "1") "")
        (file_input (expression_stmt (call "match" (argument_list "(" "x" ")"))) "")
        (file_input (annotated_assignment_stmt (subscription "match" "[" "x" "]") ":" "int" "=" "1") "")
        (file_input (match_stmt "match" (parenth_form "(" "x" ")") ":" "\n" "" (case_block "case" (capture_pattern "case") ":" (suite (expression_stmt "match") "\n")) (case_block "case" (wildcard_pattern "_") ":" (suite (expression_stmt "_") "")) ""))
        (file_input (assignment_stmt (assigned_list "a" "," (tuple_target "(" "b" "," (starred_target "*" "c") ")")) "=" (attributeref "d" "." "e") "=" (tuple_display "(" "f" "," "g" ")")) "")
        (file_input (with_stmt "with" "(" (with_item "a") "," (with_item "b") ")" ":" (suite (pass_stmt "pass") "")))
        (file_input (with_stmt "with" (with_item (tuple_display "(" "a" "," "b" ")") "as" "c") ":" (suite (pass_stmt "pass") "")))
        (file_input (expression_stmt (conditional_expression (boolean_operation (not_test "not" (comparison "a" "<" (binary_operation (unary_operation "-" (binary_operation "b" "**" (unary_operation "-" "c"))) "*" "d"))) "or" (boolean_operation "e" "and" "f")) "if" "g" "else" (lambda_expr "lambda" ":" "h"))) "")
    "#]].assert_eq(&String::from_iter(trees));
}

#[test]
fn edge_cases_get_their_verdicts() {
    PYTHON.assert_verdicts(&cases(CASES));
}

#[test]
#[ignore = "needs Python 3.11"]
fn ast_gives_the_edge_cases_the_same_verdicts() {
    let (verdicts, sources): (Vec<_>, Vec<_>) = cases(CASES).into_iter().unzip();
    let found = sources.iter().zip(verdicts).zip(ast_parse(&sources));
    let wrong = found.filter(|((_, is_valid), theirs)| *is_valid != theirs.is_ok());
    assert_none(wrong.map(|((source, _), theirs)| format!("{source:?}: {theirs:?}")));
}

#[test]
#[ignore = "needs Python 3.11"]
fn outlines_the_standard_library_as_ast_does() {
    let Corpus { files, sources, outlines } = &*CORPUS;
    let ours = PYTHON.parse(sources, |source, outcome| match outcome.errors.first() {
        None => Ok(outline(source, &outcome)),
        Some(error) => Err(error.clone()),
    });
    let wrong = files.iter().zip(outlines).zip(ours).filter(|(it, ours)| ours.as_ref() != Ok(it.1));
    assert_none(wrong.map(|((file, _), ours)| format!("{}: {ours:?}", file.display())));
    let [functions, classes, matches] =
        OUTLINED.map(|kind| outlines.iter().map(|it| it.matches(kind).count()).sum::<usize>());
    println!(
        "Python: {} files accepted, {}, with {functions} functions, {classes} classes and {matches} match statements on their lines",
        files.len(),
        megabytes(sources)
    );
}

#[test]
#[ignore = "needs Python 3.11"]
fn agrees_with_ast_on_mutants() {
    let mutants = mutate(&PYTHON, &CORPUS.sources);
    let verdicts =
        ast_parse(&mutants.sources).into_iter().zip(PYTHON.first_errors(&mutants.sources));
    let (mut accepted, mut rejected) = (0, 0);
    for (change, verdicts) in mutants.changes.iter().zip(verdicts) {
        match verdicts {
            (Ok(_), None) => accepted += 1,
            (Err(_), Some(_)) => rejected += 1,
            (Err(theirs), None) => println!("only ast rejects {change}: {theirs}"),
            (Ok(_), Some(ours)) => panic!("valid code is rejected, {change}: {ours}"),
        }
    }
    let differing = mutants.sources.len() - accepted - rejected;
    println!(
        "Python, seed {}: both accept {accepted} mutants and reject {rejected}; they differ on {differing}",
        mutants.seed
    );
    assert!(differing * 200 <= mutants.sources.len(), "they agree on less than 99.5%");
}

/// The UTF-8 files that `ast.parse` accepts.
#[derive(Default)]
struct Corpus {
    files: Vec<PathBuf>,
    sources: Vec<String>,
    outlines: Vec<String>,
}

impl Corpus {
    /// Reads the standard library, or the folder in the variable `PYTHON_CORPUS`.
    fn read() -> Self {
        let folder = std::env::var("PYTHON_CORPUS");
        let folder = folder.unwrap_or_else(|_| support::run(oracle().arg("--library")));
        let mut files = Vec::new();
        find_files(Path::new(folder.trim_end()), &mut files);
        files.sort();
        let mut corpus = Self::default();
        for (verdict, file) in ast_parse_files(&files).into_iter().zip(files) {
            if let (Ok(outline), Ok(source)) =
                (verdict, String::from_utf8(fs::read(&file).unwrap()))
            {
                corpus.files.push(file);
                corpus.sources.push(source);
                corpus.outlines.push(outline);
            }
        }
        assert!(!corpus.files.is_empty(), "{folder} has no Python files");
        corpus
    }
}

fn find_files(folder: &Path, files: &mut Vec<PathBuf>) {
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() && !path.ends_with("site-packages") {
            find_files(&path, files);
        } else if path.is_file() && path.extension().is_some_and(|it| it == "py") {
            files.push(path);
        }
    }
}

/// ` KIND:LINE` for each function, class and `match` statement, as the oracle writes them.
fn outline(source: &str, outcome: &Outcome) -> String {
    let is_line_end = |&(at, end): &(usize, &str)| end == "\n" || !source[at..].starts_with("\r\n");
    let line_ends = Vec::from_iter(source.match_indices(['\n', '\r']).filter(is_line_end));
    let nodes = node_names(&outcome.tree).zip(outcome.spans.split(' '));
    String::from_iter(nodes.filter(|node| OUTLINED.contains(&node.0)).map(|(name, span)| {
        let start: usize = span.split_once("..").unwrap().0.parse().unwrap();
        format!(" {name}:{}", line_ends.partition_point(|end| end.0 < start) + 1)
    }))
}

/// The name after each `(` of an s-expression that is not inside a token's text.
fn node_names(tree: &str) -> impl Iterator<Item = &str> {
    let (mut is_quoted, mut is_escaped) = (false, false);
    tree.bytes().enumerate().filter_map(move |(at, byte)| {
        is_quoted ^= byte == b'"' && !is_escaped;
        is_escaped = byte == b'\\' && !is_escaped;
        (byte == b'(' && !is_quoted).then(|| tree[at + 1..].split([' ', ')']).next())?
    })
}

/// The outline of each source, or the message with which `ast.parse` rejects it.
fn ast_parse(sources: &[String]) -> Vec<Result<String, String>> {
    let folder = tempfile::tempdir().unwrap();
    let files = Vec::from_iter((0..sources.len()).map(|it| folder.path().join(format!("{it}.py"))));
    files.iter().zip(sources).for_each(|(file, source)| fs::write(file, source).unwrap());
    ast_parse_files(&files)
}

fn ast_parse_files(files: &[PathBuf]) -> Vec<Result<String, String>> {
    let list = tempfile::NamedTempFile::new().unwrap();
    fs::write(&list, String::from_iter(files.iter().map(|it| format!("{}\n", it.display()))))
        .unwrap();
    let output = support::run(oracle().stdin(File::open(&list).unwrap()));
    let verdict = |line: &str| line.strip_prefix("accepted").map(Into::into).ok_or(line.into());
    let verdicts = Vec::from_iter(output.lines().map(verdict));
    assert_eq!(verdicts.len(), files.len());
    verdicts
}

fn oracle() -> Command {
    let mut command = Command::new(std::env::var_os("PYTHON").unwrap_or("python3".into()));
    command.arg(support::path("tests/oracles/python_ast.py"));
    command
}
