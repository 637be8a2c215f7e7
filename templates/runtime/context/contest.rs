//! Chooses among the tokens that match at one place, where some compete only if the parser can take
//! them.

use super::TokenKind;
use super::alloc::vec::Vec;
use super::guide::{Guide, Leniency, Structure};
use super::language::Language;
use super::scan::{NEVER_CLOSED, Scanned, is_match};
use super::token::Lexeme;

/// To scan is cheaper than to ask, until so many bytes, and half of the input's, were read in vain.
const FREE_WASTE: usize = 256;
/// Once failed scans have read so many bytes, and the input so many times, they are not repeated.
const FREE_FAILURE: usize = 1 << 16;
const FAILED_PASSES: usize = 8;

pub(super) struct Referee<'a> {
    guide: Guide<'a>,
    length: usize,
    /// The bytes of matches that the parser could not take.
    wasted: usize,
    /// The bytes of scans that matched nothing.
    failed: usize,
    /// For each kind, where its last scan has failed. Empty until that matters.
    dead_ends: Vec<usize>,
}

/// The contest at one offset.
pub(super) struct Contest<'c, 'a> {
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
        Self { guide, length: source.len(), wasted: 0, failed: 0, dead_ends: Vec::new() }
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
            // Otherwise the input has an error, and recovery is best served by a likely token.
            if contest.bar > at || !contest.leniency.grow() {
                return contest.leader;
            }
        }
    }

    fn is_dead_end(&self, kind: TokenKind, at: usize) -> bool {
        self.dead_ends.get(kind.index()).is_some_and(|&end| at < end)
    }

    #[inline]
    fn note_failure(&mut self, kind: TokenKind, at: usize, end: usize) {
        self.failed = self.failed.saturating_add(end.saturating_sub(at));
        if self.failed.saturating_sub(FREE_FAILURE) / FAILED_PASSES > self.length {
            self.dead_ends.resize(self.dead_ends.len().max(kind.index() + 1), 0);
            self.dead_ends[kind.index()] = end;
        }
    }
}

impl Contest<'_, '_> {
    /// Lets a token compete if the parser can take one of this kind. Returns whether it leads.
    #[inline(always)]
    pub fn enter(&mut self, kind: TokenKind, scan: impl FnOnce() -> Scanned) -> bool {
        let asks_first = self.referee.wasted > FREE_WASTE + self.at / 2;
        if (asks_first && !self.admits(kind)) || self.referee.is_dead_end(kind, self.at) {
            return false;
        }
        let scanned = scan();
        if !is_match(scanned) {
            self.referee.note_failure(kind, self.at, scanned.1);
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
        self.referee.guide.admits(self.tokens, self.at, kind, self.leniency)
    }
}
