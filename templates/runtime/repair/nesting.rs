//! Candidates from one walk over the brackets and the indentation.
//!
//! A bracket that has lost its closer takes that of the one around it, and a closer that has lost
//! its opener takes the opener. The parser notices only at the outermost one, but each from there
//! on is out of line. The walk notes where lines and brackets disagree, and forgets what it has
//! noted inside a bracket once that closes in line.

use super::TokenKind;
use super::alloc::format;
use super::alloc::vec::Vec;
use super::candidate::{Candidate, Claim};
use super::costs;
use super::edits::LONGEST_INSERTION;
use super::language::Bracket;
use super::lines::{emptied_line_after, indentation_at, line_start, lines_after, margin};
use super::machine::Snapshot;
use super::patch::Patch;
use super::race::Race;
use super::site::Change;

/// How many tokens from the error a bracket may lie.
const SIGHT: usize = 200_000;
/// The walk begins so many tokens before the last repair, to know the brackets that are open there.
const RUN_UP: usize = 4_000;
/// Under a layout, the line ends in an open bracket are only guessed, so it goes on past the error.
const RUN_OUT: usize = 2_000;
/// How many of the clues are followed up, and how many first lines are tried for a block.
const MOST_CLUES: usize = 16;
const MOST_HEADERS: usize = 10;
/// How many closers after a repair show whether it fits the indentation.
const CLOSERS_COMPARED: usize = 2;

/// A bracket that is open.
#[derive(Clone, Copy)]
struct Open {
    at: usize,
    closer: TokenKind,
    /// That of the line where its phrase begins.
    indentation: usize,
    /// Some line directly inside it is indented deeper.
    has_body: bool,
    /// Some line has seemed to lie outside it.
    has_ended: bool,
    /// It has items on its own line, and yet the next line is no deeper.
    hangs: bool,
    /// How many clues there were before it.
    clues: usize,
}

impl Open {
    fn new(at: usize, closer: TokenKind, indentation: usize, clues: usize) -> Self {
        Self { at, closer, indentation, has_body: false, has_ended: false, hangs: false, clues }
    }
}

/// The numbers are indices of tokens.
#[derive(Clone, Copy)]
enum Clue {
    /// The line after the token `last` seems to lie outside this bracket.
    Outside { open: Open, last: usize },
    /// A closer or a divider begins a line, deeper than its opener's.
    Orphan(usize),
    /// A closer ends a line, and the next line still seems inside.
    Early(usize),
    /// A closer stands where this other one is due.
    Mismatch { at: usize, closer: TokenKind },
    /// An opener stands right after a divider, as in `else if`.
    AfterDivider { at: usize, closer: TokenKind },
}

impl Race<'_, '_> {
    pub fn nesting(&mut self) {
        let clues = self.clues();
        let before_error = clues.partition_point(|clue| match *clue {
            Clue::Outside { last, .. } => last < self.site.error,
            Clue::Mismatch { at, .. } => at <= self.site.error,
            _ => true,
        });
        for &clue in clues[before_error.saturating_sub(MOST_CLUES)..].iter().take(2 * MOST_CLUES) {
            match clue {
                Clue::Outside { open, last } => self.lost_closer(open, last),
                Clue::Orphan(at) => self.lost_opener(at),
                Clue::Early(at) => self.extra_closer(at, costs::LIKELY),
                Clue::Mismatch { at, closer } => self.wrong_closer(at, closer),
                Clue::AfterDivider { at, closer } => self.needless_opener(at, closer),
            }
        }
    }

