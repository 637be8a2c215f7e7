//! Follows each conflict of the automaton back to the rules in which its two derivations part.
//!
//! ```text
//! v -> t | n      t -> x .      n -> x .      back over x, and up from t and n: they part in v
//! ```
//!
//! Two trees of one sentence lead an LR parser along the same stack up to a conflict. So the walk goes
//! back over that stack with the items that each side may have been in, and up to their callers. It
//! ends at a choice that a guard or a `@prefer` makes, and at a rule with a tie, which takes the blame.

use std::collections::VecDeque;

use super::automaton::{Automaton, LrStateId, Shifted, previous, shifted_at};
use super::disputes::Dispute;
use super::flat::Flat;
use super::{Budget, OverBudget};
use crate::grammar::{RuleId, TokenId};
use crate::hash::HashSet;
use crate::lower::{Item, NonterminalId};
use crate::sorted::{SortedMap, SortedSet};

/// For the rest of a walk that has found enough. It only tells "proven" from "ordered".
const STEPS_AFTER_ENOUGH: usize = 200_000;

/// Whether a rule has a tie on this token, or on any.
pub(super) type HasTie<'a> = &'a dyn Fn(RuleId, Option<TokenId>) -> bool;

/// Whether partings in these rules leave no error or warning that the proof could still spare.
pub(super) type IsEnough<'a> = &'a dyn Fn(&SortedSet<RuleId>) -> bool;

#[derive(Clone, Copy)]
pub(super) enum Extent<'a> {
    First,
    All(IsEnough<'a>),
}

/// Both are empty if the grammar is LR(1), given its precedence, guards and `@prefer`s.
#[derive(Default)]
pub(crate) struct Partings {
    pub with_tie: SortedSet<RuleId>,
    /// The parser tells the two apart here by more than one token.
    pub without_tie: SortedSet<RuleId>,
}

impl Partings {
    pub(crate) fn is_empty(&self) -> bool {
        self.with_tie.is_empty() && self.without_tie.is_empty()
    }
}

pub(super) fn find(
    flat: &Flat,
    automaton: &Automaton,
    disputes: &[Dispute],
    has_tie: HasTie,
    extent: Extent,
) -> Result<Partings, OverBudget> {
    let mut walk = Walk {
        flat,
        automaton,
        has_tie,
        budget: Budget::new(),
        seen: HashSet::default(),
        pending: VecDeque::new(),
        partings: Partings::default(),
    };
    for Dispute { state, reduction, rivals } in disputes {
        walk.split_by_preference(&[*state], [&[*reduction], rivals], Hint::None)?;
    }

    let mut last_asked = None;
    while let Some(place) = walk.pending.pop_front() {
        let blamed = &walk.partings.with_tie;
        let has_grown = last_asked.replace(blamed.len()) != Some(blamed.len());
        match extent {
            Extent::First if !walk.partings.is_empty() => break,
            Extent::All(is_enough) if has_grown && is_enough(blamed) => {
                walk.budget.cut_to(STEPS_AFTER_ENOUGH);
            }
            _ => {}
        }
        walk.visit(&place)?;
    }
    Ok(walk.partings)
}

/// A state, and the items in it that each of the two derivations may be at.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Place {
    state: LrStateId,
    sides: [Vec<Item>; 2],
    /// The nonterminal that both have just gone back over.
    corner: Option<NonterminalId>,
    hint: Hint,
}

/// What the author has written between a place and its conflict.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Hint {
    None,
    /// One side has a `@prefer` on the next token, so any choice between the two follows that.
    PreferredNext,
    /// The same, for the token after the corner.
    PreferredAfterCorner,
    /// A guard or a `@prefer` further on. It decides only where factoring has brought it to the front.
    Distant,
}

/// Where one side can get to within a state.
#[derive(Default)]
struct Ascent {
    /// For each nonterminal that begins here, the starts of the productions that lead to the side.
    starts: SortedMap<NonterminalId, Vec<Item>>,
    kernel: Vec<Item>,
}

/// A nonterminal in which the sides can take different productions.
struct Crossing {
    id: NonterminalId,
    /// They can do so where no guard chooses between the two.
    is_open: bool,
    /// The token that all those productions begin with, if there is one.
    token: Option<TokenId>,
}

struct Walk<'a> {
    flat: &'a Flat,
    automaton: &'a Automaton,
    has_tie: HasTie<'a>,
    budget: Budget,
    seen: HashSet<Place>,
    /// The nearest first, since most derivations part close to their conflict.
    pending: VecDeque<Place>,
    partings: Partings,
}

