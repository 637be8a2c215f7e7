//! `ellone table`

pub(super) mod cells;
pub(super) mod conflicts;
mod context;
mod example;
pub(super) mod findings;
mod lookahead;

use serde_json::{Map, Value, json};

use self::conflicts::Conflict;
use self::findings::{Findings, findings, outlook};
use super::document::{Cell, Document, Format, Style, Table, WIDTH, print_json};
use super::plain::{Plain, Symbol};
use super::subject::{Subject, ViewArgs};
use crate::analyse::TokenSet;
use crate::cli::{Failure, GrammarArgs, MessageFormat};

/// A table with more cells is shown as a list of its entries.
const MAX_GRID_CELLS: usize = 200_000;

#[derive(clap::Args)]
pub(crate) struct Args {
    #[command(flatten)]
    grammar: GrammarArgs,

    #[command(flatten)]
    view: ViewArgs,
}

pub(super) fn run(args: &Args, messages: MessageFormat) -> Result<(), Failure> {
    let subject = Subject::open(&args.grammar, messages)?;
    let (plain, format) = (&subject.plain(args.view.rewrite)?, args.view.format);
    let findings = findings(plain);
    if format == Format::Json {
        return print_json(&to_json(plain, &findings));
    }
    let mut document = Document::default();
    document.heading("Predictive table");
    let grid = grid(plain).filter(|it| format == Format::Csv || it.width() <= WIDTH);
    document.table(grid.unwrap_or_else(|| list(plain)));
    document.heading("Predict sets");
    document.table(predict_sets(plain));
    if !findings.conflicts.is_empty() {
        document.heading("Conflicts");
        add_conflicts(&mut document, plain, &findings);
    }
    document.paragraph(format!("Verdict: {}.", findings.verdict));
    if !findings.conflicts.is_empty() && !args.view.rewrite {
        document.paragraph(outlook(&subject));
    }
    document.print(format)
}

pub(super) fn fits_a_grid(plain: &Plain) -> bool {
    plain.rules.order.len() * plain.tokens.len() <= MAX_GRID_CELLS
}

fn grid(plain: &Plain) -> Option<Table> {
    let row = |id| {
        let mut row = vec![Cell::default(); 1 + plain.tokens.len()];
        row[0] = Cell::new(plain.name(id), Style::Strong);
        for (token, productions) in cells::row(plain, id) {
            row[1 + plain.column(token)] = cell(plain, &productions);
        }
        row
    };
    let header = std::iter::once("").chain(plain.tokens.iter().map(|&token| plain.token(token)));
    let header = header.map(str::to_owned).collect();
    fits_a_grid(plain).then(|| Table { header, rows: plain.nonterminals().map(row).collect() })
}

pub(super) fn list(plain: &Plain) -> Table {
    let mut table = Table::new(&["Nonterminal", "On", "Entry"]);
    for id in plain.nonterminals() {
        for (productions, tokens) in cells::grouped(cells::row(plain, id)) {
            let name = Cell::new(plain.name(id), Style::Strong);
            table.rows.push(vec![
                name,
                Cell::plain(plain.show_set(&tokens)),
                cell(plain, &productions),
            ]);
        }
    }
    table
}

fn cell(plain: &Plain, productions: &[usize]) -> Cell {
    let marked = |&production: &usize| format!("! {}", plain.show_production(production));
    match productions {
        [] => Cell::new("synch", Style::Faint),
        [only] => Cell::plain(plain.show_production(*only)),
        _ => Cell::new(Vec::from_iter(productions.iter().map(marked)).join("\n"), Style::Alert),
    }
}

pub(super) fn predict_sets(plain: &Plain) -> Table {
    let row = |index: usize| {
        vec![
            Cell::new((index + 1).to_string(), Style::Faint),
            Cell::plain(plain.show_production(index)),
            Cell::plain(plain.show_set(&plain.productions[index].predict)),
        ]
    };
    let rows = (0..plain.productions.len()).map(row).collect();
    Table { rows, ..Table::new(&["No.", "Production", "Predict"]) }
}

fn add_conflicts(document: &mut Document, plain: &Plain, findings: &Findings) {
    for (conflict, explanation) in findings.conflicts.iter().zip(&findings.explanations) {
        document.paragraph(format!("Conflict in {}. {}", title(plain, conflict), explanation.text));
        let productions = conflict.productions.iter().map(|&it| plain.show_production(it));
        let example = explanation.example.iter().map(|it| format!("example: {it}"));
        document.lines(productions.chain(example).map(|line| format!("    {line}")).collect());
    }
    let (explained, count) = (findings.explanations.len(), findings.conflicts.len());
    if explained < count {
        document.paragraph(format!("Only the first {explained} of {count} are explained."));
    }
}

pub(super) fn title(plain: &Plain, conflict: &Conflict) -> String {
    let (name, tokens) = (plain.name(conflict.nonterminal), plain.show_set(&conflict.tokens));
    format!("{name} on {tokens} ({})", conflict.cause.name())
}

pub(super) fn production_json(plain: &Plain, index: usize) -> Value {
    let production = &plain.productions[index];
    json!({ "head": plain.name_key(production.head), "body": plain.keys(&production.body) })
}

fn to_json(plain: &Plain, findings: &Findings) -> Value {
    let bodies = |productions: &[usize]| {
        Vec::from_iter(productions.iter().map(|&it| plain.keys(&plain.productions[it].body)))
    };
    let (mut table, mut synch) = (Map::new(), Map::new());
    for id in plain.nonterminals() {
        let (mut entries, mut empty) = (Map::new(), TokenSet::default());
        for (token, productions) in cells::row(plain, id) {
            if productions.is_empty() {
                empty.insert(token);
            } else {
                entries.insert(plain.key(Symbol::Token(token)).into(), json!(bodies(&productions)));
            }
        }
        table.insert(plain.name_key(id).into(), entries.into());
        synch.insert(plain.name_key(id).into(), json!(plain.sorted_keys(&empty)));
    }
    let production = |index: usize| {
        let mut production = production_json(plain, index);
        production["predict"] = json!(plain.sorted_keys(&plain.productions[index].predict));
        production
    };
    let conflict = |(index, conflict): (usize, &Conflict)| {
        let explanation = findings.explanations.get(index);
        json!({
            "nonterminal": plain.name_key(conflict.nonterminal),
            "tokens": plain.sorted_keys(&conflict.tokens),
            "productions": bodies(&conflict.productions),
            "cause": conflict.cause.name(),
            "explanation": explanation.map(|it| &it.text),
            "example": explanation.map(|it| &it.example),
        })
    };
    json!({
        "table": table,
        "synch": synch,
        "productions": Value::from_iter((0..plain.productions.len()).map(production)),
        "conflicts": Value::from_iter(findings.conflicts.iter().enumerate().map(conflict)),
        "k": findings.k,
        "verdict": findings.verdict,
    })
}
