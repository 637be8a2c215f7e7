//! grammars/c.ll1 against preprocessed C from Debian's source packages and clang.

use std::fs;
use std::path::PathBuf;
use std::process::Command;
use std::sync::LazyLock;

use ellone::{Backend, Builder};

use crate::language::{assert_none, cases, megabytes};
use crate::oracle::Oracle;
use crate::support;

static PROGRAM: LazyLock<PathBuf> = LazyLock::new(compile);
const CLANG: Oracle = Oracle { interpreter: "python3", script: "tests/oracles/c_outline.py" };
const CASES: &str = "tests/corpus/c.cases";

/// Clang does not take these.
const GCC_CASES: [&str; 4] = [
    "typedef int T; void f(void) { int g(int T) { return T + 1; } T x; }",
    "_Complex _Float128 z = 1.0f128i; _Float32x x; int __seg_fs *p;",
    "void f(void) { for (__extension__ int c;;) ; }",
    "void f(int asm, int typeof) { asm = typeof + 1; }",
];

#[test]
fn edge_cases_get_their_verdicts() {
    let cases = cases(CASES).into_iter().chain(GCC_CASES.map(|source| (true, source.into())));
    let (verdicts, sources): (Vec<_>, Vec<_>) = cases.unzip();
    let found = sources.iter().zip(verdicts).zip(outlines(&sources));
    let wrong = found.filter(|((_, is_valid), ours)| *is_valid != ours.is_ok());
    assert_none(wrong.map(|((source, _), ours)| format!("{source:?}: {ours:?}")));
}

#[test]
fn scopes_nest_without_limit() {
    let depth = 20_000;
    let (opening, closing) = ("{".repeat(depth), "}".repeat(depth));
    let source = format!("typedef int T; void f(void) {opening}\nT * x;{closing}");
    assert_eq!(outlines(&[source]), [Ok(" declaration:2:1".into())]);
}

#[test]
#[ignore = "needs clang-query"]
fn clang_reads_the_edge_cases_alike() {
    let sources = Vec::from_iter(cases(CASES).into_iter().map(|(_, source)| source));
    let found = sources.iter().zip(outlines(&sources)).zip(CLANG.judge(&sources));
    let wrong = found.filter(|((_, ours), theirs)| ours.as_ref().ok() != theirs.as_ref().ok());
    assert_none(wrong.map(|difference| format!("{difference:?}")));
}

#[test]
#[ignore = "needs clang-query, and `.ci/c-corpus corpora/c`"]
fn finds_the_declarations_and_casts_that_clang_does() {
    let corpus = CLANG.corpus(&support::path("corpora/c/clang"), &[".i"]);
    assert_eq!(corpus.files, support::files("corpora/c/clang", "i"));
    assert!(corpus.sources.iter().map(String::len).sum::<usize>() > 1_000_000);
    corpus.assert_outlines(outlines(&corpus.sources));

    let count = |kind| corpus.outlines.concat().matches(kind).count();
    let (files, size) = (corpus.files.len(), megabytes(&corpus.sources));
    let (declarations, casts) = (count("declaration"), count("cast"));
    println!("C: {files} files, {size}, {declarations} declarations, {casts} casts");
}

#[test]
#[ignore = "needs `.ci/c-corpus corpora/c`"]
fn accepts_what_gcc_has_preprocessed() {
    let files = support::files("corpora/c/gcc", "i");
    let sources = Vec::from_iter(files.iter().map(|file| fs::read_to_string(file).unwrap()));
    let found = files.iter().zip(outlines(&sources));
    assert_none(found.filter_map(|(file, ours)| Some(format!("{file:?}: {}", ours.err()?))));
    println!("C from GCC: {} files accepted, {}", files.len(), megabytes(&sources));
}

/// As the oracle writes them, or else the first error. Both back ends must give the same.
fn outlines(sources: &[String]) -> Vec<Result<String, String>> {
    let input = tempfile::NamedTempFile::new().unwrap();
    fs::write(&input, sources.join("\0")).unwrap();
    let output = support::run(Command::new(&*PROGRAM).arg(input.path()));
    let verdict = |line: &str| line.strip_prefix("accepted").map(Into::into).ok_or(line.into());
    let verdicts = Vec::from_iter(output.lines().map(verdict));
    assert_eq!(verdicts.len(), sources.len());
    verdicts
}

fn compile() -> PathBuf {
    let parser = |backend| {
        let builder = Builder::new(support::path("grammars/c.ll1")).backend(backend);
        builder.hooks(support::path("grammars/c.rs")).generate().unwrap()
    };
    let files = [
        ("main.rs".into(), support::read("tests/corpus/c_program.rs")),
        ("table.rs".into(), parser(Backend::Table)),
        ("descent.rs".into(), parser(Backend::Descent)),
    ];
    support::compile(&files, &[])
}