    /// Those inside the bracket that is open at the error, in the order of the text.
    fn clues(&mut self) -> Vec<Clue> {
        let site = &self.site;
        let (source, language, error) = (site.source, site.language, site.error);
        let has_layout = language.newline.is_some();
        let first = self.floor.saturating_sub(RUN_UP).max(error.saturating_sub(SIGHT));
        let mut open: Vec<Open> = Vec::new();
        let mut clues = Vec::new();
        let mut first_clue = None;
        let mut indentation = indentation_at(source, site.token(first));
        let mut previous = first;
        // The last closer in this line of a bracket from an earlier one, and the last doubled
        // closer.
        let mut trailing: Option<(usize, Open)> = None;
        let mut doubled = None;
        let mut line = first;
        for at in first..site.tokens.len().min(self.visible + RUN_OUT) {
            let token = site.token(at);
            let is_end = token.kind == TokenKind::End;
            if at >= error && first_clue.is_none() {
                let suspect = if has_layout { open.first() } else { open.last() };
                first_clue = Some(suspect.map_or(0, |open| open.clues));
            }
            if at > self.visible && (!has_layout || open.is_empty()) {
                break;
            }
            let bracket = language.bracket(token.kind);
            if !is_end && self.is_blank(token) {
                // An earlier repair has invented this closer, and so has answered the clues.
                let is_invented = token.is_empty() && site.terminal(at).is_literal;
                if is_invented && open.last().is_some_and(|last| last.closer == token.kind) {
                    clues.truncate(open.pop().map_or(clues.len(), |closed| closed.clues));
                }
                continue;
            }
            if self.begins_line(at) {
                indentation = if is_end { 0 } else { indentation_at(source, token) };
                line = at;
                if let Some((closer, closed)) = trailing.take() {
                    let is_its_closer =
                        token.kind == closed.closer && indentation == closed.indentation;
                    if indentation > closed.indentation || is_its_closer {
                        clues.push(Clue::Early(doubled.unwrap_or(closer)));
                    }
                }
                doubled = None;
                clues.extend(self.line_clue(open.last_mut(), at, previous, indentation));
            }
            match bracket {
                Some(Bracket::Opens(_)) if at == error => {}
                Some(Bracket::Opens(closer)) => {
                    let before = site.terminal(previous);
                    if before.bracket == Some(Bracket::Between) && before.is_keyword() && at > line
                    {
                        clues.push(Clue::AfterDivider { at, closer });
                    }
                    open.push(Open::new(at, closer, indentation, clues.len()));
                }
                Some(Bracket::Closes) => {
                    if at > line && site.token(previous).kind == token.kind {
                        doubled = Some(at);
                    }
                    if let Some(closed) = open.pop() {
                        let is_in_line = indentation == closed.indentation
                            || indentation > closed.indentation && at > line;
                        if closed.closer != token.kind {
                            clues.push(Clue::Mismatch { at, closer: closed.closer });
                        } else if is_in_line && !closed.hangs && at < error {
                            clues.truncate(closed.clues);
                        }
                        if closed.at < line && at > line {
                            trailing = Some((at, closed));
                        }
                        indentation = closed.indentation;
                    }
                }
                Some(Bracket::Between) | None => {}
            }
            previous = at;
        }
        self.site.machine.steps += previous - first;
        clues.split_off(first_clue.unwrap_or(0).min(clues.len()))
    }

    /// What the line that begins with the token `at` tells of the bracket that it lies in.
    fn line_clue(
        &self,
        open: Option<&mut Open>,
        at: usize,
        last: usize,
        indentation: usize,
    ) -> Option<Clue> {
        let site = &self.site;
        let terminal = site.terminal(at);
        let lines_up = terminal.is_closer()
            || terminal.bracket == Some(Bracket::Between) && terminal.is_keyword();
        if lines_up && open.as_ref().is_none_or(|open| indentation > open.indentation) {
            return (at <= self.visible).then_some(Clue::Orphan(at));
        }
        let open = open?;
        let is_own = site.token(at).kind == open.closer || lines_up && !terminal.is_closer();
        if is_own && indentation == open.indentation {
            return None;
        }
        let is_sign = !site.terminal(open.at).is_keyword();
        let has_items = is_sign && !self.ends_line(open.at);
        // Lines may be aligned with the first item. That is weak evidence, so it counts only late.
        let is_late = at + 1 >= self.visible;
        let opener = site.token(open.at).span().start;
        let column = || line_start(site.source, opener).map_or(0, |start| opener - start);
        if indentation > open.indentation && !(has_items && is_late && indentation <= column()) {
            open.has_body = true;
            return None;
        }
        open.hangs |= has_items && !open.has_body;
        let is_outside = open.has_body || open.hangs || indentation < open.indentation;
        let is_first = is_outside && !core::mem::replace(&mut open.has_ended, true);
        (is_first || is_sign && is_late).then_some(Clue::Outside { open: *open, last })
    }

