//! Nullable, FIRST and FOLLOW.
//!
//! ```text
//! S -> A b        FIRST(S) = {a, b}    FOLLOW(S) = {$}
//! A -> a | ε      FIRST(A) = {a}       FOLLOW(A) = {b}     A is nullable
//! ```
//!
//! Each set is what a nonterminal has directly, plus the sets of others (DeRemer and Pennello). So one
//! pass over a graph's components replaces the textbook's rounds, and takes linear time.

use std::cell::OnceCell;

use super::TokenSet;
use super::graph::Edges;
use super::moves::Listing;
use super::waiting::Waiting;
use crate::grammar::TokenId;
use crate::graph;
use crate::lower::{Bnf, Kind, NonterminalId, Production, Symbol};

pub(crate) struct Sets {
    nullable: Vec<bool>,
    first: Vec<TokenSet>,
    follow: Vec<TokenSet>,
    listings: Vec<OnceCell<Box<Listing>>>,
}

impl Sets {
    /// Only what the entries reach adds to FOLLOW.
    pub(crate) fn new(bnf: &Bnf) -> Self {
        let nullable = derivable(bnf, Symbol::is_marker);
        let listings = nullable.iter().map(|_| OnceCell::new()).collect();
        let mut sets =
            Self { first: first(bnf, &nullable), nullable, follow: Vec::new(), listings };
        sets.follow = follow(bnf, &sets);
        sets
    }

    pub(crate) fn is_nullable(&self, id: NonterminalId) -> bool {
        self.nullable[id.index()]
    }

    pub(crate) fn first(&self, id: NonterminalId) -> &TokenSet {
        &self.first[id.index()]
    }

    pub(crate) fn follow(&self, id: NonterminalId) -> &TokenSet {
        &self.follow[id.index()]
    }

    pub(super) fn listing(&self, bnf: &Bnf, id: NonterminalId) -> &Listing {
        self.listings[id.index()].get_or_init(|| Box::new(Listing::of(&bnf[id])))
    }

    pub(crate) fn all_nullable(&self, symbols: &[Symbol]) -> bool {
        symbols.iter().all(|symbol| vanishes(symbol, &self.nullable))
    }

    pub(crate) fn first_of(&self, symbols: &[Symbol]) -> TokenSet {
        let mut set = TokenSet::default();
        for symbol in self.leading(symbols) {
            self.add_first(symbol, &mut set);
        }
        set
    }

    /// The tokens on which the nonterminal `id` may derive `symbols`.
    pub(crate) fn predict(&self, id: NonterminalId, symbols: &[Symbol]) -> TokenSet {
        let mut set = self.first_of(symbols);
        if self.all_nullable(symbols) {
            set.add_all(self.follow(id));
        }
        set
    }

    /// The symbols that can come first: up to the first that is not nullable.
    pub(crate) fn leading<'a>(&self, symbols: &'a [Symbol]) -> &'a [Symbol] {
        leading(symbols, &self.nullable)
    }

    /// The position from which symbols can come last: that of the last which is not nullable.
    pub(crate) fn trailing_start(&self, symbols: &[Symbol]) -> usize {
        symbols.iter().rposition(|symbol| !vanishes(symbol, &self.nullable)).unwrap_or(0)
    }

    pub(super) fn add_first(&self, symbol: &Symbol, set: &mut TokenSet) {
        match symbol.kind {
            Kind::Token(token, _) => set.insert(token),
            Kind::Call(target, _) => set.add_all(self.first(target)),
            _ => {}
        }
    }
}

/// Which nonterminals derive a string of tokens and markers that are all `allowed`.
pub(crate) fn derivable(bnf: &Bnf, allowed: impl Fn(&Symbol) -> bool) -> Vec<bool> {
    let is_candidate = |production: &Production| {
        production.symbols.iter().all(|symbol| symbol.target().is_some() || allowed(symbol))
    };
    let mut ready = Vec::new();
    let mut waiting = Waiting::new(bnf, is_candidate, |start| ready.push(start.nonterminal));

    let mut is_derivable = vec![false; bnf.nonterminals.len()];
    while let Some(id) = ready.pop() {
        is_derivable[id.index()] = true;
        waiting.settle(id, |start| ready.push(start.nonterminal));
    }
    is_derivable
}

/// For each nonterminal, those that it can call or try before it has read a token.
pub(crate) fn left_corners(bnf: &Bnf, sets: &Sets) -> Edges {
    let mut corners: Edges = vec![Vec::new(); bnf.nonterminals.len()];
    for (id, nonterminal) in bnf.nonterminals() {
        for production in &nonterminal.productions {
            let leading = sets.leading(&production.symbols);
            corners[id.index()].extend(leading.iter().filter_map(|symbol| bnf.dependency(symbol)));
        }
    }
    corners
}

fn first(bnf: &Bnf, nullable: &[bool]) -> Vec<TokenSet> {
    let mut sets = vec![TokenSet::default(); bnf.nonterminals.len()];
    let mut includes = vec![Vec::new(); sets.len()];
    for (id, nonterminal) in bnf.nonterminals() {
        for production in &nonterminal.productions {
            for symbol in leading(&production.symbols, nullable) {
                match symbol.kind {
                    Kind::Token(token, _) => sets[id.index()].insert(token),
                    Kind::Call(target, _) => includes[id.index()].push(target.index()),
                    _ => {}
                }
            }
        }
    }
    close(sets, &includes)
}

fn follow(bnf: &Bnf, known: &Sets) -> Vec<TokenSet> {
    let mut sets = vec![TokenSet::default(); bnf.nonterminals.len()];
    let mut includes = vec![Vec::new(); sets.len()];
    for entry in &bnf.entries {
        sets[entry.index()].insert(TokenId::END);
    }

    let mut first_of_rest = TokenSet::default();
    for id in bnf.reachable() {
        for production in &bnf[id].productions {
            first_of_rest.clear();
            let mut is_rest_nullable = true;
            for symbol in production.symbols.iter().rev() {
                if let Some(target) = symbol.target() {
                    sets[target.index()].add_all(&first_of_rest);
                    if is_rest_nullable {
                        includes[target.index()].push(id.index());
                    }
                }
                if !vanishes(symbol, &known.nullable) {
                    first_of_rest.clear();
                    is_rest_nullable = false;
                }
                known.add_first(symbol, &mut first_of_rest);
            }
        }
    }
    close(sets, &includes)
}

/// Adds to each set all that it includes.
fn close(mut sets: Vec<TokenSet>, includes: &[Vec<usize>]) -> Vec<TokenSet> {
    for component in graph::components(includes) {
        let [leader, ref others @ ..] = component[..] else { continue };
        let mut union = std::mem::take(&mut sets[leader]);
        for &member in &component {
            union.add_all(&sets[member]);
            for &included in &includes[member] {
                union.add_all(&sets[included]);
            }
        }
        for &member in others {
            sets[member] = union.clone();
        }
        sets[leader] = union;
    }
    sets
}

fn leading<'a>(symbols: &'a [Symbol], nullable: &[bool]) -> &'a [Symbol] {
    match symbols.iter().position(|symbol| !vanishes(symbol, nullable)) {
        Some(position) => &symbols[..=position],
        None => symbols,
    }
}

fn vanishes(symbol: &Symbol, nullable: &[bool]) -> bool {
    match symbol.kind {
        Kind::Token(..) => false,
        Kind::Call(target, _) => nullable[target.index()],
        _ => true,
    }
}
