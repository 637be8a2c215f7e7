//! Finds the families of nonterminals that are left-recursive through each other, and their operators.
//!
//! ```text
//! E -> B | n       B -> E + E       the family is {E, B}, and B's production is an operator
//! ```

use super::precedence::{Operands, apply_precedence};
use crate::analyse::Sets;
use crate::analyse::graph::{self, Edges};
use crate::analyse::lr::{Bounds, Operand};
use crate::diagnostic::Span;
use crate::grammar::Grammar;
use crate::hash::{HashMap, HashSet};
use crate::lower::{Bnf, Item, NonterminalId, Production};
use crate::sorted::{SortedMap, SortedSet};

/// The left-recursive families of a grammar, and their operators.
#[derive(Default)]
pub(crate) struct Operators {
    /// Each is sorted.
    pub(super) families: Vec<Vec<NonterminalId>>,
    /// The level of each left-recursive production that has one, by its start. The loosest is 1.
    pub(super) levels: HashMap<Item, u32>,
    /// The right operands that precedence has asked for.
    pub(super) bounded: Vec<Goal>,
    /// The operands that can only be made once there is no left recursion.
    pub(super) operands: Operands,
    /// The numbers of the precedence lines that decide something. The first is 1.
    pub used: SortedSet<u32>,
    /// Each `@right` of an operator that has a line which says otherwise, and the number of that.
    pub overruled: SortedMap<Span, u32>,
}

/// A nonterminal that is to derive what a member of a family does, without its looser operators.
#[derive(Clone, Copy)]
pub(super) struct Goal {
    pub id: NonterminalId,
    pub member: NonterminalId,
    /// The loosest level that it keeps. Nothing for the whole member.
    pub least: Option<u32>,
}

impl Operators {
    /// Also makes each right operand in `bnf` call a goal, which has no productions yet.
    pub(crate) fn new(grammar: &Grammar, bnf: &mut Bnf, sets: &Sets) -> Self {
        if grammar.precedence.is_empty() && !grammar.has_ordered_rule() {
            return Self { families: Recursions::new(bnf).families, ..Self::default() };
        }
        apply_precedence(grammar, bnf, sets)
    }

    pub(crate) fn families(&self) -> &[Vec<NonterminalId>] {
        &self.families
    }

    /// What the proof needs to know of precedence.
    pub(crate) fn bounds(&self) -> Bounds {
        let mut bounds = Bounds { levels: self.levels.clone(), ..Bounds::default() };
        for &Goal { id, member, least } in &self.bounded {
            bounds.operands.extend(least.map(|least| (id, Operand { member, least })));
        }

        let bounded = HashSet::<_>::from_iter(self.bounded.iter().map(|goal| goal.member));
        for (index, members) in self.families.iter().enumerate() {
            if members.iter().any(|member| bounded.contains(member)) {
                bounds.families.extend(members.iter().map(|&member| (member, index)));
            }
        }
        bounds
    }

    /// The nonterminals that are left-recursive.
    pub(crate) fn recursive(&self) -> impl Iterator<Item = NonterminalId> {
        self.families.iter().flatten().copied()
    }
}

/// Where a grammar is left-recursive.
pub(super) struct Recursions {
    /// For each nonterminal, those that its productions begin with.
    pub heads: Edges,
    /// Each is sorted.
    pub families: Vec<Vec<NonterminalId>>,
}

impl Recursions {
    pub(super) fn new(bnf: &Bnf) -> Self {
        let mut heads = Edges::new();
        for nonterminal in &bnf.nonterminals {
            let productions = nonterminal.productions.iter();
            heads.push(productions.filter_map(Production::head_target).collect());
        }

        let reachable: HashSet<_> = bnf.reachable().into_iter().collect();
        let mut families = graph::components(&heads);
        families.retain(|family| graph::is_cycle(family, &heads) && reachable.contains(&family[0]));
        Self { heads, families }
    }
}
