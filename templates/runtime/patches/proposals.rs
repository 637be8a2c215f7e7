//! Tries changes of the text, for the mistakes that no edit of tokens mends.
//!
//! Each kind of mistake leaves evidence, and is proposed only where that is seen. A proposal is
//! then judged as an edit is: by how far the patched text parses, and next by its cost.

use core::cmp::Reverse;
use core::ops::Range;

use super::TokenKind;
use super::alloc::string::String;
use super::alloc::vec::Vec;
use super::amend::Amendment;
use super::errors::SyntaxError;
use super::input::Input;
use super::patch::Patch;
use super::recovery::{MAX_ERRORS, Recovery};
use super::relay::scout_until;
use super::repair::{HORIZON, LEAST_PROGRESS};
use super::token::{Lexeme, is_too_long};

/// How many bytes may be copied and read again for all trials, and the least that one counts for.
const MOST_PATCHED_BYTES: usize = 12_000_000;
const LEAST_CHARGE: usize = 4_000;
/// A longer text, in bytes, gets only so many trials.
const LONG_TEXT: usize = 500_000;
const TRIALS_OF_LONG_TEXT: usize = 4;

/// The reach of a trial that meets no error.
pub(super) const WON: usize = usize::MAX;

pub(super) struct Proposal {
    pub patch: Patch,
    pub cost: usize,
    pub span: Range<usize>,
    pub diagnosis: Diagnosis,
    pub opener: Option<Range<usize>>,
    /// The patch is fit to be a quick fix.
    pub is_safe: bool,
    pub goal: Goal,
}

/// How far a patched text must parse, unless it has no error at all.
#[derive(Clone, Copy)]
pub(super) enum Goal {
    /// Some tokens past the error.
    Usual,
    /// Past this offset, since the mistake is beyond doubt.
    Pass(usize),
    /// The same, and that is to win. A rival that gets further may only swallow the next error.
    Win(usize),
}

pub(super) enum Diagnosis {
    Message(String),
    /// What was found instead of what the parser expected.
    Found(String),
}

impl Proposal {
    pub fn new(patch: Patch, cost: usize, span: Range<usize>, message: String) -> Self {
        let diagnosis = Diagnosis::Message(message);
        Self { patch, cost, span, diagnosis, opener: None, is_safe: true, goal: Goal::Usual }
    }

    pub fn finding(patch: Patch, cost: usize, span: Range<usize>, found: String) -> Self {
        Self { diagnosis: Diagnosis::Found(found), ..Self::new(patch, cost, span, String::new()) }
    }
}

/// A higher one is better.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Score {
    /// The offset of the next error.
    pub reach: usize,
    pub cost: Reverse<usize>,
}

/// Where an error is noticed.
#[derive(Clone, Copy)]
pub(super) struct Site {
    pub error: usize,
    /// The first token from there on that has text, if any has.
    pub visible: usize,
    /// No token before this one can be parsed again in another text.
    pub first: usize,
}

