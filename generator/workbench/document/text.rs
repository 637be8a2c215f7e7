//! A document for a terminal.

use clap::builder::styling::{self, AnsiColor};
use unicode_width::UnicodeWidthStr;

use super::layout::{GAP, fitted_widths, row_lines, wrap};
use super::{Block, Cell, Document, Style, Table};

const PARAGRAPH_WIDTH: usize = 100;

pub(super) fn render(document: &Document, is_coloured: bool) -> String {
    let block = |block: &Block| match block {
        Block::Heading(text) => paint(text, Style::Strong, is_coloured) + "\n",
        Block::Paragraph(text) => wrap(text, PARAGRAPH_WIDTH).join("\n") + "\n",
        Block::Lines(lines) => lines.join("\n") + "\n",
        Block::Table(it) => table(it, is_coloured),
    };
    Vec::from_iter(document.blocks.iter().map(block)).join("\n")
}

fn table(table: &Table, is_coloured: bool) -> String {
    let widths = fitted_widths(table);
    let header = Vec::from_iter(table.header.iter().map(|it| Cell::new(it, Style::Strong)));
    let rule = Vec::from_iter(widths.iter().map(|&it| Cell::new("-".repeat(it), Style::Faint)));
    let mut text = String::new();
    for row in [&header, &rule].into_iter().chain(&table.rows) {
        for pieces in row_lines(row.iter().map(|cell| cell.text.as_str()), &widths) {
            let mut line = String::new();
            for ((piece, cell), width) in pieces.into_iter().zip(row).zip(&widths) {
                line += &paint(piece, cell.style, is_coloured);
                line += &" ".repeat(width.saturating_sub(piece.width()) + GAP);
            }
            text.extend([line.trim_end(), "\n"]);
        }
    }
    text
}

fn paint(text: &str, style: Style, is_coloured: bool) -> String {
    let codes = match style {
        _ if !is_coloured || text.is_empty() => styling::Style::new(),
        Style::Plain => styling::Style::new(),
        Style::Strong => styling::Style::new().bold(),
        Style::Faint => styling::Style::new().dimmed(),
        Style::Alert => AnsiColor::Red.on_default().bold(),
    };
    format!("{codes}{text}{codes:#}")
}
