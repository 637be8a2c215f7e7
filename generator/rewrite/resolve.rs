//! Gives every nonterminal of a grammar without left recursion its decision.
//!
//! An attempt rewrites wherever it may. Where that fails, or may have changed which tree comes
//! first, the next attempt starts again from the same grammar and leaves those clashes to the order.

use std::cell::LazyCell;

use super::attempt::{Attempt, Effort, Reservation, attempt};
use super::reordering::Looseness;
use super::round::Findings;
use crate::analyse::{Clash, Decision, Sets, TokenSet};
use crate::diagnostic::Span;
use crate::grammar::RuleId;
use crate::lower::{Bnf, NonterminalId};
use crate::sorted::SortedSet;

/// After this many attempts nothing is rewritten.
const MAX_ATTEMPTS: usize = 12;

/// A grammar in which every reachable nonterminal has a decision.
pub(crate) struct Resolved {
    pub bnf: Bnf,
    pub sets: Sets,
    pub decisions: Vec<Option<Decision>>,
    /// The rules that were left factored.
    pub factored: SortedSet<RuleId>,
    /// The `@prefer`s that decided something.
    pub preferences: SortedSet<Span>,
    /// With none, no sentence has two trees.
    pub ties: Vec<Tie>,
    /// The steps of look-ahead in all attempts.
    pub steps: usize,
}

/// A clash that is settled by the order of its productions: the first that leads to a whole parse.
pub(crate) struct Tie {
    pub nonterminal: NonterminalId,
    /// The nonterminal that it came from, in the grammar before these rewrites.
    pub origin: NonterminalId,
    pub clash: Clash,
}

/// Why the order in which the parser tries the ways at a tie does no harm. The last is the weakest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Safety {
    /// The grammar is LR(1) there, so at most one way leads to a whole parse.
    Lr1,
    /// The author has asked for that order.
    Ordered,
    Unproven,
}

/// Whether a sentence may have several trees, of which ordered rules promise the first.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Order {
    Matters,
    /// The grammar is known to be unambiguous.
    Irrelevant,
}

/// `findings` keeps what is worked out about `start` itself.
pub(crate) fn resolve(start: &Bnf, order: Order, findings: &mut Findings) -> Resolved {
    let mut reserved = vec![TokenSet::default(); start.nonterminals.len()];
    let mut effort = Effort::Full;
    let mut failed_steps = 0;
    for _ in 0..MAX_ATTEMPTS {
        let mut done = attempt(start, &reserved, effort, findings);
        if done.failures.is_empty() && order == Order::Matters {
            done.failures = reorderings(start, &done);
        }
        if done.failures.is_empty() {
            return finish(done, failed_steps);
        }

        failed_steps += done.workspace.steps;
        for Reservation { origin, tokens } in &done.failures {
            reserved[origin.index()].add_all(tokens);
        }
        if done.has_overrun {
            effort = Effort::Brief;
        }
    }

    let sets = Sets::new(start);
    for (id, nonterminal) in start.nonterminals() {
        for production in &nonterminal.productions {
            reserved[id.index()].add_all(&sets.predict(id, &production.symbols));
        }
    }
    finish(attempt(start, &reserved, effort, findings), failed_steps)
}

/// The factorings that may have changed which tree comes first.
fn reorderings(start: &Bnf, Attempt { workspace, .. }: &Attempt) -> Vec<Reservation> {
    let looseness = LazyCell::new(|| Looseness::new(start, workspace));
    let mut reservations = Vec::new();
    for join in &workspace.joins {
        if join.meets_a_tie || (join.is_ordered && looseness.is_loose(&join.prefix)) {
            reservations.push(join.reservation.clone());
        }
    }
    reservations
}

fn finish(Attempt { workspace, sets, .. }: Attempt, failed_steps: usize) -> Resolved {
    let mut ties = Vec::new();
    for id in workspace.bnf.reachable() {
        let clashes = workspace.decisions[id.index()].iter().flat_map(|decision| &decision.ties);
        for clash in clashes {
            ties.push(Tie { nonterminal: id, origin: workspace.origin(id), clash: clash.clone() });
        }
    }
    Resolved {
        bnf: workspace.bnf,
        sets,
        decisions: workspace.decisions,
        factored: workspace.factored,
        preferences: workspace.preferences,
        ties,
        steps: failed_steps + workspace.steps,
    }
}
