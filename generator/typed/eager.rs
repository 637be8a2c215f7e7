//! Plans how the actions run during the parse, with no tree.
//!
//! A parser may read a child before it knows whose child that is. So each child of a kind that any
//! action wants is *kept* in a list, and its value on the stack of its type. When an alternative
//! ends, it gathers its arguments from the end of that list.

use super::automaton::{self, Budget, ChildAutomaton, Letter};
use super::problems::Problem;
use super::routines::{Routine, Routines};
use super::segments::{Fate, Segment, segments};
use super::shape::{ChildKind, Shape};
use super::splice::Child;
use super::tasks::{Held, Parameter};
use super::views::Slot;
use crate::grammar::{AlternativeId, ExprKind, Grammar, RuleId, TokenId};
use crate::sorted::{SortedMap, SortedSet};

#[derive(Debug)]
pub(crate) struct Eager {
    pub kept: SortedSet<ChildKind>,
    /// The rules that an action may see in a view. Their nodes are built, for as long as it may.
    pub viewed: SortedSet<RuleId>,
    /// For each alternative whose end the parser reports, but for the error productions.
    pub endings: SortedMap<AlternativeId, Ending>,
}

#[derive(Debug)]
pub(crate) struct Ending {
    pub rule: RuleId,
    pub parameters: Vec<Parameter>,
    pub gathering: Gathering,
}

/// How an alternative finds its arguments among its kept children.
#[derive(Debug)]
pub(crate) enum Gathering {
    /// It wants none of them.
    Nothing {
        drops_values: bool,
    },
    Counted(Vec<Segment>),
    /// A slot holds the indices of parameters.
    Matched(ChildAutomaton<Slot>),
}

impl Eager {
    pub(crate) fn wants_children(&self, id: AlternativeId) -> bool {
        self.endings.get(&id).is_some_and(|ending| {
            let gathers = !matches!(ending.gathering, Gathering::Nothing { .. });
            gathers || self.viewed.contains(&ending.rule)
        })
    }

    /// Whether the token leaves anything behind.
    pub(crate) fn keeps_token(&self, token: TokenId) -> bool {
        self.kept.contains(&ChildKind::Token(token)) || !self.viewed.is_empty()
    }

    /// Whether the alternative does, once it has ended.
    pub(crate) fn keeps_node(&self, id: AlternativeId) -> bool {
        self.endings.get(&id).is_some_and(|&Ending { rule, .. }| {
            self.kept.contains(&ChildKind::Rule(rule)) || self.viewed.contains(&rule)
        })
    }
}

pub(super) fn plan(
    grammar: &Grammar,
    plan: &Routines,
    merged_tokens: &[TokenId],
) -> Result<Eager, Problem> {
    let is_reported = |rule: RuleId| !grammar[rule].is_inline || grammar.has_value(rule);
    let all = plan.routines.iter().map(|(&id, routine)| (id, routine));
    let routines = Vec::from_iter(all.filter(|&(id, _)| is_reported(grammar[id].rule)));

    let mut kept = SortedSet::from_iter(merged_tokens.iter().copied().map(ChildKind::Token));
    kept.extend(grammar.entries().filter(|&rule| grammar.has_value(rule)).map(ChildKind::Rule));
    let mut viewed = Vec::new();
    for (_, routine) in &routines {
        for child in routine.operands.leaves().map(|operand| &operand.child) {
            for index in holders(routine, child) {
                kept.insert(child.kind);
                if let (Held::Element(_), ChildKind::Rule(rule)) =
                    (routine.parameters[index].held, child.kind)
                {
                    viewed.push(rule);
                }
            }
        }
    }

    // Where the kept children alone can be read in two ways, all the others must be kept too.
    let mut planner = Planner { grammar, owners: &plan.owners, kept, budget: Budget::default() };
    let mut unclear = SortedSet::new();
    for &(id, routine) in &routines {
        if !planner.gathering(id, routine).is_ok_and(|gathering| gathering.is_clear()) {
            unclear.insert(id);
            planner.kept.extend(routine.operands.leaves().map(|operand| operand.child.kind));
        }
        planner.budget = Budget::default();
    }

    let mut endings = SortedMap::new();
    for (id, routine) in routines {
        let gathering = if unclear.contains(&id) {
            planner.match_all(id, routine)?
        } else {
            planner.gathering(id, routine)?
        };
        let parameters = routine.parameters.clone();
        endings.insert(id, Ending { rule: grammar[id].rule, parameters, gathering });
    }
    Ok(Eager { kept: planner.kept, viewed: with_rules_below(grammar, viewed), endings })
}

