//! Strings with the wrong quotes, and strings that have lost their closing quote.

use core::cmp::Reverse;

use super::TokenKind;
use super::alloc::format;
use super::alloc::vec::Vec;
use super::costs;
use super::edits::is_in_word;
use super::explain;
use super::language::Delimiter;
use super::lexical::unescaped;
use super::lines::line_end;
use super::patch::Patch;
use super::proposals::{Goal, Proposal, Site};
use super::recovery::Recovery;
use super::token::Lexeme;

/// The quotes that people write, each with its closer.
const QUOTES: [(char, char); 8] = [
    ('"', '"'),
    ('\'', '\''),
    ('`', '`'),
    ('\u{201c}', '\u{201d}'),
    ('\u{201d}', '\u{201d}'),
    ('\u{2018}', '\u{2019}'),
    ('\u{201e}', '\u{201c}'),
    ('\u{ab}', '\u{bb}'),
];
/// What follows a string more often than it stands in one.
const AFTER_STRINGS: [&str; 8] = [",", ")", "]", "}", ":", ";", " ", ".."];
/// How many tokens on either side show which quote the author likes.
const NEIGHBOURS: usize = 60;
/// How many strings of a line, and how many places in each, are tried for a lost quote.
const MOST_STRINGS: usize = 4;
const MOST_PLACES: usize = 16;
impl<'a> Recovery<'a> {
    pub(super) fn foreign_quotes(&self, site: Site) -> Option<Proposal> {
        let source = self.input.source;
        let token = self.window.token(site.visible);
        if token.kind != TokenKind::Unknown || self.delimiter(token).is_some() {
            return None;
        }
        let start = token.span().start;
        let (opener, closer) =
            QUOTES.into_iter().find(|quotes| source[start..].starts_with(quotes.0))?;
        let inside = start + opener.len_utf8();
        let rest = &source[inside..];
        let line = line_end(source, inside).map_or(rest, |end| &source[inside..end]);
        let content = &line[..unescaped(line, closer)?];
        let end = inside + content.len() + closer.len_utf8();

        let mut own = Vec::from_iter(self.short_quotes());
        own.retain(|own| self.is_token(&format!("{0}{content}{0}", own.opening)));
        let quote =
            own.into_iter().min_by_key(|own| Reverse(self.uses_near(site, own.opening)))?.opening;
        let patch = Patch::replacing(start..inside, quote)
            .and_replacing(inside + content.len()..end, quote);
        let message = format!(
            "expected the quotes `{quote}{quote}` around this text, found `{opener}{closer}`"
        );
        Some(Proposal {
            goal: Goal::Pass(end - 1),
            ..Proposal::new(patch, costs::EVIDENT, start..end, message)
        })
    }

    fn short_quotes(&self) -> impl Iterator<Item = &'a Delimiter<'a>> {
        let is_quote =
            |text: &str| text.len() == 1 && QUOTES.iter().any(|quotes| text.starts_with(quotes.0));
        self.input.language.delimiters.iter().filter(move |delimiter| is_quote(delimiter.opening))
    }

    fn uses_near(&self, site: Site, quote: &str) -> usize {
        let near = site.error.saturating_sub(NEIGHBOURS)..site.error + NEIGHBOURS;
        let texts = near.map(|index| self.input.text(self.window.token(index)));
        let is_short = |text: &&str| text.len() > 2 && !text[1..].starts_with(quote);
        texts.filter(|text| text.starts_with(quote)).filter(is_short).count()
    }

    /// A line ends in an open string, but the quote may be lost from an earlier one.
    pub(super) fn lost_quotes(&self, site: Site) -> Vec<Proposal> {
        let source = self.input.source;
        let mut proposals = Vec::new();
        let Some(end) = line_end(source, self.window.token(site.visible).span().start) else {
            return proposals;
        };
        let tokens = (self.line_up_to(site).start..).map(|index| self.window.token(index));
        let line = Vec::from_iter(tokens.take_while(|token| token.span().start < end));
        for quote in self.short_quotes() {
            let holds_quote = |token: &Lexeme| self.input.text(*token).contains(quote.opening);
            let is_open = |token: &Lexeme| {
                token.kind == TokenKind::Unknown && holds_quote(token) && !self.is_closed(*token)
            };
            // What was inside a later string may be taken for a comment.
            let start = line.first().map_or(end, |first| first.span().start);
            let is_odd = source[start..end].matches(quote.opening).count() % 2 == 1;
            if !is_odd && !line.iter().any(is_open) {
                continue;
            }
            let noticed = self.window.token(site.visible).span().start;
            let strings = line
                .iter()
                .rev()
                .filter(|token| token.span().start <= noticed && holds_quote(token));
            for &string in strings.take(MOST_STRINGS) {
                self.close_short(string, quote, end, &mut proposals);
            }
        }
        proposals
    }

    fn close_short(
        &self,
        string: Lexeme,
        quote: &Delimiter<'_>,
        end: usize,
        proposals: &mut Vec<Proposal>,
    ) {
        let source = self.input.source;
        let Some(opener) = self.input.text(string).find(quote.opening) else { return };
        let start = string.span().start;
        let inside = start + opener + quote.opening.len();
        let last = string.span().end.min(end).max(inside);
        let offsets = source[inside..last].char_indices().map(|(offset, _)| inside + offset);
        let is_likely =
            |&offset: &usize| AFTER_STRINGS.iter().any(|sign| source[offset..].starts_with(sign));
        let mut places = Vec::from_iter(offsets.filter(is_likely));
        places.drain(..places.len().saturating_sub(MOST_PLACES));
        // Few strings end in a space. That the rest of the line parses speaks for an early place.
        places.sort_by_key(|&offset| source[..offset].ends_with(' '));
        if last == end {
            places.push(end);
        }
        for place in places {
            let message = format!("this {} is never closed", self.noun(quote.kind));
            let patch = Patch::inserting(place, quote.opening);
            let proposal = Proposal::new(patch, costs::EVIDENT, start..place, message);
            proposals.push(Proposal { goal: Goal::Pass(end), ..proposal });
        }
    }

    /// A word that no token matches, where only a string could stand.
    pub(super) fn unquoted(&mut self, site: Site) -> Option<Proposal> {
        let language = self.input.language;
        let token = self.window.token(site.error);
        let start = token.span().start;
        let rest = &self.input.source[start..];
        let quote = self.short_quotes().next()?;
        if token.kind != TokenKind::Unknown || !rest.starts_with(is_in_word) {
            return None;
        }
        let is_no_rival =
            |kind: TokenKind| kind == quote.kind || language.terminal(kind).is_closer();
        if !self.expectation(site.error).kinds.into_iter().all(is_no_rival) {
            return None;
        }
        let end = start + rest.find(|letter| !is_in_word(letter)).unwrap_or(rest.len());
        let patch = Patch::inserting(start, quote.opening).and_replacing(end..end, quote.opening);
        let message = format!(
            "expected {} in quotes, found {}",
            language.name(quote.kind),
            explain::quote(&rest[..end - start])
        );
        Some(Proposal {
            goal: Goal::Pass(end - 1),
            ..Proposal::new(patch, costs::LIKELY, start..end, message)
        })
    }
}
