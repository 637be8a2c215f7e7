//! Makes an operand in the middle of an operator leave the token that ends it.
//!
//! ```text
//! E -> E between E and E | E and E      becomes      E -> E between M and E | E and E
//! ```
//!
//! M is E without `and`, also in all that it can end in. This loses no sentence, since `and E` then
//! belongs to `between`, and the next `and E` is an operator. Where the two do not read the same, as in
//! `< E >` beside `E > E`, nothing is changed.

use super::mirrors::{self, Reading};
use super::snapshot::{Call, Snapshot};
use super::{Copies, Family, add_stand_in};
use crate::hash::{HashMap, HashSet};
use crate::lower::{Bnf, NonterminalId, Production, Role};

/// A middle operand that is yet to be copied.
#[derive(Clone)]
pub(super) struct Middle {
    stand_in: NonterminalId,
    original: NonterminalId,
    /// The operators that it does without.
    left: Vec<Reading>,
}

/// The call of a middle operand, and the operators that it must leave.
pub(super) struct Site {
    call: Call,
    left: Vec<Reading>,
}

/// The middle operands from the position `from` on.
pub(super) fn find(
    snapshot: &Snapshot,
    family: &Family,
    operands: &HashSet<NonterminalId>,
    production: &Production,
    from: usize,
) -> Vec<Site> {
    let mut sites = Vec::new();
    for position in from..snapshot.sets.trailing_start(&production.symbols) {
        let Some(target) = production.symbols[position].target() else { continue };
        let closers = snapshot.sets.first_of(&production.symbols[position + 1..]);
        if !operands.contains(&target) || !closers.intersects(&family.operator_tokens) {
            continue;
        }

        let rests = mirrors::readings(snapshot, production, position + 1, &family.operator_tokens);
        let mut left = Vec::new();
        for operator in &family.continuations {
            left.extend(operator.readings(snapshot, &closers));
        }
        left.retain(|operator| {
            let is_infix = family.members.iter().any(|&id| operator.ends_in(&snapshot.bnf[id]));
            is_infix && rests.iter().any(|rest| rest.begins_with(operator))
        });
        if !left.is_empty() {
            sites.push(Site { call: Call { position, target }, left });
        }
    }
    sites
}

impl Site {
    pub(super) fn stand_in_for(
        self,
        production: &mut Production,
        family: &mut Family,
        bnf: &mut Bnf,
    ) {
        let Self { call, left } = self;
        let is_the_same = |middle: &&Middle| {
            let mut pairs = middle.left.iter().zip(&left);
            middle.original == call.target
                && middle.left.len() == left.len()
                && pairs.all(|(one, other)| one.mirrors(other))
        };

        let known = family.middles.iter().find(is_the_same).map(|middle| middle.stand_in);
        let stand_in = known.unwrap_or_else(|| add_stand_in(bnf, call.target));
        if known.is_none() {
            family.middles.push(Middle { stand_in, original: call.target, left });
        }
        production.symbols[call.position].retarget(stand_in);
    }
}

pub(super) fn copy_all(snapshot: &Snapshot, families: &[Family], bnf: &mut Bnf) -> Copies {
    let middles = families.iter().flat_map(|family| &family.middles);
    middles.map(|middle| (middle.stand_in, copy(snapshot, middle, bnf))).collect()
}

fn copy(snapshot: &Snapshot, middle: &Middle, bnf: &mut Bnf) -> NonterminalId {
    let tokens = mirrors::first_tokens(&middle.left);
    let is_left = |reading: &Reading| middle.left.iter().any(|other| reading.mirrors(other));

    let mut ends = snapshot.ends_of(middle.original, |_| true);
    let mut narrowed_tails = HashMap::default();
    for &id in ends.iter().filter(|&&id| snapshot.bnf[id].role == Role::Tail) {
        if let Some(productions) = mirrors::without(snapshot, id, &tokens, is_left) {
            narrowed_tails.insert(id, productions);
        }
    }
    let affected = snapshot.ending_in(&Vec::from_iter(narrowed_tails.keys().copied()), |_| true);
    ends.retain(|id| affected.contains(id));

    let mut copies = Copies::default();
    for &id in &ends {
        copies.insert(id, bnf.add(snapshot.bnf[id].clone()));
    }
    for id in ends {
        let productions = &mut bnf[copies[&id]].productions;
        if let Some(narrowed) = narrowed_tails.remove(&id) {
            *productions = narrowed;
        }
        for production in productions {
            for Call { position, target } in snapshot.last_calls(production) {
                production.symbols[position].retarget(*copies.get(&target).unwrap_or(&target));
            }
        }
    }
    copies.get(&middle.original).copied().unwrap_or(middle.original)
}
