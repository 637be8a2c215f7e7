//! Cuts tokens such as `>>` into pieces, which the parser puts together where it wants the whole.

use super::TokenKind;
use super::alloc::vec::Vec;
use super::cursor::Lexed;
use super::token::Lexeme;

pub(crate) struct Fragment {
    pub kind: TokenKind,
    pub length: usize,
}

/// Replaces each split token with its fragments. The first of them has the kind of the whole.
pub(crate) fn split(mut lexed: Lexed, source: &str, splits: &[&[Fragment]]) -> Lexed {
    let mut tokens = Vec::new();
    split_into(&mut tokens, &lexed.tokens, source, splits);
    lexed.tokens = tokens;
    lexed
}

pub(crate) fn split_into(
    tokens: &mut Vec<Lexeme>,
    wholes: &[Lexeme],
    source: &str,
    splits: &[&[Fragment]],
) {
    tokens.reserve(wholes.len() + wholes.len() / 16);
    for &whole in wholes {
        match splits.iter().find(|fragments| fragments[0].kind == whole.kind) {
            Some(fragments) => push_fragments(tokens, source, whole, fragments),
            None => tokens.push(whole),
        }
    }
}

fn push_fragments(tokens: &mut Vec<Lexeme>, source: &str, whole: Lexeme, fragments: &[Fragment]) {
    let mut start = whole.span().start;
    for (index, fragment) in fragments.iter().enumerate() {
        // A lexer of the user's may give the token other text than its literal.
        let cut = start + fragment.length;
        let can_cut = cut < whole.span().end && source.is_char_boundary(cut);
        let is_last = index + 1 == fragments.len();
        let end = if can_cut && !is_last { cut } else { whole.span().end };
        tokens.push(Lexeme::new(fragment.kind, start, end));
        start = end;
    }
}
