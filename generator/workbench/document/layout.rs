//! Fits a table into fixed-width lines, by wrapping its widest columns.

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::{Cell, Table};

pub(in crate::workbench) const WIDTH: usize = 120;
/// The spaces between two columns.
pub(super) const GAP: usize = 2;
/// No column is wrapped to less than this.
const NARROWEST: usize = 12;

pub(super) fn natural_widths(table: &Table) -> Vec<usize> {
    let mut widths: Vec<_> = table.header.iter().map(|title| title.width()).collect();
    for row in &table.rows {
        for (width, cell) in widths.iter_mut().zip(row) {
            let widest_line = cell.text.lines().map(str::width).max().unwrap_or(0);
            *width = widest_line.max(*width);
        }
    }
    widths
}

pub(super) fn total(widths: &[usize]) -> usize {
    widths.iter().sum::<usize>() + GAP * widths.len().saturating_sub(1)
}

pub(super) fn fitted_widths(table: &Table) -> Vec<usize> {
    let mut widths = natural_widths(table);
    for cap in (NARROWEST..=WIDTH).rev() {
        for width in &mut widths {
            *width = cap.min(*width);
        }
        if total(&widths) <= WIDTH {
            break;
        }
    }
    widths
}

/// The lines that one row takes, each with a piece of every cell.
pub(super) fn row_lines<'a>(row: &'a [Cell], widths: &[usize]) -> Vec<Vec<&'a str>> {
    let wrapped: Vec<_> =
        row.iter().zip(widths).map(|(cell, &width)| wrap(&cell.text, width)).collect();
    let height = wrapped.iter().map(Vec::len).fold(1, usize::max);

    let mut lines = vec![vec![""; wrapped.len()]; height];
    for (column, pieces) in wrapped.into_iter().enumerate() {
        for (line, piece) in lines.iter_mut().zip(pieces) {
            line[column] = piece;
        }
    }
    lines
}

pub(super) fn wrap(text: &str, width: usize) -> Vec<&str> {
    let mut lines = Vec::new();
    for mut rest in text.lines() {
        while let Some(end) = line_break(rest, width) {
            lines.push(&rest[..end]);
            rest = rest[end..].trim_start_matches(' ');
        }
        lines.push(rest);
    }
    lines
}

/// Where a text that is too wide breaks: at a space, or inside a word that is too long by itself.
fn line_break(text: &str, width: usize) -> Option<usize> {
    let mut used = 0;
    let mut last_space = None;
    for (offset, character) in text.char_indices() {
        used += character.width().unwrap_or(0);
        // A line has at least one character.
        if offset == 0 {
            continue;
        }
        if character == ' ' {
            last_space = Some(offset);
        }
        if used > width {
            return Some(last_space.unwrap_or(offset));
        }
    }
    None
}
