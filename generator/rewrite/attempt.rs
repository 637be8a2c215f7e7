//! One attempt to resolve a grammar's clashes, in rounds of deciding and rewriting.

use std::cmp::Reverse;

use super::absorb::absorb_all;
use super::factor::factor_all;
use super::round::{Finding, Findings, Round, Undecided};
use super::specialise::specialise_all;
use super::workspace::Workspace;
use crate::analyse::{Sets, TokenSet};
use crate::lower::{Bnf, NonterminalId};
use crate::sorted::{SortedSet, sort_by_key};

/// A nonterminal that this many rewrites have gone into may be part of an endless rewrite.
const SUSPECT_GENERATION: usize = 6;
/// A round takes on only this many of those, so that they meet their limit before they have spread.
const MAX_SUSPECTS: usize = 3;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Effort {
    /// One nonterminal may use up all that the grammar is allowed.
    Full,
    /// Each is given up soon, so that one attempt finds all that are hopeless.
    Brief,
}

/// Tokens on which a nonterminal of the grammar before rewriting is to be left to its order.
#[derive(Clone)]
pub(super) struct Reservation {
    pub origin: NonterminalId,
    pub tokens: TokenSet,
}

pub(super) struct Attempt {
    pub workspace: Workspace,
    pub sets: Sets,
    /// With none, every reachable nonterminal has a decision.
    pub failures: Vec<Reservation>,
    /// It ended at a limit for the whole grammar.
    pub has_overrun: bool,
}

/// `reserved` has, for each nonterminal, the tokens whose clashes are not to be rewritten.
/// All attempts on a grammar begin with the same round, so they share its `first_findings`.
pub(super) fn attempt(
    start: &Bnf,
    reserved: &[TokenSet],
    effort: Effort,
    first_findings: &mut Findings,
) -> Attempt {
    let mut workspace = Workspace::new(start.clone(), reserved.to_vec(), effort);
    let mut failures = Vec::new();
    let mut shared = Some(first_findings);
    let mut bnf = start.clone();
    loop {
        let round = Round::new(bnf);
        let mut fresh = Findings::default();
        let findings = shared.take().unwrap_or(&mut fresh);
        let mut undecided = decide_all(&mut workspace, &round, findings, &failures);
        let has_overrun = !undecided.is_empty() && workspace.has_overrun();
        if has_overrun {
            // Only the deepest is to blame. The others might yet have been resolved.
            let blamed = if effort == Effort::Full { 1 } else { undecided.len() };
            give_up(&workspace, &undecided[..blamed], &mut failures);
        }
        if has_overrun || undecided.is_empty() {
            return Attempt { workspace, sets: round.sets, failures, has_overrun };
        }

        let mut hopeless =
            Vec::from_iter(undecided.extract_if(.., |open| workspace.is_worn_out(open.id)));
        if hopeless.is_empty() {
            hopeless = rewrite(&mut workspace, &round, undecided);
        }
        give_up(&workspace, &hopeless, &mut failures);
        bnf = round.bnf;
        workspace.update(&mut bnf);
    }
}

/// Decides what it can, and returns the rest, most rewritten first.
fn decide_all(
    workspace: &mut Workspace,
    round: &Round,
    findings: &mut Findings,
    failures: &[Reservation],
) -> Vec<Undecided> {
    let failed = SortedSet::from_iter(failures.iter().map(|failure| failure.origin));
    let mut open = round.bnf.reachable();
    open.retain(|&id| {
        workspace.decisions[id.index()].is_none() && !failed.contains(&workspace.origin(id))
    });
    sort_by_key(&mut open, |&id| Reverse(workspace.generation(id)));

    let mut undecided = Vec::new();
    for id in open {
        if workspace.is_exhausted() && !undecided.is_empty() {
            break;
        }
        let is_suspect =
            workspace.effort == Effort::Full && workspace.generation(id) >= SUSPECT_GENERATION;
        if is_suspect && undecided.len() >= MAX_SUSPECTS {
            continue;
        }
        let Finding { result, steps } = findings.decide(round, id, workspace.reserved(id));
        workspace.steps += steps;
        match result {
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

/// Applies the mildest rewrite that changes anything. If none does, returns what is beyond help.
fn rewrite(workspace: &mut Workspace, round: &Round, undecided: Vec<Undecided>) -> Vec<Undecided> {
    if factor_all(workspace, round, &undecided) || absorb_all(workspace, round, &undecided) {
        return Vec::new();
    }
    specialise_all(workspace, round, undecided)
}

fn give_up(workspace: &Workspace, undecided: &[Undecided], failures: &mut Vec<Reservation>) {
    for Undecided { id, clashes } in undecided {
        for clash in clashes {
            failures.push(workspace.reservation(*id, &clash.tokens));
        }
    }
}
