//! Warns of a `@prefer` or a precedence line that decides nothing.

use std::collections::BTreeSet;

use crate::diagnostic::Diagnostic;
use crate::grammar::Grammar;
use crate::lower::{Claim, Kind};
use crate::rewrite::{Operators, Resolved};

pub(crate) fn idle_hints(
    grammar: &Grammar,
    operators: &Operators,
    resolved: &Resolved,
) -> Vec<Diagnostic> {
    let bnf = &resolved.bnf;
    let symbols = bnf.reachable().into_iter().flat_map(|id| bnf[id].symbols());
    let written = BTreeSet::from_iter(symbols.filter_map(|symbol| match symbol.kind {
        Kind::Token(token, Claim::Preferred(span)) => Some((span, token)),
        _ => None,
    }));
    let preferences = written
        .into_iter()
        .filter(|(span, _)| !resolved.preferences.contains(span))
        .map(|(span, token)| {
            let name = grammar[token].display_name();
            Diagnostic::warning("this `@prefer` decides nothing")
                .label(span, format!("nothing else can take {name} here"))
                .help("remove it")
        });
    let levels = (1..).zip(&grammar.precedence).filter(|(level, _)| !operators.used.contains(level)).map(|(_, line)| {
        Diagnostic::warning("this precedence line decides nothing")
            .label(line.span, "no operator takes its level from these tokens")
            .note("an operator is an alternative that begins or ends with its own left-recursive rule")
    });
    preferences.chain(levels).collect()
}
