//! Proves a grammar unambiguous by showing that it is LR(1), or says in which rules the proof fails.
//!
//! ```text
//! c = e "<" e | "(" c ")";      no look-ahead tells which `(` it is, but the grammar is LR(1)
//! e = "x" | "(" e ")";
//! ```
//!
//! `flat` writes out groups and precedence. `automaton` and `lookaheads` are LALR(1). `disputes` lists
//! its conflicts, without those that `lanes` shows canonical LR(1) not to have. `partings` follows the
//! rest back to the rules in which two derivations part, where a guard or a `@prefer` may settle them.

mod automaton;
mod disputes;
mod flat;
mod lanes;
mod lookaheads;
mod partings;

use self::automaton::Automaton;
use self::disputes::Dispute;
use self::flat::Flat;
pub(crate) use self::flat::{Bounds, Operand};
pub(crate) use self::partings::Partings;
use self::partings::{Extent, HasTie, IsEnough};
use crate::lower::Bnf;

/// For the automaton, and again for following its conflicts back. A step is about one item of a state.
const MAX_PROOF_STEPS: usize = 4_000_000;

/// The work is past [`MAX_PROOF_STEPS`].
pub(crate) struct OverBudget;

/// The conflicts of a grammar's canonical LR(1) automaton.
pub(crate) struct Proof {
    flat: Flat,
    automaton: Automaton,
    disputes: Vec<Dispute>,
}

impl Proof {
    /// `bnf` still has its left recursion.
    pub(crate) fn new(bnf: &Bnf, bounds: &Bounds) -> Result<Self, OverBudget> {
        let mut budget = Budget::new();
        let flat = flat::flatten(bnf, bounds, &mut budget)?;
        let automaton = Automaton::new(&flat, &mut budget)?;
        let disputes = disputes::find(&flat, &automaton, &mut budget)?;
        Ok(Self { flat, automaton, disputes })
    }

    /// Whether no sentence has two trees, however the grammar is rewritten.
    pub(crate) fn holds(&self) -> bool {
        self.find_partings(&|_, _| true, Extent::First).is_ok_and(|partings| partings.is_empty())
    }

    /// The rules in which a sentence's two trees could part. Where a rule has no tie, the parser makes
    /// its choice from the tokens ahead, the guards and the `@prefer`s.
    pub(crate) fn partings(
        &self,
        has_tie: HasTie,
        is_enough: IsEnough,
    ) -> Result<Partings, OverBudget> {
        self.find_partings(has_tie, Extent::All(is_enough))
    }

    fn find_partings(&self, has_tie: HasTie, extent: Extent) -> Result<Partings, OverBudget> {
        partings::find(&self.flat, &self.automaton, &self.disputes, has_tie, extent)
    }
}

struct Budget {
    steps_left: usize,
}

impl Budget {
    fn new() -> Self {
        Self { steps_left: MAX_PROOF_STEPS }
    }

    fn cut_to(&mut self, steps: usize) {
        self.steps_left = self.steps_left.min(steps);
    }

    fn spend(&mut self, steps: usize) -> Result<(), OverBudget> {
        self.steps_left = self.steps_left.checked_sub(steps).ok_or(OverBudget)?;
        Ok(())
    }
}
