//! Nullable, FIRST and FOLLOW of each nonterminal.

mod first;
mod rounds;

use serde_json::{Map, Value, json};

pub(crate) use self::first::{UnknownSymbol, first_document, first_json, read_symbols};
pub(crate) use self::rounds::additions;
use self::rounds::{Addition, Set};
use super::document::{Cell, Document, Style, Table};
use super::plain::Plain;
use super::table::production_json;
use crate::analyse::TokenSet;

/// With `additions`, it first shows the rounds that lead to the sets.
pub(crate) fn document(plain: &Plain, additions: Option<&[Addition]>) -> Document {
    let mut document = Document::default();
    if let Some(additions) = additions {
        document.table(additions_table(plain, additions));
        document.paragraph(
            "A round takes the productions in order, and uses each new member at once. \
             The rounds end with one that adds nothing.",
        );
    }
    document.table(table(plain));
    document
}

pub(super) fn table(plain: &Plain) -> Table {
    let has_helpers = plain.nonterminals().any(|id| plain.origin(id).is_some());
    let mut table = Table::new(&["Nonterminal", "Nullable", "FIRST", "FOLLOW"]);
    if has_helpers {
        table.header.push("Part of".to_owned());
    }
    for id in plain.nonterminals() {
        let mut row = vec![Cell::new(plain.name(id), Style::Strong)];
        row.extend(first_cells(plain, plain.sets.first(id), plain.sets.is_nullable(id)));
        row.push(Cell::plain(plain.show_set(plain.sets.follow(id))));
        if has_helpers {
            row.push(Cell::new(plain.origin(id).unwrap_or_default(), Style::Faint));
        }
        table.rows.push(row);
    }
    table
}

/// The cells of the columns Nullable and FIRST.
fn first_cells(plain: &Plain, first: &TokenSet, is_nullable: bool) -> [Cell; 2] {
    let mut members = plain.show_set(first);
    if is_nullable {
        members += " ε";
    }
    [Cell::plain(if is_nullable { "yes" } else { "no" }), Cell::plain(members.trim_start())]
}

fn additions_table(plain: &Plain, additions: &[Addition]) -> Table {
    let mut table = Table::new(&["Round", "Set", "Gains", "Because"]);
    for addition in additions {
        let (set, members) = match addition.set {
            Set::Nullable => ("FIRST", "ε".to_owned()),
            Set::First => ("FIRST", plain.show_set(&addition.members)),
            Set::Follow => ("FOLLOW", plain.show_set(&addition.members)),
        };
        let reason = match addition.production {
            Some(production) => plain.show_production(production),
            None => "a parse starts here".to_owned(),
        };
        table.rows.push(vec![
            Cell::plain(addition.round.to_string()),
            Cell::new(format!("{set}({})", plain.name(addition.nonterminal)), Style::Strong),
            Cell::plain(members),
            Cell::plain(reason),
        ]);
    }
    table
}

pub(crate) fn json(plain: &Plain, additions: Option<&[Addition]>) -> Value {
    let mut nullable = Vec::new();
    let mut first = Map::new();
    let mut follow = Map::new();
    for id in plain.nonterminals() {
        let name = plain.name_key(id);
        if plain.sets.is_nullable(id) {
            nullable.push(name);
        }
        first.insert(name.to_owned(), json!(plain.sorted_keys(plain.sets.first(id))));
        follow.insert(name.to_owned(), json!(plain.sorted_keys(plain.sets.follow(id))));
    }
    nullable.sort_unstable();

    let mut sets = json!({ "nullable": nullable, "first": first, "follow": follow });
    if let Some(additions) = additions {
        sets["steps"] = additions.iter().map(|addition| addition_json(plain, addition)).collect();
    }
    sets
}

fn addition_json(plain: &Plain, addition: &Addition) -> Value {
    let set = match addition.set {
        Set::Nullable => "nullable",
        Set::First => "first",
        Set::Follow => "follow",
    };
    json!({
        "set": set,
        "round": addition.round,
        "nonterminal": plain.name_key(addition.nonterminal),
        "adds": plain.sorted_keys(&addition.members),
        "production": addition.production.map(|production| production_json(plain, production)),
    })
}
