//! Repair: at each error, the cheapest change after which the parse goes on.
//!
//! Several sources propose candidates, and `race` picks one. A candidate edits the tokens, or
//! patches the text, which `relex` turns into an edit of tokens. The driver then parses the edited
//! tokens as it does valid ones.

use super::TokenKind;
use super::alloc::vec;
use super::alloc::vec::Vec;
use super::balance::{Balance, LongCloser, find_openers};
use super::candidate::Edit;
use super::costs;
use super::errors::SyntaxError;
use super::follower::Standing;
use super::race::{FULL_PROGRESS, Race, Winner};
use super::recovery::{Recovered, Recovery, Stuck};
use super::relex::Text;
use super::states::{HAS_STATES, Verdicts};
use super::token::has_line_break;

/// After this many repairs the input is hardly in the language, and the first fair one will do.
const MANY_REPAIRS: usize = 100;
/// After this many guesses it is not, and only panic mode is left.
const MANY_GUESSES: usize = 50;
/// The user's predicates may refuse whatever is invented at a place. After so many tries, a token is dropped.
const MOST_RELAPSES: usize = 1;
/// So many winners are put to the predicates at one error.
const MOST_REHEARSALS: usize = 4;
/// A repair counts for at least so many steps, and for one more for so many tokens that it moves.
const LEAST_STEPS: usize = 5_000;
const TOKENS_PER_STEP: usize = 32;

const NOTHING_FITS: &str = "nothing fits after this error: the rest is not checked";
const OUT_OF_STEPS: &str = "recovery is past its limit of steps: the rest is not checked";

/// What lasts from one error to the next.
struct Repairs<'a> {
    recovery: Recovery<'a>,
    text: Text<'a>,
    balance: Balance,
    long_closers: Vec<LongCloser>,
    /// The tokens before this one belong to earlier repairs.
    floor: usize,
    count: usize,
    /// How many of them were not sure.
    guesses: usize,
    /// How many have failed within their own tokens, since the parse last got further.
    relapses: usize,
    /// The offset of the furthest token at which it has been stuck.
    furthest: usize,
    /// Little has parsed after the last repair, so the next error is part of the same mistake.
    is_in_burst: bool,
    /// The same, unless the text shows that the next one is a mistake of its own.
    may_be_in_burst: bool,
    /// Where the error before this one was noticed.
    last_noticed: Option<usize>,
}

#[cold]
pub(crate) fn recover(stuck: Stuck<'_>) -> Recovered {
    let input = stuck.input;
    let recovery = Recovery::new(stuck);
    let text = Text::new(input, recovery.input.lexed.tokens.len());
    let balance = Balance::of(input.language, &recovery.input.lexed.tokens);
    let long_closers = Vec::new();
    let mut repairs = Repairs {
        recovery,
        text,
        balance,
        long_closers,
        floor: 0,
        count: 0,
        guesses: 0,
        relapses: 0,
        furthest: 0,
        is_in_burst: false,
        may_be_in_burst: false,
        last_noticed: None,
    };
    while let Some(position) = repairs.recovery.next_obstacle() {
        if !repairs.repair(position) {
            return repairs.finish();
        }
    }
    repairs.close_last_token();
    repairs.finish()
}

