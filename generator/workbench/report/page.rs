//! Gathers what templates/workbench/report.html shows.

use askama::Template;

use super::{cell_anchor, railroad, stepper};
use crate::diagnostic::Source;
use crate::emit::notation;
use crate::grammar::{Grammar, Origin};
use crate::workbench::document::{Style, Table};
use crate::workbench::plain::Plain;
use crate::workbench::rewrite::rewrite;
use crate::workbench::sets;
use crate::workbench::spelling::shorten;
use crate::workbench::subject::Subject;
use crate::workbench::table::findings::{Findings, findings, outlook};
use crate::workbench::table::{self, cells};
use crate::workbench::trace::Traced;

const STYLE: &str = include_str!("../../../templates/workbench/report.css");
const SCRIPT: &str = include_str!("../../../templates/workbench/stepper.js");

/// With more tokens, a cell has the numbers of its productions in place of their text.
const MAX_TOKENS_IN_FULL: usize = 12;
/// The most characters of a production in a cell.
const MAX_ENTRY: usize = 60;

#[derive(Template)]
#[template(path = "workbench/report.html")]
struct Page<'a> {
    title: &'a str,
    verdict: &'a str,
    outlook: Option<String>,
    stepper: Option<Stepper>,
    rules: Vec<Rule<'a>>,
    tokens: Vec<Token<'a>>,
    sets: Table,
    predictive: Predictive<'a>,
    productions: Table,
    conflicts: Vec<Conflict<'a>>,
    conflict_count: usize,
    /// Why there is no parser.
    refusal: Option<String>,
    /// Or why the rewrite gave up.
    rewritten: Result<Rewrite, String>,
}

enum Predictive<'a> {
    Grid(Grid<'a>),
    List(Table),
}

struct Rewrite {
    titles: Vec<String>,
    grammar: String,
}

struct Stepper {
    data: String,
    footnote: Option<String>,
    errors: String,
}

struct Rule<'a> {
    id: u32,
    name: &'a str,
    docs: String,
    diagram: String,
    text: String,
    users: Vec<User<'a>>,
}

/// A rule that calls another.
#[derive(Clone, Copy, PartialEq)]
struct User<'a> {
    id: u32,
    name: &'a str,
}

struct Token<'a> {
    id: u32,
    name: &'a str,
    is_skipped: bool,
    patterns: Vec<&'a str>,
    docs: String,
}

struct Grid<'a> {
    tokens: Vec<&'a str>,
    rows: Vec<GridRow<'a>>,
}

struct GridRow<'a> {
    name: &'a str,
    rule: u32,
    cells: Vec<Option<GridCell>>,
}

#[derive(Clone)]
struct GridCell {
    anchor: String,
    /// Empty for synch.
    entries: Vec<GridEntry>,
}

/// A production in a cell.
#[derive(Clone)]
struct GridEntry {
    number: usize,
    shown: String,
    text: String,
}

struct Conflict<'a> {
    title: String,
    anchor: String,
    text: &'a str,
    productions: Vec<String>,
    example: Option<&'a str>,
}

/// `title` is also what the page's messages call the grammar.
pub(crate) fn page(
    title: &str,
    subject: &Subject,
    plain: &Plain,
    traced: Option<&Traced>,
) -> String {
    let grammar = plain.grammar;
    let findings = findings(plain);
    let predictive = if table::fits_a_grid(plain) {
        Predictive::Grid(grid(plain))
    } else {
        Predictive::List(table::list(plain))
    };
    let errors = subject.table().err();

    let page = Page {
        title,
        verdict: &findings.verdict,
        outlook: if findings.conflicts.is_empty() { None } else { Some(outlook(subject)) },
        stepper: traced.map(stepper),
        rules: rules(plain),
        tokens: tokens(grammar),
        sets: sets::table(plain),
        predictive,
        productions: table::predict_sets(plain),
        conflicts: conflicts(plain, &findings),
        conflict_count: findings.conflicts.len(),
        refusal: errors.map(|errors| grammar.source.human(errors)),
        rewritten: rewritten(grammar),
    };
    page.to_string()
}

