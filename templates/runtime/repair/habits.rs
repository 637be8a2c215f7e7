//! Candidates from what people bring along from other languages and tools, and from misspellings.

use core::ops::Range;

use super::TokenKind;
use super::alloc::format;
use super::alloc::vec::Vec;
use super::candidate::{Candidate, Claim};
use super::costs;
use super::explain::quote;
use super::input::Input;
use super::lexical::unescaped;
use super::lines::{after_break, line_at, line_end, lines_after, margin};
use super::patch::{Patch, is_in_word};
use super::race::Race;

/// Spellings that mean the same wherever they are used.
const SYNONYMS: [&[&str]; 7] = [
    &["&&", "and", "AND"],
    &["||", "or", "OR"],
    &["!", "not", "NOT"],
    &["!=", "~=", "<>", "!==", "=!", "=~"],
    &["==", "==="],
    &["<=", "=<"],
    &["elseif", "elif", "elsif", "else if"],
];
/// What ends a statement in the languages that have it.
pub(crate) const STATEMENT_END: &str = ";";
/// How comments begin. The first few are those that people write by mistake.
const COMMENT_MARKS: [&str; 6] = ["//", "#", "--", "%", ";", "!"];
const COMMON_MARKS: usize = 3;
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

/// How many tokens before the error a habit may lie, in its line or the one before.
const REACH: usize = 100;
/// In lines.
const LONGEST_CONFLICT: usize = 2_000;
/// A line of prose has this many words, some in a row that are no keywords, and little else.
const FEWEST_WORDS: usize = 4;
const NAMES_IN_A_ROW: usize = 3;
const WORDS_PER_OTHER: usize = 4;
/// Shorter words are within a letter of too much, so they count only at the start of a line.
const SHORTEST_WORD: usize = 3;

impl Race<'_, '_> {
    pub fn habits(&mut self) {
        let line = self.line_start(self.visible).unwrap_or(self.visible);
        self.merge_conflict();
        // If a mark is an operator here, the error may show only on the next line.
        let above = self.line_start(line.saturating_sub(1)).unwrap_or(line);
        for at in above.max(self.floor)..=self.visible {
            self.foreign_comment(at);
        }
        self.prose(line);
        self.foreign_quotes();

        // A foreign keyword is a name here, so its error shows later in the statement.
        let newline = self.site.language.newline;
        let earlier = (self.floor..self.site.error).rev().take(2 * REACH);
        let statement = earlier
            .take_while(|&at| newline.is_some_and(|it| self.site.token(at).kind != it))
            .filter(|&at| !self.site.token(at).is_empty());
        let near = self.site.error.saturating_sub(1);
        let first = statement.last().unwrap_or(line);
        for at in
            (first.min(line)..=self.visible).filter(|&it| it >= near || it == line || it == first)
        {
            self.synonyms(at).into_iter().for_each(|candidate| self.propose(candidate));
        }
    }

    /// Keeps the first side of the conflict.
    fn merge_conflict(&mut self) -> Option<()> {
        let source = self.site.source;
        let is_marked = |line: &Range<usize>, mark: &str| source[line.clone()].starts_with(mark);
        let opening = line_at(source, self.site.token(self.visible).span().start)
            .filter(|line| is_marked(line, "<<<<<<<"))?;
        self.site.machine.steps += LONGEST_CONFLICT;
        let mut lines = lines_after(source, opening.start).take(LONGEST_CONFLICT);
        let divider =
            lines.find(|line| is_marked(line, "=======") || is_marked(line, "|||||||"))?;
        let closing = lines.find(|line| is_marked(line, ">>>>>>>"))?;
        let patch = Patch::replacing(opening.start..after_break(source, opening.end), "")
            .and_replacing(divider.start..after_break(source, closing.end), "");
        let claim = Claim::new(opening, "expected code, found an unresolved merge conflict".into());
        self.propose(Candidate::patching(costs::EVIDENT, patch, claim));
        Some(())
    }

