//! Whether two productions can go on with the same word, with the same stack under them.
//!
//! ```text
//! S -> a A a a | b A b a      A -> b | ε      `b a`: A -> b only after `a`, A -> ε only after `b`
//! ```
//!
//! All that matters of a stack is which rests of the word it can begin with. That is a set of
//! positions, and there are few such sets, so each nonterminal's can be listed.

use super::conflicts::Conflict;
use crate::analyse::MAX_LOOKAHEAD;
use crate::grammar::TokenId;
use crate::workbench::plain::{Plain, PlainSymbol};

/// Bit `i` is set if something can begin with the word from position `i` on.
type Rests = u8;
/// For each position, the rests that a nonterminal can begin with if that rest can follow it.
type Effect = [Rests; MAX_LOOKAHEAD + 1];

pub(super) fn share_a_context(
    plain: &Plain,
    conflict: &Conflict,
    word: &[TokenId],
    steps: &mut usize,
) -> bool {
    let reader = Reader::new(plain, word, steps);
    let at_end = reader.before(PlainSymbol::Token(TokenId::END), 1 << word.len());
    let mut pending = Vec::from_iter(plain.rules.bnf.entries.iter().map(|&id| (id, at_end)));
    let mut seen = vec![[false; 2 << MAX_LOOKAHEAD]; plain.id_count()];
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
            takers += usize::from(
                rests & 1 == 1 && conflict.productions.binary_search(&production).is_ok(),
            );
        }
        if takers > 1 {
            return true;
        }
    }
    false
}

struct Reader<'a> {
    word: &'a [TokenId],
    effects: Vec<Effect>,
}

impl<'a> Reader<'a> {
    fn new(plain: &Plain, word: &'a [TokenId], steps: &mut usize) -> Self {
        let mut reader = Self { word, effects: vec![Effect::default(); plain.id_count()] };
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
        let mut pending = std::collections::BTreeSet::from_iter(0..plain.productions.len());
        while let Some(index) = pending.pop_last() {
            let (head, body) = (plain.productions[index].head, &plain.productions[index].body);
            let known = reader.effects[head.index()];
            for position in 0..=word.len() {
                let rests = body.iter().rfold(1 << position, |rests, &it| reader.before(it, rests));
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
        let length = self.word.len();
        let effect = |position: usize| match symbol {
            PlainSymbol::Nonterminal(id) => self.effects[id.index()][position],
            PlainSymbol::Token(token) => {
                let reads = position > 0 && self.word[position - 1] == token;
                // Anything at all begins with the empty rest.
                Rests::from(reads) << position >> 1 | Rests::from(position == length) << position
            }
        };
        (0..=length).filter(|it| after >> it & 1 == 1).fold(0, |rests, it| rests | effect(it))
    }
}
