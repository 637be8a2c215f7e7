//! Chooses among the tokens that match at one place, where some compete only if the parser can take
//! them.
//!
//! A glance comes first. It leaves out the tokens that cannot follow the previous one, or that lack
//! their opener. If one match is left, valid input can have no other, and the guide is not asked.

use super::TokenKind;
use super::guide::{Guide, Leniency, Structure};
use super::language::Language;
use super::scan::{NEVER_CLOSED, Scanned, is_match};
use super::token::Lexeme;

/// To scan is cheaper than to ask, until so many bytes, and half of the input's, were read in vain.
const FREE_WASTE: usize = 256;
/// Most scans fail, and soon. So it takes this many of their bytes to count as one read in vain.
const FAILED_BYTES_PER_WASTE: usize = 8;
/// The bytes that failed scans may read, and those that each byte of the input adds.
const BASE_FAILURE: usize = 20_000_000;
const FAILURE_PER_BYTE: usize = 1_000;

const TOO_MUCH_FAILURE: &str = "contextual tokens read far and fail too often: \
    the lexer is past its limit of bytes in failed scans";
const TOO_AMBIGUOUS: &str = "the input up to here can be read in too many ways: \
    the lexer is past its limit of steps for contextual tokens";

pub(crate) struct Referee<'a> {
    guide: Guide<'a>,
    /// The bytes of matches that the parser could not take, and a share of those of failed scans.
    wasted: usize,
    /// How many more bytes failed scans may read.
    failure_left: usize,
    limit: Option<&'static str>,
}

/// The contest at one offset. `F` says whether one kind of token may follow another.
pub(crate) struct Contest<'c, 'a, F> {
    referee: &'c mut Referee<'a>,
    tokens: &'c [Lexeme],
    at: usize,
    round: Round<F>,
    leader: Scanned,
    /// A rival must end here or later to take the lead.
    bar: usize,
}

enum Round<F> {
    /// It counts the rivals that match as much as the common token.
    Glance {
        may_follow: F,
        first_bar: usize,
        finishers: usize,
    },
    Guided(Leniency),
}

/// Whether a token of this kind can stand at the offset `at`, after `tokens`.
#[derive(Clone, Copy)]
struct Question<'t> {
    tokens: &'t [Lexeme],
    at: usize,
    kind: TokenKind,
    leniency: Leniency,
}

impl<'a> Referee<'a> {
    /// The parse begins with the row `start`.
    pub fn new(
        source: &'a str,
        language: &'a Language<'a>,
        start: u16,
        structure: Structure<'a>,
    ) -> Self {
        let guide = Guide::new(source, language, start, structure);
        let failure_left =
            source.len().saturating_mul(FAILURE_PER_BYTE).saturating_add(BASE_FAILURE);
        Self { guide, wasted: 0, failure_left, limit: None }
    }

    /// The token at `at`, after `tokens`. `common` is the best of those that are no rivals.
    #[inline(always)]
    pub fn judge<F: Fn(TokenKind, TokenKind) -> bool + Copy>(
        &mut self,
        tokens: &[Lexeme],
        at: usize,
        common: Scanned,
        may_follow: F,
        mut enter_rivals: impl FnMut(&mut Contest<'_, 'a, F>),
    ) -> Scanned {
        if !self.asks_first(at) {
            let first_bar = first_bar(common, at);
            let round = Round::Glance { may_follow, first_bar, finishers: 0 };
            let mut contest =
                Contest { referee: self, tokens, at, round, leader: common, bar: first_bar };
            enter_rivals(&mut contest);

            let has_common = first_bar > at;
            let is_settled = match contest.round {
                Round::Glance { finishers: 0, .. } => has_common,
                Round::Glance { finishers: 1, .. } => {
                    !has_common || !may_follow(last_kind(tokens), common.0)
                }
                _ => false,
            };
            if is_settled && contest.referee.limit.is_none() {
                return contest.leader;
            }
        }
        self.judge_with_guide(tokens, at, common, enter_rivals)
    }

    #[inline(never)]
    fn judge_with_guide<F>(
        &mut self,
        tokens: &[Lexeme],
        at: usize,
        common: Scanned,
        mut enter_rivals: impl FnMut(&mut Contest<'_, 'a, F>),
    ) -> Scanned {
        let mut leniency = Leniency::None;
        let round = Round::Guided(leniency);
        let bar = first_bar(common, at);
        let mut contest = Contest { referee: self, tokens, at, round, leader: common, bar };
        loop {
            contest.round = Round::Guided(leniency);
            enter_rivals(&mut contest);
            if contest.referee.limit.is_some() {
                return (TokenKind::Unknown, at);
            }
            // Without a match the input has an error, and recovery is best served by a likely token.
            if contest.bar > at || !leniency.grow() {
                return contest.leader;
            }
        }
    }

