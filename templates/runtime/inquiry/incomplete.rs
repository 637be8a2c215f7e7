//! Whether a text with errors begins some sentence.
//!
//! It does if all its tokens fit. But it may also stop in the midst of a token, as `[tru` and `["a`
//! do. So the text is lexed again with each ending that could complete one.

use core::iter::successors;

use super::TokenKind;
use super::alloc::format;
use super::alloc::string::String;
use super::alloc::vec::Vec;
use super::cursor::Lexed;
use super::entry::Entry;
use super::input::Input;
use super::language::Language;
use super::machine::{Machine, Snapshot};
use super::site::{Change, Site};
use super::token::{Lexeme, is_too_long};

/// What must be known of the lexer. It is no part of `Language`, so that only those who ask link it.
#[derive(Clone, Copy)]
pub(crate) struct Lexicon<'a> {
    /// From each place in each pattern that is no literal, a shortest way to its end.
    pub endings: &'a [&'a str],
    pub is_skipped: &'a dyn Fn(TokenKind) -> bool,
}

/// A text and its tokens, as far as they begin in the source.
struct Trial {
    /// It ends in a line break that has not been lexed.
    text: String,
    tokens: Vec<Lexeme>,
    /// The user's code may ask for them.
    skipped: Vec<Lexeme>,
}

pub(crate) fn is_incomplete(entry: Entry<'_>, lexicon: Lexicon<'_>, source: &str) -> bool {
    let Some(plain) = Trial::new(entry, lexicon, source, "") else { return false };
    let Some(misfit) = plain.first_misfit(entry) else { return true };
    if !entry.has_own_lexer() {
        return false;
    }
    let literals = rests_of_literals(entry.language, source, &plain.tokens);
    let endings = literals.iter().chain(lexicon.endings);
    let mut trials = endings.filter_map(|ending| Trial::new(entry, lexicon, source, ending));
    trials.any(|trial| trial.differs_by(misfit, &plain) && trial.first_misfit(entry).is_none())
}

/// What is left of each literal that the last tokens of the source begin to spell.
fn rests_of_literals<'a>(language: &Language<'a>, source: &str, tokens: &[Lexeme]) -> Vec<&'a str> {
    let mut rests = Vec::new();
    for terminal in language.terminals.iter().filter(|terminal| terminal.is_literal) {
        let tails = tokens.iter().rev().map(|token| &source[token.span().start..]);
        for tail in tails.take_while(|tail| tail.len() < terminal.example.len()) {
            let parts = terminal.example.split_at_checked(tail.len());
            let is_spelled = |(head, _): &(&str, &str)| head.to_lowercase() == tail.to_lowercase();
            rests.extend(parts.filter(is_spelled).map(|(_, rest)| rest));
        }
    }
    rests
}

impl Trial {
    /// None if the text is past a limit, or the lexer's hooks report an error before its end.
    fn new(entry: Entry<'_>, lexicon: Lexicon<'_>, source: &str, ending: &str) -> Option<Self> {
        let mut text = format!("{source}{ending}");
        let Lexed { mut tokens, skipped, limit, errors, .. } = entry.lex_unfinished(&mut text);
        let length = text.len();
        text.push('\n');
        let is_refused = errors.iter().any(|error| error.span.end < source.len());
        if is_refused || limit.is_some() || is_too_long(&text) {
            return None;
        }
        let is_in_source = |token: &Lexeme| !token.is_empty() && token.span().start < source.len();
        tokens.truncate(tokens.iter().rposition(is_in_source).map_or(0, |last| last + 1));

        // Unknown text ends with its line, unless it is a token that only waits for its closer.
        let is_unknown = |token: &Lexeme| token.kind == TokenKind::Unknown;
        let last = tokens.last().copied().filter(|it| is_unknown(it) && it.span().end == length);
        if let Some(last) = last.filter(|_| entry.has_own_lexer()) {
            let longer = last.span().start..text.len();
            if entry.lex(&text).tokens.iter().any(|it| is_unknown(it) && it.span() == longer) {
                let mut delimiters = entry.language.delimiters.iter();
                let delimiter = delimiters.find(|it| text[last.span()].starts_with(it.opening));
                let kind = delimiter.map(|it| it.kind).filter(|&kind| !(lexicon.is_skipped)(kind));
                tokens.pop();
                tokens.extend(kind.map(|kind| Lexeme { kind, ..last }));
            }
        }
        Some(Self { text, tokens, skipped })
    }

    /// Whether any token up to the one at `index` is another than in `other`.
    fn differs_by(&self, index: usize, other: &Self) -> bool {
        let at = |trial: &Self, index: usize| trial.tokens.get(index).map(|it| (it.kind, it.end));
        (0..=index).any(|index| at(self, index) != at(other, index))
    }

    /// The index of the first token with which no sentence goes on.
    fn first_misfit(&self, entry: Entry<'_>) -> Option<usize> {
        let (count, end) = (self.tokens.len(), self.text.len() - 1);
        let lexed = Lexed { skipped: self.skipped.clone(), ..Lexed::default() };
        let input = Input::new(&self.text, entry.language, |_| lexed);
        let tokens = [&self.tokens[..], &[Lexeme::new(TokenKind::End, end, end)]].concat();
        let Some(recovery) = entry.parse(&input, tokens) else { return Some(0) };
        let mut site = Site::new(&recovery, recovery.head.position);

        // Recovery takes a run of unknown tokens as one, which leaves the first of them in place.
        let count = count.min(site.tokens.len() - 1);
        // An error production at the very end may have been taken only because nothing follows.
        let reported = recovery.first_reported().filter(|&index| index + 1 < count);
        if reported.is_some() || site.error < count {
            return Some(reported.unwrap_or(site.error).min(site.error));
        }

        // A spacing may ask for the line break, or forbid what is skipped at the end.
        let goes_on = entry.language.kinds().any(|kind| {
            [end, end + 1].into_iter().any(|at| site.fits(count, Lexeme::new(kind, at, at)))
        });
        let ways = site.ways_before(count, Change { at: count, ..Change::default() });
        let machine = &site.machine;
        let mut ways = successors(ways, |&way| machine.frames.beside(way));
        let is_viable = goes_on && ways.any(|way| !machine.is_in_error_production(way));
        (!is_viable).then_some(count)
    }
}

impl Machine<'_> {
    fn is_in_error_production(&self, top: Snapshot) -> bool {
        let is_in_case = |frame: &Snapshot| self.program.case_at(frame.place()).is_some();
        let below = |frame: &Snapshot| is_in_case(frame).then(|| self.below(*frame));
        let mut frames = successors(Some(top), below).take_while(is_in_case);
        frames.any(|frame| self.program.reports(frame.place()))
    }
}
