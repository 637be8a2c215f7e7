//! Rewrites a lowered grammar until each nonterminal can choose its production.

mod context;
mod cycles;
mod factor;
mod left_corner;
mod precedence;
mod summary;
mod workspace;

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
pub(crate) const SPARE_SYMBOLS: usize = 20_000;
/// How many rewrites may build on each other.
pub(crate) const MAX_GENERATIONS: usize = 32;
/// Steps of look-ahead for the whole grammar, plus [`STEPS_PER_SYMBOL`].
pub(crate) const SPARE_STEPS: usize = 3_000_000;
pub(crate) const STEPS_PER_SYMBOL: usize = 200;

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
    Generations,
    Steps,
}

/// Resolves the clashes of a grammar without left recursion. Each round tries the mildest rewrite
/// that changes anything: left factoring, then absorbing what follows, then a copy for each caller.
pub(crate) fn resolve(start: &Bnf) -> Result<Resolved, Unresolved> {
    let size = size(start);
    let mut workspace = Workspace::new(start.clone(), size * MAX_GROWTH + SPARE_SYMBOLS);
    let (mut steps, max_steps) = (0, size * STEPS_PER_SYMBOL + SPARE_STEPS);
    let (mut factored, mut preferences) = (BTreeSet::new(), BTreeSet::new());
    loop {
        let bnf = workspace.bnf.clone();
        let (sets, callers) = (Sets::new(&bnf), Callers::new(&bnf));
        let mut undecided = Vec::new();
        for id in bnf.reachable() {
            if workspace.decisions[id.index()].is_none()
                && (steps <= max_steps || undecided.is_empty())
            {
                match decide(&bnf, &sets, &callers, id, &mut steps) {
                    Ok(decision) => {
                        preferences.extend(&decision.preferences);
                        workspace.decisions[id.index()] = Some(decision);
                    }
                    Err(clashes) => undecided.push((id, clashes)),
                }
            }
        }
        if undecided.is_empty() {
            return Ok(Resolved {
                bnf,
                sets,
                decisions: workspace.decisions,
                factored,
                preferences,
            });
        }
        let limit = |workspace: &Workspace, id| {
            workspace.limit(id).or((steps > max_steps).then_some(Limit::Steps))
        };
        let open =
            Vec::from_iter(undecided.iter().filter(|(id, _)| limit(&workspace, *id).is_none()));
        let round = Round { bnf: &bnf, sets: &sets, callers: &callers, undecided: &open };
        // One clash past a limit refuses the grammar, so only those that settle soon are worth going on with.
        let changed = factor::factor_all(&mut workspace, &round, &mut factored)
            || context::absorb_all(&mut workspace, &round)
            || (open.len() == undecided.len() && context::specialise_all(&mut workspace, &round));
        if !changed {
            let failures = undecided.into_iter().flat_map(|(nonterminal, clashes)| {
                let (origin, limit) =
                    (workspace.origin(nonterminal), limit(&workspace, nonterminal));
                clashes.into_iter().map(move |clash| Failure { nonterminal, origin, clash, limit })
            });
            return Err(Unresolved { failures: failures.collect(), bnf });
        }
    }
}

/// The grammar as it was when a round began, which is all that its rewrites read.
struct Round<'a> {
    bnf: &'a Bnf,
    sets: &'a Sets,
    callers: &'a Callers,
    undecided: &'a [&'a (NonterminalId, Vec<Clash>)],
}

fn size(bnf: &Bnf) -> usize {
    bnf.nonterminals.iter().map(|it| it.symbols().count() + it.productions.len()).sum()
}
