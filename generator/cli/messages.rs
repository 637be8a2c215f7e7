//! How the command reports diagnostics and failures, and what it exits with.

use std::io;
use std::process::ExitCode;

use annotate_snippets::{Group, Level, Renderer};
use serde_json::{Value, json};

use super::terminal::{is_stderr_coloured, to_stderr};
use crate::builder::input::Unread;
use crate::diagnostic::{Diagnostic, Edit, Label, Source, in_order, one_line};

/// The exit status if the grammar or the input has errors, and for bad usage or failed I/O.
const EXIT_ERRORS: u8 = 1;
const EXIT_USAGE: u8 = 2;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum MessageFormat {
    /// With the lines of the source
    #[default]
    Human,
    /// `FILE:LINE:COLUMN: error: message`
    Short,
    /// One object a line
    Json,
}

/// Why a command stops.
#[derive(Debug)]
pub(crate) enum Failure {
    /// The grammar or the input has errors, which have been printed. Exit 1.
    Reported,
    /// Bad usage, or a file that cannot be read or written. Exit 2.
    Usage(String),
    /// Whoever read the output has seen enough. Exit 0.
    ClosedPipe,
}

/// For `?` after a write to standard output.
impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::Usage(format!("cannot write the output: {error}")),
        }
    }
}

impl From<crate::Error> for Failure {
    fn from(error: crate::Error) -> Self {
        Self::Usage(error.message().to_owned())
    }
}

impl MessageFormat {
    /// Prints diagnostics about the file `name`, which holds `text`.
    pub(crate) fn report(self, name: &str, text: &str, diagnostics: &[Diagnostic]) {
        to_stderr(&self.render(name, text, diagnostics));
    }

    pub(super) fn render(self, name: &str, text: &str, diagnostics: &[Diagnostic]) -> String {
        if diagnostics.is_empty() {
            return String::new();
        }
        let source = Source::new(name, text);
        match self {
            Self::Human => source.human(diagnostics, is_stderr_coloured()),
            Self::Short => source.short(diagnostics),
            Self::Json => in_order(diagnostics)
                .map(|diagnostic| format!("{}\n", to_json(diagnostic, &source)))
                .collect(),
        }
    }

    pub(super) fn unread(self, unread: Unread) -> Failure {
        match unread {
            Unread::Io(error) => Failure::from(error),
            Unread::NotText(path, reason) => {
                self.report(&path.to_string_lossy(), &reason.text, &[*reason.diagnostic]);
                Failure::Reported
            }
        }
    }

    /// Goes through all the results, and gives the failure with the highest exit status.
    pub(super) fn worst(
        self,
        results: impl Iterator<Item = Result<(), Failure>>,
    ) -> Result<(), Failure> {
        let mut worst = Ok(());
        for failure in results.filter_map(Result::err) {
            match (&worst, failure) {
                (Err(Failure::Usage(_)), Failure::Usage(message)) => {
                    to_stderr(&self.render_bare(&message))
                }
                (Err(Failure::Usage(_)), _) => {}
                (_, failure) => worst = Err(failure),
            }
        }
        worst
    }

    /// Prints what has not been printed, and returns the exit status.
    pub(super) fn fail(self, failure: Failure) -> ExitCode {
        match failure {
            Failure::ClosedPipe => ExitCode::SUCCESS,
            Failure::Reported => ExitCode::from(EXIT_ERRORS),
            Failure::Usage(message) => {
                to_stderr(&self.render_bare(&message));
                ExitCode::from(EXIT_USAGE)
            }
        }
    }

    /// An error that has no place in a file.
    pub(super) fn render_bare(self, message: &str) -> String {
        match self {
            Self::Json => format!("{}\n", json!({ "severity": "error", "message": message })),
            Self::Human if is_stderr_coloured() => {
                let title = Group::with_title(Level::ERROR.primary_title(one_line(message)));
                Renderer::styled().render(&[title]) + "\n"
            }
            Self::Human | Self::Short => format!("error: {}\n", one_line(message)),
        }
    }
}

pub(super) fn to_json(diagnostic: &Diagnostic, source: &Source) -> Value {
    let label = |Label { span, text }: &Label| {
        let start = source.index.position(span.start);
        let end = source.index.position(span.end);
        json!({
            "line": start.line,
            "column": start.column,
            "end_line": end.line,
            "end_column": end.column,
            "text": text,
        })
    };
    let edit = |Edit { span, text }: &Edit| json!({ "span": [span.start, span.end], "text": text });
    let position = source.index.position(diagnostic.span().start);
    json!({
        "severity": diagnostic.severity.name(),
        "message": diagnostic.message,
        "file": source.name,
        "line": position.line,
        "column": position.column,
        "span": [diagnostic.span().start, diagnostic.span().end],
        "labels": diagnostic.labels.iter().map(label).collect::<Vec<_>>(),
        "notes": diagnostic.notes,
        "help": diagnostic.help,
        "edits": diagnostic.edits.iter().map(edit).collect::<Vec<_>>(),
    })
}
