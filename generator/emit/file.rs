//! Puts the generated file together.

use askama::Template;

use super::api::Api;
use super::runtime::{self, Needs};
use super::vocabulary::Vocabulary;
use super::{descent, docs, engine, format, hooks, lexer, render, table, typed};
use crate::compiled::{Compiled, Loaded};
use crate::diagnostic::{Diagnostic, Sources};
use crate::options::{Backend, Settings};

/// `engine_module` names the engine that stands beside the file. Without one it has its own.
pub(crate) fn file(
    compiled: &Compiled,
    sources: &Sources,
    grammar_file: &str,
    settings: Settings,
    engine_module: Option<&str>,
) -> Result<String, Diagnostic> {
    let Settings { backend, recovery, has_views, is_program, .. } = settings;
    let Loaded { grammar, types, names, .. } = &compiled.loaded;
    let words = Vocabulary::new(compiled);
    let (lexer, lexer_parts) = lexer::render(compiled)?;

    let mut functions = None;
    let mut descent = None;
    if backend == Backend::Descent {
        let plan = functions.insert(descent::plan(&words));
        descent = Some(descent::render(&words, plan, lexer_parts)?);
    }
    let api = Api {
        words: &words,
        grammar,
        functions: functions.as_ref(),
        strategy: runtime::strategy(recovery),
        parts: lexer_parts,
        is_program,
    };
    let origins = typed::Origins::new(sources, grammar_file);
    let hooks = hooks::sections(compiled, &origins, settings)?;
    let typed = typed::render(grammar, types, names, origins, has_views)?;
    let engine = match engine_module {
        Some(module) => Engine::Beside { module, version: engine::version() },
        None => Engine::Inside(engine::for_parser(&Needs::of(compiled, lexer_parts, settings))),
    };
    render(&File {
        grammar_file: docs::visible(grammar_file),
        has_ahead: runtime::has_ahead(compiled),
        is_external: grammar.lexicon.is_external,
        api: format::pretty(&render(&api)?)?,
        is_program,
        hooks,
        actions: typed.actions,
        typed: typed.sections,
        descent,
        table: table::render(&words, recovery)?,
        lexer,
        engine,
    })
}

enum Engine<'a> {
    Inside(String),
    Beside { module: &'a str, version: String },
}

#[derive(Template)]
#[template(path = "file.rs.j2", escape = "none")]
struct File<'a> {
    grammar_file: String,
    has_ahead: bool,
    is_external: bool,
    api: String,
    is_program: bool,
    hooks: Option<hooks::Sections>,
    actions: Option<String>,
    typed: String,
    descent: Option<String>,
    table: String,
    lexer: String,
    engine: Engine<'a>,
}
