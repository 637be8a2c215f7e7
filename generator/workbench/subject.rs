//! What the commands share: a loaded grammar, and a way to report on it.

use std::cell::OnceCell;

use super::document::Format;
use super::plain::{Plain, Rules};
use super::rewrite;
use crate::cli::{Failure, GrammarArgs, MessageFormat};
use crate::compiled::Loaded;
use crate::diagnostic::Diagnostic;
use crate::interpret::{Arena, Interpreter};
use crate::pipeline;
use crate::table::Table;

/// The options of `sets`, `table` and `trace`.
#[derive(clap::Args)]
pub(super) struct ViewArgs {
    /// First remove left recursion and left factor, as `ellone rewrite` does
    #[arg(long)]
    pub rewrite: bool,

    /// How the result is written
    #[arg(long, value_enum, default_value_t)]
    pub format: Format,
}

pub(super) struct Subject {
    /// What messages call the grammar.
    pub name: String,
    pub loaded: Loaded,
    pub messages: MessageFormat,
    parser: OnceCell<Result<Table, Vec<Diagnostic>>>,
    no_parser: Table,
    arena: Arena,
}

impl Subject {
    pub(super) fn open(args: &GrammarArgs, messages: MessageFormat) -> Result<Self, Failure> {
        let loaded = args.run(messages, pipeline::load)?;
        let (parser, no_parser, arena) = Default::default();
        Ok(Self { name: args.name().into(), loaded, messages, parser, no_parser, arena })
    }

    pub(super) fn plain(&self, is_rewritten: bool) -> Result<Plain<'_>, Failure> {
        let grammar = &self.loaded.grammar;
        let mut rules = Rules::new(grammar);
        if is_rewritten {
            rules = rewrite::rewrite(grammar, rules).map_err(|it| self.refuse(it))?.rules;
        }
        Plain::new(grammar, rules).map_err(|it| self.refuse(it))
    }

    /// The table of the generated parser, or why there is none.
    pub(super) fn table(&self) -> Result<&Table, &[Diagnostic]> {
        let build = || Ok(pipeline::build_parser(&self.loaded, &mut Vec::new())?.0);
        self.parser.get_or_init(build).as_ref().map_err(Vec::as_slice)
    }

    /// The generated parser, if there is one and it needs none of the user's Rust.
    pub(super) fn parser(&self) -> Option<Interpreter<'_>> {
        Interpreter::new(&self.arena, &self.loaded, self.table().ok()?).ok()
    }

    /// An interpreter that can only tokenize.
    pub(super) fn lexer(&self) -> Result<Interpreter<'_>, Failure> {
        self.interpreter(&self.no_parser)
    }

    pub(super) fn interpreter<'a>(&'a self, table: &'a Table) -> Result<Interpreter<'a>, Failure> {
        Interpreter::new(&self.arena, &self.loaded, table).map_err(|it| self.refuse(it))
    }

    /// Prints diagnostics about the grammar.
    pub(super) fn report(&self, diagnostics: &[Diagnostic]) {
        self.messages.report(&self.name, &self.loaded.grammar.source, diagnostics);
    }

    pub(super) fn refuse(&self, error: Diagnostic) -> Failure {
        self.report(&[error]);
        Failure::Reported
    }
}
