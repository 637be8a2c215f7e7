//! One `.g4` file as it was written.

use std::iter;

use super::characters::Set;
use crate::diagnostic::Span;
use crate::grammar::Text;

pub(super) struct Unit {
    pub kind: UnitKind,
    /// The name in its header.
    pub name: Text,
    /// The option `tokenVocab`.
    pub vocabulary: Option<Text>,
    pub super_class: Option<Text>,
    pub ignores_case: bool,
    pub imports: Vec<Text>,
    /// The names in `tokens { … }`.
    pub tokens: Vec<Text>,
    pub channels: Vec<Text>,
    pub rules: Vec<Rule>,
    /// Where it has code that no hook stands for, such as a rule's arguments.
    pub dropped: Vec<Span>,
    /// Its `@members`, `@header` and the like, whose place a hooks file takes.
    pub members: Vec<Span>,
    pub comments: Vec<Text>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum UnitKind {
    Lexer,
    Parser,
    Combined,
}

#[derive(Clone)]
pub(super) struct Rule {
    pub name: Text,
    /// The lines of a `/** … */` comment before it.
    pub docs: Vec<String>,
    pub is_fragment: bool,
    /// It is declared only if another rule uses it.
    pub is_spare: bool,
    /// The name in the last `mode` line before it.
    pub mode: Option<Text>,
    /// Its own option `caseInsensitive`.
    pub ignores_case: Option<bool>,
    pub alternatives: Vec<Alternative>,
    /// The hooks of a lexer rule's actions, once they have been taken from its alternatives.
    pub actions: Vec<Text>,
    /// A parser rule's `@init` and `@after`, until they have joined its alternatives.
    pub init: Option<Element>,
    pub after: Option<Element>,
}

#[derive(Clone)]
pub(super) struct Alternative {
    /// A sequence.
    pub body: Element,
    pub name: Option<Text>,
    /// Its `<assoc=right>`.
    pub right: Option<Text>,
    pub commands: Vec<Command>,
}

#[derive(Clone)]
pub(super) struct Command {
    pub name: Text,
    pub argument: Option<Text>,
    pub span: Span,
}

#[derive(Clone)]
pub(super) struct Element {
    pub kind: ElementKind,
    pub span: Span,
}

#[derive(Clone)]
pub(super) enum ElementKind {
    Name(Text),
    /// ANTLR tells literals apart by how they are written. The codes may hold lone surrogates.
    Literal {
        written: String,
        codes: Vec<u32>,
    },
    /// `[a-z]` or `'a'..'z'`.
    Set(Set),
    Any,
    Not(Box<Element>),
    Sequence(Vec<Element>),
    Choice(Vec<Element>),
    Repeat {
        item: Box<Element>,
        times: Times,
        is_lazy: bool,
    },
    Labelled {
        label: Text,
        item: Box<Element>,
        is_list: bool,
    },
    /// It stands only in a sequence.
    Code(Code),
}

/// A predicate or an action.
#[derive(Clone)]
pub(super) struct Code {
    pub is_action: bool,
    /// What stands between its braces.
    pub text: String,
    /// The hook that stands for it, and whether that must answer no. `code::bind` sets them.
    pub hook: String,
    pub negated: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Times {
    AtMostOnce,
    Any,
    AtLeastOnce,
}

pub(super) const EOF: &str = "EOF";

pub(super) fn is_token_name(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
}

impl Rule {
    /// It has no alternatives yet.
    pub(super) fn new(name: Text) -> Self {
        Self {
            name,
            docs: Vec::new(),
            is_fragment: false,
            is_spare: false,
            mode: None,
            ignores_case: None,
            alternatives: Vec::new(),
            actions: Vec::new(),
            init: None,
            after: None,
        }
    }

    pub(super) fn is_lexical(&self) -> bool {
        is_token_name(&self.name.text)
    }

    /// Every element, in the order written.
    pub(super) fn elements(&self) -> impl Iterator<Item = &Element> {
        self.alternatives.iter().flat_map(|alternative| alternative.body.descendants())
    }

    pub(super) fn code(&self) -> impl Iterator<Item = (&Code, Span)> {
        self.elements().filter_map(|element| match &element.kind {
            ElementKind::Code(code) => Some((code, element.span)),
            _ => None,
        })
    }

    /// Returns where they stood.
    pub(super) fn remove_actions(&mut self) -> Vec<Span> {
        let actions = self.code().filter(|(code, _)| code.is_action);
        let actions = actions.map(|(_, span)| span).collect();
        self.change_sequences(|parts| parts.retain(|part| !part.is_action()));
        actions
    }

    /// Each comes before those inside it.
    pub(super) fn change_sequences(&mut self, mut change: impl FnMut(&mut Vec<Element>)) {
        let mut pending = Vec::from_iter(self.alternatives.iter_mut().rev().map(|it| &mut it.body));
        while let Some(element) = pending.pop() {
            match &mut element.kind {
                ElementKind::Sequence(parts) => {
                    change(parts);
                    pending.extend(parts.iter_mut().rev());
                }
                ElementKind::Choice(parts) => pending.extend(parts.iter_mut().rev()),
                ElementKind::Not(item)
                | ElementKind::Repeat { item, .. }
                | ElementKind::Labelled { item, .. } => pending.push(item),
                _ => {}
            }
        }
    }

    /// Every name that it uses.
    pub(super) fn references(&self) -> impl Iterator<Item = &Text> {
        self.elements().filter_map(|element| match &element.kind {
            ElementKind::Name(name) => Some(name),
            _ => None,
        })
    }
}

impl Element {
    pub(super) fn is_action(&self) -> bool {
        matches!(self.kind, ElementKind::Code(Code { is_action: true, .. }))
    }

    pub(super) fn parts(&self) -> &[Element] {
        match &self.kind {
            ElementKind::Sequence(parts) | ElementKind::Choice(parts) => parts,
            ElementKind::Not(item)
            | ElementKind::Repeat { item, .. }
            | ElementKind::Labelled { item, .. } => std::slice::from_ref(item),
            _ => &[],
        }
    }

    pub(super) fn descendants(&self) -> impl Iterator<Item = &Element> {
        let mut pending = vec![self];
        iter::from_fn(move || {
            let element = pending.pop()?;
            pending.extend(element.parts().iter().rev());
            Some(element)
        })
    }

    /// Without the brackets around a single part.
    pub(super) fn bare(&self) -> &Element {
        match (&self.kind, self.parts()) {
            (ElementKind::Sequence(_) | ElementKind::Choice(_), [only]) => only.bare(),
            _ => self,
        }
    }

    /// The parts that it chooses between, through all brackets. It is its own if it is no choice.
    pub(super) fn choices(&self) -> Vec<&Element> {
        match &self.bare().kind {
            ElementKind::Choice(choices) => choices.iter().flat_map(Element::choices).collect(),
            _ => vec![self.bare()],
        }
    }
}
