//! `ellone import`

use std::path::{Path, PathBuf};

use super::arguments::{DASH, LibraryArgs};
use super::{Failure, GrammarArgs, MessageFormat, print};
use crate::builder::output::{self, Freshness};
use crate::{Error, import, read};

#[derive(clap::Args)]
pub(super) struct Args {
    /// ANTLR's combined, parser or lexer grammar
    #[arg(value_name = "GRAMMAR.g4", value_hint = clap::ValueHint::FilePath)]
    grammar: PathBuf,

    /// Where to write the grammar [default: standard output]
    #[arg(short, long, value_name = "FILE.ll1")]
    output: Option<PathBuf>,

    #[command(flatten)]
    libraries: LibraryArgs,
}

pub(super) fn run(args: &Args, messages: MessageFormat) -> Result<(), Failure> {
    if !read::Options::for_path(&args.grammar).is_g4_file {
        let name = args.grammar.display();
        return Err(Failure::Usage(format!("`{name}` is not a `.g4` file")));
    }
    let text = GrammarArgs::of(&args.grammar, &args.libraries)
        .run(messages, |sources, _, diagnostics| import::import(sources, diagnostics))?;

    hand_over(&text, args.output.as_deref(), &args.grammar)
}

/// Prints or writes a text that has been made from a grammar, and that its author is to edit.
pub(super) fn hand_over(text: &str, output: Option<&Path>, grammar: &Path) -> Result<(), Failure> {
    let Some(target) = output.filter(|&target| target != Path::new(DASH)) else {
        return print(text);
    };
    match output::inspect(target, text, grammar)? {
        Freshness::Fresh => Ok(()),
        Freshness::Missing => Ok(output::write(target, text, None)?),
        // An earlier one is there to be edited.
        Freshness::Stale | Freshness::Foreign => {
            let reason = "it has other text; move it away, or choose another output";
            Err(Error::refusal(target, reason).into())
        }
    }
}
