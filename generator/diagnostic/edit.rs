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
