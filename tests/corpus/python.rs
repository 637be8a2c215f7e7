//! grammars/python.ll1 against the standard library and `ast.parse` of Python 3.11.

use std::path::Path;
use std::sync::LazyLock;

use expect_test::expect;

use crate::language::{Language, cases, megabytes, node_names};
use crate::mutants::{COUNT, mutate};
use crate::oracle::{Corpus, Oracle};
use crate::support::{self, Outcome};

static PYTHON: Language = Language::new("grammars/python.ll1");
static CORPUS: LazyLock<Corpus> = LazyLock::new(read_corpus);
const AST: Oracle = Oracle { interpreter: "python3", script: "tests/oracles/python_ast.py" };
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
    AST.assert_verdicts(CASES);
}

#[test]
#[ignore = "needs Python 3.11"]
fn outlines_the_standard_library_as_ast_does() {
    let Corpus { files, sources, outlines } = &*CORPUS;
    let ours = PYTHON.parse(sources, |source, outcome| match outcome.errors.first() {
        None => Ok(outline(source, &outcome)),
        Some(error) => Err(error.clone()),
    });
    CORPUS.assert_outlines(ours);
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
    let differing = mutants.count_differences(&PYTHON, &AST, "^$");
    assert!(differing * 200 <= COUNT, "they agree on less than 99.5%");
}

/// The standard library, or the folder in the variable `PYTHON_CORPUS`.
fn read_corpus() -> Corpus {
    let folder = std::env::var("PYTHON_CORPUS");
    let folder = folder.unwrap_or_else(|_| support::run(AST.command().arg("--library")));
    AST.corpus(Path::new(folder.trim_end()), &[".py"])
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
