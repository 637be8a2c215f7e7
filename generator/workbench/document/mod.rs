//! What a command has to say, apart from the format that it is written in.

mod csv;
mod latex;
mod layout;
mod markdown;
mod text;

use std::io::Write;

use anstream::{AutoStream, ColorChoice};

pub(super) use self::layout::WIDTH;
use crate::cli::{Failure, stdout};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub(super) enum Format {
    #[default]
    Text,
    Markdown,
    /// The main table alone
    Csv,
    /// A whole document, for pdflatex
    Latex,
    Json,
}

/// Its first table is the main one.
#[derive(Default)]
pub(super) struct Document {
    blocks: Vec<Block>,
}

enum Block {
    Heading(String),
    Paragraph(String),
    /// Lines that keep their indentation.
    Lines(Vec<String>),
    Table(Table),
}

pub(super) struct Table {
    pub header: Vec<String>,
    pub rows: Vec<Vec<Cell>>,
}

/// Its text may have several lines.
#[derive(Clone, Default)]
pub(super) struct Cell {
    pub text: String,
    pub style: Style,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Style {
    #[default]
    Plain,
    Strong,
    Faint,
    Alert,
}

impl Document {
    pub(super) fn heading(&mut self, text: impl Into<String>) {
        self.blocks.push(Block::Heading(text.into()));
    }

    pub(super) fn paragraph(&mut self, text: impl Into<String>) {
        self.blocks.push(Block::Paragraph(text.into()));
    }

    pub(super) fn lines(&mut self, lines: Vec<String>) {
        self.blocks.push(Block::Lines(lines));
    }

    pub(super) fn table(&mut self, table: Table) {
        self.blocks.push(Block::Table(table));
    }

    /// Each command makes its own JSON.
    pub(super) fn print(&self, format: Format) -> Result<(), Failure> {
        let is_coloured = AutoStream::choice(&std::io::stdout()) != ColorChoice::Never;
        print(&match format {
            Format::Text | Format::Json => text::render(self, is_coloured),
            Format::Markdown => markdown::render(self),
            Format::Csv => csv::render(self),
            Format::Latex => latex::render(self),
        })
    }
}

impl Table {
    pub(super) fn new(header: &[&str]) -> Self {
        Self { header: header.iter().map(|&title| title.to_owned()).collect(), rows: Vec::new() }
    }

    /// In columns of a terminal, if no cell is wrapped.
    pub(super) fn width(&self) -> usize {
        layout::total(&layout::natural_widths(self))
    }
}

impl Cell {
    pub(super) fn new(text: impl Into<String>, style: Style) -> Self {
        Self { text: text.into(), style }
    }

    pub(super) fn plain(text: impl Into<String>) -> Self {
        Self::new(text, Style::Plain)
    }
}

pub(super) fn print(text: &str) -> Result<(), Failure> {
    let mut out = stdout();
    out.write_all(text.as_bytes())?;
    Ok(out.flush()?)
}

pub(super) fn print_json(value: &serde_json::Value) -> Result<(), Failure> {
    print(&format!("{value}\n"))
}
