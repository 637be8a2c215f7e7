//! The one search of repair. It tries candidates from the cheapest on, each as far as it parses.
//!
//! A candidate takes the lead if it gets further than the leader, and costs less than the leader
//! does together with the error that the leader stops at. The search ends when no candidate can.

use super::TokenKind;
use super::alloc::vec::Vec;
use super::balance::Balance;
use super::candidate::{Candidate, Edit};
use super::costs;
use super::habits::STATEMENT_END;
use super::machine::Snapshot;
use super::map::Map;
use super::recovery::Recovery;
use super::relex::Text;
use super::site::{ALL_KNOWN, Restart, Site};

/// Candidates that cost more are tried in the order in which they are proposed.
const LAST_TURN: usize = 36;
/// A trial that parses so many tokens after the error has won.
const HORIZON: usize = 20_000;
/// Only a bracket makes a wrong repair fail that late. If none lacks a partner, so many are enough.
const BALANCED_HORIZON: usize = 2_000;
/// A repair after which fewer tokens parse is a guess, unless the text speaks for it.
const FAIR_PROGRESS: usize = 5;
/// A repair that changes more needs more.
const GOOD_PROGRESS: usize = 12;
/// This many are enough for a common slip.
pub(crate) const LEAST_PROGRESS: usize = 3;
/// The end of a statement counts for so many, since an error after it lies in another one.
const STATEMENT_PROGRESS: usize = 4;
/// An error that comes so many tokens later is a mistake of its own, which no repair may drop.
pub(crate) const FULL_PROGRESS: usize = 30;
/// Trials are compared at every fourth token at first, and then less often.
const CLOSE_MEETINGS: usize = 4;
const FAR_MEETINGS: usize = 64;
/// How many earlier trials are compared with one at a token.
const MOST_COMPARISONS: usize = 16;
/// After this many steps for one error, the first fair repair will do.
const PATIENCE: usize = 2_000_000;
/// What it costs to make a candidate and to set up its trial.
const STEPS_PER_TRIAL: usize = 20;
/// The most steps for one search.
const MOST_STEPS: usize = 5_000_000;

/// The reach of a trial that meets no error.
const WON: usize = usize::MAX;

/// A source of candidates, with the least that one of them costs.
pub(crate) type Source<'r, 'a> = (usize, fn(&mut Race<'r, 'a>));

pub(crate) struct Race<'r, 'a> {
    pub site: Site<'r>,
    pub text: &'r mut Text<'a>,
    balance: &'r mut Balance,
    /// No token before this one may change.
    pub floor: usize,
    /// The first token from the error on that has text, or else the end.
    pub visible: usize,
    pub is_hurried: bool,
    /// The candidates by their cost.
    queue: Vec<Vec<Candidate>>,
    meetings: Meetings,
    /// The reach of each trial.
    reaches: Vec<usize>,
    /// The count of steps at which the search is to end, and at which the budget is spent.
    step_limit: usize,
    steps_left: usize,
}

pub(crate) struct Winner {
    pub candidate: Candidate,
    outcome: Outcome,
    /// Another edit of about its cost does as well.
    pub has_rival: bool,
}

#[derive(Clone, Copy)]
struct Outcome {
    /// The offset where its change ends, and that of the token where it stops.
    changed_to: usize,
    reach: usize,
    /// How many tokens it has parsed after both the error and its change.
    progress: usize,
    cost: usize,
    /// How many more brackets it leaves without a partner than there were.
    strays: isize,
}

impl Outcome {
    /// Its cost, with that of the errors which its brackets will cause or spare.
    fn total(self) -> usize {
        self.cost.saturating_add_signed(self.strays * costs::STRAY_BRACKET)
    }
}

/// The stacks that have been seen at some tokens, each with a number.
#[derive(Default)]
pub(crate) struct Meetings {
    /// By a token and the depth of the stack, the last of `all`.
    latest: Map,
    all: Vec<Meeting>,
}

struct Meeting {
    ways: Snapshot,
    number: usize,
    earlier: Option<u32>,
}

