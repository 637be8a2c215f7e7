//! Writes the generated file.

mod api;
mod descent;
mod docs;
mod engine;
mod file;
mod format;
mod hooks;
mod lexer;
pub(crate) mod notation;
mod runtime;
mod table;
mod typed;
mod vocabulary;

pub(crate) use engine::engine_file;
pub(crate) use file::file;

use crate::diagnostic::Diagnostic;

fn render(template: &impl askama::Template) -> Result<String, Diagnostic> {
    template
        .render()
        .map_err(|error| Diagnostic::error(format!("cannot write the parser: {error}")))
}
