//! Fits a table into fixed-width lines, by wrapping its widest columns.

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::Table;

pub(in crate::workbench) const WIDTH: usize = 120;
pub(super) const GAP: usize = 2;
/// No column is wrapped to less than this.
const NARROWEST: usize = 12;

pub(super) fn natural_widths(table: &Table) -> Vec<usize> {
    let mut widths = Vec::from_iter(table.header.iter().map(|title| title.width()));
    for row in &table.rows {
        for (width, cell) in widths.iter_mut().zip(row) {
            *width = cell.text.lines().map(str::width).fold(*width, usize::max);
        }
    }
    widths
}

pub(super) fn total(widths: &[usize]) -> usize {
    widths.iter().map(|width| width + GAP).sum::<usize>().saturating_sub(GAP)
}

pub(super) fn fitted_widths(table: &Table) -> Vec<usize> {
    let natural = natural_widths(table);
    let capped = |cap| Vec::from_iter(natural.iter().map(|&width| width.min(cap)));
    let fitting = (NARROWEST..=WIDTH).rev().map(capped).find(|it| total(it) <= WIDTH);
    fitting.unwrap_or_else(|| capped(NARROWEST))
}

/// The lines that one row takes, each with a piece of every cell.
pub(super) fn row_lines<'a>(
    cells: impl Iterator<Item = &'a str>,
    widths: &[usize],
) -> Vec<Vec<&'a str>> {
    let cells = Vec::from_iter(cells.zip(widths).map(|(text, &width)| wrap(text, width)));
    let line = |index| cells.iter().map(|it| it.get(index).copied().unwrap_or("")).collect();
    (0..cells.iter().map(Vec::len).fold(1, usize::max)).map(line).collect()
}

/// Breaks lines at a space, or inside a word that is too long by itself.
pub(super) fn wrap(text: &str, width: usize) -> Vec<&str> {
    let mut lines = Vec::new();
    for mut rest in text.lines() {
        loop {
            let mut used = 0;
            let overflows = |&(at, c): &(usize, char)| {
                used += c.width().unwrap_or(0);
                used > width && at > 0
            };
            let Some((end, c)) = rest.char_indices().find(overflows) else { break };
            let space = rest[..end + c.len_utf8()].rfind(' ').filter(|&at| at > 0);
            let (line, after) = rest.split_at(space.unwrap_or(end));
            lines.push(line);
            rest = after.trim_start_matches(' ');
        }
        lines.push(rest);
    }
    lines
}
