//! Between byte offsets and the protocol's positions, which count units of UTF-16.

use lsp_types::{Position, Range, TextEdit};

use crate::diagnostic::{Edit, Span, Utf16Offsets, lines};

/// For a text in which `\n` ends each line.
pub(super) struct Positions {
    line_starts: Vec<usize>,
    units: Utf16Offsets,
}

impl Positions {
    pub(super) fn new(text: &str) -> Self {
        Self {
            line_starts: lines(text).map(|(start, _)| start).collect(),
            units: Utf16Offsets::new(text),
        }
    }

    fn position(&self, offset: usize) -> Position {
        let line = self.line_starts.partition_point(|&start| start <= offset) - 1;
        let character = self.units.of(offset) - self.units.of(self.line_starts[line]);
        Position { line: line as u32, character: character as u32 }
    }

    pub(super) fn range(&self, span: Span) -> Range {
        Range { start: self.position(span.start), end: self.position(span.end) }
    }

    pub(super) fn edit(&self, edit: &Edit) -> TextEdit {
        TextEdit { range: self.range(edit.span), new_text: edit.text.clone() }
    }

    /// A position past the end of its line is that end.
    pub(super) fn offset(&self, text: &str, position: Position) -> usize {
        let Some(&start) = self.line_starts.get(position.line as usize) else { return text.len() };
        let mut units = 0;
        for (offset, character) in text[start..].char_indices() {
            units += character.len_utf16();
            if character == '\n' || units > position.character as usize {
                return start + offset;
            }
        }
        text.len()
    }
}
