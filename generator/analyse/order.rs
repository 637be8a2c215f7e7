//! Puts in order the productions that nothing at hand tells apart, for far look-ahead to choose among.
//!
//! ```text
//! S -> A c* x | B c* y       on `n`: the first if it leads to a whole parse, and else the second
//! O -> else S | ε            on `else`: always the first, since only another O could take the token
//! ```

use super::contest::{Outcome, productions_of};
use super::moves::Move;
use super::simulate::{Simulator, Thread};
use super::{Lookahead, TokenSet};
use crate::grammar::TokenId;
use crate::hash::HashMap;
use crate::lower::{Claim, NonterminalId};
use crate::sorted::sort;

/// How the order settles one token.
pub(super) struct Ranking {
    pub outcomes: Vec<Outcome>,
    /// The productions that only their order tells apart. Empty if a keyword wins over a name.
    pub tied: Vec<usize>,
}

/// The tokens that a nonterminal's callers can take without calling it again. There may be a
/// thousand contested keywords, so one simulation serves them all.
pub(super) struct Elsewhere {
    contested: TokenSet,
    /// By the production that leaves the token to the callers.
    by_leaver: HashMap<usize, TokenSet>,
}

/// Ranks the productions of `id` that the moves began in. All the moves are on the token.
pub(super) fn rank(
    simulator: &Simulator,
    elsewhere: &mut Elsewhere,
    id: NonterminalId,
    token: TokenId,
    moves: &[Move],
) -> Ranking {
    let keywords = productions_of(moves.iter().filter(|next| next.claim != Claim::Soft));
    let mut names = productions_of(moves.iter());
    names.retain(|production| !keywords.contains(production));

    let mut tied = Vec::new();
    for alike in [&keywords, &names] {
        if alike.len() > 1 {
            tied.extend(alike);
        }
    }
    sort(&mut tied);

    let mut rivals = [&keywords[..], &names[..]].concat();
    if keywords.is_empty() || names.is_empty() {
        remove_needless(simulator, elsewhere, id, token, moves, &mut rivals);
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
        outcomes.push(Outcome::after(lookahead, production));
    }
    outcomes.push(Outcome::always(last));
    outcomes
}

/// Removes the productions that leave the token to the callers, where an earlier one does as well.
fn remove_needless(
    simulator: &Simulator,
    elsewhere: &mut Elsewhere,
    id: NonterminalId,
    token: TokenId,
    moves: &[Move],
    rivals: &mut Vec<usize>,
) {
    // A hook may refuse the earlier one, or make it differ from the later.
    if moves.iter().any(|next| next.has_hook) {
        return;
    }
    let takers = productions_of(moves.iter().filter(|next| !next.thread.is_outside));
    let leavers = productions_of(moves.iter().filter(|next| next.thread.is_outside));
    let Some(&first_leaver) = leavers.first() else { return };
    rivals.retain(|rival| takers.contains(rival) || *rival == first_leaver);

    let is_greedy = takers.last().is_some_and(|&taker| taker < first_leaver);
    if is_greedy && elsewhere.only_comes_back(simulator, id, first_leaver, token) {
        rivals.retain(|&rival| rival != first_leaver);
    }
}

impl Elsewhere {
    pub(super) fn new(contested: TokenSet) -> Self {
        Self { contested, by_leaver: HashMap::default() }
    }

    /// Keeps only the tokens of which it has said, or would have said, the same as of this one.
    pub(super) fn keep_alike(&self, token: TokenId, tokens: &mut TokenSet) {
        for taken in self.by_leaver.values() {
            if taken.contains(token) { tokens.keep_only(taken) } else { tokens.remove_all(taken) }
        }
    }

    /// Whether the callers can take the token only by calling `id` again. Then this call may as well
    /// take what that one would, which is left empty.
    fn only_comes_back(
        &mut self,
        simulator: &Simulator,
        id: NonterminalId,
        leaver: usize,
        token: TokenId,
    ) -> bool {
        let taken = self.by_leaver.entry(leaver).or_insert_with(|| {
            let mut simulator = simulator.passing_over(id);
            let moves = simulator.moves(&[Thread::new(id, leaver)], Some(&self.contested));
            if simulator.is_spent() {
                return self.contested.clone();
            }
            moves.tokens()
        });
        !taken.contains(token)
    }
}
