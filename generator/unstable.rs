//! The interpreter and the stages, for this repository's tests, fuzz targets and playground. It is no part of the API.

mod reading;
mod stages;

pub use self::reading::*;
pub use self::stages::stages;
use crate::compiled::Compiled;
use crate::diagnostic::Sources;
use crate::grammar::RuleId;
use crate::interpret::{Arena, Interpreter};
pub use crate::interpret::{Child, Event, Node, SyntaxError, Token, TokenKind, Tree};
use crate::options::Settings;
use crate::pipeline;
pub use crate::playground::Playground;
use crate::{Backend, Recovery, read};

/// The name of what built the tree.
pub fn engine(tree: &Tree<'_>) -> String {
    format!("{:?}", tree.syntax.engine)
}

/// The file that `--engine` writes.
pub fn engine_file() -> String {
    crate::emit::engine_file()
}

/// The `.ll1` text of an ANTLR grammar, or else its errors. Each file is a name and a text.
pub fn import(files: &[(&str, &str)]) -> Result<String, String> {
    let sources = sources(files)?;
    let mut diagnostics = Vec::new();
    crate::import::import(&sources, &mut diagnostics).ok_or_else(|| sources.human(&diagnostics))
}

fn sources(files: &[(&str, &str)]) -> Result<Sources, String> {
    let (&(name, text), others) = files.split_first().ok_or("a grammar needs a file")?;
    let mut sources = Sources::new(name, text);
    for (name, text) in others {
        sources.add(name, text);
    }
    Ok(sources)
}

pub struct Grammar {
    compiled: Compiled,
    sources: Sources,
    /// As the command shows them.
    pub warnings: String,
}

pub struct Parser<'a> {
    compiled: &'a Compiled,
    interpreter: Interpreter<'a>,
}

impl Grammar {
    /// Fails with the diagnostics, as the command shows them for a file named `grammar`.
    pub fn new(text: &str) -> Result<Self, String> {
        Self::of_files(&[("grammar", text)])
    }

    /// The same for a grammar's files, each a name and a text. The first name tells the notation.
    pub fn of_files(files: &[(&str, &str)]) -> Result<Self, String> {
        let sources = sources(files)?;
        let mut diagnostics = Vec::new();
        let options = read::Options::for_path(sources.file(0).name.as_ref());
        let compiled = pipeline::compile(&sources, options, &mut diagnostics);
        let warnings = sources.human(&diagnostics);
        match compiled {
            Some(compiled) => Ok(Self { compiled, sources, warnings }),
            None => Err(warnings),
        }
    }

    pub fn generate(&self, backend: Backend, recovery: Recovery) -> Result<String, String> {
        self.generate_for(None, backend, recovery)
    }

    /// The same, for an engine that stands beside it as the module with this name.
    pub fn generate_for(
        &self,
        engine_module: Option<&str>,
        backend: Backend,
        recovery: Recovery,
    ) -> Result<String, String> {
        let settings = Settings { backend, recovery, ..Settings::default() };
        pipeline::generate(&self.compiled, &self.sources, "grammar", settings, engine_module)
            .map_err(|error| error.message)
    }

    /// Fails if the grammar needs the user's Rust.
    pub fn interpret<R>(&self, action: impl FnOnce(&Parser) -> R) -> Result<R, String> {
        let compiled = &self.compiled;
        let arena = Arena::new();
        let interpreter = Interpreter::new(&arena, &compiled.loaded, &compiled.table)
            .map_err(|error| error.message)?;
        Ok(action(&Parser { compiled, interpreter }))
    }
}

impl Parser<'_> {
    pub fn parse<'s>(
        &'s self,
        source: &'s str,
        recovery: Recovery,
    ) -> (Tree<'s>, Vec<SyntaxError>) {
        self.interpreter.parse(source, RuleId::START, recovery).expect("the start rule is an entry")
    }

    pub fn tokenize<'s>(&'s self, source: &'s str) -> impl Iterator<Item = Token<'s>> {
        self.interpreter.tokenize(source)
    }

    /// The kinds, and the names of the open nodes.
    pub fn expected_at(
        &self,
        source: &str,
        offset: usize,
        recovery: Recovery,
    ) -> (Vec<TokenKind>, Vec<&str>) {
        self.interpreter.expected_at(source, offset, recovery)
    }

    /// The end that `parse_prefix` gives.
    pub fn prefix_end(&self, source: &str) -> Option<usize> {
        self.interpreter.prefix_end(source)
    }

    /// For a source that has errors.
    pub fn is_incomplete(&self, source: &str) -> bool {
        self.interpreter.is_incomplete(source)
    }

    /// The kind's place in a generated `TokenKind`.
    pub fn index(&self, kind: TokenKind) -> usize {
        kind.index()
    }

    /// Its name in the grammar, or else its text.
    pub fn declared_name(&self, kind: TokenKind) -> String {
        self.compiled.loaded.grammar[kind.id()].display_name()
    }

    /// What a generated `TokenKind` displays as.
    pub fn name(&self, kind: TokenKind) -> String {
        self.compiled.table.terminals[kind.index()].name.clone()
    }
}
