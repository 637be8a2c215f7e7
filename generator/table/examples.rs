//! A short text for each token, for the quick fix that inserts it.

use regex_syntax::hir::{Class, Hir, HirKind};

use crate::grammar::{Grammar, Matcher, Pattern};

pub(crate) fn examples(grammar: &Grammar) -> Vec<String> {
    let mut examples: Vec<Option<String>> =
        grammar.tokens.iter().map(|it| Some(it.literal.as_ref()?.text.clone())).collect();
    for pattern in grammar.lexicon.modes.iter().flat_map(|mode| &mode.patterns) {
        examples[pattern.token.index()].get_or_insert_with(|| for_pattern(pattern));
    }
    if let Some(layout) = &grammar.lexicon.layout {
        examples[layout.newline.index()] = Some("\n".into());
        layout
            .indentation
            .iter()
            .for_each(|(indent, _)| examples[indent.index()] = Some("    ".into()));
    }
    examples.into_iter().map(Option::unwrap_or_default).collect()
}

fn for_pattern(pattern: &Pattern) -> String {
    let opener = match &pattern.matcher {
        Matcher::Literal(literal) => literal.text.clone(),
        Matcher::Regex(hir) => shortest(hir),
    };
    let closer = pattern.until.iter().map(|until| {
        let group =
            if let Matcher::Regex(hir) = &pattern.matcher { first_group(hir) } else { None };
        until.closer.text.replace("$1", &group.map(shortest).unwrap_or_default())
    });
    opener + &closer.collect::<String>()
}

fn shortest(hir: &Hir) -> String {
    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => String::new(),
        HirKind::Literal(literal) => String::from_utf8_lossy(&literal.0).into_owned(),
        HirKind::Class(class) => {
            let ranges: Vec<_> = match class {
                Class::Unicode(class) => class.iter().map(|it| it.start()..=it.end()).collect(),
                Class::Bytes(class) => {
                    class.iter().map(|it| it.start().into()..=it.end().into()).collect()
                }
            };
            // What a person would write as a placeholder.
            let plain = ['x', 'X', '1', '0']
                .into_iter()
                .chain('!'..='~')
                .find(|c| ranges.iter().any(|it| it.contains(c)));
            plain.or(ranges.first().map(|it| *it.start())).map(String::from).unwrap_or_default()
        }
        HirKind::Repetition(repetition) if repetition.min == 0 => String::new(),
        HirKind::Repetition(repetition) => {
            shortest(&repetition.sub).repeat(repetition.min as usize)
        }
        HirKind::Capture(group) => shortest(&group.sub),
        HirKind::Concat(parts) => parts.iter().map(shortest).collect(),
        HirKind::Alternation(choices) => {
            choices.iter().map(shortest).min_by_key(String::len).unwrap_or_default()
        }
    }
}

fn first_group(hir: &Hir) -> Option<&Hir> {
    match hir.kind() {
        HirKind::Capture(group) => Some(&group.sub),
        kind => kind.subs().iter().find_map(first_group),
    }
}