impl Meetings {
    /// The number with which the same stacks were seen at this token. If there is none, they
    /// get one.
    pub fn meet(
        &mut self,
        site: &mut Site<'_>,
        index: usize,
        ways: Snapshot,
        number: usize,
    ) -> Option<usize> {
        let key = [ways.depth(), 0, index as u32];
        let earlier = self.latest.get(key);
        let chain = core::iter::successors(earlier, |&index| self.all[index as usize].earlier);
        let mut others = chain.take(MOST_COMPARISONS).map(|index| &self.all[index as usize]);
        if let Some(other) = others.find(|other| site.machine.is_same(other.ways, ways)) {
            return Some(other.number);
        }
        *self.latest.entry(key) = self.all.len() as u32;
        self.all.push(Meeting { ways, number, earlier });
        None
    }
}

impl Winner {
    pub fn has_won(&self) -> bool {
        self.outcome.reach == WON
    }

    /// Whether its trial has taken the token at this offset.
    pub fn has_passed(&self, offset: usize) -> bool {
        offset < self.outcome.reach
    }

    /// Whether enough speaks for it that the next error is another mistake.
    pub fn is_sure(&self) -> bool {
        let needed = match self.outcome.cost {
            costs::EVIDENT => 0,
            cost if cost <= costs::LIKELY => LEAST_PROGRESS,
            cost if cost <= costs::SLIP => FAIR_PROGRESS,
            _ => GOOD_PROGRESS,
        };
        self.has_won() || self.outcome.progress >= needed
    }

    /// Whether it would be sure even without the evidence of the text.
    pub fn gets_on(&self) -> bool {
        self.is_sure() && (self.has_won() || self.outcome.progress >= LEAST_PROGRESS)
    }

    /// Whether the next error lies so far on that it has nothing to do with this repair.
    pub fn goes_far(&self) -> bool {
        self.has_won() || self.outcome.progress >= FULL_PROGRESS
    }

    fn beats(&self, leader: &Self) -> bool {
        let (own, other) = (self.outcome, leader.outcome);
        if own.reach == other.reach {
            return own.total() < other.total();
        }
        own.reach > other.reach
            && own.total().max(own.cost) < leader.bound(own.changed_to)
            && (self.is_sure() || !leader.is_sure())
    }

    /// A candidate whose change ends at this offset must cost less than this to take the lead.
    fn bound(&self, changed_to: usize) -> usize {
        let Outcome { reach, progress, .. } = self.outcome;
        let next_error = match reach {
            WON => 0,
            _ if !self.is_sure() && progress < FAIR_PROGRESS => costs::BURST,
            _ if changed_to < reach => costs::LATER_ERROR,
            _ if progress < FULL_PROGRESS => costs::DROPPED_ERROR,
            _ => 0,
        };
        self.outcome.total().max(self.outcome.cost) + next_error
    }
}

impl<'r, 'a> Race<'r, 'a> {
    pub fn new(
        recovery: &'r Recovery<'r>,
        stuck: usize,
        floor: usize,
        text: &'r mut Text<'a>,
        balance: &'r mut Balance,
    ) -> Self {
        let site = Site::new(recovery, stuck);
        let last = site.tokens.len() - 1;
        let visible = (site.error..last).find(|&at| !site.token(at).is_empty()).unwrap_or(last);
        Self {
            site,
            text,
            balance,
            floor,
            visible,
            is_hurried: false,
            queue: Vec::from_iter((0..=LAST_TURN).map(|_| Vec::new())),
            meetings: Meetings::default(),
            reaches: Vec::new(),
            step_limit: 0,
            steps_left: recovery.budget.saturating_sub(recovery.steps),
        }
    }

    pub fn run(&mut self) -> Option<Winner> {
        let slips: [Source<'r, 'a>; 7] = [
            (costs::EVIDENT, Self::habits),
            (costs::EVIDENT, Self::open_quotes),
            (costs::EVIDENT, Self::nesting),
            (costs::LIKELY, Self::margins),
            (costs::LIKELY, Self::misspellings),
            (costs::LIKELY, Self::edits_at_the_error),
            (costs::edit(0, 1) + costs::BEFORE_THE_ERROR, Self::earlier_edits),
        ];
        let larger_changes: [Source<'r, 'a>; 3] = [
            (costs::edit(0, 2), Self::long_edits),
            (costs::stretch(1, 0), Self::stretches),
            (costs::edit(2, 0), Self::skips),
        ];
        let mut winner = self.run_sources(None, &slips);
        // Larger changes take long to find, and are needless where one slip explains all. A mere
        // guess at the text may have won by turning much of the input into one token.
        let is_plain =
            |it: &Winner| it.candidate.patch.is_none() || it.outcome.cost <= costs::LIKELY;
        if !winner.as_ref().is_some_and(|it| it.has_won() && is_plain(it)) {
            winner = self.run_sources(winner, &larger_changes);
        }
        if winner.is_none() && self.is_spent() { self.resort() } else { winner }
    }

