//! Random derivations of a bounded size.
//!
//! ```text
//! S -> ( S ) | a      with 6 symbols to spare:  a,  ( a )  or  ( ( a ) )
//! ```
//!
//! A production costs the symbols that it adds to the shortest derivation. When there are none left
//! to spare, only the shortest remain, so every derivation ends.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fastrand::Rng;

use super::pick;
use crate::analyse::Shortest;
use crate::grammar::TokenId;
use crate::lower::{Bnf, NonterminalId};
use crate::workbench::plain::{Plain, PlainSymbol, START};

/// The most symbols in the shortest derivation that uses a production.
pub(super) const MAX_SYMBOLS: u64 = 10_000;

pub(super) struct Deriver<'a> {
    plain: &'a Plain<'a>,
    /// For each production, the symbols in its shortest derivation. Nothing if it needs an `@error`.
    sizes: Vec<Option<u64>>,
    shortest: Shortest,
    /// For each nonterminal that the start reaches, the cheapest way there.
    ways: Vec<Option<Way>>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Way {
    /// The symbols around the nonterminal.
    cost: u64,
    /// The production that calls it, and where. Nothing for the start.
    caller: Option<(usize, usize)>,
}

pub(super) struct Derivation {
    pub tokens: Vec<TokenId>,
    pub productions: Vec<usize>,
}

impl<'a> Deriver<'a> {
    pub(super) fn new(plain: &'a Plain<'a>) -> Self {
        let (mut bnf, mut is_valid): (Bnf, _) =
            (plain.rules.bnf.clone(), vec![true; plain.productions.len()]);
        for (rule, written) in plain.grammar.rules() {
            let mut valid =
                plain.productions_of(rule.into()).zip(&written.alternatives).map(|(it, &id)| {
                    is_valid[it] = plain.grammar[id].error.is_none();
                    is_valid[it]
                });
            bnf[NonterminalId::from(rule)].productions.retain(|_| valid.next() == Some(true));
        }
        let shortest = Shortest::new(&bnf, |_| 1);
        let size = |it| {
            Some(shortest.cost_of(plain.lowered(it)))
                .filter(|&size| is_valid[it] && size < u64::MAX)
        };
        let sizes = (0..is_valid.len()).map(size).collect();
        let mut deriver = Self { plain, sizes, shortest, ways: vec![None; plain.id_count()] };
        deriver.find_ways();
        deriver
    }

    fn find_ways(&mut self) {
        let mut queue = BinaryHeap::from([Reverse((Way { cost: 0, caller: None }, START))]);
        while let Some(Reverse((way, id))) = queue.pop() {
            if self.ways[id.index()].is_some() {
                continue;
            }
            self.ways[id.index()] = Some(way);
            for production in self.plain.productions_of(id) {
                let Some(size) = self.sizes[production] else { continue };
                for (position, symbol) in self.plain.productions[production].body.iter().enumerate()
                {
                    if let &PlainSymbol::Nonterminal(callee) = symbol {
                        let cost = way.cost.saturating_add(size - self.shortest.cost(callee));
                        queue.push(Reverse((
                            Way { cost, caller: Some((production, position)) },
                            callee,
                        )));
                    }
                }
            }
        }
    }

    /// The symbols in the shortest derivation that uses a production, if a valid sentence can.
    pub(super) fn size_with(&self, production: usize) -> Option<u64> {
        let way = self.ways[self.plain.productions[production].head.index()]?;
        Some(way.cost.saturating_add(self.sizes[production]?))
    }

    /// Uses `target` if there is one, and leans to the productions that are `wanted`.
    pub(super) fn derive(
        &self,
        rng: &mut Rng,
        target: Option<usize>,
        wanted: &[bool],
        mut spare: u64,
    ) -> Derivation {
        let mut tree = Tree {
            nodes: vec![(PlainSymbol::Nonterminal(START), 0..0)],
            open: Vec::new(),
            used: Vec::new(),
        };
        let caller = |&(production, _): &(usize, usize)| {
            self.ways[self.plain.productions[production].head.index()]?.caller
        };
        let path = Vec::from_iter(std::iter::successors(target.map(|it| (it, 0)), caller));
        let mut node = 0;
        tree.open.push(node);
        for &(production, position) in path.iter().rev() {
            tree.open.retain(|&it| it != node);
            node = tree.expand(self.plain, node, production) + position;
        }
        // In random order, so that the first symbols do not use up all that there is to spare.
        while !tree.open.is_empty() {
            let node = tree.open.swap_remove(rng.u32(..tree.open.len() as u32) as usize);
            if let PlainSymbol::Nonterminal(id) = tree.nodes[node].0 {
                let is_new = |it: usize| wanted[it] && !tree.used.contains(&it);
                let production = self.choose(rng, id, is_new, &mut spare);
                tree.expand(self.plain, node, production);
            }
        }
        Derivation { tokens: tree.leaves(), productions: tree.used }
    }

    fn choose(
        &self,
        rng: &mut Rng,
        id: NonterminalId,
        is_new: impl Fn(usize) -> bool,
        spare: &mut u64,
    ) -> usize {
        let extra = |it: usize| Some((it, self.sizes[it]? - self.shortest.cost(id)));
        let mut choices = Vec::new();
        for (production, extra) in
            self.plain.productions_of(id).filter_map(extra).filter(|it| it.1 <= *spare)
        {
            let weight = if is_new(production) { 4 } else { 1 } * if extra > 0 { 3 } else { 1 };
            choices.extend(std::iter::repeat_n((production, extra), weight));
        }
        let &(production, extra) =
            pick(rng, &choices).expect("the shortest production costs nothing");
        *spare -= extra;
        production
    }
}

struct Tree {
    /// Each with its children.
    nodes: Vec<(PlainSymbol, std::ops::Range<usize>)>,
    open: Vec<usize>,
    used: Vec<usize>,
}

impl Tree {
    /// Returns the first child.
    fn expand(&mut self, plain: &Plain, node: usize, production: usize) -> usize {
        let first = self.nodes.len();
        self.nodes.extend(plain.productions[production].body.iter().map(|&symbol| (symbol, 0..0)));
        self.nodes[node].1 = first..self.nodes.len();
        self.open.extend(first..self.nodes.len());
        self.used.push(production);
        first
    }

    fn leaves(&self) -> Vec<TokenId> {
        let (mut tokens, mut pending) = (Vec::new(), vec![0]);
        while let Some(node) = pending.pop() {
            match &self.nodes[node] {
                (PlainSymbol::Token(token), _) => tokens.push(*token),
                (_, children) => pending.extend(children.clone().rev()),
            }
        }
        tokens
    }
}