fn stepper(traced: &Traced) -> Stepper {
    Stepper {
        data: stepper::data(traced),
        footnote: traced.footnote(),
        errors: Source::new("input", traced.text).human(&traced.errors(), false),
    }
}

fn rules<'a>(plain: &Plain<'a>) -> Vec<Rule<'a>> {
    let grammar = plain.grammar;
    let mut rules = Vec::new();
    for (id, rule) in grammar.rules() {
        rules.push(Rule {
            id: id.0,
            name: &rule.name.text,
            docs: rule.docs.join("\n"),
            diagram: railroad::diagram(grammar, id),
            text: notation::rule(grammar, id),
            users: Vec::new(),
        });
    }

    let bnf = &plain.rules.bnf;
    for caller in plain.nonterminals() {
        let calling_rule = bnf[caller].rule;
        let user = User { id: calling_rule.0, name: &grammar[calling_rule].name.text };
        for (_, callee) in bnf.calls(caller) {
            // The helpers come after all the rules.
            if let Some(rule) = rules.get_mut(callee.index())
                && rule.users.last() != Some(&user)
            {
                rule.users.push(user);
            }
        }
    }
    rules
}

fn tokens(grammar: &Grammar) -> Vec<Token<'_>> {
    let mut patterns = vec![Vec::new(); grammar.tokens.len()];
    for pattern in crate::lexer::pattern_sets(grammar).flatten() {
        patterns[pattern.token.index()].push(&grammar.source[pattern.span.range()]);
    }

    let mut tokens = Vec::new();
    for ((id, token), patterns) in grammar.tokens().zip(patterns) {
        if token.origin == Origin::Declared {
            tokens.push(Token {
                id: id.0,
                name: &token.name.text,
                is_skipped: token.is_skipped,
                patterns,
                docs: token.docs.join("\n"),
            });
        }
    }
    tokens
}

fn grid<'a>(plain: &'a Plain) -> Grid<'a> {
    let mut rows = Vec::new();
    for id in plain.nonterminals() {
        let mut cells = vec![None; plain.tokens.len()];
        for (token, productions) in cells::row(plain, id) {
            let entries =
                productions.into_iter().map(|production| grid_entry(plain, production)).collect();
            cells[plain.column(token)] = Some(GridCell { anchor: cell_anchor(id, token), entries });
        }
        rows.push(GridRow { name: plain.name(id), rule: plain.rules.bnf[id].rule.0, cells });
    }
    let tokens = plain.tokens.iter().map(|&token| plain.token(token)).collect();
    Grid { tokens, rows }
}

fn grid_entry(plain: &Plain, production: usize) -> GridEntry {
    let number = production + 1;
    let text = plain.show_production(production);
    let has_room = plain.tokens.len() <= MAX_TOKENS_IN_FULL;
    let shown = if has_room { shorten(&text, MAX_ENTRY) } else { number.to_string() };
    GridEntry { number, shown, text }
}

fn conflicts<'a>(plain: &Plain, findings: &'a Findings) -> Vec<Conflict<'a>> {
    let show = |&production: &usize| plain.show_production(production);
    let mut conflicts = Vec::new();
    for (conflict, explanation) in findings.conflicts.iter().zip(&findings.explanations) {
        let first_token = plain.in_order(&conflict.tokens)[0];
        conflicts.push(Conflict {
            title: table::title(plain, conflict),
            anchor: cell_anchor(conflict.nonterminal, first_token),
            text: &explanation.text,
            productions: conflict.productions.iter().map(show).collect(),
            example: explanation.example.as_deref(),
        });
    }
    conflicts
}

fn rewritten(grammar: &Grammar) -> Result<Rewrite, String> {
    let rewritten = rewrite(grammar).map_err(|error| error.message)?;
    let titles = rewritten.changes.iter().map(|change| change.title.clone()).collect();
    Ok(Rewrite { titles, grammar: rewritten.show(grammar) })
}

fn class(style: &Style) -> &'static str {
    match style {
        Style::Plain => "",
        Style::Strong => "strong",
        Style::Faint => "faint",
        Style::Alert => "alert",
    }
}
