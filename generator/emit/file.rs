//! Puts the generated file together.

use askama::Template;

use super::api::Api;
use super::runtime::{self, Module};
use super::vocabulary::Vocabulary;
use super::{descent, docs, format, lexer, render, table, typed};
use crate::compiled::{Compiled, Loaded};
use crate::diagnostic::{Diagnostic, Sources};
use crate::options::{Backend, Settings};
use crate::typed::Types;

pub(crate) fn file(
    compiled: &Compiled,
    sources: &Sources,
    grammar_file: &str,
    settings: Settings,
) -> Result<String, Diagnostic> {
    let Settings { backend, recovery, has_views } = settings;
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
        strategy: runtime::strategy(recovery),
        parts: lexer_parts,
    };
    let origins = typed::Origins::new(sources, grammar_file);
    let typed = typed::render(grammar, types, names, origins, has_views)?;
    let mut modules = runtime::modules(compiled, lexer_parts, backend, recovery);
    if !has_views {
        modules.retain(|module| !serves_only_views(module, types));
    }
    render(&File {
        grammar_file: docs::visible(grammar_file),
        has_ahead: runtime::has_ahead(compiled),
        api: format::pretty(&render(&api)?)?,
        actions: typed.actions,
        typed: typed.sections,
        descent,
        table: table::render(&words, recovery)?,
        lexer,
        modules,
    })
}

fn serves_only_views(module: &Module, types: &Types) -> bool {
    match module.name {
        "views" | "unions" | "visitor" | "matching" => true,
        "automata" => types.evaluator.is_none(),
        _ => false,
    }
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
