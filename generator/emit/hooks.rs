//! Writes the module of the user's hooks, and the code that calls them.

use askama::Template;

use super::typed::{Marked, Origins};
use super::{docs, format, render};
use crate::compiled::{Compiled, Loaded};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Binding, Grammar, Hook, HookId, HookRole, Parameter, Passing};
use crate::names::{Scope, camel_case, identifier};
use crate::options::{Recovery, Settings};
use crate::sorted::SortedSet;
use crate::typed::Code;

pub(super) struct Sections {
    /// To stand beside the module `generated`.
    pub module: String,
    /// For its inside.
    pub calls: String,
}

/// None without a hooks file.
pub(super) fn sections(
    Compiled { loaded, .. }: &Compiled,
    origins: &Origins<'_>,
    settings: Settings,
) -> Result<Option<Sections>, Diagnostic> {
    let grammar = &loaded.grammar;
    let Some(file) = &grammar.hooks_file else { return Ok(None) };
    if settings.recovery == Recovery::Synch
        && let Some((_, hook)) = grammar.hooks().find(|(id, _)| grammar.is_stateful(*id))
    {
        let message = "panic mode cannot keep the state or the children that this hook needs";
        return Err(Diagnostic::error(message)
            .at(hook.name.span)
            .help("choose another kind of recovery"));
    }
    let place = match grammar.source.hooks_path() {
        Some(path) if settings.links_hooks => Place::File(path),
        _ => Place::Copy(origins.mark(&Code {
            written: grammar.source[file.span.range()].trim_end().to_owned(),
            origin: Some(file.span.start),
            long_literals: file.long_literals.clone(),
            ..Code::default()
        })),
    };

    let hooks = HookWords { loaded };
    let mut variants = Scope::new("Mode", &[]);
    let names = grammar.lexicon.modes.iter().map(|mode| &mode.name.text);
    let is_numbered =
        |&id: &HookId| grammar.is_stateful(id) || grammar[id].role == HookRole::TokenPredicate;
    let calls = Calls {
        grammar,
        hooks,
        modes: names.map(|name| (docs::visible(name), variants.claim(&camel_case(name)))).collect(),
        numbered: grammar
            .hooks()
            .map(|(id, _)| id)
            .filter(is_numbered)
            .map(|id| hooks.method(&id))
            .collect(),
    };
    Ok(Some(Sections {
        module: render(&Module { place })?,
        calls: format::pretty(&render(&calls)?)?,
    }))
}

/// How the generated code spells the hooks.
#[derive(Clone, Copy)]
pub(super) struct HookWords<'a> {
    pub loaded: &'a Loaded,
}

impl HookWords<'_> {
    fn method(self, id: &HookId) -> String {
        identifier(&self.loaded.grammar[*id].name.text)
    }

    /// The constant by which the engine asks for it.
    pub(super) fn number(self, id: &HookId) -> String {
        format!("hook::{}", self.method(id))
    }

    /// The function that the engine calls for a predicate that looks only at tokens.
    pub(super) fn function(self, id: &HookId) -> String {
        let hook = &self.loaded.grammar[*id];
        let path = self.loaded.types.predicates.iter().position(|path| *path == hook.name.text);
        match (&hook.binding, path) {
            (Binding::Function, Some(index)) => format!("predicate_{index}"),
            _ => format!("ask_hook_{}", hook.name.text),
        }
    }

    /// A call of its method, where each subject is in the variable that is named after its type.
    pub(super) fn call(self, id: &HookId, receiver: &str) -> String {
        let Some(method) = self.loaded.grammar[*id].method() else { return String::new() };
        let argument = |&Parameter { subject, passing, .. }: &Parameter| {
            let sign = if passing == Passing::Shared { "&" } else { "" };
            Some(format!("{sign}{:?}", subject?).to_lowercase())
        };
        let arguments = Vec::from_iter(method.parameters.iter().filter_map(argument)).join(", ");
        let owner =
            if method.receiver.is_some() { format!("{receiver}.") } else { "Hooks::".to_owned() };
        format!("{owner}{}({arguments})", self.method(id))
    }
}

enum Place<'a> {
    /// rustc reads it from this path.
    File(&'a str),
    Copy(Marked),
}

#[derive(Template)]
#[template(path = "hooks/module.rs.j2", escape = "none")]
struct Module<'a> {
    place: Place<'a>,
}

#[derive(Template)]
#[template(path = "hooks/calls.rs.j2", escape = "none")]
struct Calls<'a> {
    grammar: &'a Grammar,
    hooks: HookWords<'a>,
    /// The name of each, and its variant.
    modes: Vec<(String, String)>,
    numbered: SortedSet<String>,
}

impl Calls<'_> {
    fn hook(&self, id: &HookId) -> &Hook {
        &self.grammar[*id]
    }

    fn with_role(&self, role: HookRole, is_stateful: bool) -> Vec<HookId> {
        let methods =
            self.grammar.hooks().filter(|(_, hook)| hook.role == role && hook.method().is_some());
        methods
            .map(|(id, _)| id)
            .filter(|&id| self.grammar.is_stateful(id) == is_stateful)
            .collect()
    }
}
