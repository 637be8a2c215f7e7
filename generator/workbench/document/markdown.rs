//! A document as GitHub's Markdown.

use super::{Block, Cell, Document, Style, Table};

/// The fewest backticks that open a block of code.
const SHORTEST_FENCE: usize = 3;

pub(super) fn render(document: &Document) -> String {
    let blocks: Vec<_> = document.blocks.iter().map(render_block).collect();
    blocks.join("\n")
}

fn render_block(block: &Block) -> String {
    match block {
        Block::Heading(text) => format!("## {}\n", escape(text)),
        Block::Paragraph(text) => escape(text) + "\n",
        Block::Lines(lines) => code_block(&lines.join("\n")),
        Block::Table(table) => render_table(table),
    }
}

fn render_table(table: &Table) -> String {
    let mut text = line(table.header.iter().map(|title| escape(title)));
    text += &line(table.header.iter().map(|_| "---".to_owned()));
    for row in &table.rows {
        text += &line(row.iter().map(field));
    }
    text
}

fn line(fields: impl Iterator<Item = String>) -> String {
    let fields: Vec<_> = fields.collect();
    format!("| {} |\n", fields.join(" | "))
}

fn field(cell: &Cell) -> String {
    let text = escape(&cell.text);
    if cell.style == Style::Alert && !text.is_empty() { format!("**{text}**") } else { text }
}

fn code_block(text: &str) -> String {
    let runs = text.split(|character| character != '`');
    let longest_run = runs.map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(SHORTEST_FENCE.max(longest_run + 1));
    format!("{fence}text\n{text}\n{fence}\n")
}

fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for character in text.chars() {
        match character {
            '\n' => escaped += "<br>",
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '&' => escaped += "&amp;",
            '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '$' | '~' | '#' => {
                escaped.extend(['\\', character])
            }
            _ => escaped.push(character),
        }
    }
    escaped
}
