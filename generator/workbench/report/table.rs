//! The sections of the sets, the predictive table and its conflicts.

use askama::Template;

use super::{cell_anchor, has_anchor};
use crate::workbench::document::{Style, Table};
use crate::workbench::plain::Plain;
use crate::workbench::sets;
use crate::workbench::spelling::shorten;
use crate::workbench::subject::Subject;
use crate::workbench::table::findings::{Findings, findings, outlook};
use crate::workbench::table::{self, cells};

/// With more tokens, a cell has the numbers of its productions in place of their text.
const MAX_TOKENS_IN_FULL: usize = 12;
/// The most characters of a production in a cell.
const MAX_ENTRY: usize = 60;

#[derive(Template)]
#[template(path = "workbench/sets.html")]
pub(crate) struct SetsSection {
    sets: Listing,
}

#[derive(Template)]
#[template(path = "workbench/table.html")]
pub(crate) struct TableSection<'a> {
    /// The page shows it further up.
    pub verdict: Verdict,
    predictive: Predictive<'a>,
    productions: Listing,
    conflicts: Vec<Conflict>,
    conflict_count: usize,
    /// Why there is no parser.
    refusal: Option<String>,
}

#[derive(Template)]
#[template(path = "workbench/verdict.html")]
pub(crate) struct Verdict {
    verdict: String,
    outlook: Option<String>,
}

#[derive(Template)]
#[template(path = "workbench/listing.html")]
struct Listing {
    table: Table,
    anchor: &'static str,
}

enum Predictive<'a> {
    Grid(Grid<'a>),
    List(Listing),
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

struct GridCell {
    anchor: String,
    entries: Vec<GridEntry>,
    is_synch: bool,
}

/// A production in a cell.
struct GridEntry {
    number: usize,
    shown: String,
    text: String,
}

struct Conflict {
    title: String,
    anchor: String,
    text: String,
    productions: Vec<String>,
    example: Option<String>,
}

impl SetsSection {
    pub(crate) fn new(plain: &Plain) -> Self {
        Self { sets: Listing { table: sets::table(plain), anchor: "set" } }
    }
}

impl<'a> TableSection<'a> {
    pub(crate) fn new(subject: &Subject, plain: &'a Plain) -> Self {
        let findings = findings(subject, plain);
        let predictive = if table::fits_a_grid(plain) {
            Predictive::Grid(grid(plain))
        } else {
            Predictive::List(Listing { table: table::list(plain), anchor: "entry" })
        };
        let outlook = if findings.conflicts.is_empty() { None } else { Some(outlook(subject)) };
        Self {
            predictive,
            productions: Listing { table: table::predict_sets(plain), anchor: "production" },
            conflicts: conflicts(plain, &findings),
            conflict_count: findings.conflicts.len(),
            refusal: subject.table().err().map(|errors| plain.grammar.source.human(errors)),
            verdict: Verdict { verdict: findings.verdict, outlook },
        }
    }

    pub(super) fn has_conflicts(&self) -> bool {
        self.conflict_count > 0 || self.refusal.is_some()
    }
}

fn grid<'a>(plain: &'a Plain) -> Grid<'a> {
    let mut rows = Vec::new();
    for id in plain.nonterminals() {
        let empty = |&token| GridCell {
            anchor: cell_anchor(id, token),
            entries: Vec::new(),
            is_synch: false,
        };
        let has_anchors = has_anchor(plain, true);
        let mut cells =
            Vec::from_iter(plain.tokens.iter().map(|token| has_anchors.then(|| empty(token))));
        for (token, productions) in cells::row(plain, id) {
            let is_synch = productions.is_empty();
            let entries =
                productions.into_iter().map(|production| grid_entry(plain, production)).collect();
            cells[plain.column(token)] =
                Some(GridCell { anchor: cell_anchor(id, token), entries, is_synch });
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

fn conflicts(plain: &Plain, findings: &Findings) -> Vec<Conflict> {
    let show = |&production: &usize| plain.show_production(production);
    let mut conflicts = Vec::new();
    for (conflict, explanation) in findings.conflicts.iter().zip(&findings.explanations) {
        let first_token = plain.in_order(&conflict.tokens)[0];
        conflicts.push(Conflict {
            title: table::title(plain, conflict),
            anchor: cell_anchor(conflict.nonterminal, first_token),
            text: explanation.text.clone(),
            productions: conflict.productions.iter().map(show).collect(),
            example: explanation.example.clone(),
        });
    }
    conflicts
}

fn class(style: &Style) -> &'static str {
    match style {
        Style::Plain => "",
        Style::Strong => "strong",
        Style::Faint => "faint",
        Style::Alert => "alert",
    }
}
