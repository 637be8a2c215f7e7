//! What ANTLR's literals and sets stand for.

use std::ops::RangeInclusive;

use super::properties;
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::{Text, printable};

const HEX_DIGITS: usize = 4;
const KNOWN_ESCAPES: &str = r"the escapes are \n \r \t \b \f \\ \' \u20AC and \u{1F600}";

/// The ends of its ranges are codes, which may be surrogates. No text holds those.
#[derive(Clone, Default)]
pub(super) struct Set {
    pub ranges: Vec<RangeInclusive<u32>>,
    /// Each as regex-syntax has it within a class, such as `\p{L}`.
    pub properties: Vec<String>,
}

/// One piece of a literal or a set.
enum Piece {
    Code(u32),
    /// A `-` with no backslash.
    Hyphen,
    Property(String),
}

/// The codes of a literal, which is given with its quotes.
pub(super) fn literal(written: &Text) -> Result<Vec<u32>, Diagnostic> {
    let mut codes: Vec<u32> = Vec::new();
    for piece in pieces(written)? {
        let code = match piece {
            Piece::Code(code) => code,
            Piece::Hyphen => '-'.into(),
            Piece::Property(_) => {
                return Err(Diagnostic::error("a Unicode property can stand only in a set")
                    .at(written.span));
            }
        };
        match codes.last_mut() {
            Some(last) if pair(*last, code).is_some() => *last = pair(*last, code).unwrap_or(code),
            _ => codes.push(code),
        }
    }
    if codes.is_empty() {
        return Err(Diagnostic::error("a literal cannot be empty").at(written.span));
    }
    Ok(codes)
}

/// The code that two surrogates make.
fn pair(high: u32, low: u32) -> Option<u32> {
    let units = [u16::try_from(high).ok()?, u16::try_from(low).ok()?];
    let character = char::decode_utf16(units).next()?.ok()?;
    if character.len_utf16() == units.len() { Some(character.into()) } else { None }
}

impl Set {
    pub(super) fn of_code(code: u32) -> Self {
        Self { ranges: vec![code..=code], properties: Vec::new() }
    }

    /// `'a'..'z'`
    pub(super) fn between(first: &Text, last: &Text) -> Result<Self, Diagnostic> {
        let span = Span { start: first.span.start, end: last.span.end };
        let (&[low], &[high]) = (&literal(first)?[..], &literal(last)?[..]) else {
            return Err(Diagnostic::error("each end of a range must be one character").at(span));
        };
        Ok(Self { ranges: vec![range(low, high, span)?], properties: Vec::new() })
    }

    /// `[a-z_\p{L}]`
    pub(super) fn in_brackets(written: &Text) -> Result<Self, Diagnostic> {
        let mut set = Self::default();
        let pieces = pieces(written)?;
        let mut rest = &pieces[..];
        loop {
            rest = match rest {
                [] => break,
                [Piece::Property(property), after @ ..] => {
                    set.properties.push(property.clone());
                    after
                }
                [low, Piece::Hyphen, high @ (Piece::Code(_) | Piece::Hyphen), after @ ..] => {
                    set.ranges.push(range(low.code(), high.code(), written.span)?);
                    after
                }
                [only, after @ ..] => {
                    set.ranges.push(only.code()..=only.code());
                    after
                }
            };
        }
        if pieces.is_empty() {
            return Err(Diagnostic::error("a set cannot be empty").at(written.span));
        }
        Ok(set)
    }

    pub(super) fn extend(&mut self, other: Self) {
        self.ranges.extend(other.ranges);
        self.properties.extend(other.properties);
    }

