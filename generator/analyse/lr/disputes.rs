//! The conflicts of the canonical LR(1) automaton, found in the LALR(1) one.
//!
//! ```text
//! S -> i S . | i S . e S      on e: reduce by the first, or shift for the second
//! ```
//!
//! Merging states adds no conflict between a shift and a reduction. One between two reductions is
//! kept only if `lanes` finds it on a single way to the state.

use super::automaton::{Automaton, LrStateId, Shifted, previous};
use super::flat::Flat;
use super::lanes::Lanes;
use super::lookaheads::Lookaheads;
use super::{Budget, OverBudget};
use crate::analyse::TokenSet;
use crate::lower::Item;

/// A reduction, and the items that can act on one of its tokens too.
pub(super) struct Dispute {
    pub state: LrStateId,
    pub reduction: Item,
    pub rivals: Vec<Item>,
}

struct Reduction {
    item: Item,
    tokens: TokenSet,
}

pub(super) fn find(
    flat: &Flat,
    automaton: &Automaton,
    budget: &mut Budget,
) -> Result<Vec<Dispute>, OverBudget> {
    let lookaheads = Lookaheads::new(flat, automaton, budget)?;
    let lanes = Lanes { flat, automaton, lookaheads: &lookaheads };

    let mut disputes = Vec::new();
    for (id, state) in automaton.states() {
        let mut reductions = Vec::new();
        for item in state.items(flat).filter(|&item| flat.bnf.rest(item).is_empty()) {
            let tokens = lookaheads.admitted(lookaheads.of(id, item), flat.traits(item).yielded);
            reductions.push(Reduction { item, tokens });
        }

        for (index, reduction) in reductions.iter().enumerate() {
            let mut rivals = shifts(automaton, id, &reduction.tokens);
            budget.spend(1 + index + rivals.len())?;
            for earlier in &reductions[..index] {
                if do_collide(&lanes, id, [earlier, reduction], budget)? {
                    rivals.push(earlier.item);
                }
            }
            if !rivals.is_empty() {
                disputes.push(Dispute { state: id, reduction: reduction.item, rivals });
            }
        }
    }
    Ok(disputes)
}

/// The items of a state that stand before one of the tokens.
fn shifts(automaton: &Automaton, state: LrStateId, tokens: &TokenSet) -> Vec<Item> {
    let mut items = Vec::new();
    for &(shifted, successor) in &automaton[state].successors {
        if matches!(shifted, Shifted::Token(token) if tokens.contains(token)) {
            items.extend(automaton[successor].kernel.iter().copied().map(previous));
        }
    }
    items
}

fn do_collide(
    lanes: &Lanes,
    state: LrStateId,
    [one, other]: [&Reduction; 2],
    budget: &mut Budget,
) -> Result<bool, OverBudget> {
    let written =
        |item: Item| (lanes.flat.original(item.nonterminal), lanes.flat.traits(item).index);
    if !one.tokens.intersects(&other.tokens) || written(one.item) == written(other.item) {
        return Ok(false);
    }
    for token in one.tokens.within(&other.tokens).iter() {
        if lanes.share(state, [one.item, other.item], token, budget)? {
            return Ok(true);
        }
    }
    Ok(false)
}