    fn foreign_comment(&mut self, at: usize) -> Option<()> {
        let source = self.site.source;
        let start = Some(self.site.token(at)).filter(|token| !token.is_empty())?.span().start;
        let mark =
            COMMENT_MARKS[..COMMON_MARKS].iter().find(|it| source[start..].starts_with(**it))?;
        let span = start..start + mark.len();
        let stands_apart = source[..start].ends_with([' ', '\t'])
            && (mark.len() > 1 || source[span.end..].starts_with(' '));
        if !stands_apart && margin(source, start).end != start {
            return None;
        }
        // A single sign that has parsed is taken to mean what it does here.
        if mark.len() == 1 && at != self.visible {
            return None;
        }
        let candidate = match self.comment_mark() {
            Some(own) => {
                let message = format!("expected `{own}` to begin a comment, found `{mark}`");
                Candidate::fixing(
                    costs::EVIDENT,
                    Patch::replacing(span.clone(), own),
                    span,
                    message,
                )
            }
            None => {
                let comment = start..line_end(source, start)?;
                let claim =
                    Claim { is_finding: true, ..Claim::new(comment.clone(), "a comment".into()) };
                Candidate::patching(costs::EVIDENT, Patch::replacing(comment, ""), claim)
            }
        };
        self.propose(candidate);
        Some(())
    }

