//! Resolves the clashes of a grammar without left recursion, in rounds of deciding and rewriting.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use super::Limit;
use super::absorb::absorb_all;
use super::factor::factor_all;
use super::round::{Round, Undecided};
use super::specialise::specialise_all;
use super::workspace::Workspace;
use crate::analyse::{Clash, Decision, Sets, decide};
use crate::diagnostic::Span;
use crate::grammar::RuleId;
use crate::lower::{Bnf, NonterminalId};

/// A nonterminal that this many rewrites have gone into may be part of an endless rewrite.
const SUSPECT_GENERATION: usize = 6;
/// A round takes on only this many of those, so that they meet their limit before they have spread.
const MAX_SUSPECTS: usize = 3;

/// A grammar in which every reachable nonterminal has a decision.
pub(crate) struct Resolved {
    pub bnf: Bnf,
    pub sets: Sets,
    pub decisions: Vec<Option<Decision>>,
    /// The rules that were left factored.
    pub factored: BTreeSet<RuleId>,
    /// The `@prefer`s that decided something.
    pub preferences: BTreeSet<Span>,
}

pub(crate) struct Unresolved {
    /// The grammar as far as it was rewritten.
    pub bnf: Bnf,
    pub failures: Vec<Failure>,
}

pub(crate) struct Failure {
    pub nonterminal: NonterminalId,
    /// The nonterminal that it came from, in the grammar before these rewrites.
    pub origin: NonterminalId,
    pub clash: Clash,
    /// Rewriting could have gone on, but for this limit.
    pub limit: Option<Limit>,
}

pub(crate) fn resolve(start: &Bnf) -> Result<Resolved, Unresolved> {
    let mut workspace = Workspace::new(start.clone());
    let mut failures = Vec::new();
    let Round { bnf, sets, .. } = loop {
        let round = Round::new(workspace.bnf.clone());
        let mut undecided = decide_all(&mut workspace, &round, &failures);
        let Some(deepest) = undecided.first() else { break round };

        let limit = workspace.limit(deepest.id);
        if limit.is_some() {
            // Only the deepest is to blame. The others might yet have been resolved.
            undecided.truncate(1);
        } else if rewrite(&mut workspace, &round, &undecided) {
            continue;
        }
        give_up(&workspace, undecided, limit, &mut failures);

        // The limit on generations is one nonterminal's, and the others are the whole grammar's.
        if limit.is_some_and(|limit| limit != Limit::Generations) {
            break round;
        }
    };

    if !failures.is_empty() {
        return Err(Unresolved { bnf, failures });
    }
    let Workspace { decisions, factored, preferences, .. } = workspace;
    Ok(Resolved { bnf, sets, decisions, factored, preferences })
}

/// Decides what it can, and returns the rest, most rewritten first.
fn decide_all(workspace: &mut Workspace, round: &Round, failures: &[Failure]) -> Vec<Undecided> {
    let failed = BTreeSet::from_iter(failures.iter().map(|failure| failure.origin));
    let mut open = round.bnf.reachable();
    open.retain(|&id| {
        workspace.decisions[id.index()].is_none() && !failed.contains(&workspace.origin(id))
    });
    open.sort_by_key(|&id| Reverse(workspace.generation(id)));

    let mut undecided = Vec::new();
    for id in open {
        if workspace.is_exhausted() && !undecided.is_empty() {
            break;
        }
        if workspace.generation(id) >= SUSPECT_GENERATION && undecided.len() >= MAX_SUSPECTS {
            continue;
        }
        match decide(&round.bnf, &round.sets, &round.callers, id, &mut workspace.steps) {
            Ok(decision) => {
                workspace.preferences.extend(&decision.preferences);
                workspace.decisions[id.index()] = Some(decision);
            }
            Err(clashes) => undecided.push(Undecided { id, clashes }),
        }
    }

    // A round is itself a pass over the grammar.
    workspace.steps += round.bnf.nonterminals.len();
    undecided
}

/// Applies the mildest rewrite that changes anything, and returns whether there was one.
fn rewrite(workspace: &mut Workspace, round: &Round, undecided: &[Undecided]) -> bool {
    factor_all(workspace, round, undecided)
        || absorb_all(workspace, round, undecided)
        || specialise_all(workspace, round, undecided)
}

fn give_up(
    workspace: &Workspace,
    undecided: Vec<Undecided>,
    limit: Option<Limit>,
    failures: &mut Vec<Failure>,
) {
    for Undecided { id, clashes } in undecided {
        for clash in clashes {
            let limit = match limit {
                None if clash.is_cut_short => Some(Limit::Steps),
                _ => limit,
            };
            failures.push(Failure { nonterminal: id, origin: workspace.origin(id), clash, limit });
        }
    }
}
