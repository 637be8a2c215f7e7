//! Binds each hook that the grammar names to its method, and checks that the two fit.

use std::mem::discriminant;

use crate::diagnostic::{Diagnostic, Span, one_of};
use crate::grammar::{
    Binding, Body, Expr, ExprKind, Grammar, Hook, HookCall, HookId, HookRole, HooksFile, Method,
    Passing, Subject, Text, WATCHER,
};
use crate::graph;

/// The engine numbers them in 16 bits, and each is looked for among all the others.
pub(super) const MAX_HOOKS: usize = 5_000;

#[derive(Default)]
pub(super) struct Hooks {
    pub file: Option<HooksFile>,
    pub all: Vec<Hook>,
    /// An action in a rule that has been left out, since there is no hooks file.
    dropped: Option<Text>,
}

impl Hooks {
    pub(super) fn new(file: Option<HooksFile>, diagnostics: &mut Vec<Diagnostic>) -> Self {
        let mut hooks = Self { file, ..Self::default() };
        if let Some(name) = hooks.method(WATCHER).map(|method| method.name.clone()) {
            hooks.resolve(&name, HookRole::Watcher, diagnostics);
        }
        hooks
    }

    pub(super) fn resolve(
        &mut self,
        name: &Text,
        role: HookRole,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> HookId {
        self.bind(name, role, Binding::Missing, diagnostics)
    }

    pub(super) fn guard(&mut self, name: &Text, diagnostics: &mut Vec<Diagnostic>) -> HookId {
        self.bind(name, HookRole::Predicate, Binding::Function, diagnostics)
    }

    /// None if it need not run, or cannot.
    pub(super) fn action(
        &mut self,
        name: &Text,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<HookId> {
        if self.file.is_none() {
            self.dropped.get_or_insert_with(|| name.clone());
            return None;
        }
        let is_idle = self.method(&name.text).is_some_and(|method| method.body == Body::Empty);
        (!is_idle).then(|| self.resolve(name, HookRole::Action, diagnostics))
    }

    /// With any other hook the grammar gives no parser, and that error says enough.
    pub(super) fn warn_of_dropped(&self, diagnostics: &mut Vec<Diagnostic>) {
        if let Some(first) = self.dropped.as_ref().filter(|_| self.all.is_empty()) {
            let warning = Diagnostic::warning("without a hooks file, each `@do` is dropped");
            diagnostics.push(warning.at(first.span).help(HOW_TO_START));
        }
    }

    /// Where the first hook of the lexer stands.
    pub(super) fn in_lexer(&self) -> Option<Span> {
        Some(self.all.iter().find(|hook| hook.role.is_in_lexer())?.name.span)
    }

    fn method(&self, name: &str) -> Option<&Method> {
        self.file.as_ref()?.methods.iter().find(|method| method.name.text == name)
    }

    fn bind(
        &mut self,
        name: &Text,
        role: HookRole,
        otherwise: Binding,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> HookId {
        if self.all.len() > MAX_HOOKS {
            return HookId::new(0);
        }
        let binding = self.method(&name.text).cloned().map_or(otherwise, Binding::Method);
        let is_same = |hook: &Hook| {
            hook.name.text == name.text
                && hook.role == role
                && discriminant(&hook.binding) == discriminant(&binding)
        };
        if let Some(index) = self.all.iter().position(is_same) {
            return HookId::new(index);
        }
        let hook = Hook { name: name.clone(), role, binding };
        diagnostics.extend(hook.method().and_then(|method| misfit(method, role)));
        self.all.push(hook);
        HookId::new(self.all.len() - 1)
    }
}

const HOW_TO_START: &str =
    "`ellone hooks` writes a Rust file to start from; pass it with `--hooks` or `Builder::hooks`";

/// What is wrong with a method's signature, for a hook in this role.
fn misfit(method: &Method, role: HookRole) -> Option<Diagnostic> {
    let (name, noun) = (&method.name.text, role.noun());
    let error = |demand: &str, span| {
        Some(Diagnostic::error(format!("`{name}` is {noun}, so it {demand}")).at(span))
    };
    for (index, parameter) in method.parameters.iter().enumerate() {
        let is_offered =
            parameter.subject.is_some_and(|subject| role.subjects().contains(&subject));
        let is_repeated =
            method.parameters[..index].iter().any(|other| other.subject == parameter.subject);
        let is_draft = parameter.subject == Some(Subject::Draft);
        if !is_offered || is_repeated || is_draft != (parameter.passing == Passing::Mutable) {
            let offers = role.subjects().iter().map(|subject| format!("`{}`", subject.parameter()));
            return error(
                &format!("can take only {}", one_of(&Vec::from_iter(offers))),
                parameter.span,
            );
        }
    }
    let demand = match (role.is_predicate(), method.receiver, method.has_result) {
        _ if !method.is_public => "must be `pub`",
        (true, Some(Passing::Mutable | Passing::Value), _) => {
            "cannot change the state: write `&self`"
        }
        (false, Some(Passing::Value), _) => "must leave the state in place: write `&mut self`",
        (true, _, false) => "must return `bool`",
        (false, _, true) => "can return nothing",
        _ => return None,
    };
    error(demand, method.name.span)
}

/// An error for each hook that cannot be called yet. Without a hooks file, one is enough.
pub(crate) fn unwritten_hooks(grammar: &Grammar) -> Vec<Diagnostic> {
    let mut errors = Vec::new();
    for Hook { name: Text { text, span }, role, binding } in &grammar.hooks {
        errors.push(match binding {
            Binding::Missing if grammar.hooks_file.is_none() => {
                let message = format!("`{text}` is a hook, so the grammar needs a hooks file");
                return vec![Diagnostic::error(message).at(*span).help(HOW_TO_START)];
            }
            Binding::Missing => Diagnostic::error(format!("the hooks file has no method `{text}`"))
                .at(*span)
                .help(format!("add `{}` to `impl Hooks`", role.signature(text))),
            Binding::Method(method) if method.body == Body::Unwritten => {
                Diagnostic::error(format!("the hook `{text}` is not written yet"))
                    .at(method.name.span)
            }
            Binding::Method(_) | Binding::Function => continue,
        });
    }
    errors
}

/// A guard parses ahead by itself, without the state that such a predicate needs.
pub(super) fn check_guards(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) {
    if !grammar.hooks().any(|(id, _)| grammar.is_stateful(id)) {
        return;
    }
    let needs_state = |expr: &Expr| match expr.kind {
        ExprKind::Hook(HookCall { hook, .. }) | ExprKind::Predicate(HookCall { hook, .. }) => {
            grammar.is_stateful(hook) && !grammar[hook].is_action()
        }
        _ => false,
    };
    let mut callers = vec![Vec::new(); grammar.rules.len()];
    let mut askers = Vec::new();
    for alternative in &grammar.alternatives {
        for expr in alternative.body.descendants() {
            match expr.kind {
                ExprKind::Rule(callee, _) => callers[callee.index()].push(alternative.rule.index()),
                _ if needs_state(expr) => askers.push(alternative.rule.index()),
                _ => {}
            }
        }
    }
    let mut may_ask = vec![false; grammar.rules.len()];
    for rule in askers {
        graph::reach(&callers, rule, &mut may_ask);
    }
    let leads_there = |expr: &&Expr| match expr.kind {
        ExprKind::Rule(callee, _) => may_ask[callee.index()],
        _ => needs_state(expr),
    };
    for guard in grammar.expressions().filter(|expr| matches!(expr.kind, ExprKind::Guard { .. })) {
        if let Some(cause) = guard.descendants().find(leads_there) {
            let error = Diagnostic::error(
                "a guard cannot look through a predicate that needs the state or the children",
            );
            diagnostics
                .push(error.at(cause.span).help("make the rule `@ordered`, in place of the guard"));
        }
    }
}
