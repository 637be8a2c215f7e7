//! Brackets that nest otherwise than their lines are indented.
//!
//! A closer too many, or one whose opener is lost, takes the opener of the bracket around it. The
//! parser notices only at the outermost closer, but each from there on is indented too deep.

use super::TokenKind;
use super::alloc::format;
use super::alloc::vec::Vec;
use super::costs;
use super::language::Bracket;
use super::lines::{begins_line, indentation_at, margin};
use super::patch::Patch;
use super::proposals::{Proposal, Site};
use super::recovery::Recovery;

/// How many of the last places with each kind of evidence are tried.
const MOST_SUSPECTS: usize = 8;

/// A bracket that is open.
#[derive(Clone, Copy)]
pub(super) struct Open {
    pub at: usize,
    pub closer: TokenKind,
    /// That of the line where its phrase begins.
    pub indentation: usize,
}

/// What the brackets up to an error show. All are indices of tokens.
#[derive(Default)]
struct Evidence {
    open: Vec<Open>,
    /// Closers and dividers that begin a line, deeper than their opener's.
    orphans: Vec<usize>,
    /// Closers after their like, where the next line still seems inside.
    doubles: Vec<usize>,
    /// Openers right after a divider, as in `else if`.
    after_divider: Vec<usize>,
}

impl Recovery<'_> {
    pub(super) fn misplaced_brackets(&mut self, site: Site) -> Vec<Proposal> {
        let evidence = self.evidence(site);
        let mut proposals = Vec::new();
        // Under a layout, the line ends inside an unclosed bracket are only guessed.
        let has_layout = self.input.language.newline.is_some();
        let suspect = if has_layout { evidence.open.first() } else { evidence.open.last() };
        if let Some(open) =
            suspect.filter(|open| !self.input.language.terminal(open.closer).is_keyword())
        {
            proposals.extend(self.unbalanced(open.at));
        }
        if let Some(innermost) = evidence.open.last() {
            let inside = evidence.after_divider.iter().rev().take_while(|&&at| at >= innermost.at);
            let split = inside.take(MOST_SUSPECTS).filter_map(|&at| self.split_keyword(at - 1));
            proposals.extend(split);
        }
        if self.is_double(site.error) {
            return proposals;
        }
        for &double in evidence.doubles.iter().rev().take(MOST_SUSPECTS) {
            proposals.push(self.extra_closer(double));
        }
        let first_tried = evidence.orphans.len().saturating_sub(MOST_SUSPECTS);
        for &orphan in &evidence.orphans[first_tried..] {
            proposals.extend(self.lost_opener(site, orphan));
        }
        proposals
    }

    fn evidence(&mut self, site: Site) -> Evidence {
        let source = self.input.source;
        let language = self.input.language;
        self.machine.overhead += site.error - site.first;
        let mut evidence = Evidence::default();
        let mut previous = self.window.token(site.first);
        let mut indentation = indentation_at(source, previous);
        let mut line_start = 0;
        // The doubles on this line, and the last bracket from an earlier line that it closes.
        let mut doubles = Vec::new();
        let mut closed_here: Option<Open> = None;
        for at in site.first..=site.visible {
            let token = self.window.token(at);
            if token.is_empty() || Some(token.kind) == language.newline {
                continue;
            }
            let bracket = language.bracket(token.kind);
            if begins_line(source, previous, token) {
                indentation = indentation_at(source, token);
                line_start = token.span().start;
                if let Some(closed) = closed_here.take() {
                    let is_its_closer =
                        token.kind == closed.closer && indentation == closed.indentation;
                    if indentation > closed.indentation || is_its_closer {
                        evidence.doubles.append(&mut doubles);
                    }
                }
                doubles.clear();
                let is_divider =
                    bracket == Some(Bracket::Between) && language.terminal(token.kind).is_keyword();
                let is_too_deep =
                    evidence.open.last().is_none_or(|open| indentation > open.indentation);
                if is_too_deep && (is_divider || bracket == Some(Bracket::Closes)) {
                    evidence.orphans.push(at);
                }
            }
            match bracket {
                _ if at >= site.error => {}
                Some(Bracket::Opens(closer)) => {
                    if language.bracket(previous.kind) == Some(Bracket::Between)
                        && language.terminal(previous.kind).is_keyword()
                    {
                        evidence.after_divider.push(at);
                    }
                    evidence.open.push(Open { at, closer, indentation });
                }
                Some(Bracket::Closes) => {
                    if let Some(closed) = evidence.open.pop() {
                        let opened = self.window.token(closed.at).span().start;
                        if self.is_double(at) {
                            doubles.push(at);
                        }
                        if opened < line_start {
                            closed_here = Some(closed);
                        }
                        indentation = closed.indentation;
                    }
                }
                Some(Bracket::Between) | None => {}
            }
            previous = token;
        }
        evidence
    }

    /// Whether a token is a closer that follows another of its kind in its line.
    fn is_double(&self, index: usize) -> bool {
        let token = self.window.token(index);
        let previous = self.window.token(index.saturating_sub(1));
        let is_closer = self.input.language.terminal(token.kind).is_closer();
        is_closer && previous.kind == token.kind && !begins_line(self.input.source, previous, token)
    }

    pub(super) fn extra_closer(&self, index: usize) -> Proposal {
        let closer = self.window.token(index);
        let message =
            format!("this {} is one too many, or its opener is missing", self.quote(closer));
        let (range, text) = self.text_edit(closer.span(), &[]);
        Proposal::new(Patch::replacing(range, &text), costs::LIKELY, closer.span(), message)
    }

    /// The opener belongs before the lines above a closer that are deeper than it.
    fn lost_opener(&mut self, site: Site, closer: usize) -> Vec<Proposal> {
        let source = self.input.source;
        let indentation = indentation_at(source, self.window.token(closer));
        let mut body = None;
        for at in (site.first..closer).rev() {
            self.machine.overhead += 1;
            let token = self.window.token(at);
            if at == 0 || begins_line(source, self.window.token(at - 1), token) {
                if indentation_at(source, token) <= indentation {
                    break;
                }
                body = Some(at);
            }
        }
        let Some(body) = body else { return Vec::new() };
        let blanks = &source[margin(source, self.window.token(closer).span().start)];
        let quoted = self.quote(self.window.token(closer));
        let message = format!("missing a line that opens this block, to go with the {quoted}");
        let mut proposals = self.lost_headers(body, blanks, &message);
        for proposal in &mut proposals {
            proposal.opener = Some(self.window.token(closer).span());
        }
        proposals
    }
}
