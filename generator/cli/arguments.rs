//! The arguments that the subcommands share: a grammar, and some input for it.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};

use super::{Failure, MessageFormat};
use crate::Error;
use crate::builder::input;
use crate::diagnostic::{Diagnostic, has_errors};
use crate::grammar::Grammar;
use crate::read::{self, Undecodable};

/// Spans are 32 bits wide.
const MAX_INPUT_BYTES: u64 = u32::MAX as u64 - 1;

#[derive(clap::Args)]
pub(crate) struct GrammarArgs {
    /// An `.ll1` file, or a grammar in textbook notation
    #[arg(value_name = "GRAMMAR", value_hint = clap::ValueHint::FilePath)]
    pub grammar: PathBuf,

    /// Read textbook notation in which each character is a symbol, such as `S→aBa`
    #[arg(long, display_order = 99)]
    pub compact: bool,
}

impl GrammarArgs {
    /// Reads the grammar, hands it to `passes`, such as `pipeline::load`, and prints what they report.
    pub(crate) fn run<T>(
        &self,
        messages: MessageFormat,
        passes: impl FnOnce(&str, read::Options, &mut Vec<Diagnostic>) -> Option<T>,
    ) -> Result<T, Failure> {
        let name = self.name();
        let bytes = input::grammar_bytes(&self.grammar)?;
        let text = read::decode(&bytes).map_err(|error| {
            messages.report(&name, &error.text, &[*error.diagnostic]);
            Failure::Reported
        })?;
        let options =
            read::Options { is_compact: self.compact, ..read::Options::for_path(&self.grammar) };
        let mut d = Vec::new();
        let result = passes(&text, options, &mut d);
        messages.report(&name, &text, &d);
        result.filter(|_| !has_errors(&d)).ok_or(Failure::Reported)
    }

    /// Prints an error about the grammar that was found after [`Self::run`].
    pub(crate) fn refuse(
        &self,
        messages: MessageFormat,
        grammar: &Grammar,
        error: Diagnostic,
    ) -> Failure {
        messages.report(&self.name(), &grammar.source, &[error]);
        Failure::Reported
    }

    /// What messages call the grammar.
    pub(crate) fn name(&self) -> Cow<'_, str> {
        self.grammar.to_string_lossy()
    }
}

#[derive(clap::Args)]
pub(crate) struct InputArgs {
    /// The input; `-` is standard input
    #[arg(value_hint = clap::ValueHint::FilePath)]
    pub file: Option<PathBuf>,

    /// The input itself, in place of a file
    #[arg(long, conflicts_with = "file", allow_hyphen_values = true)]
    pub text: Option<String>,
}

/// Some input, with its line ends and its byte order mark as they were.
pub(crate) struct Input {
    /// What messages call it.
    pub name: String,
    pub text: String,
}

impl Input {
    /// Prints errors that point into it.
    pub(super) fn refuse(&self, messages: MessageFormat, errors: &[Diagnostic]) -> Failure {
        messages.report(&self.name, &self.text, errors);
        Failure::Reported
    }
}

impl InputArgs {
    /// Reads standard input if neither argument is given.
    pub(crate) fn read(&self, messages: MessageFormat) -> Result<Input, Failure> {
        if let Some(text) = &self.text {
            return Ok(Input { name: "<text>".to_owned(), text: text.clone() });
        }
        let path = self.file.as_deref().unwrap_or(Path::new("-"));
        if path == Path::new("-") && io::stdin().is_terminal() {
            super::terminal::to_stderr(
                "Reading standard input. Give a file or `--text`, or end with Ctrl-D.\n",
            );
        }
        let (name, text) = read_input(path)?;
        match text {
            Ok(text) => Ok(Input { name, text }),
            Err(error) => {
                messages.report(&name, &error.text, &[*error.diagnostic]);
                Err(Failure::Reported)
            }
        }
    }
}

/// The name of an input file for messages, and its text.
pub(super) fn read_input(path: &Path) -> Result<(String, Result<String, Undecodable>), Error> {
    let is_stdin = path == Path::new("-");
    let name = if is_stdin { "<stdin>".into() } else { path.to_string_lossy() };
    let bytes = if is_stdin { read_bounded(io::stdin().lock(), 0) } else { read_file(path) };
    let text = match bytes.map_err(|error| Error::io("read", path, &error))? {
        Some(bytes) => read::decode_verbatim(bytes),
        None => Err(too_large()),
    };
    // Text can grow on its way from UTF-16.
    let text = text
        .and_then(|it| if it.len() as u64 > MAX_INPUT_BYTES { Err(too_large()) } else { Ok(it) });
    Ok((name.into_owned(), text))
}

fn read_file(path: &Path) -> io::Result<Option<Vec<u8>>> {
    let file = File::open(path)?;
    let length = file.metadata()?.len();
    if length > MAX_INPUT_BYTES { Ok(None) } else { read_bounded(file, length as usize) }
}

/// `None` if there is too much to read.
fn read_bounded(reader: impl Read, expected: usize) -> io::Result<Option<Vec<u8>>> {
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(expected)?;
    let length = reader.take(MAX_INPUT_BYTES + 1).read_to_end(&mut bytes)?;
    Ok((length as u64 <= MAX_INPUT_BYTES).then_some(bytes))
}

fn too_large() -> Undecodable {
    Undecodable::as_a_whole(Diagnostic::error("the input is larger than the limit of 4 GiB"))
}
