//! Splits a textbook file into productions, each a head and a list of words.

use pest::Parser as _;

use super::generated::{Parser, Rule};
use super::spelling::plain;
use crate::diagnostic::{Span, lines};
use crate::read::literal::unescape;

type Pair<'a> = pest::iterators::Pair<'a, Rule>;

pub(super) struct Line {
    pub opening: Opening,
    pub words: Vec<Word>,
    pub span: Span,
}

pub(super) enum Opening {
    /// `A ->`
    Head(Word),
    /// A `|` or an arrow: more alternatives for the head above.
    More,
    /// A title, or a mistake.
    None,
}

#[derive(Clone)]
pub(super) struct Word {
    pub kind: WordKind,
    /// In its plain spelling, without quotes. Angle brackets are kept.
    pub text: String,
    pub span: Span,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum WordKind {
    Bare,
    Angled,
    Quoted,
    Empty,
    Prefer,
    Bar,
}

impl Line {
    pub(super) fn has_opening(&self) -> bool {
        !matches!(self.opening, Opening::None)
    }
}

/// The lines that are neither blank nor comments.
pub(super) fn split(source: &str, is_compact: bool) -> Vec<Line> {
    let mut kept = Vec::new();
    for (start, text) in lines(source) {
        if is_comment(text) {
            continue;
        }
        let line = read_line(text, start, is_compact);
        if line.has_opening() || !line.words.is_empty() {
            kept.push(line);
        }
    }
    drop_trailing_numbers(&mut kept);
    kept
}

pub(in crate::read) fn is_production(line: &str) -> bool {
    !is_comment(line) && matches!(read_opening(line, 0), (Opening::Head(_), _))
}

fn is_comment(line: &str) -> bool {
    let line = line.trim_start();
    match line.strip_prefix('#') {
        // `#1` numbers a production.
        Some(rest) => !rest.starts_with(|first: char| first.is_ascii_digit()),
        None => line.starts_with("//"),
    }
}

/// `text` begins at the offset `start`.
fn read_line(text: &str, start: usize, is_compact: bool) -> Line {
    let (opening, opening_length) = read_opening(text, start);
    let rule = if is_compact { Rule::compact } else { Rule::spaced };
    let pairs = Parser::parse(rule, &text[opening_length..]).into_iter().flatten();
    let words = pairs.map(|pair| read_word(&pair, start + opening_length)).collect();
    Line { opening, words, span: Span::of_trimmed(text).shifted(start) }
}

/// How the line opens, and the length of that part.
fn read_opening(text: &str, start: usize) -> (Opening, usize) {
    let pairs: Vec<Pair> = Parser::parse(Rule::opening, text).into_iter().flatten().collect();
    match &pairs[..] {
        [head, arrow] => (Opening::Head(read_word(head, start)), arrow.as_span().end()),
        [mark] => (Opening::More, mark.as_span().end()),
        _ => (Opening::None, 0),
    }
}

fn read_word(pair: &Pair, offset: usize) -> Word {
    let written = pair.as_str();
    let kind = match pair.as_rule() {
        Rule::quoted => WordKind::Quoted,
        Rule::angled => WordKind::Angled,
        Rule::empty | Rule::empty_word => WordKind::Empty,
        Rule::prefer => WordKind::Prefer,
        Rule::bar => WordKind::Bar,
        _ => WordKind::Bare,
    };
    let text = match kind {
        WordKind::Bare => plain(written),
        WordKind::Angled => plain(written).split_whitespace().collect::<Vec<_>>().join("_"),
        WordKind::Quoted => unquote(written),
        WordKind::Empty | WordKind::Prefer | WordKind::Bar => String::new(),
    };
    let span = Span::from(pair.as_span().start()..pair.as_span().end()).shifted(offset);
    Word { kind, text, span }
}

fn unquote(written: &str) -> String {
    // A curly quote has several bytes.
    let mut characters = written.chars();
    characters.next();
    characters.next_back();
    let inner = characters.as_str();
    // In `'\'` the backslash is itself.
    unescape(inner).unwrap_or_else(|_| inner.to_owned())
}

/// Books number productions in the right margin: `E -> T   (1)`. It takes two to be sure.
fn drop_trailing_numbers(lines: &mut [Line]) {
    let productions: Vec<&mut Line> = lines.iter_mut().filter(|line| line.has_opening()).collect();
    let are_numbered = productions.iter().all(|line| line.words.last().is_some_and(is_number));
    if are_numbered && productions.len() > 1 {
        for line in productions {
            line.words.pop();
        }
    }
}

fn is_number(word: &Word) -> bool {
    let digits = word.text.strip_prefix('(').and_then(|text| text.strip_suffix(')'));
    word.kind == WordKind::Bare && digits.is_some_and(|digits| digits.parse::<u32>().is_ok())
}
