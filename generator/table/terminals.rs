//! What recovery and its messages know of each token.

use regex_syntax::hir::{Class, Hir, HirKind};

use super::examples;
use crate::grammar::{Grammar, HookCall, Lexicon, Matcher, Origin, Pattern, Sequel, printable};

#[derive(Debug)]
pub(crate) struct Terminal {
    /// What messages call it.
    pub name: String,
    /// A text that a quick fix can insert.
    pub example: String,
    /// It has one spelling, but for the case of its letters.
    pub is_literal: bool,
    /// It changes the lexer's mode, or is a bracket of the layout.
    pub steers_lexer: bool,
    /// It is false for a token that is declared, and matches nothing.
    pub can_occur: bool,
}

pub(super) fn terminals(grammar: &Grammar) -> Vec<Terminal> {
    // For each token, the patterns whose text may become one.
    let mut patterns: Vec<Vec<&Pattern>> = vec![Vec::new(); grammar.tokens.len()];
    for pattern in grammar.lexicon.modes.iter().flat_map(|mode| &mode.patterns) {
        patterns[pattern.token.index()].push(pattern);
        if let Some(Sequel::As(target)) = grammar[pattern.token].sequel {
            patterns[target.index()].push(pattern);
        }
    }
    let pairs = grammar.lexicon.layout.iter().flat_map(|layout| &layout.brackets);
    let layout_brackets = Vec::from_iter(pairs.flat_map(|pair| [pair.opener, pair.closer]));
    // These may come from elsewhere than a pattern.
    let Lexicon { is_external, layout, hidden, .. } = &grammar.lexicon;
    let has_other_sources = *is_external || layout.is_some() || hidden.is_some();

    let mut terminals = Vec::new();
    for (((id, token), example), own) in grammar.tokens().zip(examples(grammar)).zip(patterns) {
        let is_spelled_once = matches!(own[..], [only] if has_one_spelling(only));
        let is_shown = is_spelled_once && !example.trim().is_empty() && token.literal.is_none();
        terminals.push(Terminal {
            name: match token.description {
                None if is_shown => format!("`{}`", printable(&example)),
                _ => token.readable_name(),
            },
            example,
            is_literal: token.literal.is_some() || is_shown,
            steers_lexer: layout_brackets.contains(&id)
                || own.iter().any(|pattern| !pattern.transitions.is_empty()),
            can_occur: !own.is_empty()
                || has_other_sources
                || token.literal.is_some()
                || token.origin != Origin::Declared,
        });
    }
    terminals
}

fn has_one_spelling(pattern: &Pattern) -> bool {
    pattern.until.is_none()
        && match &pattern.matcher {
            Matcher::Literal(_) => true,
            Matcher::Regex(hir) => is_fixed(hir),
        }
}

fn is_fixed(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Literal(_) => true,
        HirKind::Class(Class::Unicode(class)) => {
            let mut members = class.iter().flat_map(|range| range.start()..=range.end());
            members.next().is_some_and(|first| members.all(|it| it.eq_ignore_ascii_case(&first)))
        }
        HirKind::Capture(group) => HookCall::of_group(group.name.as_deref()).is_some(),
        HirKind::Concat(parts) => parts.iter().all(is_fixed),
        _ => false,
    }
}