impl Recovery<'_> {
    /// None if the text cannot be patched here.
    pub(super) fn site(&mut self, error: usize) -> Option<Site> {
        let has_room =
            self.error_count() < MAX_ERRORS / 2 && self.machine.work() < self.budget() / 2;
        if self.lexer.is_none() || !has_room || !self.may_try_patch() {
            return None;
        }
        let first = self.window.first_sound()?;
        let mut visible = error;
        while self.window.fetch(visible).is_empty()
            && self.window.token(visible).kind != TokenKind::End
        {
            visible += 1;
        }
        self.window.read_to(visible + HORIZON);
        (first <= error).then_some(Site { error, visible, first })
    }

    fn may_try_patch(&self) -> bool {
        let length = self.input.source.len();
        let most = if length > LONG_TEXT {
            length.saturating_mul(TRIALS_OF_LONG_TEXT)
        } else {
            MOST_PATCHED_BYTES
        };
        self.patched_bytes < most
    }

    pub(super) fn proposals(&mut self, site: Site) -> Vec<Proposal> {
        let mut proposals = Vec::new();
        proposals.extend(self.merge_conflict(site));
        proposals.extend(self.foreign_comments(site));
        proposals.extend(self.prose(site));
        proposals.extend(self.foreign_quotes(site));
        proposals.extend(self.unquoted(site));
        proposals.extend(self.lost_quotes(site));
        proposals.extend(self.lost_long_quotes(site));
        proposals.extend(self.foreign_signs(site));
        proposals.extend(self.misplaced_brackets(site));
        proposals
    }

    /// Amends the text with the best of the proposals, if one beats `rival`.
    pub(super) fn amend(&mut self, site: Site, mut proposals: Vec<Proposal>, rival: Score) -> bool {
        let usual_goal = self.window.token(site.visible + LEAST_PROGRESS - 1).span().start;
        let is_at_end = self.is_at_end(site.error);
        proposals.sort_by_key(|proposal| proposal.cost);
        let mut best = None;
        let mut best_score = rival;
        for proposal in proposals {
            let cost = Reverse(proposal.cost);
            if (Score { reach: WON, cost }) <= best_score || !self.may_try_patch() {
                break;
            }
            let Some(mut reach) = self.reach(site, &proposal.patch) else { continue };
            let goal = match proposal.goal {
                Goal::Usual => usual_goal,
                Goal::Pass(offset) | Goal::Win(offset) => offset,
            };
            let gets_on = !is_at_end && reach > goal;
            if gets_on && matches!(proposal.goal, Goal::Win(_)) {
                reach = WON;
            }
            if (reach == WON || gets_on) && (Score { reach, cost }) > best_score {
                best_score = Score { reach, cost };
                best = Some(proposal);
            }
        }
        let Some(proposal) = best else { return false };
        self.accept(site, proposal);
        true
    }

    fn accept(&mut self, site: Site, proposal: Proposal) {
        let Proposal { patch, span, diagnosis, opener, is_safe, .. } = proposal;
        let is_after =
            |token: Lexeme| token.span().start >= span.start && token.span().end > span.start;
        let mut index = site.error;
        while index > site.first && is_after(self.window.token(index - 1)) {
            index -= 1;
        }
        let expectation = self.expectation(index);
        let message = match diagnosis {
            Diagnosis::Message(message) => message,
            Diagnosis::Found(found) => expectation.names.against(&found),
        };
        let edits = if is_safe { patch.splices.clone() } else { Vec::new() };
        let error = SyntaxError {
            expected: expectation.kinds,
            edits,
            opener,
            ..SyntaxError::new(span, message)
        };

        // The later faults are read again.
        let resumed_at = self.window.token(site.first).span().start;
        self.window.faults.retain(|fault| fault.span.start <= resumed_at);
        self.machine.overhead += site.error - site.first;
        let position = self.position(site.first).unwrap_or(0);
        self.amendment = Some(Amendment { patch, error, cut: site.first, position });
    }

    /// The offset of the first error that is left after a patch. None if it cannot be tried.
    fn reach(&mut self, site: Site, patch: &Patch) -> Option<usize> {
        let source = self.input.source;
        self.patched_bytes += source.len().max(LEAST_CHARGE);
        let text = patch.apply(source);
        if is_too_long(&text) {
            return None;
        }
        let patched = Input::new(&text, self.input.language, self.lexer?);
        let changed = self.first_changed(site, patch, &patched)?;
        let restart = self.last_settled(self.restart(changed).at).max(site.first);
        let cursor = patched.cursor(self.position(restart)?);
        let stack = self.machine.copy(self.stack_before(restart));

        let horizon = self.window.token(site.visible + HORIZON - 1).span().start;
        let until = (horizon + text.len()).saturating_sub(source.len());
        let obstacle = scout_until(until, &patched, cursor, stack, &mut self.machine.overhead);
        let Some(obstacle) = obstacle else { return Some(WON) };
        Some(patch.offset_before(patched.cursor(obstacle.position).current.span().start))
    }

    /// A token that has the same position in both texts, and before which they have the same tokens.
    fn first_changed(&self, site: Site, patch: &Patch, patched: &Input<'_>) -> Option<usize> {
        // A layout may divide the lines before the patch otherwise.
        let mut pairs =
            self.input.tokens_before(usize::MAX).iter().zip(patched.tokens_before(usize::MAX));
        let difference =
            pairs.position(|(old, new)| old.kind != new.kind || old.span() != new.span());
        let is_kept = |index: usize| {
            let is_same = difference.is_none_or(|first| self.window.position(index) <= Some(first));
            is_same && self.window.token(index).span().start < patch.start()
        };
        let last = site.error.min(self.window.next());
        let kept = (site.first..=last).rev().find(|&index| is_kept(index));
        kept.or(self.begins_input(site.first).then_some(0))
    }

    fn position(&self, index: usize) -> Option<usize> {
        if self.begins_input(index) { Some(0) } else { self.window.position(index) }
    }

    fn begins_input(&self, index: usize) -> bool {
        index == 0 && self.builder.output.count() == 0 && self.window.is_unedited()
    }

    /// The tokens from the start of the error's line up to the error, by their indices.
    pub(super) fn line_up_to(&self, site: Site) -> Range<usize> {
        const MOST_TOKENS: usize = 100;
        let source = self.input.source;
        let mut first = site.visible;
        while first > site.first.max(site.visible.saturating_sub(MOST_TOKENS)) {
            let previous = self.window.token(first - 1);
            let between = previous.span().start..self.window.token(first).span().start;
            if previous.is_empty() || source[between].contains(['\n', '\r']) {
                break;
            }
            first -= 1;
        }
        first..site.visible + 1
    }
}
