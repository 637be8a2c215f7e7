//! Puts the generated file together.

use askama::Template;

use super::api::Api;
use super::runtime::{self, Module};
use super::vocabulary::Vocabulary;
use super::{descent, docs, format, lexer, render, table, typed};
use crate::compiled::{Compiled, Loaded};
use crate::diagnostic::{Diagnostic, Sources};
use crate::options::{Backend, Recovery};

pub(crate) fn file(
    compiled: &Compiled,
    sources: &Sources,
    grammar_file: &str,
    backend: Backend,
    recovery: Recovery,
) -> Result<String, Diagnostic> {
    let Loaded { grammar, types, names, .. } = &compiled.loaded;
    let words = Vocabulary::new(compiled);
    let (lexer, lexer_parts) = lexer::render(compiled)?;

    let mut functions = None;
    let mut descent = None;
    if backend == Backend::Descent {
        let plan = functions.insert(descent::plan(&words));
        descent = Some(descent::render(&words, plan)?);
    }
    let api = Api {
        words: &words,
        grammar,
        functions: functions.as_ref(),
        strategy: runtime::strategy(compiled, recovery),
        parts: lexer_parts,
    };
    let typed = typed::render(grammar, types, names, typed::Origins::new(sources, grammar_file))?;
    render(&File {
        grammar_file: docs::visible(grammar_file),
        has_ahead: runtime::has_ahead(compiled),
        api: format::pretty(&render(&api)?)?,
        actions: typed.actions,
        typed: typed.sections,
        descent,
        table: table::render(&words, recovery)?,
        lexer,
        modules: runtime::modules(compiled, lexer_parts, backend, recovery),
    })
}

#[derive(Template)]
#[template(path = "file.rs.j2", escape = "none")]
struct File {
    grammar_file: String,
    has_ahead: bool,
    api: String,
    actions: Option<String>,
    typed: String,
    descent: Option<String>,
    table: String,
    lexer: String,
    modules: Vec<Module>,
}
