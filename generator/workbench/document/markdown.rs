//! A document as GitHub's Markdown.

use super::{Block, Cell, Document, Style, Table};

pub(super) fn render(document: &Document) -> String {
    let block = |block: &Block| match block {
        Block::Heading(text) => format!("## {}\n", escape(text)),
        Block::Paragraph(text) => escape(text) + "\n",
        Block::Lines(lines) => code_block(&lines.join("\n")),
        Block::Table(it) => table(it),
    };
    Vec::from_iter(document.blocks.iter().map(block)).join("\n")
}

fn table(table: &Table) -> String {
    let cell = |cell: &Cell| match escape(&cell.text) {
        text if cell.style == Style::Alert && !text.is_empty() => format!("**{text}**"),
        text => text,
    };
    let header = table.header.iter().map(|title| escape(title)).collect();
    let rule = vec!["---".to_owned(); table.header.len()];
    let rows = table.rows.iter().map(|row| row.iter().map(cell).collect());
    [header, rule].into_iter().chain(rows).map(|row| format!("| {} |\n", row.join(" | "))).collect()
}

fn code_block(text: &str) -> String {
    let longest_run = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest_run.max(2) + 1);
    format!("{fence}text\n{text}\n{fence}\n")
}

fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for c in text.chars() {
        match c {
            '\n' => escaped += "<br>",
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '&' => escaped += "&amp;",
            '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '$' | '~' | '#' => escaped.extend(['\\', c]),
            _ => escaped.push(c),
        }
    }
    escaped
}
