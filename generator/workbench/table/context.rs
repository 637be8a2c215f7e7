//! Whether two productions can go on with the same word, with the same stack under them.
//!
//! ```text
//! S -> a A a a | b A b a      A -> b | ε      `b a`: A -> b only after `a`, A -> ε only after `b`
//! ```
//!
//! All that matters of a stack is which rests of the word it can begin with. That is a set of
//! positions, and there are few such sets, so each nonterminal's can be listed.

use std::collections::BTreeSet;

use super::conflicts::Conflict;
use crate::analyse::MAX_LOOKAHEAD;
use crate::grammar::TokenId;
use crate::workbench::plain::{Plain, PlainSymbol, Production};

/// Bit `i` is set if something can begin with the word from position `i` on.
type Rests = u8;
/// For each position, the rests that a nonterminal can begin with if that rest can follow it.
type Effect = [Rests; MAX_LOOKAHEAD + 1];

/// How many values [`Rests`] can have.
const REST_SETS: usize = 1 << (MAX_LOOKAHEAD + 1);

pub(super) fn share_a_context(
    plain: &Plain,
    conflict: &Conflict,
    word: &[TokenId],
    steps: &mut usize,
) -> bool {
    let reader = Reader::new(plain, word, steps);
    let at_end = reader.before(PlainSymbol::Token(TokenId::END), rest_from(word.len()));
    let mut pending: Vec<_> = plain.rules.bnf.entries.iter().map(|&id| (id, at_end)).collect();
    let mut seen = vec![[false; REST_SETS]; plain.id_count()];
    while let Some((id, after)) = pending.pop() {
        if std::mem::replace(&mut seen[id.index()][usize::from(after)], true) {
            continue;
        }
        let mut takers = 0;
        for production in plain.productions_of(id) {
            let mut rests = after;
            for &symbol in plain.productions[production].body.iter().rev() {
                if let PlainSymbol::Nonterminal(callee) = symbol {
                    pending.push((callee, rests));
                }
                rests = reader.before(symbol, rests);
                *steps += 1;
            }
            let takes_whole_word = rests & rest_from(0) != 0;
            if takes_whole_word && conflict.productions.binary_search(&production).is_ok() {
                takers += 1;
            }
        }
        if takers > 1 {
            return true;
        }
    }
    false
}

/// The set that has only the rest from this position on.
fn rest_from(position: usize) -> Rests {
    1 << position
}

struct Reader<'a> {
    word: &'a [TokenId],
    effects: Vec<Effect>,
}

impl<'a> Reader<'a> {
    /// Works out each nonterminal's effect, as a fixed point.
    fn new(plain: &Plain, word: &'a [TokenId], steps: &mut usize) -> Self {
        let mut reader = Self { word, effects: vec![Effect::default(); plain.id_count()] };
        let users = users(plain);
        let mut pending: BTreeSet<_> = (0..plain.productions.len()).collect();
        while let Some(index) = pending.pop_last() {
            let Production { head, body, .. } = &plain.productions[index];
            let known = reader.effects[head.index()];
            for position in 0..=word.len() {
                let mut rests = rest_from(position);
                for &symbol in body.iter().rev() {
                    rests = reader.before(symbol, rests);
                }
                reader.effects[head.index()][position] |= rests;
                *steps += 1 + body.len();
            }
            if reader.effects[head.index()] != known {
                pending.extend(&users[head.index()]);
            }
        }
        reader
    }

    /// The rests that a symbol can begin with, given those that can follow it.
    fn before(&self, symbol: PlainSymbol, after: Rests) -> Rests {
        let mut rests = 0;
        for position in 0..=self.word.len() {
            if after & rest_from(position) != 0 {
                rests |= match symbol {
                    PlainSymbol::Nonterminal(id) => self.effects[id.index()][position],
                    PlainSymbol::Token(token) => self.effect_of_token(token, position),
                };
            }
        }
        rests
    }

    fn effect_of_token(&self, token: TokenId, position: usize) -> Rests {
        let mut rests = 0;
        if position > 0 && self.word[position - 1] == token {
            rests |= rest_from(position - 1);
        }
        // Anything at all begins with the empty rest.
        if position == self.word.len() {
            rests |= rest_from(position);
        }
        rests
    }
}

/// For each nonterminal, the productions that have it in their bodies.
fn users(plain: &Plain) -> Vec<Vec<usize>> {
    let mut users = vec![Vec::new(); plain.id_count()];
    for (index, production) in plain.productions.iter().enumerate() {
        for symbol in &production.body {
            if let PlainSymbol::Nonterminal(id) = symbol
                && users[id.index()].last() != Some(&index)
            {
                users[id.index()].push(index);
            }
        }
    }
    users
}
