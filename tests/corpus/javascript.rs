//! grammars/javascript.ll1 against npm's packages and acorn.

use std::path::PathBuf;
use std::sync::LazyLock;

use expect_test::expect;

use crate::language::{Language, cases, megabytes, node_names};
use crate::mutants::{COUNT, mutate};
use crate::oracle::{Corpus, Oracle};
use crate::support;

static JAVASCRIPT: Language = Language::new("grammars/javascript.ll1");
static CORPUS: LazyLock<Corpus> = LazyLock::new(read_corpus);
const ACORN: Oracle = Oracle { interpreter: "node", script: "tests/oracles/javascript.js" };
const CASES: &str = "tests/corpus/javascript.cases";

const FUNCTIONS: [&str; 4] =
    ["function_declaration", "function_expression", "arrow_function", "method"];
/// Beside those whose names end in `_statement`.
const STATEMENTS: [&str; 9] = [
    "block",
    "lexical_declaration",
    "function_declaration",
    "class_declaration",
    "import",
    "export_all",
    "export_named",
    "export_declaration",
    "export_default",
];
/// What acorn says of the early errors.
const EARLY_ERRORS: &str = "rvalue|Shorthand property|already been declared|name clash|Duplicate|is not defined|Unsyntactic|strict mode|regular expression|'super'|super\\(\\)|'new.target'|reserved|disallowed|Parenthesized pattern|Optional chaining";
/// A mutant is as large as its file.
const LARGEST_MUTANT: usize = 20_000;

#[test]
fn edge_cases_get_their_verdicts() {
    JAVASCRIPT.assert_verdicts(&cases(CASES));
}

#[test]
#[ignore = "needs Node.js, and `npm ci` in tests/oracles"]
fn acorn_gives_the_edge_cases_the_same_verdicts() {
    ACORN.assert_verdicts(CASES);
}

#[test]
#[ignore = "compiles two large parsers"]
fn line_breaks_and_slashes_shape_the_trees() {
    let sources = [
        "a\n++b",
        "a\n(b)",
        "if (a) /b/g; (a) /b/g",
        "x = `a${{b}}c`",
        "new a.b(c).d",
        "async\nx => -y",
    ];
    let trees = JAVASCRIPT.parse(&sources.map(String::from), |_, outcome| outcome.tree + "\n");
    expect![[r#"
        (module (expression_statement (identifier "a")) (expression_statement (prefix_update "++" (identifier "b"))))
        (module (expression_statement (call (identifier "a") (arguments "(" (identifier "b") ")"))))
        (module (if_statement "if" "(" (identifier "a") ")" (expression_statement (literal "/b/g") ";")) (expression_statement (binary (binary (parenthesized "(" (identifier "a") ")") "/" (identifier "b")) "/" (identifier "g"))))
        (module (expression_statement (assign (identifier "x") "=" (template "`a${" (object "{" (shorthand_property (identifier "b")) "}") "}c`"))))
        (module (expression_statement (member (new "new" (member (identifier "a") "." "b") (arguments "(" (identifier "c") ")")) "." "d")))
        (module (expression_statement (identifier "async")) (expression_statement (arrow_function (identifier "x") "=>" (unary "-" (identifier "y")))))
    "#]].assert_eq(&trees.concat());
}

#[test]
#[ignore = "needs Node.js, and `npm ci` in tests/oracles"]
fn counts_statements_and_functions_as_acorn_does() {
    let Corpus { files, sources, .. } = &*CORPUS;
    CORPUS.assert_outlines(JAVASCRIPT.parse(sources, |_, outcome| match outcome.errors.first() {
        None => Ok(census(&outcome.tree)),
        Some(error) => Err(error.clone()),
    }));
    let minified = files.iter().filter(|file| file.to_string_lossy().ends_with(".min.js")).count();
    println!(
        "JavaScript: {} files accepted, {minified} of them minified, {}",
        files.len(),
        megabytes(sources)
    );
    assert!(files.len() >= 1_000 && minified > 0);
}

#[test]
#[ignore = "needs Node.js, and `npm ci` in tests/oracles"]
fn agrees_with_acorn_on_mutants() {
    let mut sources = CORPUS.sources.clone();
    sources.retain(|source| source.len() <= LARGEST_MUTANT);
    let differing =
        mutate(&JAVASCRIPT, &sources).count_differences(&JAVASCRIPT, &ACORN, EARLY_ERRORS);
    assert!(differing * 200 <= COUNT, "they agree on less than 99.5%");
}

/// The packages beside acorn, or the folder in the variable `JAVASCRIPT_CORPUS`.
fn read_corpus() -> Corpus {
    let folder = std::env::var_os("JAVASCRIPT_CORPUS").map(PathBuf::from);
    let folder = folder.unwrap_or(support::path("tests/oracles/node_modules"));
    ACORN.corpus(&folder, &[".js", ".mjs", ".cjs"])
}

/// As the oracle writes it.
fn census(tree: &str) -> String {
    let is_statement = |name: &&str| name.ends_with("_statement") || STATEMENTS.contains(name);
    let statements = node_names(tree).filter(is_statement).count();
    let functions = node_names(tree).filter(|name| FUNCTIONS.contains(name)).count();
    format!(" {statements} {functions}")
}
