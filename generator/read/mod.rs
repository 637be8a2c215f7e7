//! From the bytes of a grammar file to its [`File`]: what was written, with no name resolved yet.

mod decode;
mod guess;
mod literal;
mod ll1;
mod syntax;
mod textbook;

pub(crate) use decode::*;
#[cfg(feature = "cli")]
pub(crate) use ll1::lexical_declarations;
pub(crate) use syntax::*;

use std::path::Path;

use crate::diagnostic::Diagnostic;

/// The largest grammar, in bytes of UTF-8.
pub(crate) const MAX_GRAMMAR_BYTES: usize = 4 << 20;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Options {
    /// The file's name says that it is in textbook notation.
    pub is_bnf_file: bool,
    /// Textbook notation in which each character is a symbol.
    pub is_compact: bool,
}

/// Reads either notation. `text` comes from [`decode`].
pub(crate) fn read(text: &str, options: Options, d: &mut Vec<Diagnostic>) -> Option<File> {
    if text.len() > MAX_GRAMMAR_BYTES {
        d.push(too_large());
        return None;
    }
    // A file that reads as `.ll1` is one, so the guesses below cannot spoil a good grammar.
    let mut complaints = Vec::new();
    let is_textbook = options.is_bnf_file || options.is_compact;
    let file = if is_textbook { None } else { ll1::read(text, &mut complaints) };
    if file.is_some() && complaints.is_empty() {
        return file;
    }
    if let Some(diagnostic) = guess::foreign_notation(text) {
        d.push(diagnostic);
        return None;
    }
    if is_textbook || guess::is_textbook(text) {
        return textbook::read(text, options.is_compact, d);
    }
    d.append(&mut complaints);
    file
}

impl Options {
    pub(crate) fn for_path(path: &Path) -> Self {
        let is_bnf_file = path.extension().is_some_and(|it| it.eq_ignore_ascii_case("bnf"));
        Self { is_bnf_file, is_compact: false }
    }
}

fn too_large() -> Diagnostic {
    let megabytes = MAX_GRAMMAR_BYTES >> 20;
    Diagnostic::error(format!("the grammar is larger than the limit of {megabytes} MiB"))
}
