//! What the workbench has to say, apart from the format that it is written in.

mod csv;
mod latex;
mod layout;
mod markdown;
mod text;

pub(super) use self::layout::WIDTH;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Text,
    Markdown,
    /// The main table alone.
    Csv,
    /// A whole document, for pdflatex.
    Latex,
}

/// Its first table is the main one.
#[derive(Default)]
pub(crate) struct Document {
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

    /// Only text has colours, which are a terminal's escape codes.
    pub(crate) fn render(&self, format: Format, is_coloured: bool) -> String {
        match format {
            Format::Text => text::render(self, is_coloured),
            Format::Markdown => markdown::render(self),
            Format::Csv => csv::render(self),
            Format::Latex => latex::render(self),
        }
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
