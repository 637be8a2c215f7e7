//! Repair: the cheapest edit after which the parse goes on.
//!
//! Each edit of one token near the error is tried, and the survivors race through the input. If all
//! stop at a later error, the leaders are repaired there too, to see which was right. Edits of
//! several tokens compete with those chains by cost. If nothing works, panic mode takes over.

use core::cmp::Reverse;

use super::TokenKind;
use super::alloc::vec;
use super::alloc::vec::Vec;
use super::closers;
use super::language::Bracket;
use super::probe::Restart;
use super::recovery::{MAX_ERRORS, Recovery, Strategy};
use super::trials::Trial;
use super::window::Edit;

pub(super) const STRATEGY: Strategy = Strategy {
    recover: |recovery| recovery.repair(),
    far_cause: closers::far_opener,
    most_errors: MAX_ERRORS + 1,
};

/// How many tokens before the error an edit may lie.
pub(super) const LOOK_BACK: usize = 10;
/// Most slips lie where they are noticed, or are a misspelling just before.
const LIKELIEST_PLACES: usize = 2;
/// How far after the error a trial goes at most.
const HORIZON: usize = 20_000;
/// The most errors in a row that a chain repairs.
const LONGEST_CHAIN: usize = 3;
/// After this many errors the input is hardly in the language, and only single edits are tried.
const MANY_ERRORS: usize = 100;
/// Edits that get less far would make many errors of one stretch of garbage.
const LEAST_PROGRESS: usize = 5;
/// The tokens around an error that show what the input uses most.
const SAMPLE_BEFORE: usize = 200;
const SAMPLE_AFTER: usize = 50;

/// What holds throughout the search for one repair.
pub(super) struct Search {
    /// The index of the token where the error was noticed.
    pub error: usize,
    /// The index that a trial must reach to win outright.
    pub end: usize,
    /// The tokens to insert, likeliest first.
    pub kinds: Vec<TokenKind>,
}

impl Search {
    fn is_won(&self, leaders: &[Trial]) -> bool {
        leaders.first().is_some_and(|leader| leader.at >= self.end)
    }
}

impl Recovery<'_> {
    pub(super) fn repair(&mut self) {
        let error = self.error_index();
        let end = self.window.read_to(error + HORIZON);
        // The last part of the budget is kept for panic mode, which is far cheaper.
        let budget = self.budget();
        if self.machine.steps >= budget / 2 || self.machine.overhead >= budget - budget / 8 {
            return self.panic(error);
        }

        let frames = self.machine.frames.count();
        let best = self.best_trial(&Search { error, end, kinds: self.likely_kinds(error) });
        self.machine.frames.truncate(frames);
        match best {
            Some(trial) => self.make_edit(&trial.edit, error),
            None => self.panic(error),
        }
    }

    fn make_edit(&mut self, edit: &Edit, error: usize) {
        let report = self.describe_edit(edit, error);
        self.errors.push(report);
        self.rewind(self.restart(edit.at).at);
        self.window.apply(edit);
    }

    fn best_trial(&mut self, search: &Search) -> Option<Trial> {
        let leaders = self.race_single_edits(search);
        let is_in_haste =
            self.error_count() >= MANY_ERRORS || self.machine.steps > self.budget() / 4;
        if search.is_won(&leaders) || is_in_haste {
            return leaders.first().copied();
        }

        let chains = self.race_chains(leaders, search);
        let trials = self.try_long_edits(search);
        let long = self.race(trials, search.end).first().copied();
        let gets_on = |trial: &Trial| {
            trial.at >= search.end.min(search.error + trial.edit.deleted + LEAST_PROGRESS)
        };
        if let Some(long) = long {
            let rival = chains.iter().find(|chain| chain.at >= long.at);
            if gets_on(&long) && rival.is_none_or(|rival| long.cost < rival.cost) {
                return Some(long);
            }
        }
        chains.last().copied().filter(gets_on)
    }

    /// The leaders among the edits of one token. Far places are tried only if near ones do not win.
    fn race_single_edits(&mut self, search: &Search) -> Vec<Trial> {
        let mut trials = Vec::from_iter(self.try_lost_closer(search.error));
        let mut places = (self.floor..=search.error).rev();
        let mut leaders = Vec::new();
        for count in [LIKELIEST_PLACES, LOOK_BACK + 1 - LIKELIEST_PLACES] {
            for at in places.by_ref().take(count) {
                trials.extend(self.try_singles(self.restart(at), at, search.error, &search.kinds));
            }
            leaders = self.race(trials.clone(), search.end);
            if search.is_won(&leaders) {
                break;
            }
        }
        leaders
    }

    /// The best trial with one edit, with two, and so on.
    fn race_chains(&mut self, mut leaders: Vec<Trial>, search: &Search) -> Vec<Trial> {
        let mut chains = Vec::from_iter(leaders.first().copied());
        while !leaders.is_empty() && !search.is_won(&leaders) && chains.len() < LONGEST_CHAIN {
            let mut trials = Vec::new();
            for leader in leaders {
                let places = (search.error + 1..=leader.at).rev();
                for (at, stack) in places.zip(leader.stacks) {
                    let restart = Restart { at, stack };
                    for next in self.try_singles(restart, at, leader.at, &search.kinds) {
                        let cost = leader.cost + next.cost;
                        trials.push(Trial { edit: leader.edit, cost, ..next });
                    }
                }
            }
            leaders = self.race(trials, search.end);
            chains.extend(leaders.first());
        }
        chains
    }

    /// The tokens to try, so ordered that ties go to punctuation and to what the input uses most.
    fn likely_kinds(&self, error: usize) -> Vec<TokenKind> {
        let language = self.input.language;
        let mut counts = vec![0_u32; language.terminals.len()];
        for index in error.saturating_sub(SAMPLE_BEFORE)..error + SAMPLE_AFTER {
            counts[self.window.token(index).kind.index()] += 1;
        }
        let mut kinds = Vec::from_iter((0..counts.len()).map(TokenKind::from_index));
        kinds.retain(|&kind| kind != TokenKind::End && kind != TokenKind::Unknown);
        kinds.sort_by_key(|&kind| {
            let is_plain = matches!(language.bracket(kind), None | Some(Bracket::Opens(_)));
            (is_plain, Reverse(counts[kind.index()]))
        });
        kinds
    }
}