    /// What makes the rest of a line a comment in this language.
    fn comment_mark(&self) -> Option<&'static str> {
        let lexer = self.site.lexer?;
        COMMENT_MARKS.into_iter().find(|mark| {
            let text = format!("\n{mark} a 'b (c\nx");
            let input = Input::new(&text, self.site.language, lexer);
            // Line breaks may be tokens.
            let first = input.lexed.tokens.iter().find(|it| !input.text(**it).trim().is_empty());
            first.is_some_and(|first| first.span().start == text.len() - 1)
        })
    }

    /// The line that begins with the token `first` becomes a comment, or else it goes.
    fn prose(&mut self, first: usize) -> Option<()> {
        let site = &self.site;
        let start = site.token(first).span().start;
        let line = line_at(site.source, start)?;
        let text = &site.source[line.clone()];
        let is_word = |chunk: &&str| {
            let word = chunk.trim_end_matches([',', '.', ':', '!', '?']);
            word.starts_with(char::is_alphabetic)
                && word.chars().all(|letter| letter.is_alphabetic() || letter == '\'')
        };
        let words = text.split_ascii_whitespace().filter(is_word).count();
        let others = text.split_ascii_whitespace().count() - words;
        let tokens = &site.tokens[first..];
        let tokens = &tokens[..tokens.partition_point(|token| token.span().start < line.end)];
        let has_names =
            tokens.windows(NAMES_IN_A_ROW).any(|row| row.iter().all(|&it| self.is_name(it)));
        let is_plain = !tokens.iter().any(|token| site.language.terminal(token.kind).steers_lexer)
            || site.language.newline.is_some();
        let is_whole_line = margin(site.source, start).end == start;
        let reads_as_prose = words >= FEWEST_WORDS && words >= WORDS_PER_OTHER * others;
        if !(is_whole_line && reads_as_prose && has_names && is_plain) {
            return None;
        }
        let fix = self.comment_mark().map(|mark| Patch::inserting(start, &format!("{mark} ")));
        let drop = Patch::replacing(line.start..after_break(site.source, line.end), "");
        let claim = Claim::new(start..line.end, "expected code, found a line of prose".into());
        let claim = Claim { fix: fix.clone().unwrap_or_default(), ..claim };
        self.propose(Candidate::patching(costs::EVIDENT, fix.unwrap_or(drop), claim));
        Some(())
    }

    /// Text in quotes that the grammar lacks, or a bare word where only a string could stand.
    fn foreign_quotes(&mut self) -> Option<()> {
        let site = &self.site;
        let token = site.token(self.visible);
        if token.kind != TokenKind::Unknown || site.delimiter(token).is_some() {
            return None;
        }
        let start = token.span().start;
        let rest = &site.source[start..line_end(site.source, start).unwrap_or(token.span().end)];
        let quotes = QUOTES.into_iter().find(|quotes| rest.starts_with(quotes.0));
        let (before, length, after) = match quotes {
            Some((opener, closer)) => {
                let length = unescaped(&rest[opener.len_utf8()..], closer)?;
                (opener.len_utf8(), length, closer.len_utf8())
            }
            None => (0, rest.find(|letter| !is_in_word(letter)).unwrap_or(rest.len()), 0),
        };
        let content = &rest[before..before + length];

        // The author's favourite among the grammar's quotes.
        let near = &site.tokens[self.visible.saturating_sub(REACH)..];
        let uses = |quote: &str| {
            let texts = near.iter().take(2 * REACH).map(|&token| site.text(token));
            texts
                .filter(|it| it.strip_prefix(quote).is_some_and(|it| !it.starts_with(quote)))
                .count()
        };
        let own = site.language.delimiters.iter().rev().filter(|own| own.opening.len() == 1);
        let own = own.filter(|own| site.is_token(&format!("{0}{content}{0}", own.opening)));
        let own = own.max_by_key(|own| uses(own.opening))?;

        let (mark, end) = (own.opening, start + before + length + after);
        let message = match quotes {
            Some((opener, closer)) => format!(
                "expected the quotes `{mark}{mark}` around this text, found `{opener}{closer}`"
            ),
            None => {
                let language = site.language;
                let is_no_rival = |kind| kind == own.kind || language.terminal(kind).is_closer();
                let ways = self.ways_at(self.visible).filter(|_| length > 0)?;
                self.likely_kinds(ways, self.visible).into_iter().all(is_no_rival).then_some(())?;
                format!("expected {} in quotes, found {}", language.name(own.kind), quote(content))
            }
        };
        let patch =
            Patch::replacing(start..start + before, mark).and_replacing(end - after..end, mark);
        self.propose(Candidate::fixing(costs::EVIDENT, patch, start..end, message));
        Some(())
    }

    /// Respells what begins with the token `at`, if it is whole and means a token of the grammar.
    pub fn synonyms(&self, at: usize) -> Vec<Candidate> {
        let mut candidates = Vec::new();
        let (source, language) = (self.site.source, self.site.language);
        let token = self.site.token(at);
        let rest = &source[token.span().start..];
        for synonyms in SYNONYMS.into_iter().filter(|_| !token.is_empty()) {
            for written in synonyms.iter().filter(|&written| rest.starts_with(written)) {
                let span = token.span().start..token.span().start + written.len();
                let goes_on =
                    |next| next == '=' || written.starts_with(is_in_word) && is_in_word(next);
                let is_whole = !source[span.end..].starts_with(goes_on);
                let meant = synonyms.iter().find_map(|spelling| language.literal(spelling));
                let is_foreign = is_whole && language.literal(written).is_none();
                let Some(meant) = meant.filter(|_| is_foreign) else { continue };
                let meant = language.terminal(meant);
                let message = format!("expected {}, found `{written}`", meant.name);
                let patch = Patch::spelling(source, span.clone(), &[meant.example]);
                candidates.push(Candidate::fixing(costs::EVIDENT, patch, span, message));
            }
        }
        candidates
    }

    /// Replaces a token near the error with a keyword or a sign that is spelled nearly so.
    pub fn misspellings(&mut self) {
        let language = self.site.language;
        let mut places = self.earlier_places();
        places.insert(0, self.site.error);
        self.site.machine.steps += places.len() * language.terminals.len() / REACH;
        for at in places {
            let token = self.site.token(at);
            let written = self.site.text(token);
            // A keyword is no misspelling of another.
            if token.is_empty() || self.site.terminal(at).is_keyword() {
                continue;
            }
            for kind in language.kinds() {
                let meant = language.terminal(kind);
                if !meant.is_literal || kind == token.kind || !is_close(written, meant.example) {
                    continue;
                }
                let is_short = meant.example.len() < SHORTEST_WORD;
                let cost = match meant.is_keyword() {
                    true if !is_short => costs::LIKELY,
                    true if self.begins_line(at)
                        && written.chars().all(|it| meant.example.contains(it)) =>
                    {
                        costs::MISSPELLED_SIGN
                    }
                    false if meant.example.starts_with(written) => costs::MISSPELLED_SIGN,
                    _ => continue,
                };
                let edit = self.edit(at, 1, &[kind]);
                let message = format!("expected {}, found {}", meant.name, quote(written));
                let claim = Claim { fix: self.fix(&edit), ..Claim::new(token.span(), message) };
                self.propose_claim(cost, edit, claim);
            }
        }
    }
}

/// Whether, without the ends that they share, one letter or two swapped ones are left.
fn is_close(written: &str, meant: &str) -> bool {
    if written.len().abs_diff(meant.len()) > 1 {
        return false;
    }
    let (written, meant) = (written.as_bytes(), meant.as_bytes());
    let is_same = |(one, other): &(&u8, &u8)| one.eq_ignore_ascii_case(other);
    let start = written.iter().zip(meant).take_while(is_same).count();
    let (written, meant) = (&written[start..], &meant[start..]);
    let end = written.iter().rev().zip(meant.iter().rev()).take_while(is_same).count();
    let (written, meant) = (&written[..written.len() - end], &meant[..meant.len() - end]);
    match *written {
        [first, second] => meant.eq_ignore_ascii_case(&[second, first]),
        _ => written.len() <= 1 && meant.len() <= 1,
    }
}
