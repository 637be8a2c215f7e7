//! Candidates that drop a stretch of the input, for mistakes that no small edit mends.

use core::ops::Range;

use super::TokenKind;
use super::alloc::vec::Vec;
use super::candidate::Candidate;
use super::costs;
use super::lines::{after_break, line_at, lines_after};
use super::machine::Snapshot;
use super::patch::Patch;
use super::race::{LEAST_PROGRESS, Race};
use super::site::{ALL_KNOWN, Change};

/// The most lines that are dropped at once.
const MOST_LINES: usize = 3;
/// The most tokens that are invented for the parse to go on after skipped ones.
const MOST_INVENTED: usize = 32;
/// After this many tokens in a row that fit nowhere, the rest is not in the language.
const MOST_SKIPPED: usize = 10_000;
/// How many places to go on from are proposed, and how far past the first they are sought.
const MOST_RESUMPTIONS: usize = 6;
const SPARE_SKIPS: usize = 30;

impl Race<'_, '_> {
    /// Drops a few whole lines at the error or before it, or those from the error on.
    pub fn stretches(&mut self) {
        let source = self.site.source;
        let noticed = self.site.token(self.visible).span().start;
        let Some(own) = line_at(source, noticed).filter(|_| !self.is_at_end()) else { return };
        let mut first = Some(own.clone());
        for _ in 0..MOST_LINES {
            let Some(line) = first else { break };
            let lines = [line.clone()].into_iter().chain(lines_after(source, line.start));
            for (index, last) in lines.take(MOST_LINES).enumerate() {
                self.drop(line.start..after_break(source, last.end), index + 1);
                if line == own {
                    self.drop(noticed..last.end.max(noticed), index + 1);
                }
            }
            let before = source[..line.start].trim_end().len();
            first = line_at(source, before).filter(|_| before > 0);
        }
    }

    fn drop(&mut self, range: Range<usize>, lines: usize) {
        let tokens = self.site.tokens;
        let index_at = |offset| tokens.partition_point(|token| token.span().start < offset);
        let (at, end) = (index_at(range.start), index_at(range.end).min(tokens.len() - 1));
        // To drop all is no repair.
        if at >= end || end - at == tokens.len() - 1 {
            return;
        }
        let cost = costs::stretch(lines, end - at);
        let candidate = Candidate::editing(cost, self.edit(at, end - at, &[]));
        let cuts_token = tokens[end - 1].span().end > range.end
            || tokens[..at].last().is_some_and(|token| token.span().end > range.start);
        let steers = |index| self.site.terminal(index).steers_lexer || tokens[index].is_empty();
        let needs_lexer = cuts_token || (at..=end).any(steers);
        if !cuts_token {
            self.propose(candidate.clone());
        }
        if needs_lexer {
            self.propose(Candidate { patch: Some(Patch::replacing(range, "")), ..candidate });
        }
    }

    /// Panic mode: skips tokens until a few parse, once some of what the stack asks for is
    /// invented.
    pub fn skips(&mut self) {
        let at = self.site.error;
        let mut invented = Vec::new();
        let mut stacks = Vec::from_iter(self.ways_at(at));
        while let Some(&ways) = stacks.get(invented.len()).filter(|_| stacks.len() <= MOST_INVENTED)
        {
            let Some(kind) = self.shortest_next(ways) else { break };
            invented.push(kind);
            stacks.extend(self.suppose(ways, at, kind));
        }

        let mut end = self.site.tokens.len().min(at + MOST_SKIPPED);
        let mut found = 0;
        let mut next = at;
        while next < end && found < MOST_RESUMPTIONS && !self.is_spent() {
            if let Some(count) = stacks.iter().position(|&ways| self.goes_on(ways, next)) {
                let cost = self.edit_cost(at, next - at, count).max(costs::edit(2, 0));
                self.propose(Candidate::editing(
                    cost,
                    self.edit(at, next - at, &invented[..count]),
                ));
                found += 1;
                end = end.min(next + SPARE_SKIPS);
            }
            next += 1;
        }
    }

    fn goes_on(&mut self, mut ways: Snapshot, start: usize) -> bool {
        let site = &mut self.site;
        let frames = site.machine.frames.count();
        site.machine.lookahead.forget();
        let mut visible = 0;
        for index in start.. {
            let Some(next) = site.shift(ways, index, Change::default(), ALL_KNOWN) else { break };
            ways = next;
            visible += usize::from(!site.token(index).is_empty());
            if visible == LEAST_PROGRESS || site.token(index).kind == TokenKind::End {
                visible = LEAST_PROGRESS;
                break;
            }
        }
        site.machine.frames.truncate(frames);
        visible == LEAST_PROGRESS
    }
}