    /// The limit that it has run out of, if that is why this scan has no match.
    #[inline(always)]
    pub fn limit(&self, scanned: Scanned) -> Option<&'static str> {
        if is_match(scanned) { None } else { self.limit }
    }

    #[inline(always)]
    fn asks_first(&self, at: usize) -> bool {
        self.wasted > FREE_WASTE + at / 2
    }

    /// None if the parser cannot take the token. A match that ends before `bar` is not asked about.
    #[inline(never)]
    fn scan_if_admitted(
        &mut self,
        question: Question<'_>,
        bar: usize,
        scan: &mut dyn FnMut() -> Scanned,
    ) -> Option<Scanned> {
        let asks_first = self.asks_first(question.at);
        if asks_first && !self.admits(question) {
            return None;
        }
        let scanned = self.noting_failure(question.at, scan());
        let may_lead = is_match(scanned) && scanned.1 >= bar;
        if may_lead && !asks_first && !self.admits(question) {
            self.wasted += scanned.1 - question.at;
            return None;
        }
        Some(scanned)
    }

    fn admits(&mut self, Question { tokens, at, kind, leniency }: Question<'_>) -> bool {
        let answer = self.guide.admits(tokens, at, kind, leniency);
        if answer.is_none() {
            self.limit = Some(TOO_AMBIGUOUS);
        }
        answer == Some(true)
    }

    #[inline(always)]
    fn noting_failure(&mut self, at: usize, scanned: Scanned) -> Scanned {
        if !is_match(scanned) {
            let length = scanned.1.saturating_sub(at);
            self.wasted += length / FAILED_BYTES_PER_WASTE;
            match self.failure_left.checked_sub(length) {
                Some(left) => self.failure_left = left,
                None => self.limit = Some(TOO_MUCH_FAILURE),
            }
        }
        scanned
    }
}

impl<F: Fn(TokenKind, TokenKind) -> bool> Contest<'_, '_, F> {
    /// Lets a token compete if the parser can take one of this kind. Returns whether it leads.
    #[inline(always)]
    pub fn enter(&mut self, kind: TokenKind, mut scan: impl FnMut() -> Scanned) -> bool {
        let Self { referee, tokens, at, bar, .. } = self;
        let scanned = match self.round {
            Round::Glance { ref may_follow, .. } => {
                let may_come =
                    may_follow(last_kind(tokens), kind) && !referee.guide.rules_out(tokens, kind);
                if may_come { Some(referee.noting_failure(*at, scan())) } else { None }
            }
            Round::Guided(leniency) => referee.scan_if_admitted(
                Question { tokens, at: *at, kind, leniency },
                *bar,
                &mut scan,
            ),
        };
        scanned.is_some_and(|scanned| self.enter_anywhere(scanned))
    }

    /// Lets a skipped token compete if the parser allows a gap. Returns whether it leads.
    #[inline(always)]
    pub fn enter_skipped(&mut self, scan: impl FnOnce() -> Scanned) -> bool {
        let Self { referee, tokens, at, .. } = self;
        let is_strict = matches!(self.round, Round::Guided(Leniency::None));
        let asks_first = is_strict && referee.asks_first(*at);
        if asks_first && !referee.guide.allows_gap(tokens, *at) {
            return false;
        }
        let scanned = scan();
        let may_lead = is_match(scanned) && scanned.1 >= self.bar;
        if is_strict && may_lead && !asks_first && !referee.guide.allows_gap(tokens, *at) {
            referee.wasted += scanned.1 - *at;
            return false;
        }
        self.enter_anywhere(scanned)
    }

    /// Lets a token compete that is not contextual. Returns whether it leads.
    #[inline(always)]
    pub fn enter_anywhere(&mut self, scanned @ (_, end): Scanned) -> bool {
        if let Round::Glance { first_bar, finishers, .. } = &mut self.round {
            *finishers += usize::from(is_match(scanned) && end >= *first_bar);
        }
        let leads = is_match(scanned) && end >= self.bar;
        if leads {
            self.leader = scanned;
            self.bar = end + 1;
        } else if self.bar == self.at && end > self.leader.1 {
            // As long as nothing matches, the text that could have is the longest.
            self.leader = scanned;
        }
        leads
    }

    /// Extends the leader, which is an opener, to its closer. Others still compete with the opener.
    #[inline(always)]
    pub fn close(&mut self, close: impl FnOnce(Scanned) -> Scanned) {
        self.leader = close(self.leader);
    }
}

/// Where a rival must end to beat the common token.
#[inline(always)]
fn first_bar(common: Scanned, at: usize) -> usize {
    if is_match(common) || common.1 == NEVER_CLOSED { common.1 } else { at }
}

/// `End` comes before the first token.
#[inline(always)]
fn last_kind(tokens: &[Lexeme]) -> TokenKind {
    tokens.last().map_or(TokenKind::End, |last| last.kind)
}
