//! Runs a grammar at once, on the very engine that generated parsers include.

// It stands where a generated file has its own module, and not every part serves the command.
#[allow(dead_code, clippy::collapsible_if)]
mod engine;

pub(crate) use bumpalo::Bump as Arena;
pub use engine::{Child, Event, Node, SyntaxError, Token, TokenKind, Tree};
pub(crate) use engine::{Interpreter, Move};
