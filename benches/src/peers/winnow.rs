//! JSON to a value on winnow. For speed it dispatches on the first character, reads
//! bytes, takes whole runs of a string at once, and keeps the error type empty.

use serde_json::{Map, Value};
use winnow::ascii::digit1;
use winnow::combinator::{
    delimited, dispatch, empty, fail, opt, peek, preceded, repeat, separated,
};
use winnow::error::EmptyError;
use winnow::prelude::*;
use winnow::stream::{Accumulate, AsChar};
use winnow::token::{any, one_of, take_while};

use crate::json::decode;

type Parsed<T> = Result<T, EmptyError>;

pub fn parse(text: &str) -> Option<Value> {
    delimited(space, value, space).parse(text.as_bytes()).ok()
}

fn value(input: &mut &[u8]) -> Parsed<Value> {
    dispatch! { peek(any);
        b'{' => object.map(|Members(members)| Value::Object(members)),
        b'[' => array.map(Value::Array),
        b'"' => string.map(Value::String),
        b'-' | b'0'..=b'9' => number,
        b't' => "true".map(|_| Value::Bool(true)),
        b'f' => "false".map(|_| Value::Bool(false)),
        b'n' => "null".map(|_| Value::Null),
        _ => fail,
    }
    .parse_next(input)
}

fn object(input: &mut &[u8]) -> Parsed<Members> {
    let member = (string, delimited((space, b':', space), value, space));
    delimited((b'{', space), separated(0.., member, (b',', space)), b'}').parse_next(input)
}

fn array(input: &mut &[u8]) -> Parsed<Vec<Value>> {
    let items = separated(0.., value, (space, b',', space));
    delimited((b'[', space), items, (space, b']')).parse_next(input)
}

fn string(input: &mut &[u8]) -> Parsed<String> {
    let plain = || take_while(0.., |byte: u8| byte >= b' ' && byte != b'"' && byte != b'\\');
    let escape = dispatch! { preceded(b'\\', any);
        b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't' => empty,
        b'u' => take_while(4, AsChar::is_hex_digit).void(),
        _ => fail,
    };
    let escaped = repeat::<_, _, (), _, _>(0.., (escape, plain()));
    (b'"', plain(), escaped, b'"').take().map(|it| decode::string(as_text(it))).parse_next(input)
}

fn number(input: &mut &[u8]) -> Parsed<Value> {
    let whole = digit1.verify(|digits: &[u8]| digits.len() == 1 || digits[0] != b'0');
    let exponent = (one_of(b"eE"), opt(one_of(b"+-")), digit1);
    let token = (opt(b'-'), whole, opt((b'.', digit1)), opt(exponent)).take();
    token.map(|it| decode::number(as_text(it))).parse_next(input)
}

fn space(input: &mut &[u8]) -> Parsed<()> {
    take_while(0.., (b' ', b'\t', b'\r', b'\n')).void().parse_next(input)
}

/// The other contenders are given a `str` and never validate it again, so neither does this one.
fn as_text(token: &[u8]) -> &str {
    // SAFETY: the input is a `str`, and each token begins and ends with an ASCII character.
    unsafe { std::str::from_utf8_unchecked(token) }
}

/// Lets `separated` fill a map without a vector in between.
struct Members(Map<String, Value>);

impl Accumulate<(String, Value)> for Members {
    fn initial(_: Option<usize>) -> Self {
        Members(Map::new())
    }

    fn accumulate(&mut self, (key, value): (String, Value)) {
        self.0.insert(key, value);
    }
}
