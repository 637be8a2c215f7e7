//! Lines that are not code: merge conflicts, the comments of other languages, and prose.

use core::ops::Range;

use super::TokenKind;
use super::alloc::format;
use super::alloc::vec::Vec;
use super::costs;
use super::lines::{after_break, line_at, line_end, lines_after, margin};
use super::patch::Patch;
use super::proposals::{Goal, Proposal, Site};
use super::recovery::Recovery;

/// How comments begin in many languages.
const COMMENT_MARKS: [&str; 3] = ["//", "#", "--"];
/// In characters.
const LONGEST_MARK: usize = 4;
/// In lines.
const LONGEST_CONFLICT: usize = 2_000;
/// A line of prose has this many words, some in a row that are no keywords, and little else.
const FEWEST_WORDS: usize = 4;
const NAMES_IN_A_ROW: usize = 3;
const WORDS_PER_OTHER: usize = 4;

impl<'a> Recovery<'a> {
    /// Keeps the first side of the conflict.
    pub(super) fn merge_conflict(&mut self, site: Site) -> Option<Proposal> {
        let source = self.input.source;
        let opening = line_at(source, self.window.token(site.visible).span().start)?;
        let is_marked = |line: &Range<usize>, mark: &str| source[line.clone()].starts_with(mark);
        if !is_marked(&opening, "<<<<<<<") {
            return None;
        }
        self.machine.overhead += LONGEST_CONFLICT;
        let mut lines = lines_after(source, opening.start).take(LONGEST_CONFLICT);
        let divider =
            lines.find(|line| is_marked(line, "=======") || is_marked(line, "|||||||"))?;
        let closing = lines.find(|line| is_marked(line, ">>>>>>>"))?;
        let patch = Patch::replacing(opening.start..after_break(source, opening.end), "")
            .and_replacing(divider.start..after_break(source, closing.end), "");
        let message = "expected code, found an unresolved merge conflict".into();
        let proposal = Proposal::new(patch, costs::EVIDENT, opening.clone(), message);
        Some(Proposal { is_safe: false, goal: Goal::Pass(opening.end), ..proposal })
    }

    /// If a mark is an operator here, the error may show only on the next line.
    pub(super) fn foreign_comments(&mut self, site: Site) -> Vec<Proposal> {
        let source = self.input.source;
        let line = self.line_up_to(site);
        let above = Site { visible: line.start.saturating_sub(1).max(site.first), ..site };
        let mut proposals = Vec::new();
        for index in self.line_up_to(above).start..line.end {
            let token = self.window.token(index);
            let start = token.span().start;
            let is_here = |mark: &&str| !token.is_empty() && source[start..].starts_with(mark);
            let Some(mark) = COMMENT_MARKS.into_iter().find(is_here) else { continue };
            let span = start..start + mark.len();
            let is_first = margin(source, start).end == start;
            let stands_apart = source[..start].ends_with([' ', '\t'])
                && (mark.len() > 1 || source[span.end..].starts_with(' '));
            if is_first || stands_apart {
                let cost = if is_first { costs::EVIDENT } else { costs::LIKELY };
                proposals.extend(self.foreign_comment(
                    span,
                    cost,
                    self.window.token(site.visible).span().start,
                ));
            }
        }
        proposals
    }

    fn foreign_comment(&self, mark: Range<usize>, cost: usize, noticed: usize) -> Option<Proposal> {
        let source = self.input.source;
        let end = line_end(source, mark.start)?;
        let proposal = match self.comment_mark() {
            Some(own) => {
                let message = format!(
                    "expected `{own}` to begin a comment, found `{}`",
                    &source[mark.clone()]
                );
                Proposal::new(Patch::replacing(mark.clone(), own), cost, mark, message)
            }
            None => {
                let patch = Patch::replacing(mark.start..end, "");
                Proposal {
                    is_safe: false,
                    ..Proposal::finding(patch, cost, mark.start..end, "a comment".into())
                }
            }
        };
        Some(Proposal { goal: Goal::Pass(end.max(noticed)), ..proposal })
    }

    /// What makes the rest of a line a comment.
    fn comment_mark(&self) -> Option<&'a str> {
        let language = self.input.language;
        let examples = language
            .terminals
            .iter()
            .filter(|token| !token.is_literal())
            .map(|token| token.example);
        let mut marks = examples
            .filter(|example| example.starts_with(|sign: char| sign.is_ascii_punctuation()))
            .flat_map(|example| (1..=LONGEST_MARK).filter_map(move |length| example.get(..length)));
        marks.find(|mark| self.skips_line(&format!("{mark} a 'b (c")))
    }

    /// The line becomes a comment, or else it goes.
    pub(super) fn prose(&mut self, site: Site) -> Vec<Proposal> {
        let source = self.input.source;
        let first = self.line_up_to(site).start;
        let start = self.window.token(first).span().start;
        let Some(line) = line_at(source, start) else { return Vec::new() };
        let is_whole_line = margin(source, start).end == start;
        if !is_whole_line
            || !reads_as_prose(&source[line.clone()])
            || !self.has_names_in_a_row(first, line.end)
        {
            return Vec::new();
        }
        let propose = |patch, is_safe| {
            let message = "expected code, found a line of prose".into();
            let proposal = Proposal::new(patch, costs::EVIDENT, start..line.end, message);
            Proposal { is_safe, goal: Goal::Pass(line.end - 1), ..proposal }
        };
        let comment = self.comment_mark().map(|mark| Patch::inserting(start, &format!("{mark} ")));
        let mut proposals = Vec::from_iter(comment.map(|patch| propose(patch, true)));
        proposals
            .push(propose(Patch::replacing(line.start..after_break(source, line.end), ""), false));
        proposals
    }

    fn has_names_in_a_row(&self, first: usize, end: usize) -> bool {
        let mut count = 0;
        let tokens = (first..).map(|index| self.window.token(index));
        tokens.take_while(|token| token.kind != TokenKind::End && token.span().start < end).any(
            |token| {
                count = if self.is_name(token) { count + 1 } else { 0 };
                count == NAMES_IN_A_ROW
            },
        )
    }

    /// The last resort before panic mode: the rest of the line goes, or else all of it.
    pub(super) fn skipped_lines(&mut self, site: Site) -> Vec<Proposal> {
        let source = self.input.source;
        let found = self.window.token(site.error);
        let Some(line) = line_at(source, found.span().start) else { return Vec::new() };
        let is_only_line = source[line.clone()].len() >= source.trim().len();
        if found.is_empty() || is_only_line {
            return Vec::new();
        }
        let starts = [found.span().start, margin(source, found.span().start).end];
        Vec::from(starts.map(|start| {
            let patch = Patch::replacing(start.min(line.end)..line.end, "");
            let proposal = Proposal::finding(patch, costs::LIKELY, found.span(), self.quote(found));
            Proposal { is_safe: false, ..proposal }
        }))
    }
}

fn reads_as_prose(line: &str) -> bool {
    let is_word = |chunk: &&str| {
        let word = chunk.trim_end_matches([',', '.', ':', '!', '?']);
        word.starts_with(char::is_alphabetic)
            && word.chars().all(|letter| letter.is_alphabetic() || letter == '\'')
    };
    let words = line.split_whitespace().filter(is_word).count();
    let others = line.split_whitespace().count() - words;
    words >= FEWEST_WORDS && words >= WORDS_PER_OTHER * others
}
