//! How a case's result is written and compared: as an s-expression, or as a line for each error.

use crate::interpret::{SyntaxError, Tree};

/// A wider node gets a line for each child.
const WIDTH: usize = 100;
/// Deeper lines are indented no further, or the size would be quadratic.
const MAX_DEPTH: usize = 30;

pub(super) fn show(tree: &Tree, errors: &[SyntaxError]) -> String {
    if errors.is_empty() {
        return indented(&tree.to_string());
    }
    Vec::from_iter(errors.iter().map(SyntaxError::to_string)).join("\n")
}

/// The layout of a tree does not count.
pub(super) fn are_same(expected: &str, found: &str) -> bool {
    if found.starts_with('(') {
        return words(expected).eq(words(found));
    }
    expected.trim().lines().map(str::trim).eq(found.lines().map(str::trim))
}

/// Brackets, names and quoted texts.
fn words(mut rest: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        rest = rest.trim_start();
        let length = match rest.chars().next()? {
            '(' | ')' => 1,
            '"' => quoted_length(rest),
            _ => rest
                .find(|next: char| next.is_whitespace() || "()".contains(next))
                .unwrap_or(rest.len()),
        };
        let word;
        (word, rest) = rest.split_at(length);
        Some(word)
    })
}

fn quoted_length(text: &str) -> usize {
    let mut is_escaped = false;
    for (offset, character) in text.char_indices().skip(1) {
        if character == '"' && !is_escaped {
            return offset + 1;
        }
        is_escaped = character == '\\' && !is_escaped;
    }
    text.len()
}

fn indented(tree: &str) -> String {
    let words = Vec::from_iter(words(tree));
    let widths = node_widths(&words);
    let mut text = String::new();
    // For each open node, whether its children begin lines.
    let mut are_tall = Vec::new();
    for (index, &word) in words.iter().enumerate() {
        let indent = 2 * are_tall.len().min(MAX_DEPTH);
        match are_tall.last() {
            _ if word == ")" || index == 0 || words[index - 1] == "(" => {}
            Some(true) => text += &format!("\n{:indent$}", ""),
            _ => text.push(' '),
        }
        text += word;
        match word {
            "(" => are_tall.push(indent + widths[index] > WIDTH),
            ")" => drop(are_tall.pop()),
            _ => {}
        }
    }
    text
}

/// At each `(`, about the width of its node on one line.
fn node_widths(words: &[&str]) -> Vec<usize> {
    let mut widths = vec![0; words.len()];
    let mut open = Vec::new();
    let mut column = 0;
    for (index, &word) in words.iter().enumerate() {
        if word == "(" {
            open.push((index, column));
        } else if word != ")" {
            column += word.chars().count() + 1;
        } else if let Some((opener, start)) = open.pop() {
            column += "()".len();
            widths[opener] = column - start;
        }
    }
    widths
}
