//! The arguments that the subcommands share: a grammar, and some input for it.

use std::borrow::Cow;
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use super::input::Input;
use super::terminal::to_stderr;
use super::{Failure, MessageFormat};
use crate::builder::input::grammar_bytes;
use crate::diagnostic::{Diagnostic, has_errors};
use crate::grammar::Grammar;
use crate::read;

/// The path that stands for standard input or standard output.
pub(super) const DASH: &str = "-";

#[derive(clap::Args)]
pub(super) struct GrammarArgs {
    /// An `.ll1` file, or a grammar in textbook notation
    #[arg(value_name = "GRAMMAR", value_hint = clap::ValueHint::FilePath)]
    pub grammar: PathBuf,

    /// Read textbook notation in which each character is a symbol, such as `S→aBa`
    #[arg(long, display_order = 99)]
    pub compact: bool,

    /// Known once the file has been read.
    #[arg(skip)]
    saved: OnceLock<read::Saved>,
}

impl GrammarArgs {
    /// Reads the grammar, hands it to `passes`, such as `pipeline::load`, and prints what they report.
    pub(super) fn run<T>(
        &self,
        messages: MessageFormat,
        passes: impl FnOnce(&str, read::Options, &mut Vec<Diagnostic>) -> Option<T>,
    ) -> Result<T, Failure> {
        let name = self.name();
        let bytes = grammar_bytes(&self.grammar)?;
        let text = read::decode(&bytes).map_err(|error| {
            messages.report(&name, &error.text, &[*error.diagnostic]);
            Failure::Reported
        })?;
        self.saved.get_or_init(|| read::Saved::new(&bytes));
        let options =
            read::Options { is_compact: self.compact, ..read::Options::for_path(&self.grammar) };

        let mut diagnostics = Vec::new();
        let result = passes(&text, options, &mut diagnostics);
        self.report(messages, &text, &diagnostics);
        match result {
            Some(result) if !has_errors(&diagnostics) => Ok(result),
            _ => Err(Failure::Reported),
        }
    }

    /// Prints an error about the grammar that was found after [`Self::run`].
    pub(super) fn refuse(
        &self,
        messages: MessageFormat,
        grammar: &Grammar,
        error: Diagnostic,
    ) -> Failure {
        self.report(messages, &grammar.source, &[error]);
        Failure::Reported
    }

    /// Prints diagnostics about the grammar. A program applies their edits to the file, not to `text`.
    pub(super) fn report(&self, messages: MessageFormat, text: &str, diagnostics: &[Diagnostic]) {
        let mut diagnostics = diagnostics.to_vec();
        if messages == MessageFormat::Json
            && let Some(saved) = self.saved.get()
        {
            saved.place(diagnostics.iter_mut().flat_map(|diagnostic| &mut diagnostic.edits));
        }
        messages.report(&self.name(), text, &diagnostics);
    }

    /// What messages call the grammar.
    pub(super) fn name(&self) -> Cow<'_, str> {
        self.grammar.to_string_lossy()
    }
}

#[derive(clap::Args)]
pub(super) struct InputArgs {
    /// The input; `-` is standard input
    #[arg(value_hint = clap::ValueHint::FilePath)]
    pub file: Option<PathBuf>,

    /// The input itself, in place of a file
    #[arg(long, conflicts_with = "file", allow_hyphen_values = true)]
    pub text: Option<String>,
}

impl InputArgs {
    /// Reads standard input if neither argument is given.
    pub(super) fn read(&self, messages: MessageFormat) -> Result<Input, Failure> {
        if let Some(text) = &self.text {
            return Ok(Input { name: "<text>".to_owned(), text: text.clone() });
        }
        let path = self.file.as_deref().unwrap_or(Path::new(DASH));
        if path == Path::new(DASH) && io::stdin().is_terminal() {
            to_stderr("Reading standard input. Give a file or `--text`, or end with Ctrl-D.\n");
        }
        Input::read(path)?.map_err(|not_text| {
            to_stderr(&not_text.render(messages));
            Failure::Reported
        })
    }
}
