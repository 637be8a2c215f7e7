//! Works out which parts of the written grammar the parser can still come to.
//!
//! ```text
//! s = @prefer "a" "b" | t;      t = "a" | "c";      `t` is entered on `c` alone, so its "a" is dead
//! s = (@prefer "a")* "a" | "b";                 the loop is never left, so the first is dead
//! ```

use super::barred::Barred;
use super::sentences::written_token;
use crate::analyse::{TokenSet, Waiting};
use crate::diagnostic::Span;
use crate::grammar::{AlternativeId, Grammar};
use crate::lower::{Bnf, Item, Kind, NonterminalId, Role};
use crate::rewrite::Resolved;
use crate::sorted::SortedSet;

/// It may have more than the parser comes to, and never has less.
#[derive(Default)]
pub(super) struct Live {
    /// Those that make a node.
    pub alternatives: SortedSet<AlternativeId>,
    /// Occurrences of tokens.
    pub occurrences: SortedSet<Span>,
    /// The tokens of which factoring may have made one occurrence stand for several.
    pub merged: TokenSet,
}

/// The tokens on which each nonterminal is entered.
struct Entering {
    tokens: Vec<TokenSet>,
    /// The nonterminals whose tokens have grown.
    pending: SortedSet<NonterminalId>,
}

impl Entering {
    fn add(&mut self, id: NonterminalId, tokens: &TokenSet) {
        let known = &mut self.tokens[id.index()];
        let before = known.clone();
        known.add_all(tokens);
        if *known != before {
            self.pending.insert(id);
        }
    }
}

pub(super) fn live(grammar: &Grammar, resolved: &Resolved, barred: &Barred) -> Live {
    let Resolved { bnf, sets, .. } = resolved;
    let every_token = TokenSet::from_iter(grammar.tokens().map(|(token, _)| token));
    let is_in_guard = in_guards(resolved);
    let tokens = vec![TokenSet::default(); bnf.nonterminals.len()];
    let mut entering = Entering { tokens, pending: SortedSet::new() };
    for (id, _) in bnf.nonterminals() {
        if is_in_guard[id.index()] || bnf.entries.contains(&id) {
            entering.add(id, &every_token);
        }
    }

    let mut taken = SortedSet::new();
    while let Some(id) = entering.pending.pop_first() {
        for (index, production) in bnf[id].productions.iter().enumerate() {
            let start = Item::start(id, index);
            let entered = &entering.tokens[id.index()];
            let predicted = sets.predict(id, &production.symbols);
            let possible = predicted.iter().filter(|&token| entered.contains(token)).collect();
            let on = open_at(start, &possible, barred);
            // Any token can follow a guard, so nothing is proved of what one reads.
            if on.is_empty() && !is_in_guard[id.index()] {
                continue;
            }

            taken.insert(start);
            let mut next_tokens = &on;
            for (position, symbol) in production.symbols.iter().enumerate() {
                if let Some(target) = symbol.target() {
                    let call = Item { position, ..start };
                    entering.add(target, &open_at(call, next_tokens, barred));
                }
                if !symbol.is_marker() {
                    next_tokens = &every_token;
                }
            }
        }
    }

    let mut live = Live::default();
    for start in finishing(bnf, &taken) {
        live.add(resolved, start);
    }
    live
}

/// Those of the `taken` productions that can come to their end by way of such productions alone.
fn finishing(bnf: &Bnf, taken: &SortedSet<Item>) -> Vec<Item> {
    let mut ready = Vec::new();
    let mut waiting = Waiting::new(bnf, |_| true, |start| ready.push(start));
    let mut finishing = Vec::new();
    while let Some(start) = ready.pop() {
        if taken.contains(&start) {
            finishing.push(start);
            waiting.settle(start.nonterminal, |start| ready.push(start));
        }
    }
    finishing
}

fn open_at(item: Item, tokens: &TokenSet, barred: &Barred) -> TokenSet {
    match barred.get(&item) {
        Some(barred) => tokens.iter().filter(|&token| !barred.contains(token)).collect(),
        None => tokens.clone(),
    }
}

/// For each nonterminal, whether the body of a guard leads to it.
fn in_guards(Resolved { bnf, .. }: &Resolved) -> Vec<bool> {
    let symbols = bnf.reachable().into_iter().flat_map(|id| bnf[id].symbols());
    let markers = symbols.filter(|symbol| symbol.is_marker());
    let mut pending = Vec::from_iter(markers.filter_map(|marker| bnf.dependency(marker)));
    let mut is_in_guard = vec![false; bnf.nonterminals.len()];
    while let Some(id) = pending.pop() {
        if !is_in_guard[id.index()] {
            is_in_guard[id.index()] = true;
            pending.extend(bnf[id].symbols().filter_map(|symbol| symbol.target()));
        }
    }
    is_in_guard
}

impl Live {
    /// Adds what the production at `start` holds.
    fn add(&mut self, resolved: &Resolved, start: Item) {
        let bnf = &resolved.bnf;
        let owner = &bnf[start.nonterminal];
        if matches!(owner.role, Role::Alias(_)) {
            return;
        }
        let is_rewritten = owner.role == Role::Tail || resolved.factored.contains(&owner.rule);
        for symbol in bnf.rest(start) {
            if let Kind::Close(alternative, _) = symbol.kind {
                self.alternatives.insert(alternative);
            } else if let Some(token) = written_token(bnf, symbol) {
                self.occurrences.insert(symbol.span);
                if is_rewritten {
                    self.merged.insert(token);
                }
            }
        }
    }
}
