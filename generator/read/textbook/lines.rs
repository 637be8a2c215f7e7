//! Splits a textbook file into productions, each a head and a list of words.

use pest::Parser as _;

use super::spelling::plain;
use crate::diagnostic::{Span, lines};
use crate::read::literal::unescape;

#[derive(pest_derive::Parser)]
#[grammar = "generator/read/textbook/textbook.pest"]
struct Parser;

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
    pub kind: Kind,
    /// In its plain spelling, without quotes. Angle brackets are kept.
    pub text: String,
    pub span: Span,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Bare,
    Angled,
    Quoted,
    Empty,
    Prefer,
    Bar,
}

/// The lines that are neither blank nor comments.
pub(super) fn split(source: &str, is_compact: bool) -> Vec<Line> {
    let mut lines: Vec<_> = lines(source)
        .filter(|(_, text)| !is_comment(text))
        .map(|(start, text)| line(text, start, is_compact))
        .filter(|line| !(matches!(line.opening, Opening::None) && line.words.is_empty()))
        .collect();
    drop_trailing_numbers(&mut lines);
    lines
}

pub(in crate::read) fn is_production(line: &str) -> bool {
    !is_comment(line) && matches!(opening(line, 0), (Opening::Head(_), _))
}

fn is_comment(line: &str) -> bool {
    // `#1` numbers a production.
    let is_remark = |rest: &str| !rest.starts_with(|c: char| c.is_ascii_digit());
    let line = line.trim_start();
    line.starts_with("//") || line.strip_prefix('#').is_some_and(is_remark)
}

fn line(text: &str, start: usize, is_compact: bool) -> Line {
    let (opening, length) = opening(text, start);
    let rule = if is_compact { Rule::compact } else { Rule::spaced };
    let pairs = Parser::parse(rule, &text[length..]).into_iter().flatten();
    let words = pairs.map(|pair| word(&pair, start + length)).collect();
    let end = start + text.trim_end().len();
    Line { opening, words, span: Span { start: end - text.trim().len(), end } }
}

/// How the line opens, and the length of that part.
fn opening(text: &str, start: usize) -> (Opening, usize) {
    let pairs: Vec<_> = Parser::parse(Rule::opening, text).into_iter().flatten().collect();
    match &pairs[..] {
        [head, arrow] => (Opening::Head(word(head, start)), arrow.as_span().end()),
        [mark] => (Opening::More, mark.as_span().end()),
        _ => (Opening::None, 0),
    }
}

fn word(pair: &pest::iterators::Pair<Rule>, offset: usize) -> Word {
    let written = pair.as_str();
    let (kind, text) = match pair.as_rule() {
        Rule::quoted => {
            let mut inner = written.chars();
            inner.next();
            inner.next_back();
            // In `'\'` the backslash is itself.
            (Kind::Quoted, unescape(inner.as_str()).unwrap_or_else(|_| inner.as_str().to_owned()))
        }
        Rule::angled => {
            (Kind::Angled, plain(written).split_whitespace().collect::<Vec<_>>().join("_"))
        }
        Rule::empty | Rule::empty_word => (Kind::Empty, String::new()),
        Rule::prefer => (Kind::Prefer, String::new()),
        Rule::bar => (Kind::Bar, String::new()),
        _ => (Kind::Bare, plain(written)),
    };
    let span = Span::from(pair.as_span().start()..pair.as_span().end()).shifted(offset);
    Word { kind, text, span }
}

/// Books number productions in the right margin: `E -> T   (1)`. It takes two to be sure.
fn drop_trailing_numbers(lines: &mut [Line]) {
    let is_number = |word: &Word| {
        let digits = word.text.strip_prefix('(').and_then(|text| text.strip_suffix(')'));
        word.kind == Kind::Bare && digits.is_some_and(|digits| digits.parse::<u32>().is_ok())
    };
    let mut productions: Vec<_> =
        lines.iter_mut().filter(|line| !matches!(line.opening, Opening::None)).collect();
    if productions.len() > 1 && productions.iter().all(|it| it.words.last().is_some_and(is_number))
    {
        productions.iter_mut().for_each(|line| line.words.truncate(line.words.len() - 1));
    }
}
