//! The interpreter and the stages, for this repository's tests and fuzz targets. It is no part of the API.

mod reading;
mod stages;

pub use self::reading::*;
pub use self::stages::stages;
use crate::compiled::Compiled;
use crate::diagnostic::Source;
use crate::grammar::RuleId;
use crate::interpret::{Arena, Interpreter};
pub use crate::interpret::{Child, Event, Node, SyntaxError, Token, TokenKind, Tree};
use crate::pipeline;
use crate::{Backend, Recovery, read};

/// The name of what built the tree.
pub fn engine(tree: &Tree<'_>) -> String {
    format!("{:?}", tree.engine())
}

pub struct Grammar {
    compiled: Compiled,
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
        let mut diagnostics = Vec::new();
        let compiled = pipeline::compile(text, read::Options::default(), &mut diagnostics);
        let warnings = Source::new("grammar", text).human(&diagnostics, false);
        match compiled {
            Some(compiled) => Ok(Self { compiled, warnings }),
            None => Err(warnings),
        }
    }

    pub fn generate(&self, backend: Backend, recovery: Recovery) -> Result<String, String> {
        pipeline::generate(&self.compiled, "grammar", backend, recovery)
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

    /// What a generated `TokenKind` displays as.
    pub fn name(&self, kind: TokenKind) -> String {
        self.compiled.loaded.grammar[kind.id()].display_name()
    }
}