/// The parameters that must find this child among those that are kept.
fn holders(routine: &Routine, child: &Child) -> Slot {
    let holds =
        |parameter: &Parameter| !parameter.is_last_token() && child.is_held_by(&parameter.key());
    (0..routine.parameters.len()).filter(|&index| holds(&routine.parameters[index])).collect()
}

fn with_rules_below(grammar: &Grammar, mut pending: Vec<RuleId>) -> SortedSet<RuleId> {
    let mut found = SortedSet::new();
    while let Some(rule) = pending.pop() {
        if !found.insert(rule) {
            continue;
        }
        let bodies = grammar[rule].alternatives.iter().map(|&id| &grammar[id].body);
        for expr in bodies.flat_map(|body| body.descendants()) {
            if let ExprKind::Rule(inner, _) = expr.kind {
                pending.push(inner);
            }
        }
    }
    found
}

impl Gathering {
    fn is_clear(&self) -> bool {
        !matches!(self, Self::Matched(automaton) if automaton.has_tie)
    }
}

struct Planner<'a> {
    grammar: &'a Grammar,
    owners: &'a SortedMap<RuleId, RuleId>,
    kept: SortedSet<ChildKind>,
    budget: Budget,
}

impl Planner<'_> {
    fn gathering(&mut self, id: AlternativeId, routine: &Routine) -> Result<Gathering, Problem> {
        let fate = |child: &Child| Fate {
            holders: holders(routine, child),
            owner: self.owner(child.kind),
        };
        let fates = self.kept_children(routine, fate);
        if fates.leaves().all(|fate| fate.holders.is_empty()) {
            let drops_values = fates.leaves().any(|fate| fate.owner.is_some());
            return Ok(Gathering::Nothing { drops_values });
        }
        if let Some(segments) = segments(&fates) {
            return Ok(Gathering::Counted(segments));
        }
        // A `@prefer` or a guard would settle a tie that only the missing children have caused.
        let letter =
            |child: &Child| Letter { is_preferred: false, ..child.letter(holders(routine, child)) };
        let letters = self.kept_children(routine, letter).unguarded();
        self.matched(id, &letters)
    }

    fn match_all(&mut self, id: AlternativeId, routine: &Routine) -> Result<Gathering, Problem> {
        let letters = self.kept_children(routine, |child| child.letter(holders(routine, child)));
        self.matched(id, &letters.unguarded())
    }

    fn matched(
        &mut self,
        id: AlternativeId,
        letters: &Shape<Letter<Slot>>,
    ) -> Result<Gathering, Problem> {
        automaton::build(self.grammar, id, letters, Slot::new(), &mut self.budget)
            .map(Gathering::Matched)
    }

    fn kept_children<L>(&self, routine: &Routine, leaf: impl Fn(&Child) -> L) -> Shape<L> {
        routine.operands.replace(&|operand| {
            let is_kept = self.kept.contains(&operand.child.kind);
            if is_kept { Shape::Leaf(leaf(&operand.child)) } else { Shape::EMPTY }
        })
    }

    fn owner(&self, kind: ChildKind) -> Option<RuleId> {
        let ChildKind::Rule(rule) = kind else { return None };
        self.owners.get(&rule).copied()
    }
}
