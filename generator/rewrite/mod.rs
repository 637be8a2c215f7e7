//! Rewrites a lowered grammar until each nonterminal can choose its production.

mod context;
mod cycles;
mod factor;
mod left_corner;
mod precedence;
mod summary;
mod workspace;

use std::cmp::Reverse;
use std::collections::BTreeSet;

pub(crate) use cycles::{Cycle, CycleKind, find_cycles};
pub(crate) use left_corner::remove_left_recursion;
pub(crate) use precedence::Operators;
pub(crate) use summary::Summary;
use workspace::Workspace;

use crate::analyse::{Callers, Clash, Decision, Sets, decide};
use crate::diagnostic::Span;
use crate::grammar::RuleId;
use crate::lower::{Bnf, NonterminalId};

/// Rewriting may make a grammar this many times larger, plus [`SPARE_SYMBOLS`].
pub(crate) const MAX_GROWTH: usize = 10;
pub(crate) const SPARE_SYMBOLS: usize = 10_000;
/// A rule is copied for each of its precedence levels. The copies may have this many symbols in all.
pub(crate) const MAX_LEVEL_SYMBOLS: usize = 100_000;
/// How many rewrites may build on each other.
pub(crate) const MAX_GENERATIONS: usize = 32;
/// Steps of look-ahead for the whole grammar, plus [`STEPS_PER_SYMBOL`].
pub(crate) const SPARE_STEPS: usize = 500_000;
pub(crate) const STEPS_PER_SYMBOL: usize = 500;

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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Limit {
    Growth,
    Levels,
    Generations,
    Steps,
}

/// Resolves the clashes of a grammar without left recursion. Each round tries the mildest rewrite
/// that changes anything: left factoring, then absorbing what follows, then a copy for each caller.
pub(crate) fn resolve(start: &Bnf) -> Result<Resolved, Unresolved> {
    let mut workspace = Workspace::new(start.clone());
    let (mut factored, mut failures) = (BTreeSet::new(), Vec::new());
    loop {
        let bnf = workspace.bnf.clone();
        let (sets, callers) = (Sets::new(&bnf), Callers::new(&bnf));
        let mut round = Round { bnf: &bnf, sets: &sets, callers: &callers, undecided: Vec::new() };
        decide_all(&mut workspace, &mut round, &failures);
        let Some(&(deepest, _)) = round.undecided.first() else {
            let Workspace { decisions, preferences, .. } = workspace;
            return match failures.is_empty() {
                true => Ok(Resolved { bnf, sets, decisions, factored, preferences }),
                false => Err(Unresolved { bnf, failures }),
            };
        };
        let limit = workspace.limit(deepest);
        if limit.is_none()
            && (factor::factor_all(&mut workspace, &round, &mut factored)
                || context::absorb_all(&mut workspace, &round)
                || context::specialise_all(&mut workspace, &round))
        {
            continue;
        }
        // At a limit only the deepest is to blame. The others might yet have been resolved.
        round.undecided.truncate(if limit.is_some() { 1 } else { usize::MAX });
        for (nonterminal, clashes) in round.undecided {
            let origin = workspace.origin(nonterminal);
            failures.extend(clashes.into_iter().map(|clash| {
                let limit = limit.or(clash.is_cut_short.then_some(Limit::Steps));
                Failure { nonterminal, origin, clash, limit }
            }));
        }
        if limit.is_some_and(|it| it != Limit::Generations) {
            return Err(Unresolved { bnf, failures });
        }
    }
}

/// Decides what it can, and lists the rest, most rewritten first. Of those that have been rewritten
/// often it lists only a few: an endless rewrite then meets its limit before it has spread.
fn decide_all(workspace: &mut Workspace, round: &mut Round, failures: &[Failure]) {
    const OFTEN: usize = 6;
    const FEW: usize = 3;
    let failed = BTreeSet::from_iter(failures.iter().map(|failure| failure.origin));
    let mut open = round.bnf.reachable();
    open.retain(|&id| {
        workspace.decisions[id.index()].is_none() && !failed.contains(&workspace.origin(id))
    });
    open.sort_by_key(|&id| Reverse(workspace.generation(id)));
    for id in open {
        let is_enough = workspace.generation(id) >= OFTEN && round.undecided.len() >= FEW;
        if is_enough || (workspace.is_exhausted() && !round.undecided.is_empty()) {
            continue;
        }
        match decide(round.bnf, round.sets, round.callers, id, &mut workspace.steps) {
            Ok(decision) => {
                workspace.preferences.extend(&decision.preferences);
                workspace.decisions[id.index()] = Some(decision);
            }
            Err(clashes) => round.undecided.push((id, clashes)),
        }
    }
    // A round is itself a pass over the grammar.
    workspace.steps += round.bnf.nonterminals.len();
}

/// The grammar as it was when a round began, which is all that its rewrites read.
struct Round<'a> {
    bnf: &'a Bnf,
    sets: &'a Sets,
    callers: &'a Callers,
    undecided: Vec<(NonterminalId, Vec<Clash>)>,
}

fn size(bnf: &Bnf) -> usize {
    bnf.nonterminals.iter().map(|it| it.symbols().count() + it.productions.len()).sum()
}
