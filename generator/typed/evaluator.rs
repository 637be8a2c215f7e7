//! Builds the automata that run the actions: one for each kind of node that has any below it.
//!
//! The tasks of an inline rule are spliced into each user, so that its action runs as soon as its
//! last child is done, just as if it had a node.

use super::automaton::{self, Budget, ChildAutomaton, Letter};
use super::eager::{self, Eager};
use super::problems::Problem;
use super::routines::{Routine, Routines};
use super::shape::{ChildKind, Shape};
use super::splice::Child;
use super::tasks::{Action, Task};
use crate::grammar::{AlternativeId, Grammar, RuleId, TokenId};
use crate::sorted::{SortedMap, SortedSet};

#[derive(Debug)]
pub(crate) struct Evaluator {
    /// For each rule with a value, the first rule with the same type.
    pub owners: SortedMap<RuleId, RuleId>,
    pub actions: SortedMap<AlternativeId, Action>,
    pub fallbacks: SortedMap<RuleId, Action>,
    pub automata: Vec<ChildAutomaton<Vec<Task>>>,
    pub eager: Eager,
}

type Schedule = Shape<Letter<Vec<Task>>>;

pub(super) fn build(
    grammar: &Grammar,
    plan: Routines,
    merged_tokens: &[TokenId],
    budget: &mut Budget,
) -> Result<Evaluator, Problem> {
    let entered = entered_rules(grammar, &plan);
    let scheduler = Scheduler { grammar, routines: &plan.routines, entered: &entered };
    let mut automata = Vec::new();
    for (&id, routine) in &plan.routines {
        let rule = grammar[id].rule;
        if entered.contains(&rule) && !grammar[rule].is_inline {
            let schedule = scheduler.routine(routine);
            automata.push(automaton::build(grammar, id, &schedule, vec![Task::Leave], budget)?);
        }
    }
    Ok(Evaluator {
        eager: eager::plan(grammar, &plan, merged_tokens)?,
        owners: plan.owners,
        actions: plan.actions,
        fallbacks: plan.fallbacks,
        automata,
    })
}

/// The rules that have a value, or a rule with one somewhere below them.
fn entered_rules(grammar: &Grammar, plan: &Routines) -> SortedSet<RuleId> {
    let mut users: SortedMap<ChildKind, Vec<RuleId>> = SortedMap::new();
    for (&id, routine) in &plan.routines {
        for operand in routine.operands.leaves() {
            users.entry(operand.child.kind).or_default().push(grammar[id].rule);
        }
    }
    let mut entered = SortedSet::new();
    let mut pending: Vec<RuleId> = plan.owners.keys().copied().collect();
    while let Some(rule) = pending.pop() {
        entered.insert(rule);
        pending.extend(users.remove(&ChildKind::Rule(rule)).unwrap_or_default());
    }
    entered
}

struct Scheduler<'a> {
    grammar: &'a Grammar,
    routines: &'a SortedMap<AlternativeId, Routine>,
    entered: &'a SortedSet<RuleId>,
}

impl Scheduler<'_> {
    fn routine(&self, routine: &Routine) -> Schedule {
        let before = followed_by(Shape::EMPTY, &routine.before);
        let operands = routine
            .operands
            .replace(&|operand| followed_by(self.child(&operand.child), &operand.after));
        followed_by(Shape::Sequence(vec![before, operands]), &routine.after)
    }

    fn child(&self, child: &Child) -> Schedule {
        let task = match child.kind {
            ChildKind::Rule(rule) if self.grammar[rule].is_inline => return self.inline_rule(rule),
            ChildKind::Rule(rule) if self.entered.contains(&rule) => Task::Enter,
            _ => Task::Pass,
        };
        Shape::Leaf(child.letter(vec![task]))
    }

    fn inline_rule(&self, rule: RuleId) -> Schedule {
        let alternatives = &self.grammar[rule].alternatives;
        let routines = alternatives.iter().filter_map(|id| self.routines.get(id));
        Shape::Choice(routines.map(|routine| self.routine(routine)).collect())
    }
}

/// Appends `tasks`, to the last letter if it can take them: that saves a turn of the loop.
fn followed_by(mut schedule: Schedule, tasks: &[Task]) -> Schedule {
    if tasks.is_empty() {
        return schedule;
    }
    if let Some(last) = schedule.last_mut()
        && last.output != [Task::Enter]
    {
        last.output.extend(tasks);
        return schedule;
    }
    let letter = Letter { reads: None, is_preferred: false, output: tasks.to_vec() };
    Shape::Sequence(vec![schedule, Shape::Leaf(letter)])
}
