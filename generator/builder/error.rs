//! The error of [`Builder`](super::Builder).

use std::path::Path;
use std::{fmt, io};

use crate::diagnostic::{Diagnostic, Source};

/// Why no parser was generated: a mistake in the grammar, or a file that cannot be read or written.
///
/// It displays as the `ellone` command would report it, with lines of the grammar. `Debug` shows
/// the same, so that it reads well after `unwrap` or `?` in a build script.
///
/// ```
/// let error = ellone::Builder::new("no-such-file.ll1").generate().unwrap_err();
/// assert!(error.to_string().starts_with("error: cannot read `no-such-file.ll1`"));
/// ```
pub struct Error(Kind);

enum Kind {
    /// Rendered diagnostics.
    Grammar(String),
    /// One sentence.
    File(String),
}

impl Error {
    pub(super) fn grammar(path: &Path, text: &str, diagnostics: &[Diagnostic]) -> Self {
        Self(Kind::Grammar(Source::new(&path.to_string_lossy(), text).human(diagnostics, false)))
    }

    pub(super) fn file(message: String) -> Self {
        Self(Kind::File(message))
    }

    pub(crate) fn io(verb: &str, path: &Path, error: &io::Error) -> Self {
        Self::file(format!("cannot {verb} `{}`: {error}", path.display()))
    }

    pub(super) fn refusal(target: &Path, reason: &str) -> Self {
        Self::file(format!("will not overwrite `{}`: {reason}", target.display()))
    }

    pub(super) fn not_packaged(target: &Path) -> Self {
        Self::file(format!(
            "`{}` is missing, and a packaged crate may write only to OUT_DIR: \
             generate it before packaging, and include it in the package",
            target.display()
        ))
    }

    /// The text without a leading `error: `.
    pub(crate) fn message(&self) -> &str {
        let (Kind::Grammar(text) | Kind::File(text)) = &self.0;
        text.trim_end()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Kind::Grammar(_) => f.write_str(self.message()),
            Kind::File(_) => write!(f, "error: {}", self.message()),
        }
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}
