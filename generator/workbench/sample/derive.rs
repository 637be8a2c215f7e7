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
use std::ops::Range;

use fastrand::Rng;

use super::{pick, pick_index};
use crate::analyse::Shortest;
use crate::grammar::TokenId;
use crate::lower::NonterminalId;
use crate::workbench::plain::{Plain, PlainSymbol, START};

/// The most symbols in the shortest derivation that uses a production.
pub(super) const MAX_SYMBOLS: u64 = 10_000;
/// How much likelier a production is if no sentence has used it yet, so that few sentences use all.
const UNUSED_WEIGHT: usize = 4;
/// How much likelier it is if it is not a shortest one, so that a sentence uses what it has to spare.
const LONGER_WEIGHT: usize = 3;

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
    /// Nothing for the start.
    caller: Option<CallSite>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct CallSite {
    production: usize,
    position: usize,
}

pub(super) struct Derivation {
    pub tokens: Vec<TokenId>,
    pub productions: Vec<usize>,
}

impl<'a> Deriver<'a> {
    pub(super) fn new(plain: &'a Plain<'a>) -> Self {
        let is_valid = validity(plain);
        let mut bnf = plain.rules.bnf.clone();
        for id in plain.nonterminals() {
            let all = std::mem::take(&mut bnf[id].productions);
            for (index, production) in plain.productions_of(id).zip(all) {
                if is_valid[index] {
                    bnf[id].productions.push(production);
                }
            }
        }

        let shortest = Shortest::new(&bnf, |_| 1);
        let mut sizes = vec![None; is_valid.len()];
        for (production, &is_valid) in is_valid.iter().enumerate() {
            let size = shortest.cost_of(plain.lowered(production));
            if is_valid && size < u64::MAX {
                sizes[production] = Some(size);
            }
        }
        let mut deriver = Self { plain, sizes, shortest, ways: vec![None; plain.id_count()] };
        deriver.find_ways();
        deriver
    }

    /// Dijkstra's search, from the start down.
    fn find_ways(&mut self) {
        let mut queue = BinaryHeap::from([Reverse((Way { cost: 0, caller: None }, START))]);
        while let Some(Reverse((way, id))) = queue.pop() {
            if self.ways[id.index()].is_some() {
                continue;
            }
            self.ways[id.index()] = Some(way);
            for production in self.plain.productions_of(id) {
                let Some(size) = self.sizes[production] else { continue };
                let body = &self.plain.productions[production].body;
                for (position, &symbol) in body.iter().enumerate() {
                    let PlainSymbol::Nonterminal(callee) = symbol else { continue };
                    let cost = way.cost.saturating_add(size - self.shortest.cost(callee));
                    let caller = Some(CallSite { production, position });
                    queue.push(Reverse((Way { cost, caller }, callee)));
                }
            }
        }
    }

    fn way_to(&self, production: usize) -> Option<Way> {
        self.ways[self.plain.productions[production].head.index()]
    }

    /// The symbols in the shortest derivation that uses a production, if a valid sentence can.
    pub(super) fn size_with(&self, production: usize) -> Option<u64> {
        let way = self.way_to(production)?;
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
        let mut tree = Tree::new();
        if let Some(target) = target {
            self.expand_down_to(&mut tree, target);
        }
        // In random order, so that the first symbols do not use up all that there is to spare.
        while !tree.open.is_empty() {
            let node = tree.open.swap_remove(pick_index(rng, tree.open.len()));
            if let PlainSymbol::Nonterminal(id) = tree.nodes[node].symbol {
                let is_new =
                    |production: usize| wanted[production] && !tree.used.contains(&production);
                let production = self.choose(rng, id, is_new, &mut spare);
                tree.expand(self.plain, node, production);
            }
        }
        Derivation { tokens: tree.leaves(), productions: tree.used }
    }

    /// Expands the root along the cheapest way to a production, and then by that.
    fn expand_down_to(&self, tree: &mut Tree, target: usize) {
        let caller = |site: &CallSite| self.way_to(site.production)?.caller;
        let last = CallSite { production: target, position: 0 };
        let path: Vec<_> = std::iter::successors(Some(last), caller).collect();

        let mut node = ROOT;
        for site in path.iter().rev() {
            tree.open.retain(|&open| open != node);
            tree.expand(self.plain, node, site.production);
            node = tree.nodes[node].children.start + site.position;
        }
    }

    /// Draws a production that `spare` can pay for, and pays for it.
    fn choose(
        &self,
        rng: &mut Rng,
        id: NonterminalId,
        is_new: impl Fn(usize) -> bool,
        spare: &mut u64,
    ) -> usize {
        let mut lots = Vec::new();
        for production in self.plain.productions_of(id) {
            let Some(size) = self.sizes[production] else { continue };
            let extra = size - self.shortest.cost(id);
            if extra > *spare {
                continue;
            }
            let mut weight = 1;
            if is_new(production) {
                weight *= UNUSED_WEIGHT;
            }
            if extra > 0 {
                weight *= LONGER_WEIGHT;
            }
            lots.extend(std::iter::repeat_n((production, extra), weight));
        }

        let &(production, extra) = pick(rng, &lots).expect("the shortest production costs nothing");
        *spare -= extra;
        production
    }
}

/// For each production, whether a valid sentence can have it. None has one with an `@error`.
fn validity(plain: &Plain) -> Vec<bool> {
    let mut is_valid = vec![true; plain.productions.len()];
    for (id, rule) in plain.grammar.rules() {
        for (production, &alternative) in plain.productions_of(id.into()).zip(&rule.alternatives) {
            is_valid[production] = plain.grammar[alternative].error.is_none();
        }
    }
    is_valid
}

const ROOT: usize = 0;

struct Tree {
    nodes: Vec<Node>,
    /// The nodes that are still to be looked at.
    open: Vec<usize>,
    /// The productions so far.
    used: Vec<usize>,
}

struct Node {
    symbol: PlainSymbol,
    children: Range<usize>,
}

impl Tree {
    fn new() -> Self {
        let root = Node { symbol: PlainSymbol::Nonterminal(START), children: 0..0 };
        Self { nodes: vec![root], open: vec![ROOT], used: Vec::new() }
    }

    fn expand(&mut self, plain: &Plain, node: usize, production: usize) {
        let first_child = self.nodes.len();
        for &symbol in &plain.productions[production].body {
            self.open.push(self.nodes.len());
            self.nodes.push(Node { symbol, children: 0..0 });
        }
        self.nodes[node].children = first_child..self.nodes.len();
        self.used.push(production);
    }

    fn leaves(&self) -> Vec<TokenId> {
        let mut tokens = Vec::new();
        let mut pending = vec![ROOT];
        while let Some(index) = pending.pop() {
            let node = &self.nodes[index];
            match node.symbol {
                PlainSymbol::Token(token) => tokens.push(token),
                PlainSymbol::Nonterminal(_) => pending.extend(node.children.clone().rev()),
            }
        }
        tokens
    }
}
