//! Candidates for a line that is indented wrongly under a layout.

use super::alloc::format;
use super::alloc::string::String;
use super::alloc::vec::Vec;
use super::candidate::{Candidate, Claim};
use super::costs;
use super::lines::{lines_after, margin, width};
use super::patch::Patch;
use super::race::Race;

/// The step from one level to the next, in a text that shows none.
const USUAL_STEP: &str = "    ";
/// How many tokens on either side of the error are searched for lines.
const REACH: usize = 5_000;
/// How many indentations are tried for a line.
const MOST_MARGINS: usize = 6;

/// The first line of a statement.
#[derive(Clone, Copy)]
struct Line<'a> {
    /// The index of its first token that has text.
    first: usize,
    blanks: &'a str,
}

impl<'r> Race<'r, '_> {
    /// For an error at the start of a line. That line may be wrong, or the one before it, or the
    /// line that opens a block may be lost.
    pub fn margins(&mut self) {
        let (error, visible) = (self.site.error, self.visible);
        let has_blocks = self.site.language.blocks.is_some();
        let Some(current) = has_blocks.then(|| self.statement(visible)).flatten() else { return };
        let earlier = (0..visible).rev().take(REACH);
        let above = Vec::from_iter(earlier.filter_map(|at| self.statement(at)));
        let below = (visible + 1..visible + REACH).find_map(|at| self.statement(at));
        self.site.machine.steps += visible.min(REACH);

        // The least change comes first.
        let mut candidates = Vec::new();
        self.reindent(current, &above, below, &mut candidates);
        if let [previous, higher @ ..] = &above[..] {
            self.reindent(*previous, higher, Some(current), &mut candidates);
        }
        for (_, candidate) in candidates.into_iter().take(2 * MOST_MARGINS) {
            self.propose(candidate);
        }

        let message = "this block is indented, but the line that should open it is missing";
        let claim = Claim::new(0..0, message.into());
        let deeper = above.iter().take_while(|line| width(line.blanks) > width(current.blanks));
        let previous = above.first().map_or("", |line| line.blanks);
        match deeper.last() {
            Some(body) => self.lost_header(body.first, current.blanks, claim),
            None if width(previous) < width(current.blanks) => {
                self.lost_header(error, previous, claim);
            }
            None => {}
        }
    }

    /// The line that this token begins, if it begins a statement.
    fn statement(&self, index: usize) -> Option<Line<'r>> {
        let site = &self.site;
        let token = Some(site.token(index)).filter(|token| !token.is_empty())?;
        let previous = site.tokens[..index].iter().rfind(|token| !token.is_empty());
        if previous.is_some_and(|previous| Some(previous.kind) != site.language.newline) {
            return None;
        }
        let margin = margin(site.source, token.span().start);
        (margin.end == token.span().start)
            .then(|| Line { first: index, blanks: &site.source[margin] })
    }

    /// Adds the indentations that the lines around a line suggest, each with how far it moves the
    /// line. `above` runs upwards.
    fn reindent(
        &self,
        line: Line<'_>,
        above: &[Line<'_>],
        below: Option<Line<'_>>,
        candidates: &mut Vec<(usize, Candidate)>,
    ) {
        let mut levels: Vec<&str> = Vec::new();
        for higher in above {
            if levels.last().is_none_or(|inner| width(higher.blanks) < width(inner)) {
                levels.push(higher.blanks);
            }
        }
        let step = match levels[..] {
            [inner, outer, ..] => inner.strip_prefix(outer).unwrap_or(USUAL_STEP),
            _ => USUAL_STEP,
        };
        let deeper = format!("{}{step}", levels.first().unwrap_or(&""));
        levels.truncate(MOST_MARGINS);
        levels.reverse();
        levels.push(&deeper);
        levels.extend(below.map(|below| below.blanks));

        let span = margin(self.site.source, self.site.token(line.first).span().start);
        for (index, &blanks) in levels.iter().enumerate() {
            if blanks == line.blanks || levels[..index].contains(&blanks) {
                continue;
            }
            let message = format!("expected {}, found {}", describe(blanks), describe(line.blanks));
            let patch = Patch::replacing(span.clone(), blanks);
            let candidate = Candidate::fixing(costs::LIKELY, patch, span.end..span.end, message);
            let shift = width(blanks).abs_diff(width(line.blanks));
            let place = candidates.partition_point(|(other, _)| *other <= shift);
            candidates.insert(place, (shift, candidate));
        }
    }

    /// An offset in the first line of a block, which may be a comment before its first token.
    pub fn block_start(&self, body: usize, blanks: &str) -> usize {
        let source = self.site.source;
        let start = self.site.token(body).span().start;
        let before = self.site.tokens[..body].iter().rfind(|token| !token.is_empty());
        let Some(before) = before else { return start };
        let is_deeper = |start: usize| width(&source[margin(source, start)]) > width(blanks);
        lines_after(source, before.span().end - 1)
            .find(|line| line.start > start || is_deeper(line.start))
            .map_or(start, |line| line.start.min(start))
    }
}

fn describe(blanks: &str) -> String {
    let tabs = blanks.bytes().filter(|&blank| blank == b'\t').count();
    let mut words = String::new();
    for (count, noun) in [(tabs, "tab"), (blanks.len() - tabs, "space")] {
        if count > 0 {
            let lead = if words.is_empty() { "an indentation of" } else { " and" };
            words += &format!("{lead} {count} {noun}{}", if count == 1 { "" } else { "s" });
        }
    }
    if words.is_empty() { "no indentation".into() } else { words }
}
