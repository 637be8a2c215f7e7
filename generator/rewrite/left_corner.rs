//! Removes left recursion, direct and indirect, by the left-corner rewrite.
//!
//! ```text
//! S -> A a | b       S   -> b S/S | c S/A       S/A -> a S/S
//! A -> S d | c                                  S/S -> d S/A | ε
//! ```
//!
//! `S/A` is the rest of an S whose left corner was an A. It is handed the mark where that began, so
//! each step wraps all that came before, and the tree leans left as it was written.

use std::collections::{HashMap, HashSet};

use super::{Limit, MAX_GROWTH, MAX_LEVEL_SYMBOLS, Operators, SPARE_SYMBOLS, size};
use crate::analyse::derivable;
use crate::lower::{Bnf, Kind, Mark, NonterminalId, Production, Role, call, empty};

/// Fails with the members of a family that grows past a limit.
pub(crate) fn remove_left_recursion(
    bnf: &mut Bnf,
    operators: &Operators,
) -> Result<(), (Vec<NonterminalId>, Limit)> {
    let mut rooms = [
        (size(bnf) * MAX_GROWTH + SPARE_SYMBOLS, Limit::Growth),
        (MAX_LEVEL_SYMBOLS, Limit::Levels),
    ];
    let family_of: HashMap<_, _> = operators
        .families
        .iter()
        .enumerate()
        .flat_map(|(index, it)| it.iter().map(move |&id| (id, index)))
        .collect();
    let goals = find_goals(bnf, &family_of);
    let mut goals_of = vec![Vec::new(); operators.families.len()];
    let whole = operators.recursive().filter(|id| goals.contains(id)).map(|id| (id, id, 0));
    whole
        .chain(operators.bounded.iter().copied())
        .for_each(|goal| goals_of[family_of[&goal.1]].push(goal));
    for (members, goals) in operators.families.iter().zip(goals_of) {
        let family = take_family(bnf, members, operators);
        let cost = family.steps.iter().map(|step| step.rest.symbols.len() + 2).sum::<usize>()
            + members.len();
        for (id, goal, least) in goals {
            let (room, limit) = &mut rooms[usize::from(least > 0)];
            *room = room.checked_sub(cost).ok_or_else(|| (members.clone(), *limit))?;
            rewrite_goal(bnf, &family, id, goal, least);
        }
    }
    // A bound can cut off every way from a left corner to its goal.
    let productive = derivable(bnf, |_| true);
    for nonterminal in &mut bnf.nonterminals {
        nonterminal.productions.retain(|it| {
            it.symbols.iter().filter_map(|it| it.target()).all(|it| productive[it.index()])
        });
    }
    Ok(())
}

/// The nonterminals that are used in any other way than as a left corner in their own family.
fn find_goals(bnf: &Bnf, family_of: &HashMap<NonterminalId, usize>) -> HashSet<NonterminalId> {
    let mut goals = HashSet::from_iter(bnf.entries.iter().copied());
    for (id, nonterminal) in bnf.nonterminals() {
        for (position, symbol) in
            nonterminal.productions.iter().flat_map(|it| it.symbols.iter().enumerate())
        {
            goals.extend(
                bnf.dependency(symbol)
                    .filter(|it| position > 0 || family_of.get(it) != family_of.get(&id)),
            );
        }
    }
    goals
}

struct Family<'a> {
    members: &'a [NonterminalId],
    /// Each member that has productions which are not left-recursive, and a nonterminal of those.
    seeds: Vec<(NonterminalId, NonterminalId)>,
    steps: Vec<Step>,
}

/// A left-recursive production, `parent -> corner rest`.
struct Step {
    parent: NonterminalId,
    corner: NonterminalId,
    rest: Production,
    level: Option<u32>,
}

fn take_family<'a>(
    bnf: &mut Bnf,
    members: &'a [NonterminalId],
    operators: &Operators,
) -> Family<'a> {
    let mut family = Family { members, seeds: Vec::new(), steps: Vec::new() };
    for &parent in members {
        let mut seeds = Vec::new();
        for (index, production) in
            std::mem::take(&mut bnf[parent].productions).into_iter().enumerate()
        {
            match production
                .symbols
                .first()
                .and_then(|it| it.target())
                .filter(|it| members.binary_search(it).is_ok())
            {
                Some(corner) => {
                    let (rest, level) = (
                        production.suffix(1, &[Mark::Before(0)]),
                        operators.levels.get(&(parent, index)).copied(),
                    );
                    family.steps.push(Step { parent, corner, rest, level });
                }
                None => seeds.push(production),
            }
        }
        if !seeds.is_empty() {
            family.seeds.push((parent, bnf.add(bnf[parent].derived(Role::Seed, 0, seeds))));
        }
    }
    family
}

/// Makes `id` derive a `goal` that has no operator below the level `least`.
fn rewrite_goal(
    bnf: &mut Bnf,
    family: &Family,
    id: NonterminalId,
    goal: NonterminalId,
    least: u32,
) {
    let span = bnf[goal].span;
    let tails: HashMap<_, _> = family
        .members
        .iter()
        .map(|&it| (it, bnf.add(bnf[it].derived(Role::Tail, 1, Vec::new()))))
        .collect();
    let grow = |corner, mark| Kind::Call(tails[&corner], vec![mark]);
    let start = |&(member, seed): &(NonterminalId, NonterminalId)| {
        empty(bnf[member].span).then(call(seed)).then(grow(member, Mark::Before(0)))
    };
    bnf[id].productions = family.seeds.iter().map(start).collect();
    for step in family.steps.iter().filter(|step| step.level.is_none_or(|level| level >= least)) {
        let rest = step.level.map_or(step.rest.clone(), |level| {
            step.rest.prepend(Kind::Operator(step.corner, level))
        });
        bnf[tails[&step.corner]].productions.push(rest.then(grow(step.parent, Mark::Parameter(0))));
    }
    bnf[tails[&goal]].productions.push(if least == 0 {
        empty(span)
    } else {
        empty(span).then(Kind::Yield(goal, least))
    });
}
