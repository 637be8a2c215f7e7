//! Finds the prefixes whose factoring may change which tree comes first.
//!
//! ```text
//! S -> A x | A y x       A -> a | a y       `a y x` is A x, with the longer A
//! S -> A T               T -> x | y x       but here the shorter A comes first, and then y x
//! ```
//!
//! Factoring lets the choices inside a prefix go before the choice between the productions. That is
//! harmless unless the prefix is *loose*: it has a choice that the order settles, and that may move
//! its end. Between two tokens that pair up throughout the grammar, no choice can.

use super::workspace::Workspace;
use crate::analyse::graph::Edges;
use crate::analyse::pairs;
use crate::grammar::TokenId;
use crate::hash::HashMap;
use crate::lower::{Bnf, Kind, NonterminalId, Symbol};

pub(super) struct Looseness {
    /// The closer of each opener.
    pairs: HashMap<TokenId, TokenId>,
    /// By nonterminal of the rewritten grammar.
    is_loose: Vec<bool>,
}

impl Looseness {
    pub(super) fn new(start: &Bnf, workspace: &Workspace) -> Self {
        let bnf = &workspace.bnf;
        let mut looseness =
            Self { pairs: balanced_pairs(start), is_loose: vec![false; bnf.nonterminals.len()] };

        // What is loose makes these loose too. Factoring parts brackets, so the start is asked.
        let mut dependants: Edges = vec![Vec::new(); bnf.nonterminals.len()];
        let mut pending = Vec::new();
        for (id, nonterminal) in bnf.nonterminals() {
            let origin = workspace.origin(id);
            dependants[origin.index()].push(id);
            let productions =
                if id == origin { &start[id].productions } else { &nonterminal.productions };
            for production in productions {
                for target in looseness.open_calls(&production.symbols) {
                    dependants[target.index()].push(id);
                }
            }
            if workspace.decisions[id.index()]
                .as_ref()
                .is_some_and(|decision| decision.uses_order())
            {
                pending.push(origin);
            }
        }

        while let Some(id) = pending.pop() {
            if !std::mem::replace(&mut looseness.is_loose[id.index()], true) {
                pending.extend(&dependants[id.index()]);
            }
        }
        looseness
    }

    pub(super) fn is_loose(&self, prefix: &[Symbol]) -> bool {
        self.open_calls(prefix).iter().any(|target| self.is_loose[target.index()])
    }

    /// The calls that no pair of tokens among these symbols encloses.
    fn open_calls(&self, symbols: &[Symbol]) -> Vec<NonterminalId> {
        let mut calls = Vec::new();
        // Each closer that is awaited, and how many calls came before its opener.
        let mut awaited: Vec<(TokenId, usize)> = Vec::new();
        for symbol in symbols {
            calls.extend(symbol.target());
            let Kind::Token(token, _) = symbol.kind else { continue };
            if let Some(index) = awaited.iter().rposition(|&(closer, _)| closer == token) {
                let (_, calls_before) = awaited.remove(index);
                calls.truncate(calls_before);
            }
            if let Some(&closer) = self.pairs.get(&token) {
                awaited.push((closer, calls.len()));
            }
        }
        calls
    }
}

/// Each token that another closes, and that one.
fn balanced_pairs(bnf: &Bnf) -> HashMap<TokenId, TokenId> {
    let partners = pairs::partners(bnf, &bnf.reachable());
    partners.iter().flat_map(|chain| chain.windows(2)).map(|pair| (pair[0], pair[1])).collect()
}
