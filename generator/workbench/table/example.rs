//! A shortest input that takes the predictive parser to a conflict.
//!
//! ```text
//! S -> if S S' | x      S' -> else S | ε      if if x • else
//! ```
//!
//! One `if` would reach `S'` too, but `else` could not follow it there.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::slice;

use super::conflicts::Conflict;
use crate::analyse::Shortest;
use crate::grammar::TokenId;
use crate::hash::HashMap;
use crate::lower::{NonterminalId, Symbol};
use crate::workbench::plain::{Plain, PlainSymbol};

/// The most symbols that are expanded for one example.
const MAX_SYMBOLS: usize = 400;

/// A nonterminal on top of the stack.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Top {
    nonterminal: NonterminalId,
    /// Whether the conflict's token can come after it.
    token_follows: bool,
}

/// The call that puts a nonterminal on top.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Call {
    caller: Top,
    production: usize,
    position: usize,
}

/// One way to a top. The search takes the cheapest first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Route {
    cost: u64,
    top: Top,
    /// Nothing for an entry.
    call: Option<Call>,
}

/// The tokens before the conflict, a dot, and the token that the productions share.
pub(super) fn example(plain: &Plain, shortest: &Shortest, conflict: &Conflict) -> Option<String> {
    let token = *plain.in_order(&conflict.tokens).first()?;
    let mut pending = way_in(plain, shortest, conflict, token)?;
    let mut words = Vec::new();
    for _ in 0..MAX_SYMBOLS {
        match pending.pop() {
            Some(PlainSymbol::Token(token)) => words.push(plain.token(token)),
            Some(PlainSymbol::Nonterminal(id)) => {
                let production = plain.productions_of(id).start + shortest.production(id);
                pending.extend(plain.productions[production].body.iter().rev());
            }
            None => {
                words.extend(["•", plain.token(token)]);
                return Some(words.join(" "));
            }
        }
    }
    None
}

/// The symbols that are parsed before the conflict, the last one first. This is Dijkstra's search.
fn way_in(
    plain: &Plain,
    shortest: &Shortest,
    conflict: &Conflict,
    token: TokenId,
) -> Option<Vec<PlainSymbol>> {
    let mut bodies = conflict.productions.iter().map(|&production| plain.lowered(production));
    let must_follow = bodies.any(|body| !plain.sets.first_of(body).contains(token));

    let mut queue = BinaryHeap::new();
    for &nonterminal in &plain.rules.bnf.entries {
        let top = Top { nonterminal, token_follows: token == TokenId::END };
        queue.push(Reverse(Route { cost: 0, top, call: None }));
    }

    let mut calls = HashMap::default();
    while let Some(Reverse(route)) = queue.pop() {
        let top = route.top;
        if calls.contains_key(&top) {
            continue;
        }
        calls.insert(top, route.call);
        if top.nonterminal == conflict.nonterminal && (top.token_follows || !must_follow) {
            return Some(symbols_before(plain, &calls, top));
        }

        for production in plain.productions_of(top.nonterminal) {
            let body = plain.lowered(production);
            let can_come = where_token_can_come(plain, body, token, top.token_follows);
            let mut cost = route.cost;
            for (position, symbol) in body.iter().enumerate() {
                if let Some(nonterminal) = symbol.target() {
                    let call = Some(Call { caller: top, production, position });
                    let top = Top { nonterminal, token_follows: can_come[position + 1] };
                    queue.push(Reverse(Route { cost, top, call }));
                }
                cost = cost.saturating_add(shortest.cost_of(slice::from_ref(symbol)));
            }
        }
    }
    None
}

/// For each position in a body, and for its end, whether the token can come next.
fn where_token_can_come(plain: &Plain, body: &[Symbol], token: TokenId, at_end: bool) -> Vec<bool> {
    let mut can_come = vec![at_end; body.len() + 1];
    for position in (0..body.len()).rev() {
        let symbol = &body[position..=position];
        let begins_symbol = plain.sets.first_of(symbol).contains(token);
        let comes_through = plain.sets.all_nullable(symbol) && can_come[position + 1];
        can_come[position] = begins_symbol || comes_through;
    }
    can_come
}

fn symbols_before(
    plain: &Plain,
    calls: &HashMap<Top, Option<Call>>,
    mut top: Top,
) -> Vec<PlainSymbol> {
    let mut symbols = Vec::new();
    while let Some(Call { caller, production, position }) = calls[&top] {
        symbols.extend(plain.productions[production].body[..position].iter().rev());
        top = caller;
    }
    symbols
}
