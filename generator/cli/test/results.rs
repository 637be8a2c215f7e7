//! How a case's result is written and compared: as an s-expression, or as a line for each error.

use crate::hash::HashSet;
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

/// The result that the text under a case's dashes begins with. It takes only what `show` could have
/// written, since an update replaces it. `found` vouches for unusual names and lines of messages.
pub(super) fn written<'a>(below: &'a str, found: &str) -> &'a str {
    let text = below.trim_start();
    let length = tree_length(text, found).unwrap_or_else(|| errors_length(text, found));
    if length == 0 { "" } else { &below[..below.len() - text.len() + length] }
}

/// The length of the whole tree that the text begins with, if nothing else stands in its lines.
fn tree_length(text: &str, found: &str) -> Option<usize> {
    let known = HashSet::from_iter(words(found).filter(|_| found.starts_with('(')));
    let mut rest = text;
    let mut depth = 0_usize;
    let mut previous = "";
    for word in words(text) {
        rest = &rest.trim_start()[word.len()..];
        let is_token = word.starts_with('"') && !word.contains('\n');
        match word {
            "(" => depth += 1,
            ")" => depth = depth.checked_sub(1)?,
            _ if depth > 0 && (is_token || previous == "(" || known.contains(word)) => {}
            _ => return None,
        }
        if depth == 0 {
            let after = rest.lines().next().unwrap_or_default();
            return after.trim().is_empty().then_some(text.len() - rest.len() + after.len());
        }
        previous = word;
    }
    None
}

/// The length of the lines of errors that the text begins with.
fn errors_length(text: &str, found: &str) -> usize {
    let known =
        HashSet::from_iter(found.lines().map(str::trim).filter(|_| !found.starts_with('(')));
    let has_remark = |line: &str| {
        !is_worded_as_message(line)
            || known.iter().any(|error| !error.is_empty() && line.starts_with(error))
    };
    let is_error = |line: &&str| {
        let line = line.trim();
        known.contains(line) || (has_position(line) && !has_remark(line))
    };
    let length = text.split_inclusive('\n').take_while(is_error).map(str::len).sum();
    text[..length].trim_end_matches('\n').len()
}

/// Whether the line has only words and single spaces outside its quotes. A remark begins with more.
fn is_worded_as_message(line: &str) -> bool {
    let mut closer = None;
    line.split(' ').all(|word| {
        let bare = word.trim_end_matches([',', ':']);
        let is_in_quotes = closer.is_some();
        if !is_in_quotes && word.starts_with('`') {
            closer = Some(if word == "``" { word } else { "`" });
        }
        let fits = closer.is_some() || word.starts_with(char::is_alphanumeric);
        closer = closer.filter(|&mark| !bare.ends_with(mark) || bare == mark && !is_in_quotes);
        fits && !word.contains('\t')
    })
}

/// Whether the line begins with `LINE:COLUMN:`.
fn has_position(line: &str) -> bool {
    let parts = Vec::from_iter(line.splitn(3, ':'));
    matches!(parts[..], [line, column, _] if line.parse::<u32>().is_ok() && column.parse::<u32>().is_ok())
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
