//! The predictive table, its conflicts, and how many tokens of look-ahead it takes.

pub(super) mod cells;
pub(super) mod conflicts;
mod context;
mod example;
pub(super) mod findings;
mod json;
mod lookahead;

use self::conflicts::Conflict;
use self::findings::{Findings, findings, outlook};
pub(crate) use self::json::json;
pub(super) use self::json::production_json;
use super::document::{Cell, Document, Format, Style, Table, WIDTH};
use super::plain::{Form, Plain};
use super::subject::Subject;

/// A table with more cells is shown as a list of its entries.
const MAX_GRID_CELLS: usize = 200_000;

/// The format says how wide the table may be.
pub(crate) fn document(subject: &Subject, plain: &Plain, format: Format) -> Document {
    let mut document = Document::default();
    document.heading("Predictive table");
    document.table(grid_or_list(plain, format));
    document.heading("Predict sets");
    document.table(predict_sets(plain));

    let findings = findings(subject, plain);
    let has_conflicts = !findings.conflicts.is_empty();
    if has_conflicts {
        document.heading("Conflicts");
        add_conflicts(&mut document, plain, &findings);
    }
    document.paragraph(format!("Verdict: {}.", findings.verdict));
    if has_conflicts && plain.form == Form::Written {
        document.paragraph(outlook(subject));
    }
    document
}

fn grid_or_list(plain: &Plain, format: Format) -> Table {
    if fits_a_grid(plain) {
        let grid = grid(plain);
        if format == Format::Csv || grid.width() <= WIDTH {
            return grid;
        }
    }
    list(plain)
}

pub(super) fn fits_a_grid(plain: &Plain) -> bool {
    plain.rules.order.len() * plain.tokens.len() <= MAX_GRID_CELLS
}

fn grid(plain: &Plain) -> Table {
    let mut table = Table::new(&[""]);
    table.header.extend(plain.tokens.iter().map(|&token| plain.token(token).to_owned()));
    for id in plain.nonterminals() {
        let mut row = vec![Cell::default(); 1 + plain.tokens.len()];
        row[0] = Cell::new(plain.name(id), Style::Strong);
        for (token, productions) in cells::row(plain, id) {
            row[1 + plain.column(token)] = cell(plain, &productions);
        }
        table.rows.push(row);
    }
    table
}

pub(super) fn list(plain: &Plain) -> Table {
    let mut table = Table::new(&["Nonterminal", "On", "Entry"]);
    for id in plain.nonterminals() {
        for group in cells::groups(plain, id) {
            table.rows.push(vec![
                Cell::new(plain.name(id), Style::Strong),
                Cell::plain(plain.show_set(&group.tokens)),
                cell(plain, &group.productions),
            ]);
        }
    }
    table
}

fn cell(plain: &Plain, productions: &[usize]) -> Cell {
    match productions {
        [] => Cell::new("synch", Style::Faint),
        [only] => Cell::plain(plain.show_production(*only)),
        _ => {
            let marked = |&production: &usize| format!("! {}", plain.show_production(production));
            let lines: Vec<_> = productions.iter().map(marked).collect();
            Cell::new(lines.join("\n"), Style::Alert)
        }
    }
}

pub(super) fn predict_sets(plain: &Plain) -> Table {
    let mut table = Table::new(&["No.", "Production", "Predict"]);
    for (index, production) in plain.productions.iter().enumerate() {
        table.rows.push(vec![
            Cell::new((index + 1).to_string(), Style::Faint),
            Cell::plain(plain.show_production(index)),
            Cell::plain(plain.show_set(&production.predict)),
        ]);
    }
    table
}

fn add_conflicts(document: &mut Document, plain: &Plain, findings: &Findings) {
    for (conflict, explanation) in findings.conflicts.iter().zip(&findings.explanations) {
        document.paragraph(format!("Conflict in {}. {}", title(plain, conflict), explanation.text));
        let mut lines = Vec::new();
        for &production in &conflict.productions {
            lines.push(format!("    {}", plain.show_production(production)));
        }
        if let Some(example) = &explanation.example {
            lines.push(format!("    example: {example}"));
        }
        document.lines(lines);
    }

    let explained = findings.explanations.len();
    let count = findings.conflicts.len();
    if explained < count {
        document.paragraph(format!("Only the first {explained} of {count} are explained."));
    }
}

pub(super) fn title(plain: &Plain, conflict: &Conflict) -> String {
    let name = plain.name(conflict.nonterminal);
    format!("{name} on {} ({})", plain.show_set(&conflict.tokens), conflict.cause.name())
}
