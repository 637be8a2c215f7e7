//! Bounds a last operand that is optional, repeated, juxtaposed, or at the end of another rule.
//!
//! ```text
//! E -> match E L      L -> A L | A      A -> p => E
//! E -> match E L₂     L₂ -> A₂ L₂ | A₂      A₂ -> p => E₂
//! ```

use super::drafts::are_markers;
use super::mirrors::{self, Reading};
use super::snapshot::{Call, Snapshot};
use super::{Copies, Family, middles};
use crate::hash::{HashMap, HashSet};
use crate::lower::{Bnf, Kind, NonterminalId, Production, Role};

/// An operand that is yet to be bounded.
#[derive(Clone)]
pub(super) struct Ending {
    pub stand_in: NonterminalId,
    pub original: NonterminalId,
    pub bound: Bound,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Bound {
    /// The loosest level that the operand keeps.
    pub least: u32,
    pub start: Start,
}

/// What an operand may begin with, where an operator could come in its place.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Start {
    Any,
    /// It may be missing. It does not begin with a looser operator whose left operand is missing:
    /// `a .. .. b` is `(a ..) .. b`.
    Optional,
    /// It comes right after another operand, and begins with nothing that an operator can read:
    /// `f - x` is a difference.
    Juxtaposed,
}

impl Start {
    /// For a last call of a production. `self` holds if nothing but a left operand is before it.
    pub(super) fn at(
        self,
        snapshot: &Snapshot,
        operands: &HashSet<NonterminalId>,
        production: &Production,
        call: Call,
    ) -> Self {
        if self != Self::Any || !snapshot.sets.is_nullable(call.target) {
            return self;
        }
        let previous =
            production.symbols[..call.position].iter().rfind(|symbol| !symbol.is_marker());
        match previous.and_then(|symbol| symbol.target()) {
            Some(target) if operands.contains(&target) => Self::Juxtaposed,
            _ => Self::Optional,
        }
    }
}

pub(super) fn copy_all(snapshot: &Snapshot, families: &mut [Family], bnf: &mut Bnf) -> Copies {
    let endings = families.iter().flat_map(|family| &family.endings);
    let stand_ins: HashSet<_> = endings.map(|ending| ending.stand_in).collect();

    let mut copies = Copies::default();
    for family in families.iter_mut().filter(|family| !family.endings.is_empty()) {
        // An operator on the way that has a level of its own keeps it.
        let goals: HashSet<_> = family.goals.values().copied().collect();
        let operands =
            family.operands(snapshot, |id| stand_ins.contains(&id) || goals.contains(&id));

        let endings = std::mem::take(&mut family.endings);
        let mut copier = Copier {
            snapshot,
            family,
            bnf,
            operands,
            known: HashMap::default(),
            unfilled: Vec::new(),
        };
        for Ending { stand_in, original, bound } in endings {
            copies.insert(stand_in, copier.copy_of(original, bound));
        }
        while let Some((original, bound)) = copier.unfilled.pop() {
            copier.fill(original, bound);
        }
    }
    copies
}

struct Copier<'a> {
    snapshot: &'a Snapshot,
    family: &'a mut Family,
    bnf: &'a mut Bnf,
    /// The members, and all that can end in a whole one.
    operands: HashSet<NonterminalId>,
    known: HashMap<(NonterminalId, Bound), NonterminalId>,
    /// The originals whose copies have no productions yet.
    unfilled: Vec<(NonterminalId, Bound)>,
}

impl Copier<'_> {
    fn copy_of(&mut self, original: NonterminalId, bound: Bound) -> NonterminalId {
        if !self.operands.contains(&original) {
            return original;
        }
        if let Some(&copy) = self.known.get(&(original, bound)) {
            return copy;
        }

        let copy = if self.family.has(original) {
            let goal = self.family.goals.get(&(original, bound.least));
            goal.copied().map_or(original, |goal| self.narrow_start(goal, bound))
        } else {
            self.unfilled.push((original, bound));
            self.add_blank_copy(original)
        };
        self.known.insert((original, bound), copy);
        copy
    }

    fn add_blank_copy(&mut self, original: NonterminalId) -> NonterminalId {
        let written = &self.snapshot.bnf[original];
        let mut blank = written.derived(written.role, written.parameters, Vec::new());
        blank.is_ordered |= self.family.is_greedy(self.snapshot, original);
        self.bnf.add(blank)
    }

    fn fill(&mut self, original: NonterminalId, bound: Bound) {
        let snapshot = self.snapshot;
        let copy = self.known[&(original, bound)];
        for written in &snapshot.bnf[original].productions {
            let mut production = written.clone();
            for call in snapshot.last_calls(written) {
                let is_first = are_markers(&written.symbols[..call.position]);
                let inherited = if is_first { bound.start } else { Start::Any };
                let start = inherited.at(snapshot, &self.operands, written, call);
                let operand = self.copy_of(call.target, Bound { start, ..bound });
                production.symbols[call.position].retarget(operand);
            }
            for middle in middles::find(snapshot, self.family, &self.operands, written, 0) {
                middle.stand_in_for(&mut production, self.family, self.bnf);
            }
            if bound.start == Start::Juxtaposed
                && snapshot.sets.is_nullable(original)
                && let Some(marker) = self.marker_of_round(written)
            {
                production = production.prepend(marker);
            }
            self.bnf[copy].productions.push(production);
        }
    }

    /// One more round of a repeated operator is that operator, so a looser operand that has just ended
    /// takes it first: `a, not b, c` is `a, (not (b, c))`.
    fn marker_of_round(&self, round: &Production) -> Option<Kind> {
        let operator = mirrors::repeated_operator(self.snapshot, self.family, round)?;
        Some(Kind::Operator(operator.production.head_target()?, operator.level?))
    }

    /// The goal without the beginnings that it leaves to operators. It shares the goal's tails.
    fn narrow_start(&mut self, goal: NonterminalId, bound: Bound) -> NonterminalId {
        if bound.start == Start::Any {
            return goal;
        }

        let mut narrowed = self.snapshot.bnf[goal].clone();
        let mut has_changed = false;
        for production in &mut narrowed.productions {
            if let Some(seed) = production.head_target()
                && let Some(productions) = self.narrow_seed(seed, bound)
            {
                let seed = self.bnf.add(self.bnf[seed].derived(Role::Seed, 0, productions));
                production.symbols[0].retarget(seed);
                has_changed = true;
            }
        }
        if has_changed { self.bnf.add(narrowed) } else { goal }
    }

    /// `None` if the seed keeps all its productions.
    fn narrow_seed(&self, seed: NonterminalId, bound: Bound) -> Option<Vec<Production>> {
        let snapshot = self.snapshot;
        let mut readings: Vec<Reading> = Vec::new();
        for operator in &self.family.continuations {
            let is_looser = operator.level.is_some_and(|level| level < bound.least);
            if bound.start == Start::Juxtaposed || is_looser {
                readings.extend(operator.readings(snapshot, snapshot.sets.first(seed)));
            }
        }
        let tokens = mirrors::first_tokens(&readings);

        let is_left_to_operator = |reading: &Reading| {
            readings.iter().any(|other| match bound.start {
                Start::Optional => reading.is_the_same_text(other),
                _ => reading.mirrors(other),
            })
        };
        mirrors::without(snapshot, seed, &tokens, is_left_to_operator)
    }
}
