//! A short text for each token, for the quick fix that inserts it.

use regex_syntax::hir::{Class, Hir, HirKind};

use crate::grammar::{Grammar, Matcher, Pattern, Recursion, Sequel};

/// What a person would write as a placeholder, best first.
const PLACEHOLDERS: [char; 4] = ['x', 'X', '1', '0'];

pub(crate) fn examples(grammar: &Grammar) -> Vec<String> {
    let mut examples = Vec::new();
    for token in &grammar.tokens {
        examples.push(token.literal.as_ref().map(|literal| literal.text.clone()));
    }
    for pattern in grammar.lexicon.modes.iter().flat_map(|mode| &mode.patterns) {
        examples[pattern.token.index()].get_or_insert_with(|| for_pattern(pattern));
    }
    for (id, token) in grammar.tokens() {
        if let Some(Sequel::As(target)) = token.sequel
            && examples[target.index()].is_none()
        {
            examples[target.index()] = examples[id.index()].clone();
        }
    }
    if let Some(layout) = &grammar.lexicon.layout {
        examples[layout.newline.index()] = Some("\n".into());
        if let Some(indentation) = layout.indentation {
            examples[indentation.indent.index()] = Some("    ".into());
        }
    }
    examples.into_iter().map(Option::unwrap_or_default).collect()
}

fn for_pattern(pattern: &Pattern) -> String {
    let opener = match &pattern.matcher {
        Matcher::Literal(literal) => literal.text.clone(),
        Matcher::Regex(hir) => shortest(hir),
    };
    let Some(until) = &pattern.until else { return opener };

    let group = match &pattern.matcher {
        Matcher::Literal(_) => None,
        Matcher::Regex(hir) => first_group(hir),
    };
    let captured = group.map(shortest).unwrap_or_default();
    opener + &until.closer.text.replace("$1", &captured)
}

fn shortest(hir: &Hir) -> String {
    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => String::new(),
        HirKind::Literal(literal) => String::from_utf8_lossy(&literal.0).into_owned(),
        HirKind::Class(class) => plainest(class).map(String::from).unwrap_or_default(),
        HirKind::Repetition(repetition) if repetition.min == 0 => String::new(),
        HirKind::Repetition(repetition) => {
            shortest(&repetition.sub).repeat(repetition.min as usize)
        }
        HirKind::Capture(group) => shortest(&group.sub),
        HirKind::Concat(parts) => parts.iter().map(shortest).collect(),
        HirKind::Alternation(choices) => {
            // The text of a call is no example of it.
            let ranked = choices.iter().map(|choice| (must_recurse(choice), shortest(choice)));
            let best = ranked.min_by_key(|(recurses, text)| (*recurses, text.len()));
            best.map(|(_, text)| text).unwrap_or_default()
        }
    }
}

/// Whether every match calls a fragment that stands around it.
fn must_recurse(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Capture(group) => {
            let recursion = Recursion::of_group(group.name.as_deref());
            matches!(recursion, Some(Recursion::Call(_))) || must_recurse(&group.sub)
        }
        HirKind::Repetition(repetition) => repetition.min > 0 && must_recurse(&repetition.sub),
        HirKind::Alternation(choices) => choices.iter().all(must_recurse),
        kind => kind.subs().iter().any(must_recurse),
    }
}

/// A placeholder, or else a visible character of ASCII, or else any member of the class.
fn plainest(class: &Class) -> Option<char> {
    let ranges: Vec<_> = match class {
        Class::Unicode(class) => class.iter().map(|range| range.start()..=range.end()).collect(),
        Class::Bytes(class) => {
            class.iter().map(|range| range.start().into()..=range.end().into()).collect()
        }
    };
    for candidate in PLACEHOLDERS.into_iter().chain('!'..='~') {
        if ranges.iter().any(|range| range.contains(&candidate)) {
            return Some(candidate);
        }
    }
    ranges.first().map(|range| *range.start())
}

fn first_group(hir: &Hir) -> Option<&Hir> {
    match hir.kind() {
        HirKind::Capture(group) => Some(&group.sub),
        kind => kind.subs().iter().find_map(first_group),
    }
}
