//! grammars/lua.ll1 against real files and `luac5.4`.

use std::fs;
use std::process::Command;

use expect_test::expect;

use crate::language::{Language, assert_none, cases, megabytes};
use crate::mutants::mutate;
use crate::support;

static LUA: Language = Language::new("grammars/lua.ll1");
const CASES: &str = "tests/corpus/lua.cases";

/// How `luac` words the checks that are no part of the syntax. It stops at the first error, so after
/// one of these it says nothing about the rest of the file.
const LATER_CHECKS: [&str; 8] = [
    "break outside loop",
    "no visible label",
    "jumps into the scope of local",
    "already defined on line",
    "outside a vararg function",
    "attempt to assign to const variable",
    "unknown attribute",
    "multiple to-be-closed variables",
];

#[test]
fn trees_have_the_shape_of_the_manual() {
    let tree = LUA.trees(["a.b[c]:d(e).f = -x ^ 2 .. y"]).remove(0).unwrap();
    expect![[r#"(chunk (block (assignment (varlist (member (prefixexp (method_call (prefixexp (index (prefixexp (member (prefixexp (var "a")) "." "b")) "[" (exp (prefixexp (var "c"))) "]")) ":" "d" (args "(" (explist (exp (prefixexp (var "e")))) ")"))) "." "f")) "=" (explist (binary (unary "-" (binary (exp (prefixexp (var "x"))) "^" (exp "2"))) ".." (exp (prefixexp (var "y"))))))))"#]].assert_eq(&tree);
}

#[test]
fn edge_cases_get_their_verdicts() {
    LUA.assert_verdicts(&cases(CASES));
}

#[test]
#[ignore = "needs luac5.4"]
fn luac_gives_the_edge_cases_the_same_verdicts() {
    let wrong = cases(CASES).into_iter().filter(|case| case.0 != luac(&case.1).is_none());
    assert_none(wrong.map(|case| case.1));
}

#[test]
#[ignore = "needs corpora/lua"]
fn accepts_the_corpus() {
    let (names, sources) = corpus();
    let errors = names.iter().zip(LUA.first_errors(&sources));
    assert_none(errors.filter_map(|(name, error)| Some(format!("{name}:{}", error?))));
    println!("Lua: {} files accepted, {}", sources.len(), megabytes(&sources));
}

#[test]
#[ignore = "needs corpora/lua and luac5.4"]
fn agrees_with_luac_on_mutants() {
    let mutants = mutate(&LUA, &corpus().1);
    let (mut accepted, mut rejected, mut set_aside, mut wrong) = (0, 0, 0, Vec::new());
    let errors = LUA.first_errors(&mutants.sources);
    for ((source, change), ours) in mutants.sources.iter().zip(&mutants.changes).zip(errors) {
        match (luac(source), ours) {
            (Some(theirs), _) if LATER_CHECKS.iter().any(|it| theirs.contains(it)) => {
                set_aside += 1
            }
            (None, None) => accepted += 1,
            (Some(_), Some(_)) => rejected += 1,
            (theirs, ours) => wrong.push(format!("{change}: luac {theirs:?}, grammar {ours:?}")),
        }
    }
    println!(
        "Lua, seed {}: both accept {accepted} mutants and reject {rejected}; they differ on {}; {set_aside} fail a later check",
        mutants.seed,
        wrong.len()
    );
    assert_none(wrong);
    assert!(accepted > set_aside && rejected > set_aside, "too few mutants were compared");
}

/// The names and texts of the files. The variable `LUA_CORPUS` names another folder.
fn corpus() -> (Vec<String>, Vec<String>) {
    let folder = std::env::var("LUA_CORPUS").unwrap_or("corpora/lua".into());
    let files = support::files(&folder, "lua");
    files.iter().map(|it| (it.display().to_string(), fs::read_to_string(it).unwrap())).unzip()
}

/// The error that `luac` reports, if any.
fn luac(source: &str) -> Option<String> {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, source).unwrap();
    let output = Command::new("luac5.4").arg("-p").arg(file.path()).output().expect("luac5.4 runs");
    (!output.status.success()).then(|| String::from_utf8_lossy(&output.stderr).into_owned())
}
