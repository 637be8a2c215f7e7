//! The value that the actions build, and the helpers that they call.

use std::fmt;

#[derive(Debug, PartialEq)]
pub enum Value {
    Null,
    Bool(bool),
    Number(f64),
    String(String),
    Array(Vec<Value>),
    /// In the order written. A key may occur twice.
    Object(Vec<(String, Value)>),
}

#[derive(Debug, PartialEq)]
pub enum Problem {
    NumberTooLarge,
    LoneSurrogate,
    TooDeep,
}

const MAX_DEPTH: usize = 512;

/// How many arrays and objects are open.
#[derive(Default)]
pub struct Depth(usize);

impl Depth {
    pub fn open(&mut self) -> Result<(), Problem> {
        self.0 += 1;
        if self.0 <= MAX_DEPTH { Ok(()) } else { Err(Problem::TooDeep) }
    }

    pub fn close(&mut self, value: Value) -> Value {
        self.0 -= 1;
        value
    }
}

#[inline]
pub fn number(text: &str) -> Result<f64, Problem> {
    text.parse().ok().filter(|number: &f64| number.is_finite()).ok_or(Problem::NumberTooLarge)
}

/// The lexer has checked the quotes and the form of each escape.
#[inline]
pub fn unquote(token: &str) -> Result<String, Problem> {
    let inner = &token[1..token.len() - 1];
    // Without an early exit this compiles to vector instructions.
    let has_escape = inner.bytes().fold(false, |found, byte| found | (byte == b'\\'));
    if has_escape { unescape(inner) } else { Ok(inner.to_owned()) }
}

fn unescape(mut rest: &str) -> Result<String, Problem> {
    let mut text = String::with_capacity(rest.len());
    while let Some((plain, escape)) = rest.split_once('\\') {
        text.push_str(plain);
        rest = &escape[1..];
        text.push(match escape.as_bytes()[0] {
            b'b' => '\u{8}',
            b'f' => '\u{c}',
            b'n' => '\n',
            b'r' => '\r',
            b't' => '\t',
            b'u' => code_point(&mut rest).ok_or(Problem::LoneSurrogate)?,
            itself => char::from(itself),
        });
    }
    text.push_str(rest);
    Ok(text)
}

/// Reads four hex digits, and the escape after them if they are half of a pair.
fn code_point(rest: &mut &str) -> Option<char> {
    let first = code_unit(rest)?;
    char::from_u32(first.into()).or_else(|| {
        *rest = rest.strip_prefix("\\u")?;
        char::decode_utf16([first, code_unit(rest)?]).next()?.ok()
    })
}

fn code_unit(rest: &mut &str) -> Option<u16> {
    let digits;
    (digits, *rest) = rest.split_at(4);
    u16::from_str_radix(digits, 16).ok()
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NumberTooLarge => f.write_str("this number is too large"),
            Self::LoneSurrogate => f.write_str("this string holds half of a surrogate pair"),
            Self::TooDeep => write!(f, "values nest deeper than the limit of {MAX_DEPTH}"),
        }
    }
}
