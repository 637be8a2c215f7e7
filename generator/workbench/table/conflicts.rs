//! Finds the cells that hold several productions, and why they do.

use std::collections::HashSet;

use super::cells;
use crate::analyse::graph::{self, Edges};
use crate::analyse::{TokenSet, left_corners};
use crate::lower::NonterminalId;
use crate::workbench::plain::Plain;

/// The cells of one row that hold the same productions.
pub(in crate::workbench) struct Conflict {
    pub nonterminal: NonterminalId,
    pub tokens: TokenSet,
    pub productions: Vec<usize>,
    pub cause: Cause,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::workbench) enum Cause {
    /// One of the productions can begin with this nonterminal, which leads back to their head.
    LeftRecursion(NonterminalId),
    /// Two begin with the same symbol.
    CommonPrefix,
    /// Two begin with different symbols that derive the same token.
    FirstFirst,
    /// One derives the empty string, and another begins with what follows.
    FirstFollow,
    /// Two derive the empty string.
    BothEmpty,
}

/// The conflicts of the nonterminals that a parse can reach.
pub(in crate::workbench) fn conflicts(plain: &Plain, corners: &Corners) -> Vec<Conflict> {
    let mut conflicts = Vec::new();
    for nonterminal in plain.nonterminals().filter(|&id| plain.is_reachable(id)) {
        for (productions, tokens) in cells::grouped(cells::row(plain, nonterminal)) {
            if productions.len() > 1 {
                let cause = cause(plain, corners, &productions, &tokens);
                conflicts.push(Conflict { nonterminal, tokens, productions, cause });
            }
        }
    }
    conflicts
}

fn cause(plain: &Plain, corners: &Corners, productions: &[usize], tokens: &TokenSet) -> Cause {
    if let Some(corner) = productions.iter().find_map(|&it| corners.recursive_corner(plain, it)) {
        return Cause::LeftRecursion(corner);
    }
    let mut seen = HashSet::new();
    let mut heads = productions.iter().filter_map(|&it| plain.productions[it].body.first());
    let bodies = || productions.iter().map(|&it| plain.lowered(it));
    if !heads.all(|symbol| seen.insert(symbol)) {
        Cause::CommonPrefix
    } else if bodies().filter(|it| plain.sets.all_nullable(it)).count() > 1 {
        Cause::BothEmpty
    } else if bodies().all(|it| plain.sets.first_of(it).intersects(tokens)) {
        Cause::FirstFirst
    } else {
        Cause::FirstFollow
    }
}

/// Which nonterminals can begin with which.
pub(in crate::workbench) struct Corners {
    edges: Edges,
    components: Vec<usize>,
}

impl Corners {
    pub(in crate::workbench) fn new(plain: &Plain) -> Self {
        let edges = left_corners(&plain.rules.bnf, &plain.sets);
        Self { components: graph::membership(&graph::components(&edges)), edges }
    }

    /// The first left-recursive production that a parse can reach, with its corner.
    pub(in crate::workbench) fn recursion(&self, plain: &Plain) -> Option<(usize, NonterminalId)> {
        let reachable = plain.nonterminals().filter(|&id| plain.is_reachable(id));
        let mut productions = reachable.flat_map(|id| plain.productions_of(id));
        productions.find_map(|it| Some((it, self.recursive_corner(plain, it)?)))
    }

    /// `S → A → S`, for a head and its recursive corner.
    pub(in crate::workbench) fn show_cycle(
        &self,
        plain: &Plain,
        head: NonterminalId,
        corner: NonterminalId,
    ) -> String {
        let path = std::iter::once(head).chain(graph::path(&self.edges, corner, head));
        let mut names = Vec::from_iter(path.map(|id| plain.name(id)));
        if names.len() > 12 {
            names.splice(10..names.len() - 1, ["…"]);
        }
        names.join(" → ")
    }

    fn recursive_corner(&self, plain: &Plain, production: usize) -> Option<NonterminalId> {
        let component = self.components[plain.productions[production].head.index()];
        let leading = plain.sets.leading(plain.lowered(production)).iter();
        leading.filter_map(|it| it.target()).find(|id| self.components[id.index()] == component)
    }
}
