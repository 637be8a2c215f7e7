//! Cuts the text into lines of words. A word begins as one name or one sign. Later steps join and
//! split words, and settle their kinds.

use pest::Parser as _;

use super::generated::{Parser, Rule};
use super::plain::Plain;
use crate::diagnostic::{Span, lines};
use crate::read::literal::unescape;

/// Stands where markup has set two productions apart. It is white space.
pub(super) const BREAK: char = '\u{2029}';
/// The most words in a name such as `< if statement >`.
const MAX_LOOSE_WORDS: usize = 12;

#[derive(Clone)]
pub(super) struct Word {
    pub kind: Kind,
    /// Without quotes. Angle brackets are kept.
    pub text: String,
    pub span: Span,
    /// What lies before it.
    pub gap: Gap,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    /// In the end, a token without quotes.
    Bare,
    Angled,
    Quoted,
    Arrow,
    Bar,
    /// `||`
    OrOr,
    Prefer,
    Empty,
    /// The end of the input.
    End,
    /// The nonterminal with this number.
    Rule(usize),
    /// These three are EBNF.
    Open,
    Close,
    Postfix,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Gap {
    None,
    Space,
    /// Several spaces, or a tab.
    Wide,
    /// The start of a line, or [`BREAK`].
    Break,
}

impl Word {
    /// Whether it is this text, without quotes.
    pub(super) fn is(&self, text: &str) -> bool {
        self.kind == Kind::Bare && self.text == text
    }

    pub(super) fn is_any(&self, texts: &[&str]) -> bool {
        self.kind == Kind::Bare && texts.contains(&self.text.as_str())
    }

    pub(super) fn is_glued(&self) -> bool {
        self.gap == Gap::None
    }

    pub(super) fn is_rule(&self) -> bool {
        matches!(self.kind, Kind::Rule(_))
    }

    /// Whether it is without quotes, and has no letter or digit.
    pub(super) fn is_sign(&self) -> bool {
        self.kind == Kind::Bare && !self.text.contains(char::is_alphanumeric)
    }

    pub(super) fn is_number(&self) -> bool {
        self.kind == Kind::Bare && self.text.bytes().all(|byte| byte.is_ascii_digit())
    }

    /// Whether an alternative begins after it.
    pub(super) fn is_divider(&self) -> bool {
        matches!(self.kind, Kind::Arrow | Kind::Bar)
    }

