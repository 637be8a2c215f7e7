//! Checks emitted Rust with syn and lays it out with prettyplease.
//!
//! prettyplease keeps only doc comments and drops blank lines. So a template writes a plain
//! comment as the statement or item `comment!("text");`, and blank lines are put back between items.

use crate::diagnostic::Diagnostic;

pub(crate) const WIDTH: usize = 100;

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
        previous = line;
        if content.starts_with("comment!(") {
            // A long comment's string is printed on a line of its own.
            let whole = content.strip_suffix(");").map(|call| &call["comment!(".len()..]);
            let literal =
                whole.or_else(|| lines.next().zip(lines.next()).map(|(string, _)| string));
            let comment = literal.and_then(|literal| syn::parse_str::<syn::LitStr>(literal).ok());
            text.push_str("// ");
            text.push_str(&comment.map(|comment| comment.value()).unwrap_or_default());
            previous = "";
        } else {
            text.push_str(content);
        }
        text.push('\n');
    }
    Ok(text)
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
    let continues_list = previous.ends_with(';')
        && ["const ", "type ", "use ", "pub use "]
            .iter()
            .any(|it| line.starts_with(it) && previous.starts_with(it));
    STARTS.iter().any(|start| line.starts_with(start)) && !continues_list
}

/// Joins a long list as lines of their own, filled to the width. A short one stays on the line.
/// prettyplease would give each item a line.
pub(crate) fn fill(items: &[String], separator: &str, indent: usize) -> String {
    if items.iter().map(|item| item.len() + separator.len()).sum::<usize>() + indent < WIDTH - 20 {
        return items.join(separator);
    }
    let (mut text, mut column) = (String::new(), WIDTH);
    for (index, item) in items.iter().enumerate() {
        text += if index == 0 { "" } else { separator };
        if column + item.len() + separator.len() > WIDTH {
            text.truncate(text.trim_end().len());
            text += &format!("\n{:1$}", "", indent + 4);
            column = indent + 4;
        }
        text += item;
        column += item.len() + separator.len();
    }
    format!("{text}\n{:indent$}", "")
}
