//! Finds the tokens that pair up in every sentence, since they do in every production.
//!
//! ```text
//! S -> ( L ) | x       L -> S , L | ε         `)` closes `(`, and `,` stands only between them
//! ```

use super::TokenSet;
use crate::grammar::TokenId;
use crate::lower::{Bnf, Item, Kind, NonterminalId};
use crate::sorted::{SortedMap, sort_by_key};

/// Groups of tokens, in which each pairs up with each later one. Only the productions of these
/// nonterminals count.
pub(crate) fn partners(bnf: &Bnf, nonterminals: &[NonterminalId]) -> Vec<Vec<TokenId>> {
    let mut places: SortedMap<TokenId, Vec<Item>> = SortedMap::new();
    for &id in nonterminals {
        for (item, symbol) in bnf.items(id) {
            if let Kind::Token(token, _) = symbol.kind {
                places.entry(token).or_default().push(item);
            }
        }
    }

    // Partners stand in the same productions, equally often.
    let mut groups: SortedMap<Vec<Item>, Vec<TokenId>> = SortedMap::new();
    for (&token, items) in &places {
        let productions = items.iter().map(|&item| Item { position: 0, ..item });
        groups.entry(productions.collect()).or_default().push(token);
    }
    let comes_first = |opener: &TokenId, closer: &TokenId| {
        places[opener].iter().zip(&places[closer]).all(|(opener, closer)| opener < closer)
    };
    let mut partners = Vec::new();
    for mut group in groups.into_values() {
        sort_by_key(&mut group, |token| places[token][0]);
        partners
            .extend(group.chunk_by(comes_first).filter(|chain| chain.len() > 1).map(<[_]>::to_vec));
    }
    partners
}

/// The tokens that a sentence, or a guard in it, can have where no `opener` is open.
pub(crate) fn tokens_outside(bnf: &Bnf, opener: TokenId, closer: TokenId) -> TokenSet {
    let mut outside = TokenSet::default();
    let mut is_seen = vec![false; bnf.nonterminals.len()];
    let mut pending = bnf.entries.clone();
    while let Some(id) = pending.pop() {
        if std::mem::replace(&mut is_seen[id.index()], true) {
            continue;
        }
        for production in &bnf[id].productions {
            let mut depth = 0_usize;
            for symbol in &production.symbols {
                match symbol.kind {
                    Kind::Token(token, _) if depth == 0 => outside.insert(token),
                    _ if depth == 0 => pending.extend(bnf.dependency(symbol)),
                    _ => {}
                }
                match symbol.kind {
                    Kind::Token(token, _) if token == opener => depth += 1,
                    Kind::Token(token, _) if token == closer => depth = depth.saturating_sub(1),
                    _ => {}
                }
            }
        }
    }
    outside
}