    /// One bare word of these, which are at least one.
    pub(super) fn joined(words: &[Self]) -> Self {
        let text = words.iter().map(|word| word.text.as_str()).collect();
        Self { kind: Kind::Bare, text, span: span_of(words), gap: words[0].gap }
    }
}

/// Of at least one word.
pub(super) fn span_of(words: &[Word]) -> Span {
    Span { start: words[0].span.start, end: words[words.len() - 1].span.end }
}

/// Joins the bare words that no space parts. An arrow that is still among them is a token.
pub(super) fn join_glued(words: &[Word]) -> Vec<Word> {
    let is_text = |word: &Word| matches!(word.kind, Kind::Bare | Kind::Arrow);
    let runs = words.chunk_by(|word, next| is_text(word) && is_text(next) && next.is_glued());
    runs.map(|run| if is_text(&run[0]) { Word::joined(run) } else { run[0].clone() }).collect()
}

/// The lines that are neither blank nor comments, without their numbers.
pub(super) fn read(plain: &Plain) -> Vec<Vec<Word>> {
    let mut read = Vec::new();
    for (start, line) in lines(&plain.text).filter(|(_, line)| !is_comment(line)) {
        let mut words: Vec<Word> = Vec::new();
        for pair in Parser::parse(Rule::line, line).into_iter().flatten() {
            let span = Span::from(pair.as_span().start()..pair.as_span().end()).shifted(start);
            let between = words.last().map(|last| &plain.text[last.span.end..span.start]);
            words.push(word(plain, pair.as_rule(), span, between.map_or(Gap::Break, gap)));
        }
        if !words.is_empty() {
            read.push(words);
        }
    }
    tighten_names(&mut read, loose_angles);
    tighten_names(&mut read, loose_primes);
    read
}

/// Whether the line begins with one word and an arrow, perhaps after its number.
pub(super) fn is_production(line: &str) -> bool {
    !is_comment(line) && Parser::parse(Rule::opening, line).is_ok()
}

/// Whether the text is a production's number, or a bullet.
pub(super) fn is_label(text: &str) -> bool {
    Parser::parse(Rule::label, text).is_ok()
}

fn is_comment(line: &str) -> bool {
    let line = line.trim_start();
    match line.strip_prefix('#') {
        // `#1` numbers a production.
        Some(rest) => !rest.starts_with(|first: char| first.is_ascii_digit()),
        None => line.starts_with("//"),
    }
}

fn gap(between: &str) -> Gap {
    match between.chars().count() {
        0 => Gap::None,
        _ if between.contains(BREAK) => Gap::Break,
        1 if between != "\t" => Gap::Space,
        _ => Gap::Wide,
    }
}

fn word(plain: &Plain, rule: Rule, span: Span, gap: Gap) -> Word {
    let written = &plain.text[span.range()];
    let (kind, text) = match rule {
        Rule::quoted => (Kind::Quoted, unquote(plain.verbatim(span))),
        Rule::angled => (Kind::Angled, angled_name(written)),
        Rule::arrow => (Kind::Arrow, written.to_owned()),
        Rule::bar => (Kind::Bar, written.to_owned()),
        Rule::or_or => (Kind::OrOr, written.to_owned()),
        Rule::prefer => (Kind::Prefer, written.to_owned()),
        Rule::empty => (Kind::Empty, written.to_owned()),
        _ => (Kind::Bare, written.to_owned()),
    };
    Word { kind, text, span, gap }
}

fn angled_name(written: &str) -> String {
    let name = written.replace(['⟨', '〈'], "<").replace(['⟩', '〉'], ">");
    Vec::from_iter(name.split_whitespace()).join("_")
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

/// The name that some words begin with, and how many of them it takes.
type LooseName = fn(&[Word]) -> Option<(Word, usize)>;

/// Text from a PDF may have spaces within a name. A head that is written so shows that it has.
fn tighten_names(lines: &mut [Vec<Word>], loose_name: LooseName) {
    let has_loose_head = |line: &Vec<Word>| {
        let arrow = line.iter().position(|word| word.kind == Kind::Arrow).unwrap_or(0);
        (0..arrow).any(|start| loose_name(&line[start..]).is_some_and(|(_, n)| start + n == arrow))
    };
    if !lines.iter().any(has_loose_head) {
        return;
    }
    for line in lines {
        let mut tight = Vec::new();
        let mut rest = &line[..];
        while let Some(first) = rest.first() {
            let (word, count) = loose_name(rest).unwrap_or_else(|| (first.clone(), 1));
            tight.push(word);
            rest = &rest[count..];
        }
        *line = tight;
    }
}

/// `< if statement >`
fn loose_angles(words: &[Word]) -> Option<(Word, usize)> {
    let is_part = |word: &&Word| word.kind == Kind::Bare && !word.is_sign() || word.is("-");
    let count = words.iter().skip(1).take(MAX_LOOSE_WORDS).take_while(is_part).count();
    let whole = words.get(..count + 2)?;
    if count == 0 || !whole[0].is_any(&["<", "⟨"]) || !whole[count + 1].is_any(&[">", "⟩"]) {
        return None;
    }
    let parts = Vec::from_iter(join_glued(&whole[1..=count]).into_iter().map(|part| part.text));
    let text = format!("<{}>", parts.join("_"));
    Some((Word { kind: Kind::Angled, text, ..Word::joined(whole) }, whole.len()))
}

/// `E '`
fn loose_primes(words: &[Word]) -> Option<(Word, usize)> {
    let whole = words.get(..2)?;
    let is_name = whole[0].kind == Kind::Bare && whole[0].text.ends_with(char::is_alphanumeric);
    (is_name && whole[1].is("'")).then(|| (Word::joined(whole), whole.len()))
}
