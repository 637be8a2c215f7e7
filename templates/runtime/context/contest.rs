//! Chooses among the tokens that match at one place, where some compete only if the parser can take
//! them.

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

/// The contest at one offset.
pub(crate) struct Contest<'c, 'a> {
    referee: &'c mut Referee<'a>,
    tokens: &'c [Lexeme],
    at: usize,
    leniency: Leniency,
    leader: Scanned,
    /// A rival must end here or later to take the lead.
    bar: usize,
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
    pub fn judge(
        &mut self,
        tokens: &[Lexeme],
        at: usize,
        common: Scanned,
        mut enter_rivals: impl FnMut(&mut Contest<'_, 'a>),
    ) -> Scanned {
        let bar = if is_match(common) || common.1 == NEVER_CLOSED { common.1 } else { at };
        let leniency = Leniency::None;
        let mut contest = Contest { referee: self, tokens, at, leniency, leader: common, bar };
        loop {
            enter_rivals(&mut contest);
            if contest.referee.limit.is_some() {
                return (TokenKind::Unknown, at);
            }
            // Without a match the input has an error, and recovery is best served by a likely token.
            if contest.bar > at || !contest.leniency.grow() {
                return contest.leader;
            }
        }
    }

    /// The limit that it has run out of, if that is why this scan has no match.
    #[inline(always)]
    pub fn limit(&self, scanned: Scanned) -> Option<&'static str> {
        if is_match(scanned) { None } else { self.limit }
    }

    #[inline]
    fn note_failure(&mut self, length: usize) {
        self.wasted += length / FAILED_BYTES_PER_WASTE;
        match self.failure_left.checked_sub(length) {
            Some(left) => self.failure_left = left,
            None => self.limit = Some(TOO_MUCH_FAILURE),
        }
    }
}

impl Contest<'_, '_> {
    /// Lets a token compete if the parser can take one of this kind. Returns whether it leads.
    #[inline(always)]
    pub fn enter(&mut self, kind: TokenKind, scan: impl FnOnce() -> Scanned) -> bool {
        let asks_first = self.referee.wasted > FREE_WASTE + self.at / 2;
        if asks_first && !self.admits(kind) {
            return false;
        }
        let scanned = scan();
        if !is_match(scanned) {
            self.referee.note_failure(scanned.1.saturating_sub(self.at));
        } else if scanned.1 >= self.bar && !asks_first && !self.admits(kind) {
            self.referee.wasted += scanned.1 - self.at;
            return false;
        }
        self.enter_anywhere(scanned)
    }

    /// Lets a token compete that is not contextual. Returns whether it leads.
    #[inline(always)]
    pub fn enter_anywhere(&mut self, scanned @ (_, end): Scanned) -> bool {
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
    pub fn close(&mut self, close: impl FnOnce(Scanned) -> Scanned) {
        self.leader = close(self.leader);
    }

    #[inline(always)]
    fn admits(&mut self, kind: TokenKind) -> bool {
        let answer = self.referee.guide.admits(self.tokens, self.at, kind, self.leniency);
        if answer.is_none() {
            self.referee.limit = Some(TOO_AMBIGUOUS);
        }
        answer == Some(true)
    }
}
