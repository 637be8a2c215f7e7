//! Look-ahead of a few tokens.

use super::TokenKind;
use super::input::Tokens;
use super::program::is_among;

/// The kinds that each of some tokens in a row may have.
pub(crate) type Path<'a> = &'a [&'a [TokenKind]];

/// Whether the tokens after the one at `distance` follow one of the paths.
pub(crate) fn follows_any(paths: &[Path<'_>], distance: usize, tokens: &mut impl Tokens) -> bool {
    paths.iter().any(|path| follows(path, distance, tokens))
}

fn follows(path: Path<'_>, mut distance: usize, tokens: &mut impl Tokens) -> bool {
    for kinds in path {
        distance += 1;
        if !is_among(tokens.peek(distance).kind, kinds) {
            return false;
        }
    }
    true
}
