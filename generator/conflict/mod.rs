//! Says why a grammar has no parser, in its author's terms.

mod derivation;
mod hints;
mod ll1;
mod refusals;
mod search;
mod wording;

use std::collections::BTreeSet;

pub(crate) use hints::idle_hints;
pub(crate) use ll1::demand_ll1;
pub(crate) use refusals::{refuse_cycles, too_large, too_recursive};
use search::{Fork, Goal, Searcher};

use crate::analyse::{Clash, decide};
use crate::diagnostic::Diagnostic;
use crate::grammar::Grammar;
use crate::lower::{Bnf, NonterminalId};
use crate::rewrite::{Failure, Unresolved};

/// How many nonterminals get an example. One mistake often shows in many.
const MAX_EXPLAINED: usize = 12;
/// How many pairs of productions are tried for each.
const MAX_FORKS: usize = 6;

/// `start` is the grammar that `unresolved` was rewritten from.
pub(crate) fn explain(grammar: &Grammar, start: &Bnf, unresolved: &Unresolved) -> Vec<Diagnostic> {
    let (mut before, mut after) = (Searcher::new(start), Searcher::new(&unresolved.bnf));
    let mut failures = Vec::from_iter(&unresolved.failures);
    // A clash that no rewrite touches is the more likely cause.
    failures.sort_by_key(|it| (it.limit.is_some(), it.origin));
    let mut origins = BTreeSet::new();
    failures.retain(|it| origins.insert(it.origin));
    failures.truncate(MAX_EXPLAINED);
    let (mut ambiguities, mut others) = (Vec::new(), Vec::new());
    for failure in failures {
        let early = decide(start, &before.sets, &before.callers, failure.origin, &mut 0).err();
        let early = forks(failure.origin, &early.unwrap_or_default());
        let late = forks(failure.nonterminal, std::slice::from_ref(&failure.clash));
        let found =
            before.search(&early, Goal::Ambiguity).or_else(|| after.search(&late, Goal::Ambiguity));
        match found {
            Some(ways) => ambiguities.push(wording::ambiguity(grammar, &ways)),
            None if ambiguities.is_empty() => {
                let (searcher, forks) = if failure.limit.is_some() && !early.is_empty() {
                    (&mut before, &early)
                } else {
                    (&mut after, &late)
                };
                others.push(undecided(grammar, searcher, forks, failure));
            }
            None => {}
        }
    }
    // Rewriting around an ambiguity fails in ways that go away with it.
    let mut errors = if ambiguities.is_empty() { others } else { ambiguities };
    let mut places = BTreeSet::new();
    errors.retain(|error| {
        places.insert(BTreeSet::from_iter(error.labels.iter().map(|label| label.0)))
    });
    errors
}

fn undecided(
    grammar: &Grammar,
    searcher: &mut Searcher,
    forks: &[Fork],
    failure: &Failure,
) -> Diagnostic {
    let Fork { nonterminal, productions, ref tokens } = forks[0];
    let rule = searcher.bnf[nonterminal].rule;
    let error = match (searcher.search(forks, Goal::Tie), tokens.iter().next()) {
        (Some(ways), _) => wording::tie(grammar, rule, &ways),
        (None, token) => {
            let token = token.unwrap_or(crate::grammar::TokenId::END);
            let error = ll1::conflict(
                grammar,
                searcher.bnf,
                &searcher.sets,
                nonterminal,
                productions,
                token,
            );
            Diagnostic { message: format!("{}, and look-ahead ran out", error.message), ..error }
        }
    };
    let error = error.help(wording::GUARD_HELP);
    match failure.limit {
        Some(limit) => error.note(format!(
            "rewriting `{}` stopped at {}",
            grammar[rule].name.text,
            refusals::limit_name(limit)
        )),
        None => error,
    }
}

fn forks(nonterminal: NonterminalId, clashes: &[Clash]) -> Vec<Fork> {
    let mut forks = Vec::new();
    for Clash { tokens, productions, .. } in clashes {
        let pairs = productions.iter().enumerate().rev().flat_map(|(index, &second)| {
            productions[..index].iter().map(move |&first| [first, second])
        });
        forks.extend(pairs.take(MAX_FORKS).map(|productions| Fork {
            nonterminal,
            productions,
            tokens: tokens.clone(),
        }));
    }
    forks.truncate(MAX_FORKS * MAX_FORKS);
    forks
}
