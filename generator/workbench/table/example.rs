//! A shortest input that takes the predictive parser to a conflict.
//!
//! ```text
//! S -> if S S' | x      S' -> else S | ε      if if x • else
//! ```
//!
//! One `if` would reach `S'` too, but `else` could not follow it there.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::conflicts::Conflict;
use crate::analyse::Shortest;
use crate::grammar::TokenId;
use crate::lower::NonterminalId;
use crate::workbench::plain::{Plain, PlainSymbol};

/// The most symbols that are expanded for one example.
const MAX_SYMBOLS: usize = 400;

/// A nonterminal on top of the stack, and whether the token can come after it.
type State = (NonterminalId, bool);
/// The state before, and the production and the position in it that lead on.
type Arrival = Option<(State, usize, usize)>;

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
            None => return Some([words, vec!["•", plain.token(token)]].concat().join(" ")),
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
    let begins = |symbols: &[_]| plain.sets.first_of(symbols).contains(token);
    let must_follow = !conflict.productions.iter().all(|&it| begins(plain.lowered(it)));
    let mut arrivals: Vec<[Option<Arrival>; 2]> = vec![[None; 2]; plain.id_count()];
    let start = |&id| Reverse((0_u64, (id, token == TokenId::END), None));
    let mut queue = BinaryHeap::from_iter(plain.rules.bnf.entries.iter().map(start));
    let mut state = loop {
        let Reverse((cost, state @ (id, follows), arrival)) = queue.pop()?;
        let known = &mut arrivals[id.index()][usize::from(follows)];
        if known.is_some() {
            continue;
        }
        *known = Some(arrival);
        if id == conflict.nonterminal && (follows || !must_follow) {
            break state;
        }
        for production in plain.productions_of(id) {
            let symbols = Vec::from_iter(plain.lowered(production).chunks(1));
            let mut can_come = vec![follows; symbols.len() + 1];
            for (at, symbol) in symbols.iter().enumerate().rev() {
                can_come[at] =
                    begins(symbol) || plain.sets.all_nullable(symbol) && can_come[at + 1];
            }
            let mut cost = cost;
            for (at, symbol) in symbols.iter().enumerate() {
                let next = symbol[0].target().map(|callee| (callee, can_come[at + 1]));
                queue.extend(next.map(|it| Reverse((cost, it, Some((state, production, at))))));
                cost = cost.saturating_add(shortest.cost_of(symbol));
            }
        }
    };
    let mut symbols = Vec::new();
    while let Some((before, production, at)) = arrivals[state.0.index()][usize::from(state.1)]? {
        symbols.extend(plain.productions[production].body[..at].iter().rev());
        state = before;
    }
    Some(symbols)
}