impl Repairs<'_> {
    /// Reports the error that the driver is stuck at, and returns whether the parse can go on.
    fn repair(&mut self, stuck: usize) -> bool {
        // Only a test that is answered anew can lead the driver into an earlier repair.
        if stuck < self.floor {
            self.is_in_burst = true;
            self.guesses += 1;
            self.relapses += 1;
            self.text.close();
            let end = core::mem::replace(&mut self.floor, stuck);
            if self.relapses > MOST_RELAPSES {
                return self.drop_through(end);
            }
        } else if self.recovery.token(stuck).span().start > self.furthest {
            self.furthest = self.recovery.token(stuck).span().start;
            self.relapses = 0;
        }
        let (mut rehearsals, mut steps) = (0, 0);
        let (mut race, winner) = loop {
            let Self { recovery, text, balance, .. } = self;
            let mut race = Race::new(recovery, stuck, self.floor, text, balance);
            race.is_hurried = self.count >= MANY_REPAIRS || recovery.steps > recovery.budget / 4;
            let has_room = self.guesses < MANY_GUESSES && recovery.steps < recovery.budget / 2;
            let winner = if has_room { race.run() } else { race.resort() };
            let may_rehearse = !race.is_hurried && rehearsals < MOST_REHEARSALS;
            let doubtful = winner.as_ref().filter(|_| may_rehearse);
            let Some(verdicts) = doubtful.and_then(|it| refute(recovery, it, &mut steps)) else {
                break (race, winner);
            };
            rehearsals += 1;
            steps += race.site.machine.steps;
            drop(race);
            recovery.verdicts.learn(&verdicts);
        };
        let is_evident = winner.as_ref().is_some_and(|it| it.candidate.cost == costs::EVIDENT);
        let noticed = race.site.token(race.visible).span().start;
        let is_run = self.last_noticed.replace(noticed).is_some_and(|last| race.is_margin(last));
        let is_echo = self.is_in_burst || is_run || self.may_be_in_burst && !is_evident;
        let error = (!is_echo).then(|| race.describe(winner.as_ref()));
        let rest = race.site.token(race.site.error).span().end..race.site.source.len();
        let message = if race.is_spent() { OUT_OF_STEPS } else { NOTHING_FITS };

        let moved = race.site.tokens.len() - stuck;
        steps += race.site.machine.steps.max(LEAST_STEPS) + moved / TOKENS_PER_STEP;
        self.recovery.steps += steps;
        if let Some((error, winner)) = error.as_ref().zip(winner.as_ref()) {
            let Edit { deleted, inserted, .. } = &winner.candidate.edit;
            if let (0, [first, _, ..], None) = (deleted, &inserted[..], &winner.candidate.claim) {
                let (error, offset) = (error.span.start, first.span().start);
                self.long_closers.extend(winner.has_won().then_some(LongCloser { error, offset }));
            }
        }
        let errors = &mut self.recovery.errors;
        if let Some(last) = errors.last_mut().filter(|_| is_echo) {
            // Its quick fix would mend only a part of the mistake.
            last.edits.clear();
        }
        errors.extend(error);
        self.count += 1;
        if let Some(winner) = winner {
            self.apply(winner);
            return true;
        }
        if has_line_break(self.recovery.input.source[rest.clone()].trim_end()) {
            self.recovery.errors.push(SyntaxError::new(rest, message.into()));
        }
        false
    }

    /// An error production may have taken a string that has lost its closer, and all lines
    /// after it.
    fn close_last_token(&mut self) {
        let recovery = &self.recovery;
        let tokens = &recovery.input.lexed.tokens;
        let Some(last) = tokens.iter().rposition(|token| !token.is_empty()) else { return };
        let end = recovery.input.source.len();
        let is_reported = recovery.growth.reports.last().is_some_and(|it| it.span.end == end);
        if tokens[last].span().end < end || !is_reported || last < self.floor {
            return;
        }
        let mut race = Race::new(recovery, last, self.floor, &mut self.text, &mut self.balance);
        race.site.error = last;
        if let Some(winner) =
            race.run_sources(None, &[(0, Race::open_quotes)]).filter(Winner::goes_far)
        {
            let error = race.describe(Some(&winner));
            self.recovery.errors.push(error);
            self.apply(winner);
            while self.recovery.next_obstacle().is_some_and(|position| self.repair(position)) {}
        }
    }

    /// Drops the tokens from the floor to the one at `last`, and returns whether the parse can go on.
    fn drop_through(&mut self, last: usize) -> bool {
        if self.recovery.token(last).kind == TokenKind::End {
            return false;
        }
        self.relapses = 0;
        self.edit(
            &Edit { at: self.floor, deleted: last + 1 - self.floor, inserted: Vec::new() },
            &[],
        );
        true
    }

    fn apply(&mut self, winner: Winner) {
        self.is_in_burst = !winner.is_sure();
        self.may_be_in_burst = !winner.gets_on();
        self.guesses += usize::from(self.is_in_burst);
        let Recovery { input, lexer, .. } = &self.recovery;
        let tokens = &input.lexed.tokens;
        let patch = winner.candidate.patch.as_ref();
        let relexed = patch.and_then(|patch| self.text.accept(*lexer, tokens, self.floor, patch));
        let (edit, new_standings) = relexed.unwrap_or_else(|| {
            let standings = vec![winner.candidate.standing; winner.candidate.edit.inserted.len()];
            (winner.candidate.edit, standings)
        });

        self.edit(&edit, &new_standings);
        // A patch can change tokens far after it, and those may hold errors of their own.
        if let Some(patch) = patch {
            let (at, tokens) = (edit.at, &self.recovery.input.lexed.tokens);
            let is_before = |&index: &usize| {
                tokens[index].kind != TokenKind::End && tokens[index].span().start < patch.start()
            };
            self.floor = at + (at..self.floor).take_while(is_before).count();
        }
    }

    fn edit(&mut self, &Edit { at, deleted, ref inserted }: &Edit, new_standings: &[Standing]) {
        let Recovery { input, standings, .. } = &mut self.recovery;
        let tokens = &mut input.lexed.tokens;
        self.floor = at + inserted.len();
        self.balance.change(input.language, &tokens[at..at + deleted], inserted);
        replace(standings, at, deleted, new_standings);
        replace(tokens, at, deleted, inserted);
        self.recovery.go_back(at);
    }

    fn finish(self) -> Recovered {
        let (source, language) = (self.recovery.input.source, self.recovery.input.language);
        let mut recovered = self.recovery.finish().limited(source);
        if !self.long_closers.is_empty() {
            find_openers(language, &mut recovered, &self.long_closers);
        }
        Recovered { lexemes: self.text.lexemes, ..recovered }
    }
}

/// A trial gives a predicate both answers where it has not been asked. If the predicates stop the
/// parse soon after the winner's edit, and its trial went on, this is what they have said.
fn refute(recovery: &Recovery<'_>, winner: &Winner, steps: &mut usize) -> Option<Verdicts> {
    if !(HAS_STATES && recovery.input.language.is_stateful()) || winner.candidate.patch.is_some() {
        return None;
    }
    let Edit { at, deleted, ref inserted } = winner.candidate.edit;
    let mut tokens = recovery.input.lexed.tokens.clone();
    replace(&mut tokens, at, deleted, inserted);
    let rehearsal = recovery.rehearse(tokens, at);
    *steps += rehearsal.steps;

    let stuck = rehearsal.stuck_at.filter(|&stuck| stuck < at + inserted.len() + FULL_PROGRESS)?;
    let token = winner.candidate.edit.change().token(&recovery.input.lexed.tokens, stuck);
    winner.has_passed(token.span().start).then_some(rehearsal.verdicts)
}

/// `Vec::splice`, in far less code.
fn replace<T: Copy>(items: &mut Vec<T>, at: usize, deleted: usize, inserted: &[T]) {
    let rest = at + deleted..items.len();
    let length = items.len() - deleted + inserted.len();
    items.extend_from_slice(&inserted[deleted.min(inserted.len())..]);
    items.copy_within(rest, at + inserted.len());
    items[at..at + inserted.len()].copy_from_slice(inserted);
    items.truncate(length);
}
