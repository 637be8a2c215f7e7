//! What the scanning functions read the source with.

use super::TokenKind;
use super::scan::{Scanned, is_match};

pub(crate) const NO_MATCH: Scanned = (TokenKind::Unknown, 0);

#[inline(always)]
pub(crate) fn byte_at(source: &str, at: usize) -> Option<u8> {
    source.as_bytes().get(at).copied()
}

#[inline(always)]
pub(crate) fn char_at(source: &str, at: usize) -> Option<char> {
    match byte_at(source, at)? {
        byte @ ..0x80 => Some(char::from(byte)),
        _ => wide_char_at(source, at),
    }
}

#[cold]
#[inline(never)]
pub(crate) fn wide_char_at(source: &str, at: usize) -> Option<char> {
    source.get(at..)?.chars().next()
}

#[inline]
pub(crate) fn after_char(source: &str, at: usize) -> usize {
    at + byte_at(source, at).map_or(1, |byte| byte.leading_ones().max(1) as usize)
}

/// The offset after `text`, or else the one where the source departs from it.
#[inline(always)]
pub(crate) fn after_text(source: &str, at: usize, text: &str) -> Result<usize, usize> {
    let rest = source.as_bytes().get(at..).unwrap_or_default();
    if rest.starts_with(text.as_bytes()) {
        return Ok(at + text.len());
    }
    let pairs = rest.iter().zip(text.as_bytes());
    Err(at + pairs.take_while(|(found, wanted)| found == wanted).count())
}

/// The token of this kind if `text` follows.
#[inline(always)]
pub(crate) fn ending_in(source: &str, at: usize, text: &str, kind: TokenKind) -> Scanned {
    match after_text(source, at, text) {
        Ok(end) => (kind, end),
        Err(end) => (TokenKind::Unknown, end),
    }
}

/// The match to fall back on, or else all the text read so far.
#[inline]
pub(crate) fn or_unknown(longest: Scanned, at: usize) -> Scanned {
    if is_match(longest) { longest } else { (TokenKind::Unknown, at) }
}

/// The offset of the character that ends at `at`.
#[inline]
pub(crate) fn before_char(source: &str, at: usize) -> usize {
    (0..at).rev().find(|&start| source.is_char_boundary(start)).unwrap_or(0)
}
