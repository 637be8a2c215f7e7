//! The error of [`Builder`](super::Builder).

use std::path::Path;
use std::{fmt, io};

use super::frozen::Frozen;
use crate::diagnostic::{Diagnostic, Sources};

/// Why no parser was generated: a mistake in the grammar, or a file that cannot be read or written.
///
/// It displays as the `ellone` command would report it, with lines of the grammar. `Debug` shows
/// the same, so that it reads well after `unwrap` or `?` in a build script.
///
/// ```
/// let error = ellone::Builder::new("no-such-file.ll1").generate().unwrap_err();
/// assert!(error.to_string().starts_with("error: cannot read `no-such-file.ll1`"));
/// ```
pub struct Error {
    kind: Kind,
    text: String,
}

enum Kind {
    /// The text is rendered diagnostics.
    Grammar,
    /// The text is one sentence.
    File,
}

impl Error {
    pub(super) fn grammar(sources: &Sources, diagnostics: &[Diagnostic]) -> Self {
        Self { kind: Kind::Grammar, text: sources.human(diagnostics) }
    }

    pub(crate) fn io(verb: &str, path: &Path, error: &io::Error) -> Self {
        Self::file(format!("cannot {verb} `{}`: {error}", path.display()))
    }

    pub(crate) fn refusal(target: &Path, reason: &str) -> Self {
        Self::file(format!("will not overwrite `{}`: {reason}", target.display()))
    }

    pub(super) fn no_out_dir() -> Self {
        let message =
            "OUT_DIR is not set: call `Builder` from a build script, or give it an `output`";
        Self::file(message.to_owned())
    }

    pub(super) fn shared_output(first: &Path, second: &Path, target: &Path) -> Self {
        Self::file(format!(
            "`{}` and `{}` would both become `{}`: give one of them an `output`",
            first.display(),
            second.display(),
            target.display()
        ))
    }

    pub(super) fn no_module_name(engine: &Path) -> Self {
        Self::file(format!(
            "`{}` cannot hold the engine: its module is named after it, \
             so it needs a name such as `engine.rs`",
            engine.display()
        ))
    }

    pub(super) fn engine_is_parser(engine: &Path) -> Self {
        let engine = engine.display();
        Self::file(format!("`{engine}` cannot hold both the parser and the engine"))
    }

    pub(super) fn not_packaged(target: &Path, frozen: &Frozen) -> Self {
        Self::file(format!(
            "`{}` is missing, and the build may write only to OUT_DIR, since {frozen}: \
             generate it before packaging, and include it in the package",
            target.display()
        ))
    }

    fn file(text: String) -> Self {
        Self { kind: Kind::File, text }
    }

    /// The text without a leading `error: `.
    pub(crate) fn message(&self) -> &str {
        self.text.trim_end()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.kind {
            Kind::Grammar => formatter.write_str(self.message()),
            Kind::File => write!(formatter, "error: {}", self.message()),
        }
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

impl std::error::Error for Error {}
