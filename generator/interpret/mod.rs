//! Runs a grammar at once, on the very engine that generated parsers include.

mod engine;
mod profile;

pub(crate) use bumpalo::Bump as Arena;
pub use engine::{Child, Event, Node, SyntaxError, Token, TokenKind, Tree};
pub(crate) use engine::{Interpreter, Look, Measure, Move};
#[cfg(feature = "cli")]
pub(crate) use engine::{Replies, refuse_linked_rust, split_reply};
pub(crate) use profile::{Cost, Furthest, Profile, Profiler};
