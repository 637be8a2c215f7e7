//! Brackets that never close, or close with the wrong sign.

use super::TokenKind;
use super::alloc::format;
use super::alloc::vec::Vec;
use super::costs;
use super::language::Bracket;
use super::lines::{begins_line, emptied_line_after, indentation_at, line_start, lines_after};
use super::nesting::Open;
use super::patch::Patch;
use super::proposals::Proposal;
use super::recovery::Recovery;
use super::token::Lexeme;

/// How many tokens after an opener are searched for its closer.
const LONGEST_BRACKET: usize = 10_000;
/// How many places are tried for a lost closer.
const MOST_PLACES: usize = 40;

impl Recovery<'_> {
    /// Nothing if the bracket that opens at this token is well closed.
    pub(super) fn unbalanced(&mut self, opener: usize) -> Vec<Proposal> {
        let source = self.input.source;
        let language = self.input.language;
        let stuck = self.window.next();
        let mut proposals = Vec::new();
        let mut open: Vec<Open> = Vec::new();
        let mut previous = opener;
        let mut indentation = indentation_at(source, self.window.token(opener));
        for at in opener..opener + LONGEST_BRACKET {
            self.machine.overhead += 1;
            let token = self.window.fetch(at);
            let is_end = token.kind == TokenKind::End;
            if !is_end && (token.is_empty() || Some(token.kind) == language.newline) {
                continue;
            }
            if let Some(&innermost) = open.last() {
                if begins_line(source, self.window.token(previous), token) {
                    indentation = if is_end { 0 } else { indentation_at(source, token) };
                    let is_sign = !language.terminal(innermost.closer).is_keyword();
                    if is_sign
                        && proposals.len() < MOST_PLACES
                        && self.is_outside(token, indentation, innermost)
                    {
                        proposals.extend(self.closers_at_line_end(previous, innermost));
                    }
                }
                if at == stuck && previous + 1 == at {
                    let place = self.window.token(previous).span().end;
                    proposals.push(Proposal {
                        cost: costs::POSSIBLE,
                        ..self.lost_closer(place, innermost)
                    });
                }
            }
            match language.bracket(token.kind) {
                _ if is_end => break,
                Some(Bracket::Opens(closer)) => open.push(Open { at, closer, indentation }),
                Some(Bracket::Closes) => {
                    let Some(closed) = open.pop() else { break };
                    if closed.closer != token.kind {
                        let mut mismatches = Vec::from(self.mismatches(previous, at, closed));
                        mismatches.append(&mut proposals);
                        return mismatches;
                    }
                    if open.is_empty() {
                        return Vec::new();
                    }
                    indentation = closed.indentation;
                }
                Some(Bracket::Between) | None => {}
            }
            previous = at;
        }
        proposals
    }

    /// Whether a line that begins with this token seems to lie outside a bracket.
    fn is_outside(&self, token: Lexeme, indentation: usize, open: Open) -> bool {
        if token.kind == open.closer && indentation == open.indentation {
            return false;
        }
        // Lines may also be aligned with what follows the opener on its own.
        let opener = self.window.token(open.at);
        let column = line_start(self.input.source, opener.span().start)
            .map_or(0, |start| opener.span().start - start);
        indentation <= open.indentation || (!self.ends_line(open.at) && indentation <= column)
    }

    fn ends_line(&self, index: usize) -> bool {
        let next = self.window.token(index + 1);
        let is_newline = Some(next.kind) == self.input.language.newline;
        is_newline || begins_line(self.input.source, self.window.token(index), next)
    }

    /// The places for a closer around the last token of a line.
    fn closers_at_line_end(&self, last: usize, open: Open) -> Vec<Proposal> {
        let source = self.input.source;
        let token = self.window.token(last);
        let terminal = self.input.language.terminal(token.kind);
        let end = token.span().end;
        let mut places = Vec::new();
        if self.ends_line(open.at) && last > open.at {
            let empty_line = lines_after(source, end)
                .next()
                .filter(|line| line.is_empty() && open.indentation == 0);
            places.extend(emptied_line_after(source, end).or(empty_line.map(|line| line.start)));
        }
        if terminal.is_separator() || terminal.example == ":" {
            places.push(token.span().start);
        }
        places.push(end);
        let proposals = places.into_iter().map(|place| self.lost_closer(place, open));
        Vec::from_iter(proposals.map(|proposal| Proposal { cost: costs::EVIDENT, ..proposal }))
    }

    fn lost_closer(&self, place: usize, open: Open) -> Proposal {
        let opener = self.window.token(open.at);
        let name = self.input.language.name(open.closer);
        let message = format!("missing {name} to close the {}", self.quote(opener));
        let (range, text) = self.text_edit(place..place, &[open.closer]);
        let proposal =
            Proposal::new(Patch::replacing(range, &text), costs::LIKELY, place..place, message);
        Proposal { opener: Some(opener.span()), ..proposal }
    }

    /// The closer at `index` is the wrong one, or one too many, or the right one is lost before it.
    fn mismatches(&self, previous: usize, index: usize, open: Open) -> [Proposal; 3] {
        let found = self.window.token(index);
        let message = format!(
            "expected {}, found {}",
            self.input.language.name(open.closer),
            self.quote(found)
        );
        let (range, text) = self.text_edit(found.span(), &[open.closer]);
        let replaced =
            Proposal::new(Patch::replacing(range, &text), costs::LIKELY, found.span(), message);
        let lost = self.lost_closer(self.window.token(previous).span().end, open);
        [replaced, self.extra_closer(index), Proposal { cost: costs::POSSIBLE, ..lost }]
    }
}
