//! Words the profile of `ellone parse --profile`.

use serde_json::{Value, json};

use super::MessageFormat;
use crate::diagnostic::{Sources, lines, one_line};
use crate::interpret::{Cost, Furthest, Profile};

/// The most characters that the table shows of a line of the grammar.
const MAX_TEXT: usize = 60;

const HEADINGS: [&str; 7] = ["Line", "Looks", "Tokens", "Furthest", "At", "Kind", "Text"];
/// The first columns hold numbers, which are set to the right.
const NUMBER_COLUMNS: usize = 4;

/// A line of the grammar, and what look-ahead has spent on it.
struct Entry<'a> {
    /// Set if it is not in the file that the user named.
    other_file: Option<&'a str>,
    line: usize,
    text: &'a str,
    cost: &'a Cost,
}

pub(super) fn render(profile: &Profile, messages: MessageFormat, sources: &Sources) -> String {
    let name = sources.file(0).name;
    let texts = Vec::from_iter(lines(sources).map(|(_, text)| text.trim()));
    let mut entries = Vec::new();
    for (line, cost) in profile.worst_first() {
        let text = texts.get(line - 1).copied().unwrap_or("");
        let (file, line) = sources.line_in_file(line);
        let other_file = if file == 0 { None } else { Some(sources.file(file).name) };
        entries.push(Entry { other_file, line, text, cost });
    }

    let title = title(profile, &entries);
    match messages {
        MessageFormat::Human => format!("note: {title}\n{}", table(&entries)),
        MessageFormat::Short => {
            let lines = String::from_iter(entries.iter().map(|entry| entry.short(name)));
            format!("note: {title}\n{lines}")
        }
        MessageFormat::Json => {
            let object = json!({
                "severity": "note",
                "message": title,
                "file": name,
                "profile": {
                    "inputs": profile.inputs,
                    "broken_inputs": profile.broken_inputs,
                    "tokens": profile.tokens,
                    "lines": Vec::from_iter(entries.iter().map(Entry::json)),
                },
            });
            format!("{object}\n")
        }
    }
}

fn title(profile: &Profile, entries: &[Entry]) -> String {
    let parsed = count(profile.tokens, "token");
    let read: usize = entries.iter().map(|entry| entry.cost.tokens).sum();
    let mut title = match read {
        0 => format!("no decision looked past one token, in {parsed} of input"),
        _ => format!("look-ahead read {read} tokens, for {parsed} of input"),
    };
    match *profile {
        Profile { broken_inputs: 0, .. } => {}
        Profile { inputs: 1, .. } => title += "; the input is profiled only up to its first error",
        Profile { inputs, broken_inputs, .. } => {
            let verb = if broken_inputs == 1 { "is" } else { "are" };
            title += &format!(
                "; {broken_inputs} of {inputs} inputs {verb} profiled only up to the first error"
            );
        }
    }
    title
}

fn table(entries: &[Entry]) -> String {
    if entries.is_empty() {
        return String::new();
    }
    let mut rows = vec![HEADINGS.map(str::to_owned)];
    rows.extend(entries.iter().map(Entry::cells));
    let mut widths = [0; HEADINGS.len()];
    for row in &rows {
        for (width, cell) in widths.iter_mut().zip(row) {
            *width = cell.chars().count().max(*width);
        }
    }

    let mut text = String::new();
    for row in &rows {
        let mut line = String::new();
        for (column, (cell, width)) in row.iter().zip(widths).enumerate() {
            if column < NUMBER_COLUMNS {
                line += &format!("  {cell:>width$}");
            } else {
                line += &format!("  {cell:width$}");
            }
        }
        text += line.trim_end();
        text.push('\n');
    }
    text
}

impl Entry<'_> {
    fn cells(&self) -> [String; HEADINGS.len()] {
        let Cost { looks, tokens, furthest, .. } = self.cost;
        let mut text = Vec::from_iter(self.text.split_whitespace()).join(" ");
        if let Some((end, _)) = text.char_indices().nth(MAX_TEXT) {
            text.replace_range(end.., "…");
        }
        let line = match self.other_file {
            Some(name) => format!("{}:{}", one_line(name), self.line),
            None => self.line.to_string(),
        };
        [
            line,
            looks.to_string(),
            tokens.to_string(),
            furthest.tokens.to_string(),
            place(furthest),
            self.kinds().join(", "),
            one_line(&text),
        ]
    }

    fn short(&self, name: &str) -> String {
        let Cost { looks, tokens, furthest, .. } = self.cost;
        format!(
            "{}:{}:1: note: {tokens} tokens in {} ({}), the furthest {} at {}\n",
            one_line(self.other_file.unwrap_or(name)),
            self.line,
            count(*looks, "look"),
            self.kinds().join(", "),
            furthest.tokens,
            place(furthest),
        )
    }

    fn json(&self) -> Value {
        let Cost { looks, tokens, furthest, .. } = self.cost;
        let mut object = json!({
            "line": self.line,
            "text": self.text,
            "kinds": self.kinds(),
            "looks": looks,
            "tokens": tokens,
            "furthest": {
                "tokens": furthest.tokens,
                "file": furthest.input,
                "line": furthest.start.line,
                "column": furthest.start.column,
            },
        });
        if let Some(name) = self.other_file {
            object["file"] = name.into();
        }
        object
    }

    fn kinds(&self) -> Vec<&'static str> {
        self.cost.kinds.iter().map(|kind| kind.name()).collect()
    }
}

fn place(Furthest { input, start, .. }: &Furthest) -> String {
    format!("{}:{}:{}", one_line(input), start.line, start.column)
}

fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
