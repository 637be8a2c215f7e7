//! Candidates that close a string or a comment. Without its closer it runs to the end of its line,
//! or into the next one of its kind, which turns the later ones inside out.

use core::ops::Range;

use super::TokenKind;
use super::alloc::format;
use super::alloc::string::String;
use super::alloc::vec::Vec;
use super::candidate::Candidate;
use super::costs;
use super::explain::quote;
use super::lexical::unescaped;
use super::lines::{emptied_line_after, line_at, line_end, lines_after};
use super::patch::Patch;
use super::race::Race;
use super::token::{Lexeme, has_line_break};

/// How many tokens and strings after a string its lost closer may be noticed, and how many are
/// tried.
const REACH: usize = 1_000;
const MOST_STRINGS: usize = 100;
const MOST_SUSPECTS: usize = 4;
/// How many places in the first line of a string are tried for its end, and how many later lines.
const MOST_PLACES: usize = 16;
const MOST_LINES: usize = 120;
/// The most letters before an opener, and the most signs in it.
const LONGEST_PREFIX: usize = 3;
const LONGEST_OPENER: usize = 8;
/// To search so many bytes counts as one step.
const BYTES_PER_STEP: usize = 16;

const QUOTES: [char; 3] = ['"', '\'', '`'];
/// What follows a string more often than it stands in one.
const AFTER_STRINGS: [&str; 8] = [",", ")", "]", "}", ":", ";", " ", ".."];

/// A token that begins as a string or a comment does.
struct Quoted {
    token: Lexeme,
    /// The offset after its opener.
    inside: usize,
    closer: String,
}

impl Race<'_, '_> {
    pub fn open_quotes(&mut self) {
        let first = self.site.error.saturating_sub(REACH).max(self.floor);
        let from = self.site.tokens[..first].last().map_or(0, |token| token.span().end);
        let noticed = self.site.token(self.visible).span().start;
        let tokens = self.text.lexemes_in(from..noticed + 1);
        self.site.machine.steps += tokens.len();
        let all = tokens.iter().rev().filter_map(|&token| self.quoted(token));
        let all = Vec::from_iter(all.take(MOST_STRINGS));
        let mut suspects = 0;
        let last_long = all.iter().position(|quoted| quoted.closer.len() > 1);
        for (index, quoted) in all.iter().enumerate() {
            if suspects < MOST_SUSPECTS && self.seems_open(quoted, Some(index) == last_long) {
                suspects += 1;
                self.close(quoted);
            }
        }
    }

    /// The opener is the signs that their mirror image closes on a later line, or else one quote.
    fn quoted(&self, token: Lexeme) -> Option<Quoted> {
        let text = self.site.text(token);
        let prefix = text.bytes().take(LONGEST_PREFIX).take_while(u8::is_ascii_alphabetic).count();
        let signs =
            text.bytes().skip(prefix).take(LONGEST_OPENER).take_while(u8::is_ascii_punctuation);
        let signs = if has_line_break(text) { signs.count() } else { 0 };
        let start = token.span().start;
        for length in prefix + 1..=prefix + signs {
            for mirrored in (prefix..length).rev() {
                let closer = mirror(&text[mirrored..length]);
                if self.site.is_token(&format!("{}\n{closer}", &text[..length])) {
                    return Some(Quoted { token, inside: start + length, closer });
                }
            }
        }
        let closer = text[prefix..].get(..1).filter(|sign| sign.starts_with(QUOTES))?;
        Some(Quoted { token, inside: start + prefix + 1, closer: closer.into() })
    }

    /// Of long strings whose opener is their closer, only the last is suspected without a sign.
    fn seems_open(&mut self, Quoted { token, inside, closer }: &Quoted, is_last: bool) -> bool {
        let source = self.site.source;
        let single = closer.chars().next().filter(|it| closer.len() == 1 && QUOTES.contains(it));
        if let Some(quote) = single {
            let Some(line) = line_at(source, *inside) else { return false };
            // A string that is inside out leaves a quote open too, but its line has them in pairs.
            let is_odd = |range| has_odd_count(&source[range], quote);
            return !is_odd(*inside..line.end) && is_odd(line);
        }
        let opener = mirror(closer);
        match source[*inside..token.span().end].strip_suffix(closer.as_str()) {
            None => true,
            Some(_) if opener == *closer => {
                self.site.machine.steps += (source.len() - inside) / BYTES_PER_STEP;
                let runs_into_word = source[token.span().end..].starts_with(char::is_alphabetic);
                runs_into_word || is_last && count(&source[*inside..], closer) % 2 != 1
            }
            Some(content) => count(content, &opener) > 0,
        }
    }

