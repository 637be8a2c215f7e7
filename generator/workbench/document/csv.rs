//! A document's main table as CSV (RFC 4180).

use super::{Block, Document};

pub(super) fn render(document: &Document) -> String {
    let main_table = document.blocks.iter().find_map(|block| match block {
        Block::Table(table) => Some(table),
        _ => None,
    });
    let Some(table) = main_table else { return String::new() };

    let mut text = record(table.header.iter());
    for row in &table.rows {
        text += &record(row.iter().map(|cell| &cell.text));
    }
    text
}

fn record<'a>(texts: impl Iterator<Item = &'a String>) -> String {
    let fields: Vec<_> = texts.map(|text| field(text)).collect();
    fields.join(",") + "\n"
}

fn field(text: &str) -> String {
    // A spreadsheet would run such a cell as a formula, but for the apostrophe.
    let guard = if text.starts_with(['=', '+', '-', '@']) { "'" } else { "" };
    if text.contains(['"', ',', ';', '\n']) {
        format!("\"{guard}{}\"", text.replace('"', "\"\""))
    } else {
        format!("{guard}{text}")
    }
}
