//! What the stages have to say about a grammar. They collect it; only callers print.

mod edit;
mod escape;
mod position;
mod render;
mod snippets;
mod sources;
#[cfg(feature = "unstable")]
mod utf16;

use std::ops::Range;

use crate::sorted::sort_by_key;

pub(crate) use edit::Edit;
pub(crate) use escape::one_line;
pub(crate) use position::*;
pub(crate) use render::*;
pub(crate) use sources::{SourceFile, Sources};
#[cfg(feature = "unstable")]
pub(crate) use utf16::Utf16Offsets;

/// A range of bytes in the text of a grammar, or of an input file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Span {
    pub start: usize,
    pub end: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Severity {
    Error,
    Warning,
    Note,
}

#[derive(Clone, Debug)]
pub(crate) struct Diagnostic {
    pub severity: Severity,
    /// One line, which makes sense alone.
    pub message: String,
    /// The first is the primary place.
    pub labels: Vec<Label>,
    pub notes: Vec<String>,
    pub help: Option<String>,
    /// What the help asks for, in the order of the text. They do not overlap.
    pub edits: Box<[Edit]>,
}

#[derive(Clone, Debug)]
pub(crate) struct Label {
    pub span: Span,
    /// May be empty.
    pub text: String,
}

impl Span {
    pub(crate) fn empty_at(offset: usize) -> Self {
        Self { start: offset, end: offset }
    }

    /// The part of `text` that `str::trim` keeps.
    pub(crate) fn of_trimmed(text: &str) -> Self {
        let start = text.len() - text.trim_start().len();
        Self { start, end: start + text.trim().len() }
    }

    pub(crate) fn range(self) -> Range<usize> {
        self.start..self.end
    }

    pub(crate) fn shifted(self, offset: usize) -> Self {
        Self { start: self.start + offset, end: self.end + offset }
    }
}

impl From<Range<usize>> for Span {
    fn from(range: Range<usize>) -> Self {
        Self { start: range.start, end: range.end }
    }
}

impl Severity {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Warning => "warning",
            Self::Note => "note",
        }
    }
}

impl Diagnostic {
    pub(crate) fn error(message: impl Into<String>) -> Self {
        Self {
            severity: Severity::Error,
            message: message.into(),
            labels: Vec::new(),
            notes: Vec::new(),
            help: None,
            edits: Box::default(),
        }
    }

    pub(crate) fn warning(message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(message) }
    }

    /// One that is a note as a whole.
    pub(crate) fn remark(message: impl Into<String>) -> Self {
        Self { severity: Severity::Note, ..Self::error(message) }
    }

    /// The primary place, or the start of the file if it is about the whole file.
    pub(crate) fn span(&self) -> Span {
        self.labels.first().map_or(Span::default(), |label| label.span)
    }

    /// All its text, for an editor that marks the place itself.
    #[cfg(feature = "unstable")]
    pub(crate) fn without_source(&self) -> String {
        let label = self.labels.first().map(|label| &label.text).filter(|text| !text.is_empty());
        let mut lines =
            Vec::from_iter([&self.message].into_iter().chain(label).chain(&self.notes).cloned());
        lines.extend(self.help.iter().map(|help| format!("help: {help}")));
        lines.join("\n")
    }

    /// For a web page, which has no command line.
    #[cfg(feature = "unstable")]
    pub(crate) fn without_commands(mut self) -> Self {
        let names_one = |text: &str| text.contains("`ellone ") || text.contains("`--");
        self.notes.retain(|note| !names_one(note));
        self.help.take_if(|help| self.edits.is_empty() && names_one(help));
        self
    }

    pub(crate) fn at(self, span: Span) -> Self {
        self.label(span, "")
    }

    pub(crate) fn label(mut self, span: Span, text: impl Into<String>) -> Self {
        self.labels.push(Label { span, text: text.into() });
        self
    }

    pub(crate) fn note(mut self, text: impl Into<String>) -> Self {
        self.notes.push(text.into());
        self
    }

    /// Replaces any earlier help, and its edits.
    pub(crate) fn help(self, text: impl Into<String>) -> Self {
        self.fix(text, [])
    }

    /// A help, and the edits that follow it.
    pub(crate) fn fix(mut self, help: impl Into<String>, edits: impl Into<Box<[Edit]>>) -> Self {
        self.help = Some(help.into());
        self.edits = edits.into();
        sort_by_key(&mut self.edits, |edit| edit.span);
        self
    }
}

pub(crate) fn has_errors(diagnostics: &[Diagnostic]) -> bool {
    diagnostics.iter().any(|diagnostic| diagnostic.severity == Severity::Error)
}

/// `a, b or c`
pub(crate) fn one_of(choices: &[impl AsRef<str>]) -> String {
    let choices: Vec<&str> = choices.iter().map(AsRef::as_ref).collect();
    match choices[..] {
        [] => String::new(),
        [only] => only.to_owned(),
        [ref others @ .., last] => format!("{} or {last}", others.join(", ")),
    }
}