    fn close(&mut self, Quoted { token, inside, closer }: &Quoted) {
        let source = self.site.source;
        let Some(first_end) = line_end(source, *inside) else { return };
        // An opener may be a token of its own, as one that enters a mode is.
        let is_whole = token.kind != TokenKind::Unknown && token.span().end > *inside;
        let end = if is_whole { token.span().end } else { token.span().end.max(first_end) };
        let start = token.span().start;
        let is_short = closer.len() == 1;

        let mut places = Vec::new();
        if is_short {
            places = likely_ends(source, *inside..end.min(first_end));
        }
        let lines = core::iter::once(*inside..first_end).chain(lines_after(source, *inside));
        for line in lines.take_while(|line| line.end <= end).take(MOST_LINES) {
            if is_short && line.start == *inside {
                places.push(line.end);
            } else {
                line_ends(source, line, &mut places);
            }
        }

        let mut delimiters = self.site.language.delimiters.iter();
        let known = delimiters.find(|delimiter| is_short && delimiter.opening == closer);
        let opener = quote(&source[start..*inside]);
        let what = known.map_or(&*opener, |delimiter| self.site.noun(delimiter.kind));
        let mut message = format!("this {what} is never closed");
        if mirror(closer) != *closer {
            message += &format!(": its {} is missing", quote(closer));
        }
        for place in places {
            let span = start..if is_short { place.min(first_end) } else { *inside };
            let patch = Patch::inserting(place, closer);
            self.propose(Candidate::fixing(costs::EVIDENT, patch, span, message.clone()));
        }
    }
}

/// Where a string may have ended within a line. That the rest parses speaks for an early place.
fn likely_ends(source: &str, content: Range<usize>) -> Vec<usize> {
    let is_likely = |&offset: &usize| {
        let rest = source.get(offset..).unwrap_or_default();
        AFTER_STRINGS.iter().any(|sign| rest.starts_with(sign))
    };
    let first = content.clone().rev().filter(is_likely).nth(MOST_PLACES - 1);
    let mut places = Vec::new();
    // Few strings end in a space.
    for ends_in_space in [false, true] {
        let all = (first.unwrap_or(content.start)..content.end).filter(is_likely);
        places.extend(all.filter(|&offset| source[..offset].ends_with(' ') == ends_in_space));
    }
    places
}

/// Where a long string may have ended in one of its lines: at the end, or before closers.
fn line_ends(source: &str, line: Range<usize>, places: &mut Vec<usize>) {
    const CLOSERS: [char; 5] = [')', ']', '}', ',', ';'];
    let text = &source[line.clone()];
    places.push(emptied_line_after(source, line.end).unwrap_or(line.end));
    if text.trim_start().starts_with(CLOSERS) {
        places.push(line.end - text.trim_start().len());
    } else if text.ends_with(CLOSERS) {
        places.push(line.start + text.trim_end_matches(CLOSERS).len());
    }
}

fn has_odd_count(mut text: &str, quote: char) -> bool {
    let mut is_odd = false;
    while let Some(offset) = unescaped(text, quote) {
        text = &text[offset + 1..];
        is_odd = !is_odd;
    }
    is_odd
}

/// How often some signs stand in a text. The library's search would add kilobytes to a parser.
fn count(text: &str, signs: &str) -> usize {
    let (mut rest, mut count) = (text.as_bytes(), 0);
    while !rest.is_empty() {
        let is_here =
            rest.first() == signs.as_bytes().first() && rest.starts_with(signs.as_bytes());
        count += usize::from(is_here);
        rest = &rest[if is_here { signs.len() } else { 1 }..];
    }
    count
}

fn mirror(signs: &str) -> String {
    const SIGNS: &str = "([{<>}])";
    let facing = |sign: char| SIGNS.find(sign).and_then(|index| SIGNS.chars().nth_back(index));
    signs.chars().rev().map(|sign| facing(sign).unwrap_or(sign)).collect()
}
