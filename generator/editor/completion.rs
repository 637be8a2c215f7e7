//! What may be typed at a place.

use std::collections::BTreeMap;

use super::symbols::is_in_name;
use super::{Index, Namespace};
use crate::diagnostic::Span;
use crate::read::words::{Kind, Role};

const DECLARATIONS: &[&str] = &[
    "context",
    "contextual",
    "error",
    "fragment",
    "import",
    "inline",
    "layout",
    "mode",
    "ordered",
    "override",
    "precedence",
    "pub",
    "skip",
    "soft",
    "split",
    "start",
    "token",
    "use",
];
const IN_BLOCKS: &[&str] =
    &["brackets", "dedent", "indent", "left", "newline", "none", "postfix", "prefix", "right"];
const AFTER_PATTERNS: &[&str] =
    &["as", "before", "do", "more", "nested", "not", "pop", "push", "switch", "until"];
const ATTRIBUTES: &[&str] = &[
    "adjacent",
    "describe",
    "error",
    "fallback",
    "if",
    "missing",
    "new_line",
    "ordered",
    "prefer",
    "right",
    "same_line",
    "when",
    "do",
    "start",
    "unexpected",
];

pub(crate) struct Suggestion {
    pub text: String,
    pub kind: SuggestionKind,
}

#[derive(Clone, Copy)]
pub(crate) enum SuggestionKind {
    Keyword,
    Name(Kind),
}

/// `indices` are those of the file and its imports. Also gives the text that a suggestion replaces.
pub(crate) fn suggestions(
    text: &str,
    indices: &[&Index],
    offset: usize,
) -> (Vec<Suggestion>, Span) {
    let before = text[..offset].trim_end_matches(is_in_name);
    let typed = Span { start: before.len(), end: offset };
    let earlier =
        &indices[0].words[..indices[0].words.partition_point(|word| word.span.start < typed.start)];
    let names = |namespace| defined(indices, |defined| defined == namespace);

    let is_inside =
        |role| earlier.last().is_some_and(|word| word.role == role && offset < word.span.end);
    let is_in_comment =
        earlier.last().is_some_and(|word| word.role == Role::Comment && offset <= word.span.end);
    let last = earlier.iter().rfind(|word| word.role != Role::Comment);
    let last_text = last.map_or("", |word| &text[word.span.range()]);
    // The marks of a broken declaration are no words.
    let comment = earlier.iter().rev().take_while(|word| word.role == Role::Comment).last();
    let code = text[..comment.map_or(typed.start, |comment| comment.span.start)].trim_end();

    let suggestions = if before.ends_with("(?&") {
        names(Namespace::Grammar)
            .into_iter()
            .filter(|name| !matches!(name.kind, SuggestionKind::Name(Kind::Rule)))
            .collect()
    } else if is_in_comment || [Role::Literal, Role::Pattern, Role::Rust].into_iter().any(is_inside)
    {
        Vec::new()
    } else if before.ends_with('@') {
        keywords(ATTRIBUTES)
    } else if before.ends_with('#') {
        names(Namespace::Node)
    } else if matches!(last_text, "push" | "switch") {
        names(Namespace::Mode)
    } else if code.is_empty() || code.ends_with([';', '{', '}']) {
        keywords(&[DECLARATIONS, IN_BLOCKS].concat())
    } else if code.ends_with(['/', '>']) && is_in_token(indices[0], typed.start) {
        keywords(AFTER_PATTERNS)
    } else {
        let own = last.and_then(|word| word.declaration).map(Namespace::Parameter);
        let mut symbols = defined(&indices[..1], |namespace| Some(namespace) == own);
        symbols.extend(names(Namespace::Grammar));
        symbols.retain(|symbol| !matches!(symbol.kind, SuggestionKind::Name(Kind::Fragment)));
        symbols
    };
    (suggestions, typed)
}

fn is_in_token(index: &Index, offset: usize) -> bool {
    let definitions = index.occurrences.iter().filter(|occurrence| occurrence.defines.is_some());
    let last = definitions.take_while(|definition| definition.span.start < offset).last();
    last.is_some_and(|last| last.defines == Some(Kind::Token))
}

fn keywords(words: &[&str]) -> Vec<Suggestion> {
    words
        .iter()
        .map(|&word| Suggestion { text: word.to_owned(), kind: SuggestionKind::Keyword })
        .collect()
}

fn defined(indices: &[&Index], is_wanted: impl Fn(Namespace) -> bool) -> Vec<Suggestion> {
    let mut kinds = BTreeMap::new();
    for occurrence in indices.iter().flat_map(|index| &index.occurrences) {
        if let Some(kind) = occurrence.defines
            && is_wanted(occurrence.symbol.namespace)
        {
            kinds.insert(&occurrence.symbol.name, kind);
        }
    }
    kinds
        .into_iter()
        .map(|(name, kind)| Suggestion { text: name.clone(), kind: SuggestionKind::Name(kind) })
        .collect()
}
