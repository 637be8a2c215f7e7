//! Says why a cell holds several productions.

use super::cells;
use crate::analyse::graph::{self, Edges};
use crate::analyse::{TokenSet, left_corners};
use crate::conflict::CellGroup;
use crate::hash::HashSet;
use crate::lower::NonterminalId;
use crate::workbench::plain::Plain;

/// A longer cycle is shown without its middle.
const MAX_CYCLE_NAMES: usize = 12;

/// The cells of one row that hold the same productions.
pub(in crate::workbench) struct Conflict {
    pub nonterminal: NonterminalId,
    pub tokens: TokenSet,
    pub productions: Vec<usize>,
    pub cause: Cause,
}

#[derive(Clone, Copy)]
pub(in crate::workbench) enum Cause {
    LeftRecursion(Recursion),
    /// Two begin with the same symbol.
    CommonPrefix,
    /// Two begin with different symbols that derive the same token.
    FirstFirst,
    /// One derives the empty string, and another begins with what follows.
    FirstFollow,
    /// Two derive the empty string.
    BothEmpty,
}

/// A left-recursive production.
#[derive(Clone, Copy)]
pub(in crate::workbench) struct Recursion {
    pub production: usize,
    pub head: NonterminalId,
    /// The production can begin with this nonterminal, which leads back to its head.
    corner: NonterminalId,
}

/// The conflicts of the nonterminals that a parse can reach.
pub(in crate::workbench) fn conflicts(plain: &Plain, corners: &Corners) -> Vec<Conflict> {
    let mut conflicts = Vec::new();
    for nonterminal in plain.nonterminals().filter(|&id| plain.is_reachable(id)) {
        for CellGroup { productions, tokens } in cells::conflicts(plain, nonterminal) {
            let cause = cause(plain, corners, &productions, &tokens);
            conflicts.push(Conflict { nonterminal, tokens, productions, cause });
        }
    }
    conflicts
}

fn cause(plain: &Plain, corners: &Corners, productions: &[usize], tokens: &TokenSet) -> Cause {
    let mut recursions =
        productions.iter().filter_map(|&production| corners.recursion_of(plain, production));
    let bodies = || productions.iter().map(|&production| plain.lowered(production));

    if let Some(recursion) = recursions.next() {
        Cause::LeftRecursion(recursion)
    } else if share_a_first_symbol(plain, productions) {
        Cause::CommonPrefix
    } else if bodies().filter(|body| plain.sets.all_nullable(body)).count() > 1 {
        Cause::BothEmpty
    } else if bodies().all(|body| plain.sets.first_of(body).intersects(tokens)) {
        Cause::FirstFirst
    } else {
        Cause::FirstFollow
    }
}

fn share_a_first_symbol(plain: &Plain, productions: &[usize]) -> bool {
    let mut seen = HashSet::default();
    for &production in productions {
        if let Some(symbol) = plain.productions[production].body.first()
            && !seen.insert(symbol)
        {
            return true;
        }
    }
    false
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

    /// The first left-recursive production that a parse can reach.
    pub(in crate::workbench) fn recursion(&self, plain: &Plain) -> Option<Recursion> {
        let reachable = plain.nonterminals().filter(|&id| plain.is_reachable(id));
        let mut productions = reachable.flat_map(|id| plain.productions_of(id));
        productions.find_map(|production| self.recursion_of(plain, production))
    }

    /// `S → A → S`
    pub(in crate::workbench) fn show_cycle(&self, plain: &Plain, recursion: Recursion) -> String {
        let mut names = vec![plain.name(recursion.head)];
        for id in graph::path(&self.edges, recursion.corner, recursion.head) {
            names.push(plain.name(id));
        }
        if names.len() > MAX_CYCLE_NAMES {
            // This leaves room for the dots and the last name.
            let middle = MAX_CYCLE_NAMES - 2..names.len() - 1;
            names.splice(middle, ["…"]);
        }
        names.join(" → ")
    }

    fn recursion_of(&self, plain: &Plain, production: usize) -> Option<Recursion> {
        let head = plain.productions[production].head;
        let leading = plain.sets.leading(plain.lowered(production));
        let corner = leading
            .iter()
            .filter_map(|symbol| symbol.target())
            .find(|callee| self.components[callee.index()] == self.components[head.index()])?;
        Some(Recursion { production, head, corner })
    }
}
