//! Nullable, FIRST and FOLLOW.
//!
//! ```text
//! S -> A b        FIRST(S) = {a, b}    FOLLOW(S) = {$}
//! A -> a | ε      FIRST(A) = {a}       FOLLOW(A) = {b}     A is nullable
//! ```
//!
//! Each set is what a nonterminal has directly, plus the sets of others (DeRemer and Pennello). So one
//! pass over a graph's components replaces the textbook's rounds, and takes linear time.

use super::TokenSet;
use super::graph::{self, Edges};
use crate::grammar::TokenId;
use crate::lower::{Bnf, Kind, Nonterminal, NonterminalId, Symbol};

pub(crate) struct Sets {
    nullable: Vec<bool>,
    first: Vec<TokenSet>,
    follow: Vec<TokenSet>,
}

impl Sets {
    /// Only what the entries reach adds to FOLLOW.
    pub(crate) fn new(bnf: &Bnf) -> Self {
        let nullable = derivable(bnf, Symbol::is_marker);
        let mut sets = Self { first: first(bnf, &nullable), nullable, follow: Vec::new() };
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

    pub(crate) fn all_nullable(&self, symbols: &[Symbol]) -> bool {
        symbols.iter().all(|symbol| vanishes(symbol, &self.nullable))
    }

    pub(crate) fn first_of(&self, symbols: &[Symbol]) -> TokenSet {
        let mut set = TokenSet::default();
        leading(symbols, &self.nullable).iter().for_each(|symbol| self.add_first(symbol, &mut set));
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

    fn add_first(&self, symbol: &Symbol, set: &mut TokenSet) {
        match symbol.kind {
            Kind::Token(token, _) => set.insert(token),
            Kind::Call(target, _) => set.add_all(self.first(target)),
            _ => {}
        }
    }
}

/// Which nonterminals derive a string of tokens and markers that are all `allowed`.
pub(crate) fn derivable(bnf: &Bnf, allowed: impl Fn(&Symbol) -> bool) -> Vec<bool> {
    // Each production counts its calls that are not yet known to be derivable.
    let mut waiting: Vec<(NonterminalId, usize)> = Vec::new();
    let mut users = vec![Vec::new(); bnf.nonterminals.len()];
    let mut ready = Vec::new();
    for (id, nonterminal) in bnf.nonterminals() {
        for symbols in nonterminal.productions.iter().map(|production| &production.symbols) {
            if symbols.iter().all(|symbol| symbol.target().is_some() || allowed(symbol)) {
                let targets = symbols.iter().filter_map(Symbol::target);
                let count = targets.map(|target| users[target.index()].push(waiting.len())).count();
                waiting.push((id, count));
                ready.extend((count == 0).then_some(id));
            }
        }
    }
    let mut derivable = vec![false; bnf.nonterminals.len()];
    while let Some(id) = ready.pop() {
        derivable[id.index()] = true;
        for user in std::mem::take(&mut users[id.index()]) {
            waiting[user].1 -= 1;
            ready.extend((waiting[user].1 == 0).then_some(waiting[user].0));
        }
    }
    derivable
}

/// For each nonterminal, those that it can call or try before it has read a token.
pub(crate) fn left_corners(bnf: &Bnf, sets: &Sets) -> Edges {
    let corners = |nonterminal: &Nonterminal| {
        let leading = nonterminal.productions.iter().flat_map(|it| sets.leading(&it.symbols));
        leading.filter_map(|symbol| bnf.dependency(symbol)).collect()
    };
    bnf.nonterminals.iter().map(corners).collect()
}

fn first(bnf: &Bnf, nullable: &[bool]) -> Vec<TokenSet> {
    let mut sets = vec![TokenSet::default(); bnf.nonterminals.len()];
    let mut includes: Edges = vec![Vec::new(); sets.len()];
    for (id, nonterminal) in bnf.nonterminals() {
        for symbol in nonterminal.productions.iter().flat_map(|it| leading(&it.symbols, nullable)) {
            match symbol.kind {
                Kind::Token(token, _) => sets[id.index()].insert(token),
                Kind::Call(target, _) => includes[id.index()].push(target),
                _ => {}
            }
        }
    }
    close(sets, &includes)
}

fn follow(bnf: &Bnf, known: &Sets) -> Vec<TokenSet> {
    let mut sets = vec![TokenSet::default(); bnf.nonterminals.len()];
    let mut includes: Edges = vec![Vec::new(); sets.len()];
    bnf.entries.iter().for_each(|entry| sets[entry.index()].insert(TokenId::END));
    for id in bnf.reachable() {
        for production in &bnf[id].productions {
            let (mut after, mut is_last) = (TokenSet::default(), true);
            for symbol in production.symbols.iter().rev() {
                if let Some(target) = symbol.target() {
                    sets[target.index()].add_all(&after);
                    includes[target.index()].extend(is_last.then_some(id));
                }
                if !vanishes(symbol, &known.nullable) {
                    (after, is_last) = (TokenSet::default(), false);
                }
                known.add_first(symbol, &mut after);
            }
        }
    }
    close(sets, &includes)
}

/// Adds to each set all that it includes.
fn close(mut sets: Vec<TokenSet>, includes: &Edges) -> Vec<TokenSet> {
    for component in graph::components(includes) {
        let mut union = TokenSet::default();
        let included = component.iter().flat_map(|member| &includes[member.index()]);
        component.iter().chain(included).for_each(|id| union.add_all(&sets[id.index()]));
        component.iter().for_each(|member| sets[member.index()] = union.clone());
    }
    sets
}

fn leading<'a>(symbols: &'a [Symbol], nullable: &[bool]) -> &'a [Symbol] {
    let solid = symbols.iter().position(|symbol| !vanishes(symbol, nullable));
    solid.map_or(symbols, |position| &symbols[..=position])
}

fn vanishes(symbol: &Symbol, nullable: &[bool]) -> bool {
    symbol.target().map_or(symbol.is_marker(), |target| nullable[target.index()])
}
