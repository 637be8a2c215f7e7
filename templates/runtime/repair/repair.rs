//! Repair: the cheapest edit after which the parse goes on.
//!
//! Each edit of one token near the error is tried, and the survivors race through the input. If all
//! stop at a later error, the leaders are repaired there too, to see which was right. Edits of
//! several tokens compete with those chains by cost. Patches of the text compete with the single edits.
//! If nothing works, panic mode takes over.

use core::cmp::Reverse;

use super::TokenKind;
use super::alloc::vec;
use super::alloc::vec::Vec;
use super::closers;
use super::language::Bracket;
use super::probe::Restart;
use super::proposals::{Proposal, Score, Site, WON};
use super::recovery::{MAX_ERRORS, Recovery, Strategy};
use super::trials::Trial;

pub(super) const STRATEGY: Strategy = Strategy {
    recover: |recovery| recovery.repair(),
    doubt: |recovery| recovery.doubt(),
    far_cause: closers::far_opener,
    most_errors: MAX_ERRORS + 1,
};

/// How many tokens before the error an edit may lie.
pub(super) const LOOK_BACK: usize = 10;
/// Most slips lie where they are noticed, or are a misspelling just before.
const LIKELIEST_PLACES: usize = 2;
/// How far after the error a trial goes at most.
pub(super) const HORIZON: usize = 20_000;
/// The most errors in a row that a chain repairs.
const LONGEST_CHAIN: usize = 3;
/// After this many errors the input is hardly in the language, and only single edits are tried.
const MANY_ERRORS: usize = 100;
/// Edits that get less far would make many errors of one stretch of garbage.
pub(super) const LEAST_PROGRESS: usize = 5;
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
        self.repair_or(|_, _| Vec::new());
    }

    /// `propose` adds to the usual patches.
    pub(super) fn repair_or(&mut self, propose: fn(&mut Self, Site) -> Vec<Proposal>) {
        let error = self.error_index();
        let end = self.window.read_to(error + HORIZON);
        // The last part of the budget is kept for panic mode, which is far cheaper.
        let budget = self.budget();
        if self.machine.steps >= budget / 2 || self.machine.overhead >= budget - budget / 8 {
            return self.panic(error);
        }
        let frames = self.machine.frames.count();
        let search = Search { error, end, kinds: self.likely_kinds(error) };
        let leaders = self.race_single_edits(&search);
        let site = self.site(error);
        if let Some(site) = site {
            let mut proposals = self.proposals(site);
            proposals.extend(propose(self, site));
            let rival = leaders.first().map(|leader| self.score(leader, &search));
            if self.amend(site, proposals, rival.unwrap_or_default()) {
                return;
            }
        }
        let best = self.best_trial(leaders, &search);
        self.machine.frames.truncate(frames);
        if let Some(trial) = best {
            return self.make_edit(&trial, error);
        }
        if self.is_at_end(error) {
            let expectation = self.expectation(error);
            self.errors.push(self.unexpected(error, expectation));
            return self.give_up();
        }
        let is_skipped = site.is_some_and(|site| {
            let proposals = self.skipped_lines(site);
            self.amend(site, proposals, Score::default())
        });
        if !is_skipped {
            self.panic(error);
        }
    }

    /// An error production may have taken a long string that runs to the end of the input.
    pub(super) fn doubt(&mut self) {
        let next = self.window.next();
        let mut near = [next.saturating_sub(1), next].into_iter().map(|at| self.window.token(at));
        let length = self.input.source.len();
        if near.any(|token| token.span().end == length && token.span().len() > 1) {
            if let Some(site) = self.site(next) {
                let proposals = self.lost_long_quotes(site);
                if self.amend(
                    Site { error: next.saturating_sub(1).max(site.first), ..site },
                    proposals,
                    Score::default(),
                ) {
                    return;
                }
            }
        }
        self.window.accept_mistake();
    }

    /// Whether the input breaks off at this token or in it. All that is missing then is one error.
    pub(super) fn is_at_end(&mut self, index: usize) -> bool {
        let token = self.window.fetch(index);
        if token.span().end == self.input.source.len() && !self.input.text(token).contains('\n') {
            return true;
        }
        let newline = self.input.language.newline;
        let mut rest = (index..).map(|at| self.window.fetch(at));
        let visible = rest.find(|token| {
            token.kind == TokenKind::End || !token.is_empty() && Some(token.kind) != newline
        });
        visible.is_some_and(|token| token.kind == TokenKind::End)
    }

    /// A trial passes the lexer's faults, and a patched text would not.
    fn score(&self, trial: &Trial, search: &Search) -> Score {
        let reach =
            if trial.at >= search.end { WON } else { self.window.token(trial.at).span().start };
        let noticed = self.window.token(search.error).span().start;
        let faults = self.window.faults.iter().map(|fault| fault.span.start);
        let reach = faults.filter(|&fault| fault > noticed).fold(reach, usize::min);
        Score { reach, cost: Reverse(trial.cost) }
    }

    fn make_edit(&mut self, trial: &Trial, error: usize) {
        let report = self.describe_trial(trial, error);
        self.errors.push(report);
        self.rewind(trial.edit.at);
        self.window.apply(&trial.edit);
    }

    fn best_trial(&mut self, leaders: Vec<Trial>, search: &Search) -> Option<Trial> {
        let is_in_haste =
            self.error_count() >= MANY_ERRORS || self.machine.steps > self.budget() / 4;
        if search.is_won(&leaders) || is_in_haste {
            return leaders.first().copied();
        }
        if self.is_at_end(search.error) {
            let trials = self.try_long_edits(search);
            let leaders = self.race(trials, search.end);
            return leaders.first().copied().filter(|_| search.is_won(&leaders));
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
                return leaders;
            }
        }
        // What is lost at the start of a long line may show only at its end.
        let start = self.line_start(search.error).filter(|&at| at + LOOK_BACK < search.error);
        let Some(start) = start else { return leaders };
        trials.extend(self.try_singles(self.restart(start), start, search.error, &search.kinds));
        self.race(trials, search.end)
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
            (!language.terminal(kind).is_separator(), is_plain, Reverse(counts[kind.index()]))
        });
        kinds
    }
}
