//! The user's Rust that a parser calls while it reads: predicates and actions.

use std::ops::Range;

use super::{Grammar, Text};
use crate::diagnostic::Span;
use crate::id::define_id;

/// The method that sees every finished token.
pub(crate) const WATCHER: &str = "on_token";

#[derive(Debug)]
pub(crate) struct Hook {
    /// The name of its method or the path of its function, where the grammar first has it.
    pub name: Text,
    pub role: HookRole,
    pub binding: Binding,
}

define_id!(HookId => Grammar.hooks: Hook);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum HookRole {
    Predicate,
    Action,
    TokenPredicate,
    TokenAction,
    Watcher,
}

#[derive(Debug)]
pub(crate) enum Binding {
    Method(Method),
    /// A guard may also call a function that is not in the hooks file.
    Function,
    /// There is no hooks file, or it lacks the method.
    Missing,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct HookCall {
    pub hook: HookId,
    /// A predicate must answer no.
    pub negated: bool,
}

/// What Ellone reads of a hooks file. The rest is for rustc.
#[derive(Debug)]
pub(crate) struct HooksFile {
    pub span: Span,
    /// Those of `impl Hooks`.
    pub methods: Vec<Method>,
    /// The bytes of the literals that span lines.
    pub long_literals: Vec<Range<usize>>,
}

#[derive(Clone, Debug)]
pub(crate) struct Method {
    pub name: Text,
    pub is_public: bool,
    /// How it takes `self`, if it does.
    pub receiver: Option<Passing>,
    pub parameters: Vec<Parameter>,
    pub has_result: bool,
    pub body: Body,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Body {
    Empty,
    /// It is as `ellone hooks` has left it.
    Unwritten,
    Written,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Parameter {
    /// None if it has a type that no hook is given.
    pub subject: Option<Subject>,
    pub passing: Passing,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Passing {
    Value,
    Shared,
    Mutable,
}

/// What a hook can ask to be shown. Each is named as its type is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Subject {
    Ahead,
    Children,
    Progress,
    Draft,
}

/// Code in a `.g4` file, and the hook that stands for it.
#[derive(Debug)]
#[cfg_attr(not(feature = "unstable"), expect(dead_code, reason = "only commands print it"))]
pub(crate) struct ForeignCode {
    pub hook: String,
    /// As it is written, with its braces.
    pub code: Text,
}

impl HookCall {
    /// In a pattern a predicate is an empty group. No name that an author can give one begins so.
    pub(crate) fn group_name(self) -> String {
        format!("{}{}", if self.negated { '!' } else { '?' }, self.hook.index())
    }

    pub(crate) fn of_group(name: Option<&str>) -> Option<Self> {
        let name = name?;
        let number = name.strip_prefix(['?', '!'])?.parse().ok()?;
        Some(Self { hook: HookId::new(number), negated: name.starts_with('!') })
    }
}

impl HookRole {
    pub(crate) fn is_predicate(self) -> bool {
        matches!(self, Self::Predicate | Self::TokenPredicate)
    }

    pub(crate) fn is_in_lexer(self) -> bool {
        !matches!(self, Self::Predicate | Self::Action)
    }

    pub(crate) fn subjects(self) -> &'static [Subject] {
        match self {
            Self::Predicate | Self::Action => &[Subject::Ahead, Subject::Children],
            Self::TokenPredicate => &[Subject::Progress],
            Self::TokenAction | Self::Watcher => &[Subject::Draft],
        }
    }

    /// That of a method which takes the usual parameter.
    pub(crate) fn signature(self, name: &str) -> String {
        let (receiver, result) =
            if self.is_predicate() { ("&self", " -> bool") } else { ("&mut self", "") };
        format!("pub fn {name}({receiver}, {}){result}", self.subjects()[0].parameter())
    }

    pub(crate) fn noun(self) -> &'static str {
        match self {
            Self::Predicate => "a predicate in a rule",
            Self::Action => "an action in a rule",
            Self::TokenPredicate => "a predicate in a pattern",
            Self::TokenAction => "an action of a token",
            Self::Watcher => "the hook that sees every token",
        }
    }
}

impl Subject {
    /// How a method usually takes it.
    pub(crate) fn parameter(self) -> &'static str {
        match self {
            Self::Ahead => "ahead: &Ahead<'_>",
            Self::Children => "children: Children<'_>",
            Self::Progress => "progress: Progress<'_>",
            Self::Draft => "token: &mut Draft<'_>",
        }
    }
}

impl Hook {
    pub(crate) fn method(&self) -> Option<&Method> {
        match &self.binding {
            Binding::Method(method) => Some(method),
            Binding::Function | Binding::Missing => None,
        }
    }

    pub(crate) fn is_action(&self) -> bool {
        self.role == HookRole::Action
    }

    pub(crate) fn sees_children(&self) -> bool {
        let mut parameters = self.method().into_iter().flat_map(|method| &method.parameters);
        parameters.any(|parameter| parameter.subject == Some(Subject::Children))
    }
}

impl Grammar {
    /// Whether the hook depends on how the input before it has been parsed, or makes others do so.
    pub(crate) fn is_stateful(&self, id: HookId) -> bool {
        let hook = &self[id];
        let takes_self = hook.method().is_some_and(|method| method.receiver.is_some());
        let reads_state = takes_self && self.hooks.iter().any(Hook::is_action);
        !hook.role.is_in_lexer() && (hook.is_action() || hook.sees_children() || reads_state)
    }

    pub(crate) fn has_parser_hooks(&self) -> bool {
        self.hooks.iter().any(|hook| !hook.role.is_in_lexer())
    }

    pub(crate) fn hooks_see_children(&self) -> bool {
        self.hooks.iter().any(Hook::sees_children)
    }

    pub(crate) fn watcher(&self) -> Option<HookId> {
        self.hooks().find(|(_, hook)| hook.role == HookRole::Watcher).map(|(id, _)| id)
    }

    /// A call in a rule, as an `.ll1` file has it.
    pub(crate) fn written_call(&self, HookCall { hook, negated }: HookCall) -> String {
        written_call(&self[hook].name.text, self[hook].is_action(), negated)
    }
}

pub(crate) fn written_call(name: &str, is_action: bool, negated: bool) -> String {
    let keyword = if is_action { "do" } else { "when" };
    format!("@{keyword}({}{name})", if negated { "!" } else { "" })
}
