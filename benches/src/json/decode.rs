//! Turns the text of a valid JSON token into its value.

use serde_json::Value;

/// An integer if it is written as one and fits, else a float.
#[inline]
pub fn number(token: &str) -> Value {
    // Each parse gives up at the first byte that is not a digit, which in a float comes early.
    let integer = match token.strip_prefix('-') {
        None => token.parse::<u64>().ok().map(Value::from),
        Some("0") => None,
        Some(_) => token.parse::<i64>().ok().map(Value::from),
    };
    integer.unwrap_or_else(|| token.parse::<f64>().map_or(Value::Null, Value::from))
}

/// The text between the quotes, with its escapes replaced.
#[inline]
pub fn string(token: &str) -> String {
    let body = &token[1..token.len() - 1];
    if has_backslash(body.as_bytes()) { unescape(body) } else { body.to_owned() }
}

/// `contains` goes byte by byte through a string as short as most are.
#[inline]
fn has_backslash(bytes: &[u8]) -> bool {
    const EACH: u64 = u64::MAX / 0xFF;
    let is_in_word = |word: &[u8; 8]| {
        let differences = u64::from_le_bytes(*word) ^ (EACH * u64::from(b'\\'));
        differences.wrapping_sub(EACH) & !differences & (EACH * 0x80) != 0
    };
    match bytes.last_chunk() {
        Some(last) => is_in_word(last) || bytes.as_chunks().0.iter().any(is_in_word),
        None => bytes.contains(&b'\\'),
    }
}

fn unescape(mut rest: &str) -> String {
    let mut text = String::with_capacity(rest.len());
    while let Some((plain, escape)) = rest.split_once('\\') {
        text.push_str(plain);
        let (character, length) = match escape.as_bytes()[0] {
            b'b' => ('\u{8}', 1),
            b'f' => ('\u{c}', 1),
            b'n' => ('\n', 1),
            b'r' => ('\r', 1),
            b't' => ('\t', 1),
            b'u' => unicode_escape(escape).unwrap_or((char::REPLACEMENT_CHARACTER, 5)),
            itself => (char::from(itself), 1),
        };
        text.push(character);
        rest = &escape[length..];
    }
    text + rest
}

/// The character and length of `u0041`, or of a surrogate pair such as `ud83d\ude00`.
fn unicode_escape(escape: &str) -> Option<(char, usize)> {
    let unit = |at: usize| u16::from_str_radix(escape.get(at..at + 4)?, 16).ok();
    let second = escape[5..].starts_with("\\u").then(|| unit(7)).flatten();
    let character = char::decode_utf16(unit(1).into_iter().chain(second)).next()?.ok()?;
    Some((character, character.len_utf16() * 6 - 1))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tokens_decode_as_in_serde_json() {
        let expected = |token| serde_json::from_str::<Value>(token).unwrap();
        for token in ["0", "-0", "-7", "18446744073709551615", "18446744073709551616", "1.5e3"] {
            assert_eq!(number(token), expected(token));
        }
        for token in [
            r#""""#,
            r#""\n and more""#,
            r#""one more \n""#,
            r#""é\"\\\/\b\f\n\r\t.""#,
            r#""\u0041\u00e9\ud83d\ude00é""#,
        ] {
            assert_eq!(string(token), expected(token));
        }
    }
}
