//! Cuts what is in error out of a grammar, so that the conflicts of the rest can still be found.
//!
//! ```text
//! S -> A | B | undefined      A -> A | a      becomes      S -> A | B      A -> a
//! ```
//!
//! Only productions go, so a sentence with two trees in what is left has them in the whole too.

use super::find_cycles;
use super::left_corner::remove_dead_ends;
use crate::grammar::TokenId;
use crate::lower::{Bnf, Kind, Symbol};

/// A round cuts one cycle of each family, and is a pass over the grammar.
const MAX_ROUNDS: usize = 50;

/// Returns whether a grammar is left that has sentences, and no cycle that rewriting cannot remove.
pub(crate) fn prune(bnf: &mut Bnf) -> bool {
    let is_undefined = |symbol: &Symbol| matches!(symbol.kind, Kind::Token(TokenId::UNKNOWN, _));
    for nonterminal in &mut bnf.nonterminals {
        nonterminal.productions.retain(|production| !production.symbols.iter().any(is_undefined));
    }

    for _ in 0..MAX_ROUNDS {
        remove_dead_ends(bnf);
        let mut entries = std::mem::take(&mut bnf.entries);
        entries.retain(|&entry| !bnf[entry].productions.is_empty());
        bnf.entries = entries;

        let cycles = find_cycles(bnf);
        if cycles.is_empty() {
            return !bnf.entries.is_empty();
        }
        for cycle in cycles {
            let mut productions = std::mem::take(&mut bnf[cycle.path[0]].productions);
            let leads_on = |symbol: &Symbol| {
                symbol.span == cycle.span && bnf.dependency(symbol) == Some(cycle.path[1])
            };
            productions.retain(|production| !production.symbols.iter().any(leads_on));
            bnf[cycle.path[0]].productions = productions;
        }
    }
    false
}
