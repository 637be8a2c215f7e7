//! A conflict in the textbook's sense: two productions in one cell of the table.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use crate::analyse::{Callers, Sets};
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::{Grammar, TokenId};
use crate::lower::{self, Bnf, Item, Kind, NonterminalId};

/// An error for each pair of productions that share a cell, in the grammar as it is written.
pub(crate) fn demand_ll1(grammar: &Grammar) -> Vec<Diagnostic> {
    let bnf = lower::lower(grammar);
    let sets = Sets::new(&bnf);
    let mut errors = Vec::new();
    for id in bnf.reachable() {
        let (mut owners, mut seen) = (BTreeMap::new(), BTreeSet::new());
        for (index, production) in bnf[id].productions.iter().enumerate() {
            for token in sets.predict(id, &production.symbols).iter() {
                let owner = *owners.entry(token).or_insert(index);
                if owner != index && errors.len() < 100 && seen.insert((owner, index)) {
                    let error = conflict(grammar, &bnf, &sets, id, [owner, index], token);
                    errors.push(Diagnostic {
                        message: format!("not LL(1): {}", error.message),
                        ..error
                    });
                }
            }
        }
    }
    errors
}

/// Shows two productions and the token that both can take.
pub(super) fn conflict(
    grammar: &Grammar,
    bnf: &Bnf,
    sets: &Sets,
    id: NonterminalId,
    pair: [usize; 2],
    token: TokenId,
) -> Diagnostic {
    let (rule, name) = (&grammar[bnf[id].rule].name.text, grammar[token].display_name());
    let mut error = Diagnostic::error(format!("conflict in `{rule}`: two ways go on with {name}"));
    for production in pair.map(|index| &bnf[id].productions[index]) {
        if sets.first_of(&production.symbols).contains(token) {
            error = error.label(production.span, format!("this can begin with {name}"));
        } else {
            error =
                error.label(production.span, format!("this can be empty, with {name} after it"));
            error.labels.extend(
                follower(bnf, sets, id, token).map(|span| (span, format!("{name} follows here"))),
            );
        }
    }
    error
}

/// A symbol that can come right after `id`, and begin with the token.
fn follower(bnf: &Bnf, sets: &Sets, id: NonterminalId, token: TokenId) -> Option<Span> {
    let callers = Callers::new(bnf);
    let (mut seen, mut pending) = (HashSet::from([id]), vec![id]);
    while let Some(id) = pending.pop() {
        for site in callers.sites(id).iter().copied().map(Item::next) {
            let mut leading = sets.leading(bnf.rest(site)).iter();
            let begins = |symbol: &&lower::Symbol| match symbol.kind {
                Kind::Token(other, _) => other == token,
                _ => symbol.target().is_some_and(|it| sets.first(it).contains(token)),
            };
            if let Some(symbol) = leading.find(begins) {
                return Some(symbol.span);
            }
            pending.extend(
                (sets.all_nullable(bnf.rest(site)) && seen.insert(site.nonterminal))
                    .then_some(site.nonterminal),
            );
        }
    }
    None
}
