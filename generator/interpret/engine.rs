//! The engine, and beside it what a generated file would make from the grammar.

#[path = "coverage.rs"]
mod coverage;
#[path = "ids.rs"]
mod ids;
#[path = "inquiries.rs"]
mod inquiries;
#[path = "interpreter.rs"]
mod interpreter;
#[path = "lexer.rs"]
mod lexer;
#[cfg(feature = "cli")]
#[path = "replies.rs"]
mod replies;
// The compiled parser writes what the command reads.
#[cfg(feature = "cli")]
#[allow(dead_code)]
#[path = "reply.rs"]
mod reply;
#[path = "scanner.rs"]
mod scanner;
#[path = "table.rs"]
mod table;
#[path = "trace.rs"]
mod trace;
#[path = "watch.rs"]
mod watch;

// A parser needs more of it than the interpreter does.
#[allow(dead_code, unused_imports, unused_macros, clippy::collapsible_if)]
#[path = "../../templates/runtime/mod.rs"]
mod runtime;

pub(crate) use interpreter::Interpreter;
pub use runtime::SyntaxError;
pub use runtime::TokenKind;
pub use runtime::node::{Child, Event, Node};
pub use runtime::token::Token;
pub use runtime::tree::Tree;
use runtime::*;
pub(crate) use trace::Move;
pub(crate) use watch::{Look, Measure};
#[cfg(feature = "cli")]
pub(crate) use {interpreter::refuse_linked_rust, replies::Replies, reply::split as split_reply};
