//! Runs a grammar at once, on the very engine that generated parsers include.

// It stands where a generated file has its own module, and not every part serves the command.
#[allow(dead_code)]
mod engine;

pub(crate) use bumpalo::Bump as Arena;
pub(crate) use engine::Interpreter;
pub(crate) use engine::trace::Move;
pub use engine::{Child, Event, Node, SyntaxError, Token, TokenKind, Tree};
