//! Resolves the `precedence` block.

use super::misnamed::undefined;
use super::scope::Scope;
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::{Alternative, AlternativeId, Fixity, Level, ListedToken, Rule, printable};
use crate::hash::HashMap;
use crate::read;
use crate::sorted::SortedMap;

/// A token or a name may have two levels: one before an operand, and one after it.
pub(super) fn resolve(
    written: &[read::Level],
    rules: &[Rule],
    alternatives: &[Alternative],
    scope: &mut Scope,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Level> {
    let by_name = alternatives_by_name(rules, alternatives);
    let mut places = HashMap::default();
    let mut places_of_names = HashMap::default();
    let mut levels = Vec::new();
    for level in written {
        let is_prefix = level.fixity == Fixity::Prefix;
        let mut tokens = Vec::new();
        for mention in &level.operators {
            let Some(token) = scope.resolve_known_token(mention, diagnostics) else { continue };
            let span = mention.span();
            if let Some(&first) = places.get(&(token, is_prefix)) {
                diagnostics.push(listed_twice(&scope[token].name.text, is_prefix, first, span));
            } else {
                places.insert((token, is_prefix), span);
                tokens.push(ListedToken { token, span });
            }
        }

        let mut named = Vec::new();
        for name in &level.names {
            if let Some(&first) = places_of_names.get(&(&name.text, is_prefix)) {
                diagnostics.push(listed_twice(
                    &format!("#{}", name.text),
                    is_prefix,
                    first,
                    name.span,
                ));
            } else if let Some(alternatives) = by_name.get(&name.text) {
                places_of_names.insert((&name.text, is_prefix), name.span);
                named.extend(alternatives);
            } else {
                diagnostics.push(undefined("alternative", name, by_name.keys()));
            }
        }

        if !tokens.is_empty() || !named.is_empty() {
            levels.push(Level {
                fixity: level.fixity,
                tokens,
                alternatives: named,
                span: level.span,
            });
        }
    }
    levels
}

type ByName = SortedMap<String, Vec<AlternativeId>>;

/// An alternative without a `#name` has that of its rule, as its node does.
fn alternatives_by_name(rules: &[Rule], alternatives: &[Alternative]) -> ByName {
    let mut by_name = ByName::new();
    for (index, alternative) in alternatives.iter().enumerate() {
        let of_rule = rules[alternative.rule.index()].written_name();
        let name = alternative.name.as_ref().map_or(of_rule, |name| &name.text);
        by_name.entry(name.to_owned()).or_default().push(AlternativeId::new(index));
    }
    by_name
}

fn listed_twice(name: &str, is_prefix: bool, first: Span, second: Span) -> Diagnostic {
    let name = printable(name);
    let role = if is_prefix { "a prefix" } else { "an infix or postfix" };
    Diagnostic::error(format!("`{name}` has two precedences as {role} operator"))
        .label(second, "the second")
        .label(first, "the first")
}
