//! Ellone, an LL parser generator.

// The parsers that pest derives name it.
extern crate alloc;

mod analyse;
mod builder;
mod check;
mod conflict;
mod diagnostic;
mod emit;
mod grammar;
mod id;
mod lexer;
mod lower;
mod options;
mod pipeline;
mod read;
mod rewrite;
mod table;
mod typed;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
#[cfg(feature = "cli")]
mod interpret;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod unstable;
#[cfg(feature = "cli")]
mod workbench;

pub use builder::*;
pub use options::{Backend, Recovery};
