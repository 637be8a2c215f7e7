//! What a scan gives, and what becomes of text that no token matches.

use super::TokenKind;
use super::token::text_start;

/// A token's kind and end. If nothing matches, `Unknown` and the end of the text that could have.
pub(crate) type Scanned = (TokenKind, usize);

/// Answers the predicate with this number, at an offset.
pub(crate) type Ask<'a> = &'a dyn Fn(u16, usize) -> bool;

/// The end of an `until` token that has no closer. It takes the rest of the input.
pub(crate) const NEVER_CLOSED: usize = usize::MAX;
/// Each place in unknown text where its first byte stands again may begin as long a scan. With more
/// of them than this, the text stays whole, so that lexing stays linear.
const MOST_RESCANS: usize = 64;

#[inline(always)]
pub(crate) fn is_match((kind, _): Scanned) -> bool {
    kind != TokenKind::Unknown
}

/// How a string-like token opens and closes.
pub(crate) struct Quote<'a> {
    pub opening: &'a str,
    pub closing: u8,
}

#[inline(always)]
pub(crate) fn settle(
    source: &str,
    start: usize,
    scanned: Scanned,
    quotes: &[Quote<'_>],
) -> Scanned {
    match scanned {
        (TokenKind::Unknown, end) => unmatched(source, start, end, quotes),
        _ => scanned,
    }
}

/// Unknown text is never empty, and ends with its line. A string with a slip in it goes on to its
/// closing quote.
#[cold]
fn unmatched(source: &str, start: usize, mut end: usize, quotes: &[Quote<'_>]) -> Scanned {
    let after_mark = text_start(source);
    if start < after_mark && end <= after_mark {
        return (TokenKind::ByteOrderMark, after_mark);
    }
    if end == NEVER_CLOSED {
        return (TokenKind::Unknown, source.len());
    }
    end = start + within_line(&source.as_bytes()[start..end]);

    let text = &source[start..end];
    if let Some(quote) = quotes.iter().find(|quote| text.starts_with(quote.opening)) {
        let backslashes = text.bytes().rev().take_while(|&byte| byte == b'\\').count();
        end += rest_of_string(&source.as_bytes()[end..], quote.closing, backslashes % 2 == 1);
    }
    let first_length = source[start..].chars().next().map_or(0, char::len_utf8);
    (TokenKind::Unknown, end.max(start + first_length))
}

/// How much of the text lies on its first line.
fn within_line(text: &[u8]) -> usize {
    let Some(length) = text.iter().position(|byte| matches!(byte, b'\r' | b'\n')) else {
        return text.len();
    };
    let rescans = text[length..].iter().filter(|&&byte| byte == text[0]).count();
    if rescans > MOST_RESCANS { text.len() } else { length }
}

/// The length up to and with the closing quote, or up to the end of the line.
fn rest_of_string(bytes: &[u8], closing: u8, mut is_escaped: bool) -> usize {
    for (index, &byte) in bytes.iter().enumerate() {
        if byte == b'\r' || byte == b'\n' {
            return index;
        }
        if byte == closing && !is_escaped {
            return index + 1;
        }
        is_escaped = byte == b'\\' && !is_escaped;
    }
    bytes.len()
}