    fn wrong_closer(&mut self, at: usize, closer: TokenKind) {
        let found = self.site.token(at);
        let due = self.site.language.terminal(closer);
        // Nobody writes a sign for a word.
        if due.is_keyword() != self.site.terminal(at).is_keyword() {
            return;
        }
        let message = format!("expected {}, found {}", due.name, self.site.quote(found));
        let edit = self.edit(at, 1, &[closer]);
        let claim = Claim { fix: self.fix(&edit), ..Claim::new(found.span(), message) };
        self.propose_claim(costs::LIKELY, edit, claim);
    }

    /// The closer may belong after the last token of a line, or before it if that is punctuation.
    fn lost_closer(&mut self, open: Open, last: usize) {
        let site = &self.site;
        let (source, terminal) = (site.source, site.terminal(last));
        let end = site.token(last).span().end;
        let mut places = Vec::new();
        if self.ends_line(open.at) && last > open.at && !site.terminal(open.at).is_keyword() {
            let next = lines_after(source, end).next();
            let empty = next.filter(|line| line.is_empty() && open.indentation == 0);
            let emptied = emptied_line_after(source, end).or(empty.map(|line| line.start));
            places.extend(emptied.map(|offset| (last + 1, offset)));
        }
        let is_punctuation = terminal.is_separator() || terminal.example == ":";
        let before = is_punctuation.then(|| (last, self.replaced_range(last, 0).start));
        // A separator that stands alone, or in a line of items, comes after the bracket.
        if self.begins_line(last) || !self.ends_line(open.at) {
            places.extend(before);
        }
        places.push((last + 1, end));
        places.extend(before);

        let closer = site.language.terminal(open.closer);
        let opener = site.token(open.at);
        let message = format!("missing {} to close the {}", closer.name, site.quote(opener));
        for (at, offset) in places {
            let fix = Patch::spelling(source, offset..offset, &[closer.example]);
            let opener = Some(opener.span());
            let claim = Claim { opener, fix, ..Claim::new(offset..offset, message.clone()) };
            if at >= self.floor {
                self.propose_claim(costs::PLACED, self.edit(at, 0, &[open.closer]), claim);
            } else {
                self.propose_late_closer(costs::LIKELY, open.closer, claim);
            }
        }
    }

    /// The divider and the opener at `at` may have been meant as one word.
    fn needless_opener(&mut self, at: usize, closer: TokenKind) {
        for candidate in self.synonyms(at - 1) {
            match candidate.claim {
                Some(claim) if at <= self.floor => {
                    self.propose_late_closer(costs::PLACED, closer, claim)
                }
                _ => self.propose(candidate),
            }
        }
    }

    /// An open bracket shows only at the end, so later mistakes may have been repaired by then. The
    /// tokens before those cannot change, and the closer goes to the error. The claim keeps its place.
    fn propose_late_closer(&mut self, cost: usize, closer: TokenKind, claim: Claim) {
        let edit = self.edit(self.site.error, 0, &[closer]);
        self.propose(Candidate { claim: Some(claim), ..Candidate::editing(cost, edit) });
    }

    fn extra_closer(&mut self, at: usize, cost: usize) {
        let closer = self.site.token(at);
        let quoted = self.site.quote(closer);
        let message = format!("this {quoted} is one too many, or its opener is missing");
        let edit = self.edit(at, 1, &[]);
        let claim = Claim { fix: self.fix(&edit), ..Claim::new(closer.span(), message) };
        if at < self.site.error {
            self.propose_claim(cost, edit, claim);
        }
    }

    /// The opener belongs before the lines above a closer that are deeper than it.
    fn lost_opener(&mut self, at: usize) {
        let source = self.site.source;
        let closer = self.site.token(at);
        let indentation = indentation_at(source, closer);
        let lines = (self.floor..at).rev().filter(|&index| self.begins_line(index));
        let is_deeper = |&at: &usize| indentation_at(source, self.site.token(at)) > indentation;
        let Some(body) = lines.take_while(is_deeper).last() else {
            return self.extra_closer(at, costs::HEADER);
        };
        self.site.machine.steps += at - body;
        let quoted = self.site.quote(closer);
        let message = format!("missing a line that opens this block, to go with the {quoted}");
        let claim = Claim { opener: Some(closer.span()), ..Claim::new(0..0, message) };
        self.lost_header(body, &source[margin(source, closer.span().start)], claim);
        self.extra_closer(at, costs::edit(1, 0));
    }

