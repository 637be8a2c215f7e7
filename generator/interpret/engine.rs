//! The engine, and beside it what a generated file would make from the grammar.

#[path = "coverage.rs"]
mod coverage;
#[path = "interpreter.rs"]
mod interpreter;
#[path = "ids.rs"]
mod ids;
#[path = "lexer.rs"]
mod lexer;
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

use runtime::*;
pub use runtime::SyntaxError;
pub(crate) use interpreter::Interpreter;
pub use runtime::TokenKind;
pub use runtime::token::Token;
pub(crate) use trace::Move;
pub use runtime::tree::{Child, Event, Node, Tree};
pub(crate) use watch::{Look, Measure};
