//! `ellone fmt`

use std::path::{Path, PathBuf};

use super::arguments::LibraryArgs;
use super::text_file::TextFile;
use super::{Failure, GrammarArgs, MessageFormat};
use crate::diagnostic::{Diagnostic, Span, lines};
use crate::{format, read};

#[derive(clap::Args)]
pub(super) struct Args {
    /// The files to rewrite
    #[arg(value_name = "GRAMMAR", required = true, value_hint = clap::ValueHint::FilePath)]
    grammars: Vec<PathBuf>,

    /// Write nothing, and fail if a file is not formatted
    #[arg(long)]
    check: bool,
}

/// One bad file does not stop the others.
pub(super) fn run(args: &Args, messages: MessageFormat) -> Result<(), Failure> {
    let results = args.grammars.iter().map(|path| format_file(path, args.check, messages));
    messages.worst(results)
}

fn format_file(path: &Path, only_checks: bool, messages: MessageFormat) -> Result<(), Failure> {
    let file = TextFile::read(path, messages)?;
    if !read::is_ll1(&file.text, read::Options::for_path(path)) {
        // Another notation may be only a guess at a broken file.
        GrammarArgs::of(path, &LibraryArgs::default()).run(messages, read::read)?;
        file.report(messages, &[Diagnostic::warning("only the `.ll1` notation is formatted")]);
        return Ok(());
    }

    let formatted = format::format(&file.text).map_err(|errors| file.refuse(messages, &errors))?;
    if formatted == file.text {
        return Ok(());
    }
    if only_checks {
        let error = Diagnostic::error("the file is not formatted")
            .at(first_difference(&file.text, &formatted));
        return Err(file.refuse(messages, &[error.help("`ellone fmt` rewrites it")]));
    }
    file.replace(&formatted)
}

fn first_difference(text: &str, formatted: &str) -> Span {
    let mut pairs = lines(text).zip(formatted.split('\n'));
    let differing = pairs.find(|((_, line), wanted)| line != wanted);
    differing.map_or(Span::empty_at(text.len()), |((start, line), _)| {
        Span::from(0..line.len()).shifted(start)
    })
}
