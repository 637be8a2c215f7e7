//! A change to the text of a grammar.

use super::Span;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Edit {
    pub span: Span,
    /// What stands there afterwards.
    pub text: String,
}

impl Edit {
    pub(crate) fn replace(span: Span, text: impl Into<String>) -> Self {
        Self { span, text: text.into() }
    }

    pub(crate) fn insert(offset: usize, text: impl Into<String>) -> Self {
        Self::replace(Span::empty_at(offset), text)
    }

    /// The text after the edits, which are in its order.
    pub(crate) fn apply_all(edits: &[Self], source: &str) -> String {
        let mut text = String::new();
        let mut copied = 0;
        for edit in edits {
            text += &source[copied..edit.span.start];
            text += &edit.text;
            copied = edit.span.end;
        }
        text + &source[copied..]
    }

    /// Also removes the spaces after it, or its whole line if nothing else is on that.
    pub(crate) fn remove(source: &str, span: Span) -> Self {
        let before = source[..span.start].trim_end_matches([' ', '\t']);
        let after = source[span.end..].trim_start_matches([' ', '\t']);
        let end = source.len() - after.len();

        let begins_line = before.is_empty() || before.ends_with('\n');
        let range = match (begins_line, after.starts_with('\n')) {
            (true, true) => before.len()..end + "\n".len(),
            (false, true) => before.len()..end,
            (_, false) => span.start..end,
        };
        Self::replace(range.into(), "")
    }
}
