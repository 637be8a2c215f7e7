//! Finds what each name in a file stands for.

use crate::diagnostic::Span;
use crate::read::words::{self, Kind, Role, Word};

const REFERENCE_OPENER: &str = "(?&";

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Symbol {
    pub name: String,
    pub namespace: Namespace,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Namespace {
    /// Rules, tokens and fragments.
    Grammar,
    Mode,
    Node,
    /// Of the declaration that begins here.
    Parameter(usize),
}

pub(crate) struct Occurrence {
    pub symbol: Symbol,
    pub span: Span,
    pub defines: Option<Kind>,
    /// The index of the word that it is, or lies in.
    pub word: usize,
}

pub(super) fn find(text: &str, words: &[Word]) -> Vec<Occurrence> {
    let mut occurrences = Vec::new();
    let mut parameters: Vec<Symbol> = Vec::new();
    for (index, word) in words.iter().enumerate() {
        let local = Namespace::Parameter(word.declaration.unwrap_or(word.span.start));
        if word.role != Role::Comment {
            parameters.retain(|parameter| parameter.namespace == local);
        }
        let is_parameter = |parameters: &[Symbol], span: Span| {
            parameters.iter().any(|parameter| parameter.name == text[span.range()])
        };
        let mut add = |span: Span, namespace, defines| {
            let symbol = Symbol { name: text[span.range()].to_owned(), namespace };
            occurrences.push(Occurrence { symbol, span, defines, word: index });
        };

        match word.role {
            Role::Definition(Kind::Parameter) => {
                parameters
                    .push(Symbol { name: text[word.span.range()].to_owned(), namespace: local });
                add(word.span, local, Some(Kind::Parameter));
            }
            Role::Definition(Kind::Mode) => add(word.span, Namespace::Mode, Some(Kind::Mode)),
            Role::Definition(Kind::Node) => add(word.span, Namespace::Node, Some(Kind::Node)),
            Role::Definition(kind) => add(word.span, Namespace::Grammar, Some(kind)),
            Role::Mention if is_parameter(&parameters, word.span) => add(word.span, local, None),
            Role::Mention => add(word.span, Namespace::Grammar, None),
            Role::ModeMention => add(word.span, Namespace::Mode, None),
            Role::NodeMention => add(word.span, Namespace::Node, None),
            Role::Pattern => {
                for span in references(&text[word.span.range()]) {
                    add(span.shifted(word.span.start), Namespace::Grammar, None);
                }
            }
            Role::Type => {
                let names = bare_names(&text[word.span.range()])
                    .into_iter()
                    .map(|span| span.shifted(word.span.start));
                for span in names.filter(|&span| is_parameter(&parameters, span)) {
                    add(span, local, None);
                }
            }
            _ => {}
        }
    }
    occurrences
}

/// The name in each `(?&Name)`. In a class or after a backslash, that is ordinary text.
fn references(pattern: &str) -> Vec<Span> {
    let mut spans = Vec::new();
    let mut open_classes = 0_usize;
    let mut is_escaped = false;
    for (offset, character) in pattern.char_indices() {
        match character {
            _ if is_escaped => {}
            '[' => open_classes += 1,
            ']' => open_classes = open_classes.saturating_sub(1),
            '(' if open_classes == 0 && pattern[offset..].starts_with(REFERENCE_OPENER) => {
                spans.push(name_at(pattern, offset + REFERENCE_OPENER.len()));
            }
            _ => {}
        }
        is_escaped = character == '\\' && !is_escaped;
    }
    spans.retain(|span| span.start < span.end);
    spans
}

/// The names in a Rust type that are no part of a path, and no lifetimes.
fn bare_names(written: &str) -> Vec<Span> {
    let mut spans = Vec::new();
    let mut offset = 0;
    while let Some(distance) = written[offset..].find(is_in_name) {
        let span = name_at(written, offset + distance);
        let before = written[..span.start].trim_end();
        let is_in_path =
            before.ends_with("::") || written[span.end..].trim_start().starts_with("::");
        if !is_in_path && !before.ends_with('\'') {
            spans.push(span);
        }
        offset = span.end;
    }
    spans
}

fn name_at(text: &str, start: usize) -> Span {
    Span { start, end: text.len() - text[start..].trim_start_matches(is_in_name).len() }
}

pub(super) fn is_in_name(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// Fails with the reason why nothing can have this name.
pub(crate) fn check_new_name(name: &str) -> Result<(), String> {
    let mut errors = Vec::new();
    let words = words::read(&format!("rule = {name};"), &mut errors);
    let is_one_name = matches!(words[..], [_, _, Word { role: Role::Mention, span, .. }, _] if span.range().len() == name.len());
    if matches!(name, "true" | "false") {
        Err(format!("`{name}` is a flag where it stands as an argument"))
    } else if is_one_name && errors.is_empty() {
        Ok(())
    } else {
        Err(format!("`{name}` is not a name"))
    }
}
