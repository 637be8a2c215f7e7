//! Searches the forks of some nonterminals for sentences with two trees.
//!
//! Whether a fork has one cannot be decided, so each gets a few steps, and those that are still open
//! get more, round by round. A fork that leads nowhere for ever so hides no other.

use super::atlas::Atlas;
use super::derivation::{Derivation, can_be_spaced_alike};
use super::forks::{Fork, forks};
use super::search::{Found, Goal, Outcome, Query, Skipping, search};
use crate::analyse::{TokenSet, decide};
use crate::lower::NonterminalId;
use crate::rewrite::Findings;
use crate::sorted::sort_by_key;

/// The steps of one search, in each round.
const ROUNDS: [usize; 4] = [100, 600, 4_000, 25_000];
/// The rounds for a fork in which the LR(1) automaton has found nothing wrong.
const ROUNDS_OF_UNLIKELY: usize = 2;
/// For all searches in a grammar.
const MAX_SEARCH_STEPS: usize = 1_000_000;
/// For the look-ahead that finds the forks, and the most forks. More would never get their turn.
const MAX_DECISION_STEPS: usize = 5_000_000;
const MAX_INQUIRIES: usize = 100_000;
/// A longer example would teach nothing.
pub(super) const MAX_LENGTH: u64 = 1_000;

/// A nonterminal to search.
pub(super) struct Suspect {
    pub id: NonterminalId,
    /// A conflict of the LR(1) automaton leads back to its rule.
    pub is_likely: bool,
}

/// Two derivations of one sentence, which part in this nonterminal.
pub(super) struct Ambiguity {
    pub nonterminal: NonterminalId,
    pub ways: [Derivation; 2],
}

/// The searches at one fork.
struct Inquiry {
    fork: Fork,
    is_likely: bool,
    /// The kinds of search that have not come to an end.
    open: Vec<Skipping>,
    best: Option<Found>,
}

/// At most one for each fork. The shortest come first.
pub(super) fn find(
    atlas: &Atlas,
    findings: &Findings,
    mut suspects: Vec<Suspect>,
) -> Vec<Ambiguity> {
    let mut inquiries = Vec::new();
    let mut decision_steps = 0;
    sort_by_key(&mut suspects, |suspect| !suspect.is_likely);
    for Suspect { id, is_likely } in suspects {
        if decision_steps > MAX_DECISION_STEPS || inquiries.len() > MAX_INQUIRIES {
            break;
        }
        for fork in open_forks(atlas, findings, id, &mut decision_steps) {
            let open = vec![Skipping::Always, Skipping::Inner, Skipping::Never];
            inquiries.push(Inquiry { fork, is_likely, open, best: None });
        }
    }

    let mut steps = 0;
    for (round, max_steps) in ROUNDS.into_iter().enumerate() {
        // A new ambiguity is worth more than a shorter example of a known one.
        sort_by_key(&mut inquiries, |inquiry| (!inquiry.is_likely, inquiry.best.is_some()));
        for inquiry in &mut inquiries {
            let is_due = inquiry.is_likely || round < ROUNDS_OF_UNLIKELY;
            if is_due && steps < MAX_SEARCH_STEPS {
                inquiry.pursue(atlas, max_steps, &mut steps);
            }
        }
    }

    let mut found = Vec::new();
    for Inquiry { fork, best, .. } in inquiries {
        found.extend(best.map(|best| (fork, best)));
    }
    sort_by_key(&mut found, |(fork, best)| (best.length, fork.nonterminal, fork.productions));
    let play = |(fork, best): (Fork, Found)| Ambiguity {
        nonterminal: fork.nonterminal,
        ways: atlas.derivations(&best.scripts),
    };
    found.into_iter().map(play).filter(|found| can_be_spaced_alike(&found.ways)).collect()
}

/// The forks on the tokens that look-ahead, precedence and `@prefer` leave undecided.
fn open_forks(
    atlas: &Atlas,
    findings: &Findings,
    id: NonterminalId,
    steps: &mut usize,
) -> Vec<Fork> {
    let result = match findings.get(id) {
        Some(known) => {
            *steps += known.steps;
            known.result.clone()
        }
        None => decide(atlas.bnf, &atlas.sets, &atlas.callers, id, steps),
    };
    let Err(clashes) = result else { return Vec::new() };
    let mut tokens = TokenSet::default();
    for clash in &clashes {
        tokens.add_all(&clash.tokens);
    }
    forks(atlas, id, 0..atlas.bnf[id].productions.len(), &tokens)
}

impl Inquiry {
    fn pursue(&mut self, atlas: &Atlas, max_steps: usize, steps: &mut usize) {
        for skipping in std::mem::take(&mut self.open) {
            let goal = Goal::Ambiguity(skipping);
            let bound = self.best.as_ref().map_or(MAX_LENGTH, |best| best.length);
            match search(atlas, Query { fork: &self.fork, goal, bound, max_steps }, steps) {
                Outcome::Found(found) => self.best = Some(found),
                Outcome::Impossible => {}
                Outcome::OutOfSteps => self.open.push(skipping),
            }
        }
    }
}
