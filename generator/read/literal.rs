//! Rust's escapes in quoted text.

use std::ops::Range;

const KNOWN_ESCAPES: &str = r#"the escapes are \n \r \t \0 \\ \' \" \x7F and \u{20AC}"#;
const ASCII_FORM: &str = r"`\x` takes two hex digits, up to `\x7F`; beyond that, write `\u{…}`";
const UNICODE_FORM: &str = r"`\u` takes the hex number of a character in braces: `\u{20AC}`";

const ASCII_DIGITS: usize = 2;

pub(super) struct BadEscape {
    /// Its bytes in the quoted text.
    pub range: Range<usize>,
    pub help: &'static str,
}

struct Escape {
    /// The character, or how it should have been written.
    value: Result<char, &'static str>,
    /// In bytes, without the backslash.
    length: usize,
}

/// The text that stands between two quotes, with its escapes replaced.
pub(super) fn unescape(quoted: &str) -> Result<String, BadEscape> {
    let mut text = String::new();
    let mut rest = quoted;
    while let Some((before, after)) = rest.split_once('\\') {
        text.push_str(before);
        let backslash = quoted.len() - rest.len() + before.len();
        let Escape { value, length } = escape(after);
        rest = &after[length..];

        let end = quoted.len() - rest.len();
        let character = value.map_err(|help| BadEscape { range: backslash..end, help })?;
        text.push(character);
    }
    Ok(text + rest)
}

/// The escape whose backslash came just before `text`.
fn escape(text: &str) -> Escape {
    let Some(first) = text.chars().next() else {
        return Escape { value: Err(KNOWN_ESCAPES), length: 0 };
    };
    let value = match first {
        'x' => return ascii_escape(text),
        'u' => return unicode_escape(text),
        'n' => Ok('\n'),
        'r' => Ok('\r'),
        't' => Ok('\t'),
        '0' => Ok('\0'),
        '\\' | '\'' | '"' => Ok(first),
        _ => Err(KNOWN_ESCAPES),
    };
    Escape { value, length: first.len_utf8() }
}

/// `x7F`
fn ascii_escape(text: &str) -> Escape {
    let rest = &text["x".len()..];
    let digits = rest.bytes().take(ASCII_DIGITS).take_while(u8::is_ascii_hexdigit).count();
    let value = match from_hex(&rest[..digits]) {
        Some(character) if digits == ASCII_DIGITS && character.is_ascii() => Ok(character),
        _ => Err(ASCII_FORM),
    };
    Escape { value, length: "x".len() + digits }
}

/// `u{20AC}`
fn unicode_escape(text: &str) -> Escape {
    let Some(rest) = text.strip_prefix("u{") else {
        return Escape { value: Err(UNICODE_FORM), length: "u".len() };
    };
    let digits = rest.bytes().take_while(|&byte| byte.is_ascii_hexdigit() || byte == b'_').count();
    if !rest[digits..].starts_with('}') {
        return Escape { value: Err(UNICODE_FORM), length: "u{".len() + digits };
    }
    let value = from_hex(&rest[..digits].replace('_', "")).ok_or(UNICODE_FORM);
    Escape { value, length: "u{}".len() + digits }
}

fn from_hex(digits: &str) -> Option<char> {
    char::from_u32(u32::from_str_radix(digits, 16).ok()?)
}
