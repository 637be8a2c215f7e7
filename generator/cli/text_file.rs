//! A file of the author's that a command may rewrite. It keeps its encoding and its line ends.

use std::path::{Path, PathBuf};

use super::{Failure, MessageFormat};
use crate::builder::{input, output};
use crate::diagnostic::Diagnostic;
use crate::read::Saved;

pub(super) struct TextFile {
    path: PathBuf,
    /// With `\n` for every line end.
    pub text: String,
    saved: Saved,
}

impl TextFile {
    pub(super) fn read(path: &Path, messages: MessageFormat) -> Result<Self, Failure> {
        let mut saved = Saved::new(&[]);
        let text =
            input::text_of(path, &mut |_, bytes| saved = Saved::new(bytes.unwrap_or_default()));
        let text = text.map_err(|unread| messages.unread(unread))?;
        Ok(Self { path: path.to_owned(), text, saved })
    }

    pub(super) fn replace(&self, text: &str) -> Result<(), Failure> {
        Ok(output::write(&self.path, self.saved.encode(text), None)?)
    }

    pub(super) fn report(&self, messages: MessageFormat, diagnostics: &[Diagnostic]) {
        let mut diagnostics = diagnostics.to_vec();
        if messages == MessageFormat::Json {
            self.saved.place(diagnostics.iter_mut().flat_map(|diagnostic| &mut diagnostic.edits));
        }
        messages.report(&self.path.to_string_lossy(), &self.text, &diagnostics);
    }

    pub(super) fn refuse(&self, messages: MessageFormat, errors: &[Diagnostic]) -> Failure {
        self.report(messages, errors);
        Failure::Reported
    }
}
