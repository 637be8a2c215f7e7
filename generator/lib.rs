//! Ellone is an LL parser generator. Write the grammar as the language's manual does, with left
//! recursion and precedence, and get one readable Rust file that has no dependencies and reports
//! every error in its input.
//!
//! This library is for build scripts. The `ellone` command, which also checks, runs and explains
//! grammars, is its default feature `cli`. Turn that off:
//!
//! ```toml
//! [build-dependencies]
//! ellone = { path = "../ellone", default-features = false }
//! ```
//!
//! Write a grammar, here `src/grammar.ll1`. Actions are optional: every parser builds a tree.
//!
//! ```text
#![doc = include_str!("../templates/new/grammar.ll1")]
//! ```
//!
//! Call [`Builder`] from `main` in `build.rs`:
//!
//! ```no_run
//! ellone::Builder::new("src/grammar.ll1").build();
//! ```
//!
//! Then use the parser:
//!
//! ```text
//! mod parser {
//!     include!(concat!(env!("OUT_DIR"), "/grammar.rs"));
//! }
//!
//! assert_eq!(parser::evaluate("2 * (3 + 4)")?, 14.0);
//!
//! let (tree, errors) = parser::parse_resilient("(1 + 2");
//! assert_eq!(errors[0].to_string(), "1:7: missing `)`");
//! ```
//!
//! `ellone new NAME --path ../ellone` makes this crate for you. [`Backend`] and [`Recovery`] are
//! the choices that a parser has. The files that Ellone generates are yours, without conditions.

#![forbid(unsafe_code)]
#![warn(missing_docs)]
// The playground shows only a part of the workbench. Its linker drops the rest.
#![cfg_attr(all(feature = "unstable", not(feature = "cli")), allow(dead_code, unused_imports))]

// The parsers that pest generates name it.
extern crate alloc;

mod advice;
mod analyse;
mod builder;
mod check;
mod compiled;
mod conflict;
mod diagnostic;
mod emit;
mod grammar;
mod graph;
mod hash;
mod id;
mod lexer;
mod lower;
mod names;
mod options;
mod pipeline;
mod read;
mod rewrite;
mod sorted;
mod table;
mod typed;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
#[cfg(feature = "cli")]
mod editor;
#[cfg(feature = "cli")]
mod format;
#[cfg(feature = "unstable")]
mod import;
#[cfg(feature = "unstable")]
mod interpret;
#[cfg(feature = "unstable")]
mod playground;
#[cfg(feature = "unstable")]
#[doc(hidden)]
pub mod unstable;
#[cfg(feature = "unstable")]
mod workbench;

pub use builder::{Builder, Error};
pub use options::{Backend, Recovery};
