//! What the error for a repair says. It names the repair only if that is clearly what was meant.

use core::ops::Range;

use super::TokenKind;
use super::alloc::format;
use super::alloc::vec::Vec;
use super::candidate::{Candidate, Claim, Edit};
use super::edits::LOOK_BACK;
use super::errors::SyntaxError;
use super::language::Bracket;
use super::names::without_article;
use super::patch::Patch;
use super::race::{Race, Winner};
use super::token::Lexeme;

/// A quick fix closes no more brackets at once.
const MOST_CLOSERS: usize = 4;

impl Race<'_, '_> {
    pub fn describe(&mut self, winner: Option<&Winner>) -> SyntaxError {
        let Some(winner) = winner.filter(|winner| winner.is_sure()) else {
            return self.site.unexpected();
        };
        match &winner.candidate.claim {
            Some(claim) => self.describe_claim(claim.clone()),
            None => self.describe_edit(&winner.candidate.edit, winner.has_rival),
        }
    }

    fn describe_claim(&mut self, claim: Claim) -> SyntaxError {
        let Claim { span, mut message, is_finding, opener, fix } = claim;
        let edits = fix.splices;
        if message.is_empty() {
            return SyntaxError { edits, ..self.site.unexpected() };
        }
        let is_before =
            |token: &Lexeme| token.span().start < span.start || token.span().end <= span.start;
        let index = self.site.tokens[..self.site.error].partition_point(is_before);
        let expectation = self.site.expectation(index.max(self.floor));
        if is_finding {
            message = expectation.names.against(&message);
        }
        let expected = expectation.kinds;
        SyntaxError { expected, edits, opener, ..SyntaxError::new(span, message) }
    }

    fn describe_edit(&mut self, edit: &Edit, has_rival: bool) -> SyntaxError {
        let (language, error) = (self.site.language, self.site.error);
        let noticed = self.site.expectation(error);
        let found = self.site.token(edit.at);
        let replaced = self.replaced_range(edit.at, edit.deleted);
        let edits = self.fix(edit).splices;
        if !self.is_clearly_meant(edit, has_rival, &noticed.kinds) {
            let mut report = self.site.error_at(error, noticed);
            // Blank lines and comments may lie before the end of the input.
            if edit.at == error && found.kind == TokenKind::End {
                report.span = replaced;
                let inserted = edit.inserted.iter().map(|token| &token.kind);
                let mut kinds = inserted.chain(&report.expected);
                let is_fixed = kinds.all(|&kind| language.terminal(kind).is_literal);
                if is_fixed && edit.inserted.len() <= MOST_CLOSERS {
                    report.edits = edits;
                }
            }
            return report;
        }

        // The grammar's and the lexer's own words are for the token where the parser noticed.
        let has_phrase = noticed.phrase.is_some() && error <= edit.at + LOOK_BACK;
        let Some(first) = edit.inserted.first().filter(|_| !has_phrase) else {
            return SyntaxError { edits, ..self.site.error_at(error, noticed) };
        };
        let expectation = if edit.at == error { noticed } else { self.site.expectation(edit.at) };
        let mut report = SyntaxError { edits, ..self.site.error_at(edit.at, expectation) };
        if edit.deleted > 0 || self.begins_line(edit.at) {
            report.span = replaced;
        }
        let terminal = language.terminal(first.kind);
        let (name, quoted) = (terminal.name, self.site.quote(found));
        if edit.deleted > 0 {
            report.message = format!("expected {name}, found {quoted}");
        } else if terminal.is_separator() {
            report.message = format!("expected {name} before {quoted}");
        } else {
            report.message = format!("missing {}", without_article(name));
            let opener = terminal.is_closer().then(|| self.innermost_opener(edit.at)).flatten();
            let is_pair =
                |it: &Lexeme| language.bracket(it.kind) == Some(Bracket::Opens(first.kind));
            if let Some(opener) = opener.map(|at| self.site.token(at)).filter(is_pair) {
                report.opener = Some(opener.span());
                report.message += &format!(" to close the {}", self.site.quote(opener));
            }
        }
        report
    }