impl Walk<'_> {
    fn visit(&mut self, place: &Place) -> Result<(), OverBudget> {
        let [one, other] = self.ascend_both(place, &SortedSet::new())?;
        let mut starts = one.starts.values().chain(other.starts.values()).flatten();
        let mut hint = place.hint;
        if hint == Hint::None && starts.any(|&start| self.flat.traits(start).is_guarded) {
            hint = Hint::Distant;
        }

        // A side that is within the corner goes on with its left recursion, where the other may end it.
        if let Some(corner) = place.corner
            && (one.starts.contains_key(&corner) || other.starts.contains_key(&corner))
            && (hint == Hint::PreferredAfterCorner || self.part_in(corner, None, hint))
        {
            return Ok(());
        }

        let mut barriers = SortedSet::new();
        for Crossing { id, is_open, token } in self.crossings(&one, &other) {
            if !is_open || hint != Hint::None || (self.has_tie)(self.flat.bnf[id].rule, token) {
                barriers.insert(id);
            }
        }
        if barriers.is_empty() {
            return self.go_on(place.state, [&one, &other], hint);
        }

        // Two derivations that both pass a barrier are dealt with there. One alone may pass.
        let [one_below, other_below] = self.ascend_both(place, &barriers)?;
        self.go_on(place.state, [&one_below, &other], hint)?;
        self.go_on(place.state, [&one, &other_below], hint)
    }

    fn ascend_both(
        &mut self,
        place: &Place,
        barriers: &SortedSet<NonterminalId>,
    ) -> Result<[Ascent; 2], OverBudget> {
        let one = self.ascend(place.state, &place.sides[0], barriers)?;
        Ok([one, self.ascend(place.state, &place.sides[1], barriers)?])
    }

    /// From the items up to their callers. It reaches the barriers, but not what calls them.
    fn ascend(
        &mut self,
        state: LrStateId,
        items: &[Item],
        barriers: &SortedSet<NonterminalId>,
    ) -> Result<Ascent, OverBudget> {
        let mut ascent = Ascent::default();
        let mut seen = SortedSet::new();
        let mut pending = items.to_vec();
        while let Some(item) = pending.pop() {
            self.budget.spend(1)?;
            if item.position > 0 {
                ascent.kernel.push(item);
                continue;
            }
            let original = self.flat.original(item.nonterminal);
            ascent.starts.entry(original).or_default().push(item);
            if !barriers.contains(&original) && seen.insert(item.nonterminal) {
                pending.extend(self.automaton[state].callers(item.nonterminal));
            }
        }
        ascent.kernel.sort_unstable();
        ascent.kernel.dedup();
        Ok(ascent)
    }

    fn crossings(&self, one: &Ascent, other: &Ascent) -> Vec<Crossing> {
        let mut crossings = Vec::new();
        for (&id, ones) in &one.starts {
            let Some(others) = other.starts.get(&id) else { continue };
            let mut do_differ = false;
            let mut is_open = false;
            for first in ones.iter().map(|&start| self.flat.traits(start)) {
                for second in others.iter().map(|&start| self.flat.traits(start)) {
                    if first.index != second.index {
                        do_differ = true;
                        is_open |= !first.is_guarded && !second.is_guarded;
                    }
                }
                if is_open {
                    break;
                }
            }
            if do_differ {
                let token = self.shared_token(ones.iter().chain(others));
                crossings.push(Crossing { id, is_open, token });
            }
        }
        crossings
    }

    fn shared_token<'i>(&self, starts: impl Iterator<Item = &'i Item>) -> Option<TokenId> {
        let mut heads = starts.map(|&start| shifted_at(self.flat, start));
        match heads.next()? {
            first @ Some(Shifted::Token(token)) if heads.all(|head| head == first) => Some(token),
            _ => None,
        }
    }

    /// Notes a parting, and returns whether that is the end of it.
    fn part_in(&mut self, id: NonterminalId, token: Option<TokenId>, hint: Hint) -> bool {
        let rule = self.flat.bnf[id].rule;
        if (self.has_tie)(rule, token) {
            self.partings.with_tie.insert(rule);
            return true;
        }
        if hint == Hint::None {
            self.partings.without_tie.insert(rule);
        }
        hint != Hint::None
    }

    /// Notes where the sides part in this state, and goes back to the states before it.
    fn go_on(
        &mut self,
        state: LrStateId,
        [one, other]: [&Ascent; 2],
        hint: Hint,
    ) -> Result<(), OverBudget> {
        for Crossing { id, is_open, token } in self.crossings(one, other) {
            if is_open && hint != Hint::PreferredNext {
                self.part_in(id, token, hint);
            }
        }

        let sides =
            [one, other].map(|side| Vec::from_iter(side.kernel.iter().copied().map(previous)));
        let Some(&item) = sides[0].first() else { return Ok(()) };
        let states = &self.automaton[state].predecessors;
        let later_hint = if hint == Hint::None { Hint::None } else { Hint::Distant };
        match shifted_at(self.flat, item) {
            Some(Shifted::Nonterminal(corner)) if hint == Hint::PreferredNext => {
                self.add(states, sides, Some(corner), Hint::PreferredAfterCorner)
            }
            Some(Shifted::Nonterminal(corner)) => self.add(states, sides, Some(corner), later_hint),
            _ => self.split_by_preference(states, [&sides[0], &sides[1]], later_hint),
        }
    }

    /// Adds the places before a token, with the items that have a `@prefer` apart from the others.
    fn split_by_preference(
        &mut self,
        states: &[LrStateId],
        sides: [&[Item]; 2],
        hint: Hint,
    ) -> Result<(), OverBudget> {
        let bnf = &self.flat.bnf;
        for preferred in [[false, false], [false, true], [true, false], [true, true]] {
            let parts = [0, 1].map(|side| {
                let mut items = sides[side].to_vec();
                items.retain(|&item| bnf.preference(item).is_some() == preferred[side]);
                items
            });
            let hint = if preferred[0] == preferred[1] { hint } else { Hint::PreferredNext };
            self.add(states, parts, None, hint)?;
        }
        Ok(())
    }

    fn add(
        &mut self,
        states: &[LrStateId],
        sides: [Vec<Item>; 2],
        corner: Option<NonterminalId>,
        hint: Hint,
    ) -> Result<(), OverBudget> {
        if sides.iter().any(Vec::is_empty) {
            return Ok(());
        }
        self.budget.spend(states.len())?;
        for &state in states {
            let place = Place { state, sides: sides.clone(), corner, hint };
            if self.seen.insert(place.clone()) {
                self.pending.push_back(place);
            }
        }
        Ok(())
    }
}
