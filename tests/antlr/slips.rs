//! Recovery with published grammars, scored as it is for Lua.

use std::process::Command;

use ellone::Recovery;
use ellone::unstable::{Event, Parser};
use fastrand::Rng;

use crate::corpus::Published;
use crate::support;

const MUTANTS: usize = 400;
/// An error within so many lines of the slip is in its place.
const NEAR: usize = 2;
/// Just under the scores in docs/antlr.md.
const TARGET: f64 = 99.0;

#[test]
#[ignore = "needs ../shared"]
fn a_slip_is_reported_once_where_it_was_made() {
    let names = std::env::var("GRAMMARS").unwrap_or("java-java20 sql-sqlite".into());
    let mut scores = Vec::new();
    for name in names.split_whitespace() {
        let published = Published::new(name);
        let score = published.grammar().interpret(|it| score(it, &published.inputs())).unwrap();
        println!("{name} with one slip: {score:.1}%");
        scores.push(score);
    }
    assert!(scores.iter().all(|&score| score >= TARGET), "{scores:?}");
}

fn score(parser: &Parser, inputs: &[String]) -> f64 {
    let mut files = Vec::new();
    for text in inputs {
        let (tree, errors) = parser.parse(text, Recovery::None);
        let tokens = tree.root().walk().filter_map(|event| match event {
            Event::Token(token) => Some(token.span()),
            _ => None,
        });
        let spans = Vec::from_iter(tokens);
        if errors.is_empty() && !spans.is_empty() {
            files.push((text, spans));
        }
    }
    // Each token is as likely as any other, so that short files do not make it easy.
    let places =
        Vec::from_iter(files.iter().flat_map(|file| file.1.iter().map(move |it| (file, it))));

    let mut rng = Rng::with_seed(1);
    let (mut planted, mut right) = (0, 0);
    while planted < MUTANTS {
        let ((text, spans), span) = places[rng.usize(..places.len())];
        let other = &text[spans[rng.usize(..spans.len())].clone()];
        let (end, new) = [(span.end, ""), (span.start, other), (span.end, other)][rng.usize(..3)];
        if new.contains('\n') || text[span.start..end].contains('\n') {
            continue;
        }
        let mutant = format!("{} {new} {}", &text[..span.start], &text[end..]);
        let line_at = |offset: usize| mutant[..offset].matches('\n').count();
        let Some(noticed) = parser.parse(&mutant, Recovery::None).1.pop() else { continue };

        planted += 1;
        if let [only] = &parser.parse(&mutant, Recovery::Repair).1[..] {
            let is_near = |offset| line_at(offset).abs_diff(line_at(only.span().start)) <= NEAR;
            right += usize::from(is_near(span.start) || is_near(noticed.span().start));
        }
    }
    100.0 * right as f64 / MUTANTS as f64
}

/// A grammar, what stands around its statements, and a statement with and without a slip.
const STATEMENTS: [[&str; 5]; 5] = [
    ["sql-tsql", "", "", "SELECT a, b FROM NAME;", "SELECT a,, b FROM NAME;"],
    [
        "sql-mysql-Positive-Technologies",
        "",
        "",
        "SELECT a, b FROM NAME;",
        "SELECT a,, b FROM NAME;",
    ],
    ["prolog", "", "", "NAME(X, Y) :- q(X).", "NAME(X Y) :- q(X)."],
    ["kotlin-kotlin", "fun f() {", "}", "val NAME = g(b, c)", "val NAME = g(b,, c)"],
    ["java-java20", "class A { void f() {", "} }", "int NAME = b + c;", "int NAME = b + ;"],
];

#[test]
#[ignore = "needs ../shared"]
fn twenty_slips_are_twenty_errors_and_lose_no_statement() {
    for [name, head, tail, sound, broken] in STATEMENTS {
        let mut numbers = Vec::from_iter(0..100);
        Rng::with_seed(1).shuffle(&mut numbers);
        let mut text = format!("{head}\n");
        for number in &numbers {
            let statement = if *number < 20 { broken } else { sound };
            text += &(statement.replace("NAME", &format!("n{number}")) + "\n");
        }
        text += tail;
        let check = |parser: &Parser| {
            let (tree, errors) = parser.parse(&text, Recovery::Repair);
            let slips = errors.iter().map(|error| numbers[error.line() - 2]);
            assert!(errors.len() == 20 && slips.max() == Some(19), "{name}: {errors:?}");
            let tree = tree.to_string();
            assert!(
                numbers.iter().all(|number| tree.contains(&format!("\"n{number}\""))),
                "{name}"
            );
        };
        Published::new(name).grammar().interpret(check).unwrap();
    }
}

#[test]
#[ignore = "needs ../shared"]
fn slips_are_placed_across_the_published_grammars() {
    let out = tempfile::tempdir().unwrap();
    let mut command = Command::new(support::path("../shared/tools/any-slip-score"));
    command.arg(env!("CARGO_BIN_EXE_ellone")).arg(support::path("../shared/data/antlr"));
    let table = support::run(command.arg(out.path()));
    println!("{table}");
    let figure = |row: &str, name: &str| -> f64 {
        row.split_whitespace().skip_while(|&word| word != name).nth(1).unwrap().parse().unwrap()
    };
    assert!(table.lines().skip(2).all(|kind| figure(kind, "placed") >= 92.0));
    let all = table.lines().last().unwrap();
    assert!(figure(all, "placed") >= 97.0 && figure(all, "kept") >= 98.0);
}
