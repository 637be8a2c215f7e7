//! Takes the tokens of the user's lexer.

use core::ops::Range;

use super::TokenKind;
use super::cursor::Lexed;
use super::token::Lexeme;

/// Makes the spans ascend, stay within the source and hold whole characters.
/// The text that they leave out becomes `Unknown` tokens, which are skipped.
pub(crate) fn store(
    source: &str,
    tokens: impl IntoIterator<Item = (TokenKind, Range<usize>)>,
    is_skipped: impl Fn(TokenKind) -> bool,
) -> Lexed {
    let mut lexed = Lexed::for_bytes(source.len());
    let mut covered = 0;
    for (kind, span) in tokens {
        if kind == TokenKind::End {
            continue;
        }
        let start = boundary(source, span.start.max(covered));
        store_gap(&mut lexed, covered, start);
        covered = boundary(source, span.end.max(start));
        if start < covered || !is_skipped(kind) {
            lexed.push(Lexeme::new(kind, start, covered), is_skipped(kind));
        }
    }
    store_gap(&mut lexed, covered, source.len());
    lexed.finish(source)
}

fn store_gap(lexed: &mut Lexed, start: usize, end: usize) {
    if start < end {
        lexed.push(Lexeme::new(TokenKind::Unknown, start, end), true);
    }
}

/// The first boundary of a character at or after `offset`.
fn boundary(source: &str, offset: usize) -> usize {
    (offset..source.len()).find(|&at| source.is_char_boundary(at)).unwrap_or(source.len())
}
