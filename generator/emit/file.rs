//! Puts the generated file together.

use askama::Template;

use super::vocabulary::Vocabulary;
use super::{descent, docs, format, lexer, notation, render, table, typed};
use crate::compiled::{Compiled, Loaded};
use crate::diagnostic::Diagnostic;
use crate::grammar::{AlternativeId, Grammar, Origin, RuleId, TokenId};
use crate::options::{Backend, Recovery};
use crate::table::RowId;

pub(crate) fn file(
    compiled: &Compiled,
    grammar_file: &str,
    backend: Backend,
    recovery: Recovery,
) -> Result<String, Diagnostic> {
    let Loaded { grammar, lexer, types, names } = &compiled.loaded;
    let words = Vocabulary::new(compiled);
    let needs = lexer::Needs { peeks: compiled.table.peeks(), guards: compiled.table.has_guards() };
    let functions = (backend == Backend::Descent).then(|| descent::plan(&words));
    let api = Api { words: &words, grammar, functions: functions.as_ref(), recovery };
    let typed = typed::render(grammar, types, names)?;
    render(&File {
        grammar_file: docs::visible(grammar_file),
        api: format::pretty(&render(&api)?)?,
        actions: typed.actions,
        typed: typed.sections,
        descent: functions.as_ref().map(|it| descent::render(&words, it)).transpose()?,
        table: table::render(&words, backend, recovery)?,
        lexer: lexer::render(grammar, lexer, names, needs)?,
        run_time: run_time(grammar, backend, recovery, needs),
    })
}

#[derive(Template)]
#[template(path = "file.rs.j2", escape = "none")]
struct File {
    grammar_file: String,
    api: String,
    actions: Option<String>,
    typed: String,
    descent: Option<String>,
    table: String,
    lexer: String,
    run_time: Vec<&'static str>,
}

/// The files of the engine that this parser uses.
fn run_time(
    grammar: &Grammar,
    backend: Backend,
    recovery: Recovery,
    needs: lexer::Needs,
) -> Vec<&'static str> {
    macro_rules! file {
        ($name:literal) => {
            include_str!(concat!("../../templates/runtime/", $name))
        };
    }
    let files = [
        (true, file!("token.rs")),
        (true, file!("tree.rs")),
        (true, file!("errors.rs")),
        (true, file!("records.rs")),
        (true, file!("language.rs")),
        (backend == Backend::Table, file!("driver.rs")),
        (backend == Backend::Descent, file!("descent.rs")),
        (!needs.peeks, file!("lookahead/none.rs")),
        (needs.peeks && !needs.guards, file!("lookahead/peek.rs")),
        (needs.guards, file!("lookahead/guards.rs")),
        (true, file!("recovery/recover.rs")),
        (true, file!("recovery/machine.rs")),
        (true, file!("recovery/explain.rs")),
        (recovery == Recovery::None, file!("recovery/none.rs")),
        (recovery == Recovery::Synch, file!("recovery/synch.rs")),
        (recovery == Recovery::Repair, file!("recovery/repair.rs")),
        (recovery == Recovery::Repair, file!("recovery/closers.rs")),
        (recovery == Recovery::Repair, file!("recovery/panic.rs")),
        (recovery == Recovery::Repair, file!("recovery/describe.rs")),
        (
            recovery == Recovery::Repair && grammar.indentation().is_some(),
            file!("recovery/indentation.rs"),
        ),
    ];
    files.into_iter().filter_map(|(is_used, file)| is_used.then_some(file)).collect()
}

/// The entry points and the kinds.
#[derive(Template)]
#[template(path = "parser/api.rs.j2", escape = "none")]
struct Api<'a> {
    words: &'a Vocabulary<'a>,
    grammar: &'a Grammar,
    functions: Option<&'a descent::Plan>,
    recovery: Recovery,
}

struct Entry {
    /// What follows `parse` in the names of its functions.
    suffix: String,
    /// The start rule also has functions under its own name, which only call the plain ones.
    is_alias: bool,
    rule: String,
    row: RowId,
}

impl Api<'_> {
    fn entries(&self) -> Vec<Entry> {
        let mut entries = Vec::new();
        for &(rule, row) in &self.words.table.entries {
            let entry = |suffix, is_alias| Entry {
                suffix,
                is_alias,
                rule: docs::code(&self.grammar[rule].name.text),
                row,
            };
            entries.extend((rule == RuleId::START).then(|| entry(String::new(), false)));
            entries.extend(
                self.words
                    .names
                    .entry(rule)
                    .map(|name| entry(format!("_{name}"), rule == RuleId::START)),
            );
        }
        entries
    }

    fn token_docs(&self, id: &TokenId) -> String {
        let token = &self.grammar[*id];
        let summary = match (token.origin, *id) {
            _ if !token.docs.is_empty() => return docs::comment(&token.docs),
            (_, TokenId::END) => "The end of the input. It is only ever expected.".to_owned(),
            (_, TokenId::UNKNOWN) => "Text that no token matches.".to_owned(),
            (_, TokenId::BYTE_ORDER_MARK) => {
                "A byte order mark at the start of the input.".to_owned()
            }
            (Origin::Literal, _) => docs::code(&token.name.text),
            _ => format!(
                "The {}token {}.",
                if token.is_skipped { "skipped " } else { "" },
                docs::code(&token.name.text)
            ),
        };
        format!("/// {summary}\n")
    }

    /// Each kind of node once, with its first alternative in the grammar's notation.
    fn node_kinds(&self) -> Vec<(&str, String)> {
        let mut seen = std::collections::HashSet::new();
        let nodes = self.grammar.alternatives().filter(|(_, it)| !self.grammar[it.rule].is_inline);
        let text = |id: AlternativeId| match self.grammar[id].name {
            Some(_) => docs::code(&notation::alternative(self.grammar, id)),
            None => format!("The rule {}.", docs::code(self.grammar.node_name(id))),
        };
        nodes
            .filter(|(id, _)| seen.insert(self.words.names.node(*id)))
            .map(|(id, _)| (self.words.names.node(id), text(id)))
            .collect()
    }

    fn skipped(&self) -> Vec<String> {
        let skipped = self.grammar.tokens().filter(|(_, token)| token.is_skipped);
        skipped.map(|(id, _)| format!("Self::{}", self.words.names.token(id))).collect()
    }
}
