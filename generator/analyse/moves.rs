//! The tokens that can come next, with those together that lead to the same threads.
//!
//! ```text
//! S -> N x | K y       N -> id | a | b       K -> a | b          the groups are {id} and {a, b}
//! ```
//!
//! A grammar may list a thousand keywords as names. Such a list makes one move, and not one for each.

use super::TokenSet;
use super::simulate::Thread;
use crate::grammar::{Spacing, TokenId};
use crate::lower::{Claim, Kind, Nonterminal, Symbol};

/// How a token is taken, and the thread after it.
#[derive(Clone, Copy)]
pub(crate) struct Move {
    pub claim: Claim,
    /// What must hold of the gap before the token.
    pub spacing: Option<Spacing>,
    /// A hook stands on the way to the token.
    pub has_hook: bool,
    /// The token is the end of the input.
    pub is_last: bool,
    pub thread: Thread,
}

/// Moves, and tokens that all of them take.
pub(crate) struct Group {
    pub tokens: TokenSet,
    pub moves: Vec<Move>,
}

#[derive(Default)]
pub(crate) struct Moves {
    singles: Vec<Move>,
    /// The token of each single move, and its index.
    order: Vec<(TokenId, usize)>,
    lists: Vec<Group>,
}

impl Moves {
    pub(super) fn add(&mut self, token: TokenId, next: Move) {
        self.order.push((token, self.singles.len()));
        self.singles.push(next);
    }

    pub(super) fn add_list(&mut self, tokens: &TokenSet, next: Move) {
        match self.lists.iter_mut().find(|list| list.tokens == *tokens) {
            Some(list) => list.moves.push(next),
            None => self.lists.push(Group { tokens: tokens.clone(), moves: vec![next] }),
        }
    }

    pub(super) fn tokens(&self) -> TokenSet {
        let mut tokens = TokenSet::default();
        for &(token, _) in &self.order {
            tokens.insert(token);
        }
        for list in &self.lists {
            tokens.add_all(&list.tokens);
        }
        tokens
    }

    /// Each token is in one group, which has all its moves. They come in the order of their first
    /// tokens. A tie often shows in the first, so each is put together only when it is asked for.
    pub(crate) fn into_groups(mut self) -> impl Iterator<Item = Group> {
        self.order.sort_unstable();
        let mut left = self.tokens();
        let mut only_listed = left.clone();
        for &(token, _) in &self.order {
            only_listed.remove(token);
        }

        let mut passed = 0;
        std::iter::from_fn(move || {
            let token = left.first()?;
            let mut moves = Vec::new();
            while passed < self.order.len() && self.order[passed].0 == token {
                moves.push(self.singles[self.order[passed].1]);
                passed += 1;
            }
            let mut tokens =
                if moves.is_empty() { only_listed.clone() } else { TokenSet::of(token) };
            for list in &self.lists {
                if list.tokens.contains(token) {
                    moves.extend_from_slice(&list.moves);
                    tokens.keep_only(&list.tokens);
                } else {
                    tokens.remove_all(&list.tokens);
                }
            }
            left.remove_all(&tokens);
            Some(Group { tokens, moves })
        })
    }
}

/// A nonterminal's productions, with those together that take one token in the same way.
pub(super) struct Listing {
    pub lists: Vec<List>,
    /// The indices of the other productions.
    pub others: Vec<usize>,
}

pub(super) struct List {
    pub claim: Claim,
    pub tokens: TokenSet,
    pub productions: Vec<usize>,
}

/// Fewer productions are followed sooner one by one.
const SHORTEST_LIST: usize = 3;

impl Listing {
    pub(super) fn of(nonterminal: &Nonterminal) -> Self {
        let new_list = |claim| List { claim, tokens: TokenSet::default(), productions: Vec::new() };
        let mut lists = vec![new_list(Claim::Plain), new_list(Claim::Soft)];
        let mut others = Vec::new();
        for (index, production) in nonterminal.productions.iter().enumerate() {
            if let [Symbol { kind: Kind::Token(token, claim), .. }, rest @ ..] =
                &production.symbols[..]
                && *token != TokenId::END
                && rest.iter().all(Symbol::builds)
                && let Some(list) = lists.iter_mut().find(|list| list.claim == *claim)
            {
                list.tokens.insert(*token);
                list.productions.push(index);
            } else {
                others.push(index);
            }
        }
        for short in lists.extract_if(.., |list| list.productions.len() < SHORTEST_LIST) {
            others.extend(short.productions);
        }
        Self { lists, others }
    }
}
