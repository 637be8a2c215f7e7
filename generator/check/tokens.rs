//! Gives each `token` and `skip` declaration its token, so that rules can use it.

use super::misnamed::defined_twice;
use super::scope::{Meaning, Scope};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Literal, Sequel, TokenId};
use crate::hash::HashMap;
use crate::read::{self, File, Mention};
use crate::sorted::SortedMap;

/// The token of each declaration. One token may be declared once in each mode.
pub(super) fn declare(
    file: &File,
    scope: &mut Scope,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<TokenId> {
    // Names come first, because a bare literal may mean a token that is named further down.
    let named = declare_names(file, scope, diagnostics);
    set_literals(file, &named, scope);

    let mut ids = Vec::new();
    let mut places = HashMap::default();
    for (written, named) in file.tokens.iter().zip(named) {
        let id = named.unwrap_or_else(|| declare_literal(written, scope));
        ids.push(id);

        let span = written.subject.span();
        let token = &mut scope[id];
        if let Some(first) = places.insert((id, written.mode), span) {
            diagnostics.push(defined_twice(&token.name.text, span, first));
        } else if token.is_skipped != written.is_skipped {
            diagnostics.push(
                Diagnostic::error("a token cannot be skipped in one mode and kept in another")
                    .at(span)
                    .label(token.name.span, "also declared here")
                    .help("give them different names"),
            );
        }

        token.docs.extend_from_slice(&written.docs);
        if token.description.is_none() {
            token.description = written.description.clone();
        }
    }
    set_sequels(file, &ids, scope, diagnostics);
    ids
}

/// What becomes of a token follows from its kind, so all its declarations must agree on it.
fn set_sequels(file: &File, ids: &[TokenId], scope: &mut Scope, diagnostics: &mut Vec<Diagnostic>) {
    // `More` holds the place until the targets are known, so that none of these can be one.
    for (written, &id) in file.tokens.iter().zip(ids) {
        if written.sequel.is_some() {
            scope[id].sequel = Some(Sequel::More);
        }
    }

    let mut sequels = HashMap::default();
    for (written, &id) in file.tokens.iter().zip(ids) {
        let sequel = match &written.sequel {
            None => None,
            Some(sequel) if written.is_skipped => {
                let message = "a skipped token cannot become another one";
                diagnostics.push(Diagnostic::error(message).at(sequel.span()));
                continue;
            }
            Some(read::Sequel::More(_)) => Some(Sequel::More),
            Some(read::Sequel::As(target)) => {
                let Some(target) = scope.resolve_token(target, diagnostics) else { continue };
                Some(Sequel::As(target))
            }
        };
        if *sequels.entry(id).or_insert(sequel) != sequel {
            diagnostics.push(
                Diagnostic::error("a token must have the same `more` or `as` in all modes")
                    .at(written.subject.span())
                    .label(scope[id].name.span, "also declared here")
                    .help("give them different names"),
            );
        } else if sequel.is_some() {
            scope[id].sequel = sequel;
        }
    }
}

/// The token of each declaration that has a name.
fn declare_names(
    file: &File,
    scope: &mut Scope,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Option<TokenId>> {
    let mut named = Vec::new();
    for written in &file.tokens {
        let Mention::Name(name) = &written.subject else {
            named.push(None);
            continue;
        };
        if let Some(Meaning::Token(id)) = scope.meaning(&name.text) {
            named.push(Some(id));
            continue;
        }
        let id = scope.declare_token(name, diagnostics);
        scope[id].is_skipped = written.is_skipped;
        named.push(Some(id));
    }
    named
}

/// A literal means a named token if that matches nothing else, in any mode.
fn set_literals(file: &File, named: &[Option<TokenId>], scope: &mut Scope) {
    let mut common_literals = SortedMap::new();
    for (written, &id) in file.tokens.iter().zip(named) {
        let Some(id) = id else { continue };
        let literal = only_literal(written);
        let common = common_literals.entry(id).or_insert(literal);
        if *common != literal {
            *common = None;
        }
    }

    for (id, literal) in common_literals {
        if let Some(literal) = literal {
            scope.set_literal(id, literal);
        }
    }
}

fn only_literal(written: &read::Token) -> Option<&Literal> {
    match &written.patterns[..] {
        [read::Pattern { matcher: read::Matcher::Literal(literal), until: None, .. }] => {
            Some(literal)
        }
        _ => None,
    }
}

/// The token of a declaration such as `skip " ";`.
fn declare_literal(written: &read::Token, scope: &mut Scope) -> TokenId {
    let Mention::Literal(literal, span) = &written.subject else { return TokenId::UNKNOWN };
    if let Some(&known) = scope.tokens_of(literal).first() {
        return known;
    }
    let id = scope.add_literal(literal, *span);
    scope[id].is_skipped = written.is_skipped;
    id
}
