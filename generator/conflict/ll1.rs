//! Words an LL(1) conflict as two productions and a token that both can take.

use super::cells::{CellGroup, ll1_conflicts};
use crate::analyse::{Callers, Sets};
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::{Grammar, TokenId};
use crate::hash::HashSet;
use crate::lower::{self, Bnf, Kind, NonterminalId, Symbol};
use crate::sorted::{SortedMap, sort_by_key};

/// Wording an error searches the grammar, and nobody reads more of them than this.
const MAX_ERRORS: usize = 100;

/// Two productions of a nonterminal that share the cell of a token.
#[derive(Clone, Copy)]
struct Rivals {
    nonterminal: NonterminalId,
    productions: [usize; 2],
    token: TokenId,
}

/// An error for each pair of productions that share a cell, in the grammar as it is written.
pub(crate) fn demand_ll1(grammar: &Grammar) -> Vec<Diagnostic> {
    let bnf = lower::lower(grammar);
    let sets = Sets::new(&bnf);
    let all_rivals =
        bnf.reachable().into_iter().flat_map(|id| rivals(id, &ll1_conflicts(&bnf, &sets, id)));

    let mut errors = Vec::new();
    for rivals in all_rivals.take(MAX_ERRORS) {
        let mut error = conflict(grammar, &bnf, &sets, rivals);
        error.message.insert_str(0, "not LL(1): ");
        errors.push(error);
    }
    errors
}

/// Sets each production against the first of its cell. A pair comes once, with its first token.
fn rivals(nonterminal: NonterminalId, conflicts: &[CellGroup]) -> Vec<Rivals> {
    let mut first_tokens: SortedMap<[usize; 2], TokenId> = SortedMap::new();
    for CellGroup { productions, tokens } in conflicts {
        let Some(token) = tokens.iter().next() else { continue };
        for &later in &productions[1..] {
            let first_token = first_tokens.entry([productions[0], later]).or_insert(token);
            *first_token = token.min(*first_token);
        }
    }

    let mut rivals = Vec::new();
    for (productions, token) in first_tokens {
        rivals.push(Rivals { nonterminal, productions, token });
    }
    sort_by_key(&mut rivals, |rivals| (rivals.productions[1], rivals.token));
    rivals
}

fn conflict(grammar: &Grammar, bnf: &Bnf, sets: &Sets, rivals: Rivals) -> Diagnostic {
    let Rivals { nonterminal, productions, token } = rivals;
    let rule = &grammar[bnf[nonterminal].rule].name.text;
    let name = grammar[token].display_name();

    let mut error = Diagnostic::error(format!("conflict in `{rule}`: two ways go on with {name}"));
    for index in productions {
        let production = &bnf[nonterminal].productions[index];
        if sets.first_of(&production.symbols).contains(token) {
            error = error.label(production.span, format!("this can begin with {name}"));
            continue;
        }
        error = error.label(production.span, format!("this can be empty, with {name} after it"));
        if let Some(span) = follower(bnf, sets, nonterminal, token) {
            error = error.label(span, format!("{name} follows here"));
        }
    }
    error
}

/// A symbol that can come right after `id`, and begin with the token.
fn follower(bnf: &Bnf, sets: &Sets, id: NonterminalId, token: TokenId) -> Option<Span> {
    let begins_with_token = |symbol: &Symbol| match symbol.kind {
        Kind::Token(other, _) => other == token,
        _ => symbol.target().is_some_and(|callee| sets.first(callee).contains(token)),
    };

    let callers = Callers::new(bnf);
    let mut seen = HashSet::from_iter([id]);
    let mut pending = vec![id];
    while let Some(callee) = pending.pop() {
        for site in callers.sites(callee) {
            let rest = bnf.rest(site.next());
            if let Some(symbol) = sets.leading(rest).iter().find(|symbol| begins_with_token(symbol))
            {
                return Some(symbol.span);
            }
            if sets.all_nullable(rest) && seen.insert(site.nonterminal) {
                pending.push(site.nonterminal);
            }
        }
    }
    None
}
