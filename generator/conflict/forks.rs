//! The pairs of productions at which two derivations may part.

use super::atlas::Atlas;
use crate::analyse::TokenSet;
use crate::lower::NonterminalId;

/// A nonterminal with thousands of alike productions has millions of pairs.
const MAX_FORKS: usize = 10_000;

pub(super) struct Fork {
    pub nonterminal: NonterminalId,
    pub productions: [usize; 2],
    /// The first token is one of these.
    pub tokens: TokenSet,
}

/// The pairs of `rivals` that share one of the tokens, and have no guard. Neighbours come first, so
/// that each production is in some pair even where there are too many.
pub(super) fn forks(
    atlas: &Atlas,
    nonterminal: NonterminalId,
    rivals: impl IntoIterator<Item = usize>,
    tokens: &TokenSet,
) -> Vec<Fork> {
    let predictions = atlas.predictions(nonterminal);
    let mut rivals = Vec::from_iter(rivals);
    rivals.retain(|&rival| {
        !atlas.bnf[nonterminal].productions[rival].is_guarded()
            && predictions[rival].intersects(tokens)
    });

    let mut forks = Vec::new();
    for distance in 1..rivals.len() {
        for (&first, &second) in rivals.iter().zip(&rivals[distance..]) {
            if !predictions[first].intersects(&predictions[second]) {
                continue;
            }
            let mut shared = tokens.clone();
            shared.keep_only(&predictions[first]);
            shared.keep_only(&predictions[second]);
            if !shared.is_empty() {
                forks.push(Fork { nonterminal, productions: [first, second], tokens: shared });
            }
        }
        if forks.len() > MAX_FORKS {
            break;
        }
    }
    forks
}
