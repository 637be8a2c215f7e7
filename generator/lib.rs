//! Ellone, an LL parser generator.

// The parsers that pest derives name it.
extern crate alloc;

mod builder;
mod check;
mod diagnostic;
mod emit;
mod grammar;
mod id;
mod lexer;
mod options;
mod pipeline;
mod read;
mod typed;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
#[cfg(feature = "cli")]
mod interpret;

pub use builder::*;
pub use options::{Backend, Recovery};
