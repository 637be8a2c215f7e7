//! The arguments that the subcommands share: a grammar, and some input for it.

use std::borrow::Cow;
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use super::input::Input;
use super::terminal::to_stderr;
use super::{Failure, MessageFormat};
use crate::builder::input;
use crate::diagnostic::{Diagnostic, Sources, has_errors};
use crate::grammar::Grammar;
use crate::read;

/// The path that stands for standard input or standard output.
pub(super) const DASH: &str = "-";

#[derive(clap::Args)]
pub(super) struct GrammarArgs {
    /// An `.ll1` file, ANTLR's `.g4` file, or a grammar in textbook notation
    #[arg(value_name = "GRAMMAR", value_hint = clap::ValueHint::FilePath)]
    pub grammar: PathBuf,

    /// Read textbook notation in which each character is a symbol, such as `S→aBa`
    #[arg(long, display_order = 99)]
    pub compact: bool,

    /// The Rust file with the grammar's predicates and actions, as `ellone hooks` begins it
    #[arg(long, value_name = "FILE.rs", value_hint = clap::ValueHint::FilePath, display_order = 98)]
    pub hooks: Option<PathBuf>,

    #[command(flatten)]
    pub libraries: LibraryArgs,

    /// One for each file, once they have been read.
    #[arg(skip)]
    saved: OnceLock<Vec<read::Saved>>,
}

#[derive(Clone, Default, clap::Args)]
pub(super) struct LibraryArgs {
    /// A folder for the imports that are not beside the grammar; may be repeated
    #[arg(long = "lib", value_name = "DIR", value_hint = clap::ValueHint::DirPath, display_order = 97)]
    pub folders: Vec<PathBuf>,
}

impl GrammarArgs {
    pub(super) fn of(grammar: &Path, libraries: &LibraryArgs) -> Self {
        Self {
            grammar: grammar.to_owned(),
            compact: false,
            hooks: None,
            libraries: libraries.clone(),
            saved: OnceLock::new(),
        }
    }

    /// Reads the grammar, hands it to `passes`, such as `pipeline::load`, and prints what they report.
    pub(super) fn run<T>(
        &self,
        messages: MessageFormat,
        passes: impl FnOnce(&Sources, read::Options, &mut Vec<Diagnostic>) -> Option<T>,
    ) -> Result<T, Failure> {
        let mut saved = Vec::new();
        let notice = |_: &Path, bytes: Option<&[u8]>| saved.extend(bytes.map(read::Saved::new));
        let sources =
            input::sources(&self.grammar, &self.libraries.folders, self.hooks.as_deref(), notice)
                .map_err(|unread| messages.unread(unread))?;
        self.saved.get_or_init(|| saved);
        let options =
            read::Options { is_compact: self.compact, ..read::Options::for_path(&self.grammar) };

        let mut diagnostics = Vec::new();
        let result = passes(&sources, options, &mut diagnostics);
        self.report(messages, &sources, &diagnostics);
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

    /// Prints diagnostics about the grammar. A program applies their edits to a file, not to its text.
    pub(super) fn report(
        &self,
        messages: MessageFormat,
        sources: &Sources,
        diagnostics: &[Diagnostic],
    ) {
        for (file, mut diagnostics) in sources.by_file(diagnostics) {
            if messages == MessageFormat::Json
                && let Some(saved) = self.saved.get()
            {
                let edits = diagnostics.iter_mut().flat_map(|diagnostic| &mut diagnostic.edits);
                saved[sources.index_at(file.start)].place(edits);
            }
            messages.report(file.name, file.text, &diagnostics);
        }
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
