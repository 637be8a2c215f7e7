//! Takes the tokens of the user's lexer.

use core::ops::Range;

use super::TokenKind;
use super::alloc::string::String;
use super::alloc::vec::Vec;
use super::cursor::Lexed;
use super::errors::SyntaxError;
use super::locate::locate;
use super::token::Lexeme;
use super::tree::Tree;

/// Each text that the user's lexer has refused, with its message.
pub type Complaints = Vec<(Range<usize>, String)>;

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

/// Gives the lexer's own message to the error at each text that it has refused. Where recovery has
/// passed over such a text without a word, it adds an error, as long as there are fewer than `most`.
#[inline]
pub(crate) fn with_complaints(
    (tree, mut errors): (Tree<'_>, Vec<SyntaxError>),
    complaints: Complaints,
    most: usize,
) -> (Tree<'_>, Vec<SyntaxError>) {
    if !complaints.is_empty() {
        add_complaints(&mut errors, complaints, most, tree.source);
    }
    (tree, errors)
}

#[cold]
fn add_complaints(
    errors: &mut Vec<SyntaxError>,
    complaints: Complaints,
    most: usize,
    source: &str,
) {
    let mut own = Vec::new();
    for (span, message) in complaints.into_iter().take(most) {
        let start = boundary(source, span.start);
        own.push(SyntaxError::new(start..boundary(source, span.end.max(start)), message));
    }
    locate(&mut own, source);

    // One past the limit tells of that limit, and stays.
    let limit = if errors.len() > most { errors.pop() } else { None };
    for complaint in own.into_iter().rev() {
        let Range { start, end } = complaint.span;
        let index = errors.partition_point(|error| error.span.start < start);
        match errors.get_mut(index) {
            Some(error) if error.span.start == start || error.span.start < end => {
                *error =
                    SyntaxError { expected: core::mem::take(&mut error.expected), ..complaint };
            }
            _ => errors.insert(index, complaint),
        }
    }
    errors.truncate(most);
    errors.extend(limit);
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
