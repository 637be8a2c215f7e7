//! Fills the lines, and aligns the `#name`s and the actions of each rule.

use unicode_width::UnicodeWidthStr;

use super::Piece;
use super::breaks::Break;
use crate::read::words::{Mark, Part};

const GAP: usize = 2;
/// A wider alternative would push all the names out of sight, so its own stands apart.
const WIDEST_ALIGNED: usize = 100;

/// A line has three columns.
#[derive(Default)]
struct Line {
    /// Lines with the same number are aligned.
    declaration: usize,
    follows_blank_line: bool,
    symbols: String,
    name: String,
    ending: String,
}

pub(super) fn write(pieces: &[Piece], breaks: &[Option<Break>]) -> String {
    let mut text = String::new();
    for lines in fill(pieces, breaks).chunk_by(|line, next| line.declaration == next.declaration) {
        let with_tail =
            || lines.iter().filter(|line| !line.name.is_empty() || !line.ending.is_empty());
        let widths = with_tail().map(|line| line.symbols.width());
        let name_column = GAP + widths.filter(|&width| width <= WIDEST_ALIGNED).max().unwrap_or(0);
        let widest_name = with_tail().map(|line| line.name.width()).max().unwrap_or(0);
        let ending_column =
            if widest_name > 0 { name_column + widest_name + GAP } else { name_column };

        for line in lines {
            if line.follows_blank_line {
                text.push('\n');
            }
            let mut written = line.symbols.clone();
            append_at(&mut written, name_column, &line.name);
            append_at(&mut written, ending_column, &line.ending);
            text += &written;
            text.push('\n');
        }
    }
    text
}

fn append_at(line: &mut String, column: usize, text: &str) {
    if !text.is_empty() {
        *line += &" ".repeat(column.saturating_sub(line.width()).max(GAP));
        *line += text;
    }
}

fn fill(pieces: &[Piece], breaks: &[Option<Break>]) -> Vec<Line> {
    let mut lines: Vec<Line> = Vec::new();
    let mut declaration = 0;
    // A rule on one line has no columns, nor has a line that begins with a name or an action.
    let mut is_tall = false;
    let mut has_columns = false;
    for (piece, before) in pieces.iter().zip(breaks) {
        if piece.begins == Some(Part::Declaration) {
            declaration += 1;
            is_tall = false;
        }
        if let Some(Break { indent, leaves_blank_line }) = *before {
            is_tall |= piece.is(Mark::Defines);
            has_columns = is_tall && !piece.begins_tail();
            let symbols = " ".repeat(indent) + piece.text;
            lines.push(Line {
                declaration,
                follows_blank_line: leaves_blank_line,
                symbols,
                ..Line::default()
            });
        } else if let Some(line) = lines.last_mut() {
            line.add(piece, has_columns);
        }
    }
    lines
}

impl Line {
    fn add(&mut self, piece: &Piece, has_columns: bool) {
        let column = match piece.begins {
            _ if !self.ending.is_empty() => &mut self.ending,
            Some(Part::Ending) if has_columns => &mut self.ending,
            _ if piece.is_comment() && !self.name.is_empty() => &mut self.ending,
            _ if !self.name.is_empty() => &mut self.name,
            Some(Part::NodeName) if has_columns => &mut self.name,
            _ => &mut self.symbols,
        };
        if !column.is_empty() {
            *column += &" ".repeat(piece.spaces);
        }
        *column += piece.text;
    }
}
