//! Offers the keywords and the variables that could be typed at the cursor.

use std::collections::BTreeSet;

use lsp_types::{CompletionItem, CompletionItemKind};
use lua::scopes::Scopes;
use lua::{Expected, NodeKind, OwnedTree, TokenKind};

pub fn items(tree: &OwnedTree, cursor: usize) -> Vec<CompletionItem> {
    // What is offered takes the place of a word that is being typed.
    let start = match cursor.checked_sub(1).and_then(|last| tree.token_at(last)) {
        Some(token) if token.kind() == TokenKind::Comment => return Vec::new(),
        Some(token) if token.kind() == TokenKind::LiteralString && cursor < token.span().end => {
            return Vec::new();
        }
        Some(token) if is_word(token.text()) => token.span().start,
        _ => cursor,
    };
    let expected = lua::expected_at(tree.source(), start);
    let keywords = keywords(&expected).map(|word| (word, CompletionItemKind::KEYWORD));
    let variables = variables(tree, &expected).into_iter();
    let all = keywords.chain(variables.map(|name| (name, CompletionItemKind::VARIABLE)));
    all.map(|(label, kind)| CompletionItem {
        label: label.into(),
        kind: Some(kind),
        ..Default::default()
    })
    .collect()
}

fn is_word(text: &str) -> bool {
    text.starts_with(|first: char| first.is_alphabetic() || first == '_')
}

fn keywords(expected: &Expected) -> impl Iterator<Item = &str> {
    use NodeKind::{Funcbody, GenericFor, NumericFor, Repeat, While};

    let mut in_function = expected.rules().iter().take_while(|&&rule| rule != Funcbody);
    let is_in_loop =
        in_function.any(|rule| matches!(rule, While | Repeat | NumericFor | GenericFor));
    let kinds =
        expected.tokens().iter().filter(move |&&kind| kind != TokenKind::Break || is_in_loop);
    kinds.filter_map(|kind| kind.spelling()).filter(|text| is_word(text))
}

/// The locals that are in scope, and the globals that the file assigns.
fn variables<'t>(tree: &'t OwnedTree, expected: &Expected) -> BTreeSet<&'t str> {
    // A bracket can stand for a variable, and never for a field or a name that is being declared.
    if ![TokenKind::Name, TokenKind::LParen].iter().all(|kind| expected.tokens().contains(kind)) {
        return BTreeSet::new();
    }
    let Scopes { locals, mentions, .. } = Scopes::of(tree.root());
    let start = expected.start();
    let locals = locals.iter().filter(|it| (it.scope.start..=it.scope.end).contains(&start));
    let globals = mentions.iter().filter(|it| it.is_assigned && it.local.is_none());
    locals.map(|local| local.name).chain(globals.map(|global| global.name.text())).collect()
}