    /// For when the budget runs down.
    pub fn resort(&mut self) -> Option<Winner> {
        self.run_sources(None, &[(0, Self::skips)])
    }

    pub fn run_sources(
        &mut self,
        mut leader: Option<Winner>,
        sources: &[Source<'r, 'a>],
    ) -> Option<Winner> {
        self.step_limit = self.steps_left.min(self.site.machine.steps + MOST_STEPS);
        for cost in 0..=LAST_TURN {
            if self.is_spent() || leader.as_ref().is_some_and(|leader| self.is_over(leader, cost)) {
                self.queue.iter_mut().for_each(Vec::clear);
                break;
            }
            for (_, propose) in sources.iter().filter(|(least, _)| *least == cost) {
                propose(self);
            }
            for candidate in core::mem::take(&mut self.queue[cost]) {
                self.challenge(&mut leader, candidate);
            }
        }
        leader
    }

    /// A source must not propose below the cost at which it is asked.
    #[inline(never)]
    pub fn propose(&mut self, candidate: Candidate) {
        if candidate.patch.is_some() || candidate.edit.at >= self.floor {
            self.queue[candidate.cost.min(LAST_TURN)].push(candidate);
        }
    }

    pub fn is_spent(&self) -> bool {
        self.site.machine.steps > self.step_limit
    }

    /// Whether no candidate of this cost can change the result.
    fn is_over(&self, leader: &Winner, cost: usize) -> bool {
        let is_hurried = self.is_hurried || self.site.machine.steps > PATIENCE;
        let is_settled = cost >= leader.bound(0) || is_hurried && leader.is_sure();
        is_settled && !self.may_rival(leader, cost)
    }

    /// A message names a plain insertion only if no other edit would do. Within a line, that
    /// includes those that cost a little more.
    fn may_rival(&self, leader: &Winner, cost: usize) -> bool {
        let own = &leader.candidate;
        let margin = if self.begins_line(own.edit.at) { 0 } else { costs::BEFORE_THE_ERROR };
        let is_plain = own.cost == costs::edit(0, 1) && own.claim.is_none();
        is_plain && !leader.has_rival && cost <= own.cost + margin
    }

    fn challenge(&mut self, leader: &mut Option<Winner>, candidate: Candidate) {
        if self.is_spent() {
            return;
        }
        let mut horizon = HORIZON;
        if let Some(leader) = leader {
            let has_won = leader.has_won() && candidate.cost >= leader.outcome.cost;
            if self.is_over(leader, candidate.cost) || has_won && candidate.patch.is_some() {
                return;
            }
            if has_won {
                horizon = FULL_PROGRESS;
            }
        }
        let Some(outcome) = self.try_out(&candidate, horizon) else { return };
        let challenger = Winner { candidate, outcome, has_rival: false };
        match leader {
            Some(leader)
                if !challenger.beats(leader) || self.hides_mistake(&challenger, leader) =>
            {
                let first_kind =
                    |it: &Winner| it.candidate.edit.inserted.first().map(|token| token.kind);
                leader.has_rival |= outcome.reach >= leader.outcome.reach
                    && self.may_rival(leader, outcome.total().max(outcome.cost))
                    && first_kind(&challenger) != first_kind(leader);
            }
            _ => *leader = Some(challenger),
        }
    }

    /// Whether an edit gets further only by pairing a bracket that another mistake has left over.
    fn hides_mistake(&mut self, challenger: &Winner, leader: &Winner) -> bool {
        let is_plain = |it: &Winner| it.candidate.claim.is_none() && it.candidate.patch.is_none();
        leader.goes_far()
            && is_plain(challenger)
            && !self.lines_up(challenger.candidate.edit.change())
            && (!is_plain(leader) || self.lines_up(leader.candidate.edit.change()))
    }

