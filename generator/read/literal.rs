//! Rust's escapes in quoted text.

use std::ops::Range;

/// A bad escape: its bytes, and what is wrong with it.
pub(super) type BadEscape = (Range<usize>, &'static str);

/// The text that stands between two quotes, with its escapes replaced.
pub(super) fn unescape(quoted: &str) -> Result<String, BadEscape> {
    let mut text = String::new();
    let mut rest = quoted;
    while let Some((before, after)) = rest.split_once('\\') {
        let (value, length) = escape(after);
        let start = quoted.len() - after.len() - 1;
        text.push_str(before);
        text.push(value.map_err(|reason| (start..start + 1 + length, reason))?);
        rest = &after[length..];
    }
    Ok(text + rest)
}

/// The value and the length of the escape whose backslash came just before `text`.
fn escape(text: &str) -> (Result<char, &'static str>, usize) {
    let hex_digits = |text: &str| text.bytes().take_while(u8::is_ascii_hexdigit).count();
    let value = |digits: &str| u32::from_str_radix(digits, 16).ok().and_then(char::from_u32);
    match text.chars().next() {
        Some('n') => (Ok('\n'), 1),
        Some('r') => (Ok('\r'), 1),
        Some('t') => (Ok('\t'), 1),
        Some('0') => (Ok('\0'), 1),
        Some(c @ ('\\' | '\'' | '"')) => (Ok(c), 1),
        Some('x') => {
            let length = 1 + hex_digits(&text[1..]).min(2);
            let c = value(&text[1..length]).filter(|c| length == 3 && c.is_ascii());
            (
                c.ok_or(r"`\x` takes two hex digits, up to `\x7F`; beyond that, write `\u{…}`"),
                length,
            )
        }
        Some('u') => {
            const FORM: &str = r"`\u` takes the hex number of a character in braces: `\u{20AC}`";
            let Some(inner) = text.strip_prefix("u{") else { return (Err(FORM), 1) };
            let length = inner.bytes().take_while(|&b| b.is_ascii_hexdigit() || b == b'_').count();
            if !inner[length..].starts_with('}') {
                return (Err(FORM), length + 2);
            }
            (value(&inner[..length].replace('_', "")).ok_or(FORM), length + 3)
        }
        other => {
            let known = r#"the escapes are \n \r \t \0 \\ \' \" \x7F and \u{20AC}"#;
            (Err(known), other.map_or(0, char::len_utf8))
        }
    }
}
