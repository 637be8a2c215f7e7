//! A document for a terminal.

use unicode_width::UnicodeWidthStr;

use super::layout::{GAP, fitted_widths, row_lines, wrap};
use super::{Block, Cell, Document, Style, Table};

const PARAGRAPH_WIDTH: usize = 100;

const BOLD: &str = "\x1b[1m";
const DIM: &str = "\x1b[2m";
const RED: &str = "\x1b[31m";
const RESET: &str = "\x1b[0m";

pub(super) fn render(document: &Document, is_coloured: bool) -> String {
    let render_block = |block: &Block| match block {
        Block::Heading(text) => paint(text, Style::Strong, is_coloured) + "\n",
        Block::Paragraph(text) => wrap(text, PARAGRAPH_WIDTH).join("\n") + "\n",
        Block::Lines(lines) => lines.join("\n") + "\n",
        Block::Table(table) => render_table(table, is_coloured),
    };
    let blocks: Vec<_> = document.blocks.iter().map(render_block).collect();
    blocks.join("\n")
}

fn render_table(table: &Table, is_coloured: bool) -> String {
    let widths = fitted_widths(table);
    let header = table.header.iter().map(|title| Cell::new(title, Style::Strong)).collect();
    let rule = widths.iter().map(|&width| Cell::new("-".repeat(width), Style::Faint)).collect();

    let mut text = String::new();
    for row in [&header, &rule].into_iter().chain(&table.rows) {
        for pieces in row_lines(row, &widths) {
            let mut line = String::new();
            for (column, piece) in pieces.into_iter().enumerate() {
                line += &paint(piece, row[column].style, is_coloured);
                line += &" ".repeat(widths[column].saturating_sub(piece.width()) + GAP);
            }
            text += line.trim_end();
            text.push('\n');
        }
    }
    text
}

fn paint(text: &str, style: Style, is_coloured: bool) -> String {
    if !is_coloured || text.is_empty() {
        return text.to_owned();
    }
    match style {
        Style::Plain => text.to_owned(),
        Style::Strong => format!("{BOLD}{text}{RESET}"),
        Style::Faint => format!("{DIM}{text}{RESET}"),
        Style::Alert => format!("{BOLD}{RED}{text}{RESET}"),
    }
}
