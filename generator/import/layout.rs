//! Sets declarations in lines, in the style of the example grammars.
//!
//! ```text
//! list = item ("," item)*;
//!
//! item
//!   = Name          #name
//!   | "(" list ")"  #nested
//!   ;
//! ```

use unicode_width::UnicodeWidthStr;

use super::declarations::{Branch, Comment, Declaration};
use super::expressions::Phrase;

const LINE: usize = 100;
const INDENT: &str = "  ";
/// Marks are aligned after the longest alternative that ends before this column.
const MAX_MARK_COLUMN: usize = 72;

#[derive(Default)]
pub(super) struct Page {
    text: String,
    /// Before each line.
    margin: &'static str,
    /// The last declaration stands by itself.
    needs_blank_line: bool,
}

impl Page {
    pub(super) fn add(&mut self, declaration: &Declaration) {
        let width = LINE - self.margin.len();
        let short = on_one_line(declaration, width);
        let stands_alone = short.is_none() || declaration.is_rule || !declaration.docs.is_empty();
        let is_first = self.text.is_empty() || self.text.ends_with("{\n");
        if !is_first && (self.needs_blank_line || stands_alone || declaration.is_set_apart) {
            self.text.push('\n');
        }

        self.write(&comments(&declaration.comments));
        for line in &declaration.docs {
            self.write(format!("/// {line}").trim_end());
        }
        self.write(&short.unwrap_or_else(|| on_many_lines(declaration, width)));
        self.needs_blank_line = stands_alone;
    }

    pub(super) fn add_mode<'a>(
        &mut self,
        name: &str,
        tokens: impl Iterator<Item = &'a Declaration>,
    ) {
        self.write(&format!("\nmode {name} {{"));
        self.margin = INDENT;
        for token in tokens {
            self.add(token);
        }
        self.margin = "";
        self.write("}");
        self.needs_blank_line = true;
    }

    pub(super) fn into_text(self) -> String {
        self.text
    }

    fn write(&mut self, lines: &str) {
        for line in lines.lines() {
            self.text += format!("{}{line}", self.margin).trim_end();
            self.text.push('\n');
        }
    }
}

pub(super) fn comments(comments: &[Comment]) -> String {
    let mut text = String::new();
    for comment in comments {
        text += &comment.text;
        text += if comment.has_blank_line_after { "\n\n" } else { "\n" };
    }
    text
}

fn on_one_line(declaration: &Declaration, width: usize) -> Option<String> {
    let branches = &declaration.branches;
    let (last, earlier) = branches.split_last()?;
    let is_plain = |branch: &Branch| branch.marks.is_empty() && branch.above.is_empty();
    let has_inner_comments = !declaration.last_comments.is_empty()
        || earlier.iter().any(|branch| !branch.beside.is_empty());
    if !branches.iter().all(is_plain) || has_inner_comments || !fits_beside(&last.beside) {
        return None;
    }

    let bodies = Vec::from_iter(branches.iter().map(|branch| branch.phrase.on_one_line()));
    let line = format!("{} = {}{};", declaration.head, bodies.join(" | "), commands(declaration));
    if line.width() > width {
        return None;
    }
    Some(with_comment(line, &last.beside))
}

fn on_many_lines(declaration: &Declaration, width: usize) -> String {
    let mut bodies = Vec::new();
    for (index, branch) in declaration.branches.iter().enumerate() {
        let sign = if index == 0 { '=' } else { '|' };
        bodies.push(wrap(&format!("{INDENT}{sign}"), &branch.phrase, width));
    }
    let ends = bodies.iter().map(|body| last_line_width(body));
    let mark_column = ends.filter(|&end| end < MAX_MARK_COLUMN).max().unwrap_or(0);

    let mut text = format!("{}\n", declaration.head);
    for (branch, mut body) in declaration.branches.iter().zip(bodies) {
        if !branch.marks.is_empty() {
            let padding = mark_column.saturating_sub(last_line_width(&body));
            body += &format!("{:padding$}  {}", "", branch.marks.join(" "));
        }
        let mut above = Vec::from_iter(&branch.above);
        if fits_beside(&branch.beside) {
            body = with_comment(body, &branch.beside);
        } else {
            above.extend(&branch.beside);
        }
        for comment in above {
            text += &format!("{INDENT}{}\n", comment.text);
        }
        text += &format!("{body}\n");
    }
    for comment in &declaration.last_comments {
        text += &format!("{INDENT}{}\n", comment.text);
    }
    format!("{text}{INDENT}{};", commands(declaration).trim_start())
}

/// With a space before them.
fn commands(declaration: &Declaration) -> String {
    if declaration.commands.is_empty() {
        return String::new();
    }
    format!(" -> {}", declaration.commands.join(", "))
}

fn fits_beside(comments: &[Comment]) -> bool {
    comments.len() <= 1 && comments.iter().all(|comment| !comment.text.contains('\n'))
}

fn with_comment(line: String, comments: &[Comment]) -> String {
    match comments.first() {
        Some(comment) => format!("{line}  {}", comment.text),
        None => line,
    }
}

fn last_line_width(text: &str) -> usize {
    text.rsplit('\n').next().unwrap_or_default().width()
}

/// The phrase after `start`. A group is broken only if no line could hold it.
fn wrap(start: &str, phrase: &Phrase, width: usize) -> String {
    let mut lines = Lines { text: start.to_owned(), width, is_at_start: true };
    lines.place(phrase, "", "", start.width() + 1);
    lines.text
}

struct Lines {
    text: String,
    width: usize,
    /// The line has no word yet, so a new one would have no more room.
    is_at_start: bool,
}

impl Lines {
    /// `before` and `after` are joined to the phrase. A new line begins at the column `indent`.
    fn place(&mut self, phrase: &Phrase, before: &str, after: &str, indent: usize) {
        let whole = format!("{before}{}{after}", phrase.on_one_line());
        if last_line_width(&self.text) + 1 + whole.width() > self.width {
            if !self.is_at_start {
                self.text += &format!("\n{:1$}", "", indent - 1);
                self.is_at_start = true;
            }
            if let Phrase::Group { open, parts, close } = phrase
                && indent + whole.width() > self.width
            {
                let inner_indent = if open.is_empty() { indent } else { indent + INDENT.len() };
                let (open, close) = (format!("{before}{open}"), format!("{close}{after}"));
                for (index, part) in parts.iter().enumerate() {
                    let before = if index == 0 { open.as_str() } else { "" };
                    let after = if index + 1 == parts.len() { close.as_str() } else { "" };
                    self.place(part, before, after, inner_indent);
                }
                return;
            }
        }
        self.text += &format!(" {whole}");
        self.is_at_start = false;
    }
}
