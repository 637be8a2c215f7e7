//! Gathers what templates/workbench/report.html shows.

use askama::Template;

use super::{cell_anchor, railroad, stepper};
use crate::diagnostic::Source;
use crate::emit::notation;
use crate::grammar::{Grammar, Origin, RuleId};
use crate::lower::NonterminalId;
use crate::workbench::document::{Style, Table};
use crate::workbench::plain::{Plain, Rules};
use crate::workbench::rewrite::rewrite;
use crate::workbench::sets;
use crate::workbench::spelling::shorten;
use crate::workbench::subject::Subject;
use crate::workbench::table::findings::{Findings, findings, outlook};
use crate::workbench::table::{self, cells};
use crate::workbench::trace::Tracer;
use crate::workbench::trace::record::Trace;

const STYLE: &str = include_str!("../../../templates/workbench/report.css");
const SCRIPT: &str = include_str!("../../../templates/workbench/stepper.js");

/// With more tokens, a cell has the numbers of its productions in place of their text.
const MAX_TOKENS_IN_FULL: usize = 12;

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
    /// The table as a grid, or else as a list.
    predictive: Result<Grid<'a>, Table>,
    productions: Table,
    conflicts: Vec<Conflict<'a>>,
    conflict_count: usize,
    /// Why there is no parser.
    refusal: Option<String>,
    /// The steps and the grammar, or why there are none.
    rewritten: Result<(Vec<String>, String), String>,
}

struct Stepper {
    data: String,
    footnote: Option<&'static str>,
    errors: String,
}

struct Rule<'a> {
    id: u32,
    name: &'a str,
    docs: String,
    diagram: String,
    text: String,
    users: Vec<(u32, &'a str)>,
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
    /// Each production's number, what the cell shows of it, and its text. Empty for synch.
    entries: Vec<(usize, String, String)>,
}

struct Conflict<'a> {
    title: String,
    anchor: String,
    text: &'a str,
    productions: Vec<String>,
    example: Option<&'a str>,
}

pub(super) fn render(
    title: &str,
    subject: &Subject,
    plain: &Plain,
    traced: Option<(&Tracer, &Trace)>,
) -> String {
    let (grammar, findings) = (plain.grammar, findings(plain));
    let stepper = traced.map(|(tracer, trace)| Stepper {
        data: stepper::data(&tracer.view(trace)),
        footnote: tracer.view(trace).footnote(),
        errors: Source::new("input", &tracer.input.text).human(&tracer.errors(trace), false),
    });
    let rewritten = rewrite(grammar, Rules::new(grammar)).map_err(|error| error.message);
    let page = Page {
        title,
        verdict: &findings.verdict,
        outlook: (!findings.conflicts.is_empty()).then(|| outlook(subject)),
        stepper,
        rules: rules(plain),
        tokens: tokens(grammar),
        sets: sets::table(plain),
        predictive: if table::fits_a_grid(plain) {
            Ok(grid(plain))
        } else {
            Err(table::list(plain))
        },
        productions: table::predict_sets(plain),
        conflicts: conflicts(plain, &findings),
        conflict_count: findings.conflicts.len(),
        refusal: subject
            .table()
            .err()
            .map(|it| Source::new(title, &grammar.source).human(it, false)),
        rewritten: rewritten
            .map(|it| (it.steps.iter().map(|step| step.title.clone()).collect(), it.show(grammar))),
    };
    page.to_string()
}

fn rules<'a>(plain: &Plain<'a>) -> Vec<Rule<'a>> {
    let (grammar, bnf) = (plain.grammar, &plain.rules.bnf);
    let rule = |(id, rule): (RuleId, &'a crate::grammar::Rule)| Rule {
        id: id.0,
        name: &rule.name.text,
        docs: rule.docs.join("\n"),
        diagram: railroad::diagram(grammar, id),
        text: notation::rule(grammar, id),
        users: Vec::new(),
    };
    let mut rules = Vec::from_iter(grammar.rules().map(rule));
    for caller in plain.nonterminals() {
        let user = (bnf[caller].rule.0, grammar[bnf[caller].rule].name.text.as_str());
        for (_, callee) in bnf.calls(caller) {
            // The helpers come after all the rules.
            if let Some(rule) =
                rules.get_mut(callee.index()).filter(|it| it.users.last() != Some(&user))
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
    let declared =
        grammar.tokens().zip(patterns).filter(|((_, it), _)| it.origin == Origin::Declared);
    let tokens = declared.map(|((id, token), patterns)| Token {
        id: id.0,
        name: &token.name.text,
        is_skipped: token.is_skipped,
        patterns,
        docs: token.docs.join("\n"),
    });
    tokens.collect()
}

fn grid<'a>(plain: &'a Plain) -> Grid<'a> {
    let is_full = plain.tokens.len() <= MAX_TOKENS_IN_FULL;
    let entry = |production: usize| {
        let (number, text) = (production + 1, plain.show_production(production));
        (number, if is_full { shorten(&text, 60) } else { number.to_string() }, text)
    };
    let row = |id: NonterminalId| {
        let mut cells = vec![None; plain.tokens.len()];
        for (token, productions) in cells::row(plain, id) {
            let entries = productions.into_iter().map(entry).collect();
            cells[plain.column(token)] = Some(GridCell { anchor: cell_anchor(id, token), entries });
        }
        GridRow { name: plain.name(id), rule: plain.rules.bnf[id].rule.0, cells }
    };
    let tokens = plain.tokens.iter().map(|&token| plain.token(token)).collect();
    Grid { tokens, rows: plain.nonterminals().map(row).collect() }
}

fn conflicts<'a>(plain: &Plain, findings: &'a Findings) -> Vec<Conflict<'a>> {
    let conflicts =
        findings.conflicts.iter().zip(&findings.explanations).map(|(conflict, explanation)| {
            Conflict {
                title: table::title(plain, conflict),
                anchor: cell_anchor(conflict.nonterminal, plain.in_order(&conflict.tokens)[0]),
                text: &explanation.text,
                productions: conflict
                    .productions
                    .iter()
                    .map(|&it| plain.show_production(it))
                    .collect(),
                example: explanation.example.as_deref(),
            }
        });
    conflicts.collect()
}

fn class(style: &Style) -> &'static str {
    match style {
        Style::Plain => "",
        Style::Strong => "strong",
        Style::Faint => "faint",
        Style::Alert => "alert",
    }
}
