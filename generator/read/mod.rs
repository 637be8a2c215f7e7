//! From the bytes of a grammar file to its [`File`]: what was written, with no name resolved yet.

#[cfg(feature = "antlr")]
pub(crate) mod antlr;
mod decode;
mod guess;
mod hooks;
mod imports;
mod literal;
mod ll1;
mod pairs;
#[cfg(feature = "cli")]
mod saved;
mod syntax;
mod textbook;

pub(crate) use decode::*;
#[cfg(feature = "unstable")]
pub(crate) use guess::antlr_headers;
#[cfg(feature = "unstable")]
pub(crate) use ll1::lexical_declarations;
#[cfg(feature = "cli")]
pub(crate) use ll1::words;
#[cfg(feature = "cli")]
pub(crate) use saved::{Saved, first_line_end};
pub(crate) use syntax::*;

use std::path::Path;

use crate::diagnostic::{Diagnostic, Sources, Span};

/// How deep brackets may nest. Each reader enforces it, and later stages rely on it to recurse.
const MAX_NESTING: usize = 64;
/// How the error for a missing import begins.
pub(crate) const NO_SUCH_FILE: &str = "there is no file";
const MEBIBYTE: usize = 1 << 20;
/// The largest grammar, in bytes of UTF-8.
pub(crate) const MAX_GRAMMAR_BYTES: usize = 4 * MEBIBYTE;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Options {
    /// The file's name says that it is in textbook notation.
    pub is_bnf_file: bool,
    /// The file's name says that it is in ANTLR's notation.
    pub is_g4_file: bool,
    /// Textbook notation in which each character is a symbol.
    pub is_compact: bool,
}

/// Reads any notation. The text of each file comes from [`decode`].
pub(crate) fn read(
    text: &Sources,
    options: Options,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<File> {
    if text.len() > MAX_GRAMMAR_BYTES {
        diagnostics.push(too_large());
        return None;
    }
    let mut file = read_grammar(text, options, diagnostics)?;
    if let Some(hooks) = text.hooks() {
        file.hooks = Some(hooks::read(hooks, diagnostics)?);
        file.source = text.clone();
    }
    Some(file)
}

fn read_grammar(
    text: &Sources,
    options: Options,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<File> {
    if options.is_g4_file {
        #[cfg(feature = "antlr")]
        return antlr::read(text, diagnostics);
        #[cfg(not(feature = "antlr"))]
        {
            let help = "add `features = [\"antlr\"]` to the dependency on `ellone` in Cargo.toml";
            diagnostics
                .push(Diagnostic::error("a `.g4` file needs the feature `antlr`").help(help));
            return None;
        }
    }

    // A file that reads as `.ll1` is one, so the guesses below cannot spoil a good grammar.
    let mut complaints = Vec::new();
    let is_textbook = options.is_bnf_file || options.is_compact;
    let root = text.file(0);
    let root = Sources::new(root.name, root.text);
    let file = if is_textbook { None } else { ll1::read(&root, &mut complaints) };
    if file.is_some() && complaints.is_empty() {
        return imports::join(file?, text, diagnostics);
    }

    if let Some(error) = guess::foreign_notation(&root, is_textbook) {
        diagnostics.push(error);
        return None;
    }
    if is_textbook || guess::is_textbook(&root) {
        return textbook::read(&root, options.is_compact, diagnostics);
    }
    diagnostics.append(&mut complaints);
    imports::join(file?, text, diagnostics)
}

/// Whether `read` takes the text for an `.ll1` file, though perhaps a broken one.
#[cfg(feature = "cli")]
pub(crate) fn is_ll1(text: &str, options: Options) -> bool {
    let is_other = options.is_bnf_file || options.is_g4_file || options.is_compact;
    !is_other && (!guess::is_textbook(text) || ll1::is_sound(text))
}

/// Whether the textbook reader takes the text word for word, with no choice and no doubt.
#[cfg(feature = "unstable")]
pub(crate) fn is_plain_textbook(text: &str) -> bool {
    let mut diagnostics = Vec::new();
    textbook::read(&Sources::new("", text), false, &mut diagnostics);
    diagnostics.is_empty()
}

/// The paths, from this file's folder, of those that its text refers to.
pub(crate) fn references(text: &str, options: Options) -> Vec<String> {
    #[cfg(feature = "antlr")]
    if options.is_g4_file {
        return antlr::references(text);
    }
    if options.is_bnf_file || options.is_g4_file { Vec::new() } else { ll1::references(text) }
}

impl Options {
    /// For a text that has no name. A broken `.ll1` file is still one.
    #[cfg(feature = "unstable")]
    pub(crate) fn for_text(text: &str) -> Self {
        let is_other = !ll1::is_sound(text);
        let is_g4_file = is_other && !antlr_headers(text).is_empty();
        let is_bnf_file = is_other && !is_g4_file && guess::may_be_textbook(text);
        Self { is_bnf_file, is_g4_file, is_compact: false }
    }

    pub(crate) fn for_path(path: &Path) -> Self {
        let extension = path.extension().unwrap_or_default();
        Self {
            is_bnf_file: extension.eq_ignore_ascii_case("bnf"),
            is_g4_file: extension.eq_ignore_ascii_case("g4"),
            is_compact: false,
        }
    }
}

pub(crate) fn misplaced_prefer(span: Span) -> Diagnostic {
    Diagnostic::error("`@prefer` must stand directly before a token").at(span)
}

fn too_large() -> Diagnostic {
    let mebibytes = MAX_GRAMMAR_BYTES / MEBIBYTE;
    Diagnostic::error(format!("the grammar is larger than the limit of {mebibytes} MiB"))
}