    /// None if the candidate does not get past the error.
    fn try_out(&mut self, candidate: &Candidate, horizon: usize) -> Option<Outcome> {
        self.site.machine.steps += STEPS_PER_TRIAL;
        let (site, cost) = (&self.site, candidate.cost);
        let noticed = site.token(site.error).span().start;
        let outcome = match &candidate.patch {
            Some(patch) => {
                let is_evident = candidate.claim.is_some();
                let edit = self.text.try_out(site, self.floor, patch, is_evident)?;
                self.parse(&edit, patch.end(), cost, horizon)
            }
            None => {
                let Edit { at, deleted, .. } = candidate.edit;
                self.parse(&candidate.edit, site.token(at + deleted).span().start, cost, horizon)
            }
        };
        // If the input breaks off, all that it lacks is one error.
        let is_past = outcome.progress > 0
            || cost == costs::EVIDENT && outcome.reach > noticed.max(outcome.changed_to);
        (outcome.reach == WON || is_past && !self.is_at_end()).then_some(outcome)
    }

    /// Parses on after an edit, until an error, the horizon, or a state that an earlier trial had.
    fn parse(&mut self, edit: &Edit, changed_to: usize, cost: usize, horizon: usize) -> Outcome {
        let site = &mut self.site;
        let (frames, meetings) = (site.machine.frames.count(), self.meetings.all.len());
        let counts_from = changed_to.max(site.token(site.error).span().start);
        let change = edit.change();
        let deleted = &site.tokens[edit.at..edit.at + edit.deleted];
        let strays = self.balance.growth(site.language, deleted, &edit.inserted);
        let is_balanced = self.balance.strays + strays == 0;
        let horizon = if is_balanced { horizon.min(BALANCED_HORIZON) } else { horizon };
        let Restart { at, mut ways } = site.restart(edit.at.min(site.error));
        let mut outcome = Outcome { changed_to, reach: WON, progress: 0, cost, strays: 0 };
        for index in at.. {
            let token = change.token(site.tokens, index);
            let reports = site.machine.reports;
            let next = site.shift(ways, index, change, ALL_KNOWN);
            let has_report = site.machine.reports > reports && index >= edit.at;
            let is_spent = site.machine.steps > self.step_limit;
            let Some(next) = next.filter(|_| !(is_spent || has_report && outcome.progress > 0))
            else {
                outcome.reach = token.span().start;
                break;
            };
            ways = next;
            outcome.cost += costs::ERROR_PRODUCTION * usize::from(has_report);
            if token.span().start >= counts_from && !token.is_empty() {
                outcome.progress +=
                    if site.text(token) == STATEMENT_END { STATEMENT_PROGRESS } else { 1 };
            }
            if token.kind == TokenKind::End || outcome.progress >= horizon {
                break;
            }

            // From the same stacks at the same token, it would do what the earlier trial did.
            let Some(after) = index.checked_sub(edit.at + edit.inserted.len()) else { continue };
            let original = edit.at + edit.deleted + after;
            let distance =
                if outcome.progress < FAR_MEETINGS { CLOSE_MEETINGS } else { FAR_MEETINGS };
            if outcome.progress > 0 && original.checked_rem(distance) == Some(0) {
                if let Some(other) = self.meetings.meet(site, original, ways, self.reaches.len()) {
                    outcome.reach = self.reaches[other];
                    let later = &site.tokens[original + 1..];
                    outcome.progress += later.partition_point(|it| it.span().start < outcome.reach);
                    break;
                }
            }
        }
        if self.meetings.all.len() == meetings {
            site.machine.frames.truncate(frames);
        }
        if outcome.reach != WON && outcome.progress > 0 {
            outcome.strays = strays;
        }
        self.reaches.push(outcome.reach);
        outcome
    }

    /// Whether the input breaks off at the error, or in its token.
    pub fn is_at_end(&self) -> bool {
        let site = &self.site;
        let token = site.token(self.visible);
        let is_last_line_end = Some(token.kind) == site.language.newline
            && site.tokens[self.visible + 1..].iter().all(|later| later.is_empty());
        let is_cut = token.span().end == site.source.len() && !site.text(token).contains('\n');
        is_last_line_end || is_cut
    }
}