    /// No edit is that drops or invents a name, a number or a string.
    fn is_clearly_meant(&self, edit: &Edit, has_rival: bool, expected: &[TokenKind]) -> bool {
        let (site, at) = (&self.site, edit.at);
        let (found, before) = (site.terminal(at), site.terminal(at.saturating_sub(1)));
        let terminal = |token: &Lexeme| site.language.terminal(token.kind);
        let is_repeated = at > 0 && site.text(site.token(at - 1)) == site.text(site.token(at));
        match (edit.deleted, &edit.inserted[..]) {
            (0, [closer]) if terminal(closer).is_closer() => {
                // An opener that is closed at once, in the midst of a line, is as likely a stray.
                let ends_item = found.is_closer() || found.is_separator() || self.is_at_end();
                let is_stray = at > 0
                    && before.bracket == Some(Bracket::Opens(closer.kind))
                    && !ends_item
                    && !self.ends_line(at - 1);
                !is_stray && (at == site.error || self.begins_line(at))
            }
            (1, []) if found.is_separator() => at + 1 >= site.error && self.is_stray_separator(at),
            _ if at != site.error => false,
            // A word that stands twice was hardly meant to be joined to itself.
            (0, _) if is_repeated && self.is_name(site.token(at)) => false,
            (0, [token]) => match terminal(token).bracket {
                Some(Bracket::Opens(_)) if !terminal(token).is_keyword() => {
                    expected == [token.kind]
                }
                _ => terminal(token).is_literal && !has_rival,
            },
            (0, tokens) => {
                tokens.len() <= MOST_CLOSERS && tokens.iter().all(|it| terminal(it).is_closer())
            }
            (1, [token]) => terminal(token).is_closer() && found.is_closer(),
            (1, []) => found.is_closer() || is_repeated && found.is_literal,
            _ => false,
        }
    }

    #[inline(never)]
    pub fn is_name(&self, token: Lexeme) -> bool {
        let is_word = self.site.text(token).starts_with(char::is_alphabetic);
        is_word && !self.site.language.terminal(token.kind).is_literal
    }

    /// Proposes an edit that has evidence. If its tokens steer the lexer, the fix is lexed instead.
    pub fn propose_claim(&mut self, cost: usize, edit: Edit, claim: Claim) {
        let site = &self.site;
        let mut tokens = edit.inserted.iter().chain(&site.tokens[edit.at..][..edit.deleted]);
        let steers = tokens.any(|token| site.language.terminal(token.kind).steers_lexer);
        let patch = steers.then(|| claim.fix.clone());
        let candidate = Candidate { claim: Some(claim), ..Candidate::editing(cost, edit) };
        if candidate.edit.at <= site.error {
            self.propose(candidate.clone());
        }
        if patch.is_some() {
            self.propose(Candidate { patch, ..candidate });
        }
    }

    /// The change of the text that makes an edit.
    #[inline(never)]
    pub fn fix(&self, edit: &Edit) -> Patch {
        let example = |token: &Lexeme| self.site.language.terminal(token.kind).example;
        let words = Vec::from_iter(edit.inserted.iter().map(example));
        Patch::spelling(self.site.source, self.replaced_range(edit.at, edit.deleted), &words)
    }

    /// The bytes that an edit deletes. One that only inserts does so right after the token before.
    #[inline(never)]
    pub fn replaced_range(&self, at: usize, deleted: usize) -> Range<usize> {
        let start = self.site.token(at).span().start;
        if deleted > 0 {
            return start..self.site.token(at + deleted - 1).span().end;
        }
        let offset = self.site.tokens[..at].last().map_or(start, |previous| previous.span().end);
        offset..offset
    }
}
