//! A document's main table as CSV (RFC 4180).

use super::{Block, Document};

pub(super) fn render(document: &Document) -> String {
    let is_table = |block: &&Block| matches!(block, Block::Table(_));
    let Some(Block::Table(table)) = document.blocks.iter().find(is_table) else {
        return String::new();
    };
    let rows = table.rows.iter().map(|row| record(row.iter().map(|cell| &cell.text)));
    std::iter::once(record(table.header.iter())).chain(rows).collect()
}

fn record<'a>(cells: impl Iterator<Item = &'a String>) -> String {
    Vec::from_iter(cells.map(|text| field(text))).join(",") + "\n"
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