    /// As ANTLR ignores case: by the two ends of each range, and not in a property.
    pub(super) fn in_both_cases(&self) -> Self {
        let mut ranges = Vec::new();
        for range in &self.ranges {
            let (low, high) = (*range.start(), *range.end());
            let lower = lower_case(low)..=lower_case(high);
            let upper = upper_case(low)..=upper_case(high);
            let is_mixed = (*lower.start() == low) != (*lower.end() == high);
            let width = |range: &RangeInclusive<u32>| range.end().checked_sub(*range.start());
            if is_mixed || width(&lower) != width(&upper) || lower == upper {
                ranges.push(range.clone());
            } else {
                ranges.extend([lower, upper]);
            }
        }
        Self { ranges, properties: self.properties.clone() }
    }
}

impl Piece {
    fn code(&self) -> u32 {
        match *self {
            Self::Code(code) => code,
            Self::Hyphen | Self::Property(_) => '-'.into(),
        }
    }
}

fn range(low: u32, high: u32, span: Span) -> Result<RangeInclusive<u32>, Diagnostic> {
    if low > high {
        return Err(Diagnostic::error("a range here ends before it begins").at(span));
    }
    Ok(low..=high)
}

fn lower_case(code: u32) -> u32 {
    only_character(char::from_u32(code).map(char::to_lowercase)).unwrap_or(code)
}

fn upper_case(code: u32) -> u32 {
    only_character(char::from_u32(code).map(char::to_uppercase)).unwrap_or(code)
}

fn only_character(characters: Option<impl ExactSizeIterator<Item = char>>) -> Option<u32> {
    let mut characters = characters?;
    if characters.len() == 1 { characters.next().map(u32::from) } else { None }
}

/// What stands between the first and the last byte.
fn pieces(written: &Text) -> Result<Vec<Piece>, Diagnostic> {
    let end = written.text.len() - 1;
    let mut pieces = Vec::new();
    let mut at = 1;
    while let Some(character) = written.text[at..end].chars().next() {
        if character != '\\' {
            pieces.push(if character == '-' {
                Piece::Hyphen
            } else {
                Piece::Code(character.into())
            });
            at += character.len_utf8();
            continue;
        }
        let escape = leading_escape(&written.text[at..end]);
        let span = Span::from(at..at + escape.len()).shifted(written.span.start);
        pieces.push(unescape(escape).map_err(|error| error.at(span))?);
        at += escape.len();
    }
    Ok(pieces)
}

/// The escape that the text begins with, with its backslash.
fn leading_escape(text: &str) -> &str {
    let letter = text[1..].chars().next().unwrap_or_default();
    let after_letter = text.len().min(1 + letter.len_utf8());
    let rest = &text[after_letter..];
    let more = match letter {
        'u' | 'p' | 'P' if rest.starts_with('{') => rest.find('}').map_or(0, |brace| brace + 1),
        'u' => rest.bytes().take(HEX_DIGITS).take_while(u8::is_ascii_hexdigit).count(),
        _ => 0,
    };
    &text[..after_letter + more]
}

fn unescape(escape: &str) -> Result<Piece, Diagnostic> {
    let mut characters = escape[1..].chars();
    let letter = characters.next().unwrap_or_default();
    let rest = characters.as_str();
    let braced = rest.strip_prefix('{').and_then(|rest| rest.strip_suffix('}'));
    let code = match (letter, braced) {
        ('p' | 'P', Some(name)) => {
            return properties::class(name, letter == 'P').map(Piece::Property);
        }
        ('u', Some(digits)) => {
            u32::from_str_radix(digits, 16).ok().filter(|&code| code <= char::MAX.into())
        }
        ('u', None) if rest.len() == HEX_DIGITS => u32::from_str_radix(rest, 16).ok(),
        ('n', _) => Some('\n'.into()),
        ('r', _) => Some('\r'.into()),
        ('t', _) => Some('\t'.into()),
        ('b', _) => Some('\u{8}'.into()),
        ('f', _) => Some('\u{C}'.into()),
        _ if letter.is_ascii_punctuation() => Some(letter.into()),
        _ => None,
    };
    let error =
        || Diagnostic::error(format!("bad escape `{}`", printable(escape))).help(KNOWN_ESCAPES);
    code.map(Piece::Code).ok_or_else(error)
}
