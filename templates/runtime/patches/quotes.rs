//! Strings with the wrong quotes, and strings that have lost their closing quote.

use core::cmp::Reverse;
use core::ops::Range;

use super::TokenKind;
use super::alloc::format;
use super::alloc::string::String;
use super::alloc::vec::Vec;
use super::costs;
use super::describe::is_in_word;
use super::explain;
use super::language::Delimiter;
use super::lexical::unescaped;
use super::lines::{emptied_line_after, line_end, lines_after};
use super::patch::Patch;
use super::proposals::{Proposal, Site};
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
/// How many tokens after a long string its lost quote may be noticed.
const LONG_REACH: usize = 200;
/// How many lines of a long string are tried for its end.
const MOST_LINES: usize = 120;
/// How many lines must parse after that end.
const LINES_AFTER: usize = 12;
/// The most letters before a long string's opener, and the most signs in it.
const LONGEST_PREFIX: usize = 3;
const LONGEST_OPENER: usize = 8;

/// How a string of several lines begins and ends.
struct LongQuotes {
    /// In bytes, with any prefix.
    opener_length: usize,
    closer: String,
}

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
            must_pass: Some(end - 1),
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
            proposals.push(Proposal { must_pass: Some(end), ..proposal });
        }
    }

    /// A long string has run to the end of the input, or to the quotes of another.
    pub(super) fn lost_long_quotes(&mut self, site: Site) -> Vec<Proposal> {
        let source = self.input.source;
        let first = self.window.token(site.error.saturating_sub(LONG_REACH).max(site.first));
        let from = if site.first == 0 && site.error < LONG_REACH && self.builder.records.mark() == 0
        {
            0
        } else {
            first.span().start
        };
        let noticed = self.window.token(site.visible).span().start;
        let lexemes = self.input.lexemes(from).take_while(|lexeme| lexeme.span().start <= noticed);
        let is_long = |lexeme: &Lexeme| {
            self.input.text(*lexeme).trim_end().contains('\n')
                && !self.input.text(*lexeme).starts_with(char::is_whitespace)
        };
        let Some(string) = lexemes.filter(is_long).last() else { return Vec::new() };
        let text = self.input.text(string);
        let Some(LongQuotes { opener_length, closer }) = self.long_quotes(text) else {
            return Vec::new();
        };
        let start = string.span().start;
        let inside = start + opener_length;
        self.machine.overhead += (source.len() - inside) / LONG_REACH;

        let opener = mirror(&closer);
        let is_open = match text[opener_length..].strip_suffix(&closer) {
            None => true,
            Some(_) if opener == closer => {
                let runs_into_word = source[string.span().end..].starts_with(char::is_alphabetic);
                runs_into_word || source[inside..].matches(&closer).count() % 2 == 0
            }
            Some(content) => content.contains(&opener),
        };
        if !is_open {
            return Vec::new();
        }
        let first_line = line_end(source, inside).map(|end| inside..end);
        let lines = first_line.into_iter().chain(lines_after(source, inside));
        let lines = lines.take_while(|line| line.end <= string.span().end).take(MOST_LINES);
        let message =
            format!("this `{}` is never closed: its `{closer}` is missing", &text[..opener_length]);
        Vec::from_iter(lines.flat_map(|line| long_ends(source, line)).map(|place| {
            let patch = Patch::inserting(place, &closer);
            let proposal = Proposal::new(patch, costs::EVIDENT, start..inside, message.clone());
            // Where opener and closer are alike, a wrong closer hides the lines after it too.
            if opener == closer && text[opener_length..].ends_with(&closer) {
                return proposal;
            }
            let later_line = lines_after(source, place).nth(LINES_AFTER);
            let must_pass = Some(later_line.map_or(source.len(), |line| line.start));
            Proposal { must_pass, wins_there: true, ..proposal }
        }))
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
            must_pass: Some(end - 1),
            ..Proposal::new(patch, costs::LIKELY, start..end, message)
        })
    }

    /// Finds the signs at the start of a token that their mirror image closes on a later line.
    fn long_quotes(&self, text: &str) -> Option<LongQuotes> {
        let prefix = text.bytes().take(LONGEST_PREFIX).take_while(u8::is_ascii_alphabetic).count();
        let signs =
            text.bytes().skip(prefix).take(LONGEST_OPENER).take_while(u8::is_ascii_punctuation);
        for opener_length in prefix + 1..=prefix + signs.count() {
            for mirrored in (prefix..opener_length).rev() {
                let closer = mirror(&text[mirrored..opener_length]);
                if self.is_token(&format!("{}\n{closer}", &text[..opener_length])) {
                    return Some(LongQuotes { opener_length, closer });
                }
            }
        }
        None
    }
}

/// Where a long string may have ended in one of its lines: at the end, or before closers.
fn long_ends(source: &str, line: Range<usize>) -> Vec<usize> {
    const CLOSERS: [char; 5] = [')', ']', '}', ',', ';'];
    let text = &source[line.clone()];
    let mut places = Vec::from([emptied_line_after(source, line.end).unwrap_or(line.end)]);
    if text.trim_start().starts_with(CLOSERS) {
        places.push(line.end - text.trim_start().len());
    } else if text.ends_with(CLOSERS) {
        places.push(line.start + text.trim_end_matches(CLOSERS).len());
    }
    places
}

fn mirror(signs: &str) -> String {
    const SIGNS: &str = "([{<>}])";
    let facing = |sign: char| SIGNS.find(sign).and_then(|index| SIGNS.chars().nth_back(index));
    signs.chars().rev().map(|sign| facing(sign).unwrap_or(sign)).collect()
}
