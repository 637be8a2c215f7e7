//! Checks emitted Rust with syn and lays it out with prettyplease.
//!
//! prettyplease keeps only doc comments and drops blank lines. So a template writes a plain
//! comment as the statement or item `comment!("text");`, and blank lines are put back between items.

use std::str::Lines;

use crate::diagnostic::Diagnostic;

pub(crate) const WIDTH: usize = 100;
/// A list that stays on its line leaves this many columns for the code around it.
const ROOM_AROUND_LIST: usize = 20;
const INDENT: usize = 4;

/// Formats a sequence of items.
pub(crate) fn pretty(code: &str) -> Result<String, Diagnostic> {
    let printed = prettyplease::unparse(&parse(code)?);
    let mut text = String::with_capacity(printed.len());
    let mut lines = printed.lines();
    let mut previous = "";
    while let Some(line) = lines.next() {
        let content = line.trim_start();
        if ends_item(previous.trim_start()) && begins_item(content, previous.trim_start()) {
            text.push('\n');
        }
        text.push_str(&line[..line.len() - content.len()]);
        if let Some(arguments) = content.strip_prefix("comment!(") {
            text.push_str("// ");
            text.push_str(&comment_text(arguments, &mut lines).unwrap_or_default());
            previous = "";
        } else {
            text.push_str(content);
            previous = line;
        }
        text.push('\n');
    }
    Ok(text)
}

/// Reads the rest of a call of `comment!`, from after its opening parenthesis.
fn comment_text(arguments: &str, lines: &mut Lines<'_>) -> Option<String> {
    let literal = match arguments.strip_suffix(");") {
        Some(literal) => literal,
        // A long string is printed on a line of its own, and the closing parenthesis on the next.
        None => {
            let literal = lines.next()?;
            lines.next()?;
            literal
        }
    };
    Some(syn::parse_str::<syn::LitStr>(literal).ok()?.value())
}

/// Parses emitted code. A failure is Ellone's fault, since the user's Rust was checked before.
pub(crate) fn parse(code: &str) -> Result<syn::File, Diagnostic> {
    syn::parse_file(code).map_err(|error| {
        let line =
            code.lines().nth(error.span().start().line.saturating_sub(1)).unwrap_or_default();
        Diagnostic::error(format!("Ellone emitted invalid Rust: {error}"))
            .note(format!("in the line `{}`", line.trim()))
            .help("this is a fault in Ellone, not in the grammar")
    })
}

fn ends_item(line: &str) -> bool {
    line.ends_with(['}', ';']) && !line.starts_with("///")
}

fn begins_item(line: &str, previous: &str) -> bool {
    const STARTS: [&str; 12] = [
        "///", "#[", "pub ", "pub(", "fn ", "impl", "struct ", "enum ", "const ", "static ",
        "mod ", "type ",
    ];
    /// Neighbours of one of these kinds need no blank line between them.
    const LISTED: [&str; 4] = ["const ", "type ", "use ", "pub use "];

    let both_start_with = |start: &&str| line.starts_with(start) && previous.starts_with(start);
    let continues_list = previous.ends_with(';') && LISTED.iter().any(both_start_with);
    STARTS.iter().any(|start| line.starts_with(start)) && !continues_list
}

/// Joins a long list as lines of their own, filled to the width. A short one stays on the line.
/// prettyplease would give each item a line.
pub(crate) fn fill(items: &[String], separator: &str, indent: usize) -> String {
    fill_if_over(items, separator, WIDTH.saturating_sub(indent + ROOM_AROUND_LIST), indent)
}

/// Like `fill`, for a list that has only this much room on its line.
pub(crate) fn fill_if_over(
    items: &[String],
    separator: &str,
    room: usize,
    indent: usize,
) -> String {
    let length: usize = items.iter().map(|item| item.len() + separator.len()).sum();
    if length < room {
        return items.join(separator);
    }

    let mut text = String::new();
    // The first item begins a line too.
    let mut column = WIDTH;
    for (index, item) in items.iter().enumerate() {
        if index > 0 {
            text += separator;
        }
        if column + item.len() + separator.len() > WIDTH {
            column = indent + INDENT;
            text.truncate(text.trim_end().len());
            text += &format!("\n{:column$}", "");
        }
        text += item;
        column += item.len() + separator.len();
    }
    format!("{text}\n{:indent$}", "")
}
