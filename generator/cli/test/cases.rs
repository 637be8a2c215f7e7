//! Reads a file of test cases.
//!
//! ```text
//! === a title
//! 1 + 2
//! --- as expr
//! (add (number "1") "+" (number "2"))
//! ```
//!
//! The dashes are as many as the signs before the title, so a longer mark lets an input hold a shorter one.

use crate::diagnostic::{Diagnostic, Span, lines};

const SHORTEST_MARK: usize = 3;

pub(super) struct Case<'a> {
    /// Its first line.
    pub heading: Span,
    pub title: &'a str,
    mark_length: usize,
    pub input: &'a str,
    /// The rule to start from, and where that is said.
    pub rule: Option<(&'a str, Span)>,
    /// The expected result and the remarks after it. Without dashes, it is the empty place after the input.
    pub below: Span,
    pub has_dashes: bool,
}

impl Case<'_> {
    pub(super) fn dashes(&self) -> String {
        "-".repeat(self.mark_length)
    }
}

/// What stands before the first case is a comment.
pub(super) fn read(text: &str) -> Result<Vec<Case<'_>>, Diagnostic> {
    let mut cases: Vec<Case> = Vec::new();
    for (start, line) in lines(text) {
        let span = Span::from(0..line.len()).shifted(start);
        let open = cases.last_mut().filter(|case| !case.has_dashes);
        if let Some((mark_length, title)) = after_mark(line, '=')
            && open.as_ref().is_none_or(|case| case.mark_length == mark_length && !title.is_empty())
        {
            let below = Span::empty_at(span.end);
            cases.push(Case {
                heading: span,
                title,
                mark_length,
                input: "",
                rule: None,
                below,
                has_dashes: false,
            });
        } else if let Some(case) = open {
            add_to_input(case, text, span);
        } else if let Some(case) = cases.last_mut()
            && !line.trim().is_empty()
        {
            check_remark(line, span)?;
            case.below.end = span.end;
        }
    }
    if cases.is_empty() {
        let help =
            "a case is a line `=== TITLE`, the input, a line `---`, and the tree or the errors";
        return Err(Diagnostic::error("the file has no test case").help(help));
    }
    Ok(cases)
}

/// A case with a slip in its heading must not pass for a remark, since it would never run.
fn check_remark(line: &str, span: Span) -> Result<(), Diagnostic> {
    let is_heading = line.trim_start().starts_with(&"=".repeat(SHORTEST_MARK));
    if !is_heading && dashes(line).is_none() {
        return Ok(());
    }
    let error = Diagnostic::error("this line seems to belong to a case that has no proper heading");
    Err(error.at(span).help("a case begins with a line `=== TITLE`, with a space after the signs"))
}

/// The line break before the dashes is no part of the input.
fn add_to_input<'a>(case: &mut Case<'a>, text: &'a str, line: Span) {
    let input_start = case.heading.end + "\n".len();
    match dashes(&text[line.range()]) {
        Some(Dashes { length, rule }) if length == case.mark_length => {
            case.rule = rule.map(|rule| (rule, line));
        }
        _ if text[line.range()].trim().is_empty() => return,
        _ => {
            case.input = &text[input_start..line.end];
            case.below = Span::empty_at(line.end);
            return;
        }
    }
    case.input = text.get(input_start..line.start - "\n".len()).unwrap_or_default();
    case.below = Span::empty_at(line.end);
    case.has_dashes = true;
}

/// A line that can end an input.
struct Dashes<'a> {
    length: usize,
    rule: Option<&'a str>,
}

fn dashes(line: &str) -> Option<Dashes<'_>> {
    let (length, rest) = after_mark(line, '-')?;
    match Vec::from_iter(rest.split_whitespace())[..] {
        [] => Some(Dashes { length, rule: None }),
        ["as", rule] => Some(Dashes { length, rule: Some(rule) }),
        _ => None,
    }
}

/// The length of the mark that a line begins with, and the text after it.
fn after_mark(line: &str, sign: char) -> Option<(usize, &str)> {
    let rest = line.trim_start_matches(sign);
    let length = line.len() - rest.len();
    let is_mark =
        length >= SHORTEST_MARK && (rest.is_empty() || rest.starts_with(char::is_whitespace));
    if is_mark { Some((length, rest.trim())) } else { None }
}
