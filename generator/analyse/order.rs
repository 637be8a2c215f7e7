//! Puts in order the productions that nothing at hand tells apart, for far look-ahead to choose among.
//!
//! ```text
//! S -> A c* x | B c* y       on `n`: the first if it leads to a whole parse, and else the second
//! O -> else S | ε            on `else`: always the first, since only another O could take the token
//! ```

use super::contest::{Outcome, productions_of};
use super::simulate::{Move, Simulator, Thread};
use super::{Lookahead, TokenSet};
use crate::lower::{Claim, NonterminalId};

/// How the order settles one token.
pub(super) struct Ranking {
    pub outcomes: Vec<Outcome>,
    /// The productions that only their order tells apart. Empty if a keyword wins over a name.
    pub tied: Vec<usize>,
}

/// Ranks the productions of `id` that the moves began in. All the moves are on one token.
pub(super) fn rank(simulator: &Simulator, id: NonterminalId, moves: &[Move]) -> Ranking {
    let keywords = productions_of(moves.iter().filter(|next| next.claim != Claim::Soft));
    let mut names = productions_of(moves.iter());
    names.retain(|production| !keywords.contains(production));

    let mut tied = Vec::new();
    for alike in [&keywords, &names] {
        if alike.len() > 1 {
            tied.extend(alike);
        }
    }
    tied.sort_unstable();

    let mut rivals = [&keywords[..], &names[..]].concat();
    if keywords.is_empty() || names.is_empty() {
        remove_needless(simulator, id, moves, &mut rivals);
    }
    let is_keyword = |production| !names.is_empty() && keywords.contains(&production);
    Ranking { outcomes: in_turn(&rivals, is_keyword), tied }
}

/// Each is taken if it leads to a whole parse, and the last in any case.
pub(super) fn in_turn(rivals: &[usize], is_keyword: impl Fn(usize) -> bool) -> Vec<Outcome> {
    let Some((&last, earlier)) = rivals.split_last() else { return Vec::new() };
    let mut outcomes = Vec::new();
    for &production in earlier {
        let lookahead = Lookahead::Far { is_keyword: is_keyword(production) };
        outcomes.push(Outcome { production, lookahead: Some(lookahead) });
    }
    outcomes.push(Outcome::always(last));
    outcomes
}

/// Removes the productions that leave the token to the callers, where an earlier one does as well.
fn remove_needless(
    simulator: &Simulator,
    id: NonterminalId,
    moves: &[Move],
    rivals: &mut Vec<usize>,
) {
    let takers = productions_of(moves.iter().filter(|next| !next.thread.is_outside));
    let leavers = productions_of(moves.iter().filter(|next| next.thread.is_outside));
    let Some(&first_leaver) = leavers.first() else { return };
    rivals.retain(|rival| takers.contains(rival) || *rival == first_leaver);

    let is_greedy = takers.last().is_some_and(|&taker| taker < first_leaver);
    if is_greedy && only_comes_back(simulator, id, first_leaver, moves) {
        rivals.retain(|&rival| rival != first_leaver);
    }
}

/// Whether the callers can take the token only by calling `id` again. Then this call may as well
/// take what that one would, which is left empty.
fn only_comes_back(
    simulator: &Simulator,
    id: NonterminalId,
    leaver: usize,
    moves: &[Move],
) -> bool {
    let token = TokenSet::from_iter([moves[0].token]);
    let mut simulator = simulator.passing_over(id);
    let elsewhere = simulator.moves(&[Thread::new(id, leaver)], Some(&token));
    elsewhere.is_empty() && !simulator.is_spent()
}
