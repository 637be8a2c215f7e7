//! Tells whether two reductions have a token in the same canonical LR(1) state (Pager's lane tracing).
//!
//! ```text
//! S -> a A x | a B y | b A y | b B x      A -> c .  and  B -> c .  both have x, but only one of them
//! A -> c       B -> c                     after `a`, and only the other after `b`
//! ```
//!
//! It walks back from both items at once to where their look-ahead arises. That takes apart the ways
//! into a state just as splitting it would, and builds nothing.

use super::automaton::{Automaton, LrStateId, previous};
use super::flat::Flat;
use super::lookaheads::Lookaheads;
use super::{Budget, OverBudget};
use crate::analyse::TokenSet;
use crate::grammar::TokenId;
use crate::hash::HashSet;
use crate::lower::Item;

/// Remembering a pair of items takes about as long as this many items of the automaton.
const STEPS_PER_PAIR: usize = 4;

pub(super) struct Lanes<'a> {
    pub flat: &'a Flat,
    pub automaton: &'a Automaton,
    pub lookaheads: &'a Lookaheads<'a>,
}

impl Lanes<'_> {
    /// Whether one way into the state gives both reductions the token.
    pub(super) fn share(
        &self,
        state: LrStateId,
        reductions: [Item; 2],
        token: TokenId,
        budget: &mut Budget,
    ) -> Result<bool, OverBudget> {
        let spellings =
            reductions.map(|item| self.lookaheads.spellings(token, self.flat.traits(item).yielded));
        let supplies = |side: usize, set: &TokenSet| set.intersects(&spellings[side]);

        let mut seen = HashSet::default();
        let mut pending = vec![(state, reductions)];
        while let Some((state, items)) = pending.pop() {
            if !(0..2).all(|side| supplies(side, self.lookaheads.of(state, items[side]))) {
                continue;
            }
            // Each has the token on some way here. If one has it on every way, a way gives it to both.
            let one = self.sources(state, items[0], |set| supplies(0, set), budget)?;
            let other = self.sources(state, items[1], |set| supplies(1, set), budget)?;
            let (Some(one), Some(other)) = (one, other) else { return Ok(true) };

            let supplies_both = |&item: &Item| {
                other.contains(&item)
                    && (0..2).all(|side| supplies(side, self.lookaheads.of(state, item)))
            };
            if one.iter().any(supplies_both) {
                return Ok(true);
            }

            let predecessors = &self.automaton[state].predecessors;
            budget.spend(one.len() * other.len() * (STEPS_PER_PAIR + predecessors.len()))?;
            for &first in &one {
                for &second in &other {
                    if seen.insert((state, first, second)) {
                        let earlier = [previous(first), previous(second)];
                        pending.extend(predecessors.iter().map(|&state| (state, earlier)));
                    }
                }
            }
        }
        Ok(false)
    }

    /// The items of the kernel whose look-ahead an item inherits. Nothing if the token arises within
    /// the state.
    fn sources(
        &self,
        state: LrStateId,
        item: Item,
        has_token: impl Fn(&TokenSet) -> bool,
        budget: &mut Budget,
    ) -> Result<Option<Vec<Item>>, OverBudget> {
        let mut sources = Vec::new();
        let mut seen = HashSet::default();
        let mut pending = vec![item];
        while let Some(item) = pending.pop() {
            if item.position > 0 {
                sources.push(item);
            } else if seen.insert(item.nonterminal) {
                for site in self.automaton[state].callers(item.nonterminal) {
                    budget.spend(1)?;
                    let sequel = self.lookaheads.sequel(site);
                    if has_token(&sequel.first) {
                        return Ok(None);
                    }
                    if sequel.is_nullable {
                        pending.push(site);
                    }
                }
            }
        }
        Ok(Some(sources))
    }
}
