//! Strings of several lines that have lost their closer, which turns the later ones inside out.

use core::ops::Range;

use super::alloc::format;
use super::alloc::string::String;
use super::alloc::vec::Vec;
use super::costs;
use super::explain::quote;
use super::lines::{emptied_line_after, line_end, lines_after};
use super::patch::Patch;
use super::proposals::{Goal, Proposal, Site};
use super::recovery::Recovery;
use super::token::Lexeme;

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

impl Recovery<'_> {
    /// A long string has run to the end of the input, or to the quotes of another.
    pub(super) fn lost_long_quotes(&mut self, site: Site) -> Vec<Proposal> {
        let source = self.input.source;
        let first = self.window.token(site.error.saturating_sub(LONG_REACH).max(site.first));
        let from = if site.first == 0 && site.error < LONG_REACH && self.builder.output.count() == 0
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
        let mut message = format!("this {} is never closed", quote(&text[..opener_length]));
        if opener != closer {
            message += &format!(": its {} is missing", quote(&closer));
        }
        Vec::from_iter(lines.flat_map(|line| long_ends(source, line)).map(|place| {
            let patch = Patch::inserting(place, &closer);
            let proposal = Proposal::new(patch, costs::EVIDENT, start..inside, message.clone());
            // Where opener and closer are alike, a wrong closer hides the lines after it too.
            if opener == closer && text[opener_length..].ends_with(&closer) {
                return proposal;
            }
            let later_line = lines_after(source, place).nth(LINES_AFTER);
            let goal = Goal::Win(later_line.map_or(source.len(), |line| line.start));
            Proposal { goal, ..proposal }
        }))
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
