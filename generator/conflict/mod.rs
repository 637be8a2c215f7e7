//! Says why a grammar has no parser, in its author's terms.

mod cells;
mod derivation;
mod finding;
mod hints;
mod ll1;
mod operators;
mod refusals;
mod search;
mod surroundings;
mod wording;

use std::collections::BTreeSet;

pub(crate) use self::cells::{CellGroup, cell_groups, ll1_conflicts};
pub(crate) use self::finding::{Conflict, ConflictKind};
pub(crate) use self::hints::idle_hints;
use self::ll1::Rivals;
pub(crate) use self::ll1::demand_ll1;
pub(crate) use self::refusals::{refuse_cycles, too_large, too_recursive};
use self::search::{Fork, Goal, Searcher};
pub(crate) use self::surroundings::{Surroundings, surroundings};
use crate::analyse::{Clash, decide};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, TokenId};
use crate::lower::{Bnf, NonterminalId};
use crate::rewrite::{Resolved, Tie};

/// How many nonterminals get an example. One mistake often shows in many.
const MAX_EXPLAINED: usize = 12;
/// How many pairs of productions are tried for one clash, and for all clashes of a nonterminal.
const MAX_FORKS_OF_CLASH: usize = 6;
const MAX_FORKS: usize = 36;

/// `start` is the grammar that `resolved` was rewritten from.
pub(crate) fn explain(grammar: &Grammar, start: &Bnf, resolved: &Resolved) -> Vec<Diagnostic> {
    if likely_causes(resolved).is_empty() {
        return Vec::new();
    }
    let mut before = Searcher::new(start);
    let mut after = Searcher::new(&resolved.bnf);
    let mut ambiguities = Vec::new();
    let mut others = Vec::new();
    for failure in likely_causes(resolved) {
        let decision = decide(start, &before.sets, &before.callers, failure.origin, &mut 0);
        let early_forks = forks(failure.origin, &decision.err().unwrap_or_default());
        let late_forks = forks(failure.nonterminal, std::slice::from_ref(&failure.clash));

        let found = before
            .search(&early_forks, Goal::Ambiguity)
            .or_else(|| after.search(&late_forks, Goal::Ambiguity));
        if let Some(ways) = found {
            let rule = start[failure.origin].rule;
            let conflict = Conflict { kind: ConflictKind::Ambiguity, rule, ways };
            ambiguities.push(wording::describe(grammar, &conflict));
        } else if ambiguities.is_empty() {
            others.push(undecided(grammar, &mut after, &late_forks));
        }
    }

    // Rewriting around an ambiguity fails in ways that go away with it.
    let mut errors = if ambiguities.is_empty() { others } else { ambiguities };
    let mut seen = BTreeSet::new();
    errors.retain(|error| {
        let places: BTreeSet<_> = wording::labelled(error).collect();
        seen.insert(places)
    });
    errors
}

/// One failure for each of the first few nonterminals of the grammar before rewriting.
fn likely_causes(resolved: &Resolved) -> Vec<&Tie> {
    let mut failures: Vec<_> = resolved.ties.iter().collect();
    failures.retain(|tie| !resolved.bnf[tie.nonterminal].is_ordered);
    failures.sort_by_key(|failure| failure.origin);
    let mut origins = BTreeSet::new();
    failures.retain(|failure| origins.insert(failure.origin));
    failures.truncate(MAX_EXPLAINED);
    failures
}

/// A conflict for which no sentence with two trees was found.
fn undecided(grammar: &Grammar, searcher: &mut Searcher, forks: &[Fork]) -> Diagnostic {
    let Fork { nonterminal, productions, ref tokens } = forks[0];
    let rule = searcher.bnf[nonterminal].rule;
    let error = match searcher.search(forks, Goal::Tie) {
        Some(ways) => {
            wording::describe(grammar, &Conflict { kind: ConflictKind::Unproven, rule, ways })
        }
        None => {
            let token = tokens.iter().next().unwrap_or(TokenId::END);
            let rivals = Rivals { nonterminal, productions, token };
            let mut error = ll1::conflict(grammar, searcher.bnf, &searcher.sets, rivals);
            error.message += ", and look-ahead ran out";
            error
        }
    };

    error.help(wording::GUARD_HELP)
}

fn forks(nonterminal: NonterminalId, clashes: &[Clash]) -> Vec<Fork> {
    let mut forks = Vec::new();
    for clash in clashes {
        for productions in pairs(&clash.productions).take(MAX_FORKS_OF_CLASH) {
            forks.push(Fork { nonterminal, productions, tokens: clash.tokens.clone() });
        }
    }
    forks.truncate(MAX_FORKS);
    forks
}

/// Those with the last production come first.
fn pairs(productions: &[usize]) -> impl Iterator<Item = [usize; 2]> {
    let seconds = productions.iter().enumerate().rev();
    seconds
        .flat_map(|(index, &second)| productions[..index].iter().map(move |&first| [first, second]))
}