    /// Invents a line such as `while x do` before the token `body`. It would begin with `blanks`.
    pub fn lost_header(&mut self, body: usize, blanks: &str, mut claim: Claim) {
        let Some(ways) = (body >= self.floor).then(|| self.ways_at(body)).flatten() else { return };
        let (source, language) = (self.site.source, self.site.language);
        let margin = margin(source, self.block_start(body, blanks));
        claim.span = margin.end..margin.end;
        let mut count = 0;
        for first in self.likely_kinds(ways, body) {
            let Some(header) = self.header(ways, body, first) else { continue };
            let edit = self.edit(body, 0, &header);
            let candidate = Candidate::editing(costs::HEADER, edit);
            let candidate = Candidate { claim: Some(claim.clone()), ..candidate };
            self.propose(candidate.clone());
            if language.blocks.is_some() {
                let words = Vec::from_iter(header.iter().map(|&it| language.terminal(it).example));
                let line = format!("{blanks}{}\n", words[..words.len() - 1].join(" "));
                let patch = Some(Patch::inserting(margin.start, &line));
                self.propose(Candidate { patch, ..candidate });
            }
            count += 1;
            if count == MOST_HEADERS {
                break;
            }
        }
    }

    /// The shortest tokens that begin with `first` and open a block.
    fn header(
        &mut self,
        mut ways: Snapshot,
        at: usize,
        first: TokenKind,
    ) -> Option<Vec<TokenKind>> {
        let language = self.site.language;
        let layout = language.newline.zip(language.blocks);
        let mut header = Vec::new();
        let mut closer = None;
        let mut next = first;
        while header.len() < LONGEST_INSERTION {
            ways = self.suppose(ways, at, next)?;
            header.push(next);
            if let (None, Some(Bracket::Opens(own))) = (closer, language.bracket(next)) {
                closer = Some(own);
            }
            next = self.shortest_next(ways)?;
            let Some((newline, blocks)) = layout else {
                if Some(next) == closer {
                    return Some(header);
                }
                continue;
            };
            let line_end = self.suppose(ways, at, newline);
            if line_end.and_then(|ways| self.suppose(ways, at, blocks.indent)).is_some() {
                header.push(newline);
                return Some(header);
            }
        }
        None
    }

    /// The innermost bracket that is open before the token at `index`.
    pub fn innermost_opener(&mut self, index: usize) -> Option<usize> {
        self.unmatched(Change::default(), &mut (0..index).rev(), true)
    }

    /// Whether the first few closers after a change line up with their openers, where they begin a line.
    pub fn lines_up(&mut self, change: Change<'_>) -> bool {
        let (source, tokens) = (self.site.source, self.site.tokens);
        let indentation = |index| indentation_at(source, change.token(tokens, index));
        let after = change.at + change.inserted.len();
        let mut later = after..tokens.len() + change.inserted.len() - change.deleted;
        let mut earlier = (0..after).rev();
        for _ in 0..CLOSERS_COMPARED {
            let Some(closer) = self.unmatched(change, &mut later, false) else { break };
            let Some(opener) = self.unmatched(change, &mut earlier, true) else { break };
            let begins_line = self.begins_line(closer - change.inserted.len() + change.deleted);
            if begins_line && indentation(opener) != indentation(closer) {
                return false;
            }
        }
        true
    }

    /// The first opener or closer on a way through the changed tokens whose partner is not on it.
    fn unmatched(
        &mut self,
        change: Change<'_>,
        way: &mut dyn Iterator<Item = usize>,
        seeks_opener: bool,
    ) -> Option<usize> {
        let mut depth = 0_usize;
        for at in way.take(SIGHT) {
            self.site.machine.steps += at % 2;
            let bracket = self.site.language.bracket(change.token(self.site.tokens, at).kind);
            match bracket {
                Some(Bracket::Between) | None => {}
                _ if (bracket == Some(Bracket::Closes)) == seeks_opener => depth += 1,
                _ if depth == 0 => return Some(at),
                _ => depth -= 1,
            }
        }
        None
    }
}
