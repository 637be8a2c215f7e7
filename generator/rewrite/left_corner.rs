//! Removes left recursion, direct and indirect, by the left-corner rewrite.
//!
//! ```text
//! S -> A a | b       S   -> b S/S | c S/A       S/A -> a S/S
//! A -> S d | c                                  S/S -> d S/A | ε
//! ```
//!
//! `S/A` is the rest of an S whose left corner was an A. It is handed the mark where that began, so
//! each step wraps all that came before, and the tree leans left as it was written.

use super::operators::Goal;
use super::precedence::make_operands;
use super::{MAX_RECURSION_SYMBOLS, Operators};
use crate::analyse::derivable;
use crate::hash::{HashMap, HashSet};
use crate::lower::{Bnf, Item, Kind, Mark, NonterminalId, Production, Role, call, empty};

/// Beside its rest, the production of a tail counts once itself, and once for its call of the next.
const TAIL_OVERHEAD: usize = 2;
const LOOSEST_LEVEL: u32 = 1;

/// A family that would grow past [`MAX_RECURSION_SYMBOLS`].
pub(crate) struct Excess {
    pub members: Vec<NonterminalId>,
}

pub(crate) fn remove_left_recursion(bnf: &mut Bnf, operators: &Operators) -> Result<(), Excess> {
    let mut room = MAX_RECURSION_SYMBOLS;
    let goals = goals_by_family(bnf, operators);
    for (members, goals) in operators.families.iter().zip(goals) {
        let family = take_family(bnf, members, operators);
        let size: usize = goals.iter().map(|&goal| family.size_of(goal)).sum();
        room = room.checked_sub(size).ok_or_else(|| Excess { members: members.clone() })?;
        for goal in goals {
            rewrite_goal(bnf, &family, goal);
        }
    }

    // A bound can cut off every way from a left corner to its goal.
    remove_dead_ends(bnf);
    let count = bnf.nonterminals.len();
    make_operands(bnf, operators);
    if bnf.nonterminals.len() > count {
        remove_dead_ends(bnf);
    }
    Ok(())
}

/// The members that are used whole, and then the bounded operands.
fn goals_by_family(bnf: &Bnf, operators: &Operators) -> Vec<Vec<Goal>> {
    let mut family_of = HashMap::default();
    for (index, members) in operators.families.iter().enumerate() {
        family_of.extend(members.iter().map(|&member| (member, index)));
    }
    let used_whole = used_whole(bnf, &family_of);

    let mut goals = vec![Vec::new(); operators.families.len()];
    for member in operators.recursive() {
        if used_whole.contains(&member) {
            goals[family_of[&member]].push(Goal { id: member, member, least: None });
        }
    }
    for &goal in &operators.bounded {
        goals[family_of[&goal.member]].push(goal);
    }
    goals
}

/// The nonterminals that are used in any other way than as a left corner in their own family.
fn used_whole(bnf: &Bnf, family_of: &HashMap<NonterminalId, usize>) -> HashSet<NonterminalId> {
    let mut used = HashSet::from_iter(bnf.entries.iter().copied());
    for (id, _) in bnf.nonterminals() {
        for (item, symbol) in bnf.items(id) {
            let Some(target) = bnf.dependency(symbol) else { continue };
            if item.position > 0 || family_of.get(&target) != family_of.get(&id) {
                used.insert(target);
            }
        }
    }
    used
}

/// The productions of a family, taken apart.
struct Family<'a> {
    members: &'a [NonterminalId],
    seeds: Vec<Seed>,
    recursions: Vec<Recursion>,
}

/// The productions of a member that are not left-recursive, in a nonterminal of their own.
struct Seed {
    member: NonterminalId,
    id: NonterminalId,
}

/// A left-recursive production, `parent -> corner rest`.
struct Recursion {
    parent: NonterminalId,
    corner: NonterminalId,
    /// Its one parameter is the mark before the corner.
    rest: Production,
    level: Option<u32>,
}

impl Recursion {
    fn is_part_of(&self, goal: Goal) -> bool {
        match (self.level, goal.least) {
            (Some(level), Some(least)) => level >= least,
            _ => true,
        }
    }
}

impl Family<'_> {
    /// About how many symbols the tails of the goal have.
    fn size_of(&self, goal: Goal) -> usize {
        let mut size = self.members.len();
        for recursion in self.recursions.iter().filter(|recursion| recursion.is_part_of(goal)) {
            size += recursion.rest.symbols.len() + TAIL_OVERHEAD;
        }
        size
    }
}

/// Leaves the members without productions.
fn take_family<'a>(
    bnf: &mut Bnf,
    members: &'a [NonterminalId],
    operators: &Operators,
) -> Family<'a> {
    let mut family = Family { members, seeds: Vec::new(), recursions: Vec::new() };
    for &parent in members {
        let productions = std::mem::take(&mut bnf[parent].productions);
        let mut others = Vec::new();
        for (index, production) in productions.into_iter().enumerate() {
            match production.head_target() {
                Some(corner) if members.binary_search(&corner).is_ok() => {
                    let rest = production.suffix(1, &[Mark::Before(0)]);
                    let level = operators.levels.get(&Item::start(parent, index)).copied();
                    family.recursions.push(Recursion { parent, corner, rest, level });
                }
                _ => others.push(production),
            }
        }

        if !others.is_empty() {
            let id = bnf.add(bnf[parent].derived(Role::Seed, 0, others));
            family.seeds.push(Seed { member: parent, id });
        }
    }
    family
}

/// Gives the goal its productions, and a tail for each member that may be its left corner.
fn rewrite_goal(bnf: &mut Bnf, family: &Family, goal: Goal) {
    let mut tails = HashMap::default();
    for &member in family.members {
        tails.insert(member, bnf.add(bnf[member].derived(Role::Tail, 1, Vec::new())));
    }
    let go_on_after = |corner, start| Kind::Call(tails[&corner], vec![start]);

    for seed in &family.seeds {
        let seed_alone = empty(bnf[seed.member].span).then(call(seed.id));
        let production = seed_alone.then(go_on_after(seed.member, Mark::Before(0)));
        bnf[goal.id].productions.push(production);
    }

    let recursions = family.recursions.iter().filter(|recursion| recursion.is_part_of(goal));
    for Recursion { parent, corner, rest, level } in recursions {
        let rest = match *level {
            Some(level) => rest.prepend(Kind::Operator(*corner, level)),
            None => rest.clone(),
        };
        let production = rest.then(go_on_after(*parent, Mark::Parameter(0)));
        bnf[tails[corner]].productions.push(production);
    }

    let mut end = empty(bnf[goal.member].span);
    if let Some(least) = goal.least {
        end = end.then(Kind::Yield(goal.member, least));
    } else if family.members.len() == 1 && bnf[goal.member].is_ordered {
        // Where an ordered rule ends in itself, the inner one takes as much as it can.
        end = end.then(Kind::Yield(goal.member, LOOSEST_LEVEL));
    }
    bnf[tails[&goal.member]].productions.push(end);
}

/// Removes the productions that derive no sentence.
pub(super) fn remove_dead_ends(bnf: &mut Bnf) {
    let is_productive = derivable(bnf, |_| true);
    for nonterminal in &mut bnf.nonterminals {
        nonterminal
            .productions
            .retain(|production| production.targets().all(|target| is_productive[target.index()]));
    }
}
