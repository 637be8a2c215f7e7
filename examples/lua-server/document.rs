//! An open file. The parser counts bytes, and the editor counts lines and UTF-16 columns.

use std::ops::Range;

use line_index::{LineIndex, TextSize, WideEncoding, WideLineCol};
use lsp_types::{Diagnostic, DiagnosticSeverity, Position, Uri};
use lua::{OwnedTree, SyntaxError};

pub struct Document {
    pub uri: Uri,
    pub tree: OwnedTree,
    errors: Vec<SyntaxError>,
    lines: LineIndex,
}

impl Document {
    pub fn new(uri: Uri, text: &str) -> Self {
        let (tree, errors) = lua::parse_resilient(text);
        Self { uri, tree: tree.into_owned(), errors, lines: LineIndex::new(text) }
    }

    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        let diagnostic = |error: &SyntaxError| Diagnostic {
            range: self.range(error.span()),
            severity: Some(DiagnosticSeverity::ERROR),
            message: error.message().into(),
            ..Default::default()
        };
        self.errors.iter().map(diagnostic).collect()
    }

    pub fn range(&self, span: Range<usize>) -> lsp_types::Range {
        lsp_types::Range::new(self.position(span.start), self.position(span.end))
    }

    fn position(&self, offset: usize) -> Position {
        let place = self.lines.line_col(TextSize::new(offset as u32));
        let wide = self.lines.to_wide(WideEncoding::Utf16, place);
        Position::new(place.line, wide.map_or(place.col, |wide| wide.col))
    }

    /// A line that is not there stands for the end.
    pub fn offset(&self, Position { line, character }: Position) -> usize {
        let place = self.lines.to_utf8(WideEncoding::Utf16, WideLineCol { line, col: character });
        place.and_then(|place| self.lines.offset(place)).unwrap_or(self.lines.len()).into()
    }
}
