//! From the bytes of a grammar file to its [`File`]: what was written, with no name resolved yet.

mod decode;
mod guess;
mod literal;
mod ll1;
mod saved;
mod syntax;
mod textbook;

pub(crate) use decode::*;
#[cfg(feature = "cli")]
pub(crate) use ll1::lexical_declarations;
pub(crate) use saved::Saved;
pub(crate) use syntax::*;

use std::path::Path;

use crate::diagnostic::{Diagnostic, Span};

const MEBIBYTE: usize = 1 << 20;
/// The largest grammar, in bytes of UTF-8.
pub(crate) const MAX_GRAMMAR_BYTES: usize = 4 * MEBIBYTE;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Options {
    /// The file's name says that it is in textbook notation.
    pub is_bnf_file: bool,
    /// Textbook notation in which each character is a symbol.
    pub is_compact: bool,
}

/// Reads either notation. `text` comes from [`decode`].
pub(crate) fn read(
    text: &str,
    options: Options,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<File> {
    if text.len() > MAX_GRAMMAR_BYTES {
        diagnostics.push(too_large());
        return None;
    }

    // A file that reads as `.ll1` is one, so the guesses below cannot spoil a good grammar.
    let mut complaints = Vec::new();
    let is_textbook = options.is_bnf_file || options.is_compact;
    let file = if is_textbook { None } else { ll1::read(text, &mut complaints) };
    if file.is_some() && complaints.is_empty() {
        return file;
    }

    if let Some(error) = guess::foreign_notation(text) {
        diagnostics.push(error);
        return None;
    }
    if is_textbook || guess::is_textbook(text) {
        return textbook::read(text, options.is_compact, diagnostics);
    }
    diagnostics.append(&mut complaints);
    file
}

impl Options {
    pub(crate) fn for_path(path: &Path) -> Self {
        let extension = path.extension().unwrap_or_default();
        Self { is_bnf_file: extension.eq_ignore_ascii_case("bnf"), is_compact: false }
    }
}

pub(crate) fn misplaced_prefer(span: Span) -> Diagnostic {
    Diagnostic::error("`@prefer` must stand directly before a token").at(span)
}

fn too_large() -> Diagnostic {
    let mebibytes = MAX_GRAMMAR_BYTES / MEBIBYTE;
    Diagnostic::error(format!("the grammar is larger than the limit of {mebibytes} MiB"))
}
