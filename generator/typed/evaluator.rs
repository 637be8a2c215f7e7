//! Builds the machines that run the actions: one for each kind of node that has any below it.
//!
//! The steps of an inline rule are spliced into each user, so that its action runs as soon as its
//! last child is done, just as if it had a node.

use std::collections::{BTreeMap, BTreeSet};

use super::machine::{self, Budget, Letter, Machine};
use super::ops::{Action, Op};
use super::problems::Problem;
use super::scopes::{Scope, Scopes};
use super::shape::{Shape, Symbol};
use super::splice::Child;
use crate::grammar::{AlternativeId, Grammar, RuleId};

#[derive(Debug)]
pub(crate) struct Evaluator {
    /// For each rule with a value, the first rule with the same type.
    pub owners: BTreeMap<RuleId, RuleId>,
    pub actions: BTreeMap<AlternativeId, Action>,
    pub machines: Vec<Machine<Vec<Op>>>,
}

type Steps = Shape<Letter<Vec<Op>>>;

pub(super) fn build(
    grammar: &Grammar,
    plan: Scopes,
    budget: &mut Budget,
) -> Result<Evaluator, Problem> {
    let expander =
        Expander { grammar, scopes: &plan.scopes, entered: entered_rules(grammar, &plan) };
    let mut machines = Vec::new();
    for (&id, scope) in &plan.scopes {
        let rule = grammar[id].rule;
        if expander.entered.contains(&rule) && !grammar[rule].is_inline {
            machines.push(machine::build(id, &expander.scope(scope), vec![Op::Leave], budget)?);
        }
    }
    Ok(Evaluator { owners: plan.owners, actions: plan.actions, machines })
}

/// The rules that have a value, or a rule with one somewhere below them.
fn entered_rules(grammar: &Grammar, plan: &Scopes) -> BTreeSet<RuleId> {
    let mut users: BTreeMap<Symbol, Vec<RuleId>> = BTreeMap::new();
    for (&id, scope) in &plan.scopes {
        for (child, _) in scope.operands.leaves() {
            users.entry(child.symbol).or_default().push(grammar[id].rule);
        }
    }
    let (mut entered, mut pending) = (BTreeSet::new(), Vec::from_iter(plan.owners.keys().copied()));
    while let Some(rule) = pending.pop() {
        entered.insert(rule);
        pending.extend(users.remove(&Symbol::Rule(rule)).unwrap_or_default());
    }
    entered
}

struct Expander<'a> {
    grammar: &'a Grammar,
    scopes: &'a BTreeMap<AlternativeId, Scope>,
    entered: BTreeSet<RuleId>,
}

impl Expander<'_> {
    fn scope(&self, scope: &Scope) -> Steps {
        let operands = scope.operands.replace(&|(child, ops)| then(self.operand(child), ops));
        then(Shape::Sequence(vec![then(Shape::EMPTY, &scope.before), operands]), &scope.after)
    }

    fn operand(&self, child: &Child) -> Steps {
        let op = match child.symbol {
            Symbol::Rule(rule) if self.grammar[rule].is_inline => {
                let scopes =
                    self.grammar[rule].alternatives.iter().filter_map(|id| self.scopes.get(id));
                return Shape::Choice(scopes.map(|scope| self.scope(scope)).collect());
            }
            Symbol::Rule(rule) if self.entered.contains(&rule) => Op::Enter,
            _ => Op::Pass,
        };
        let (reads, is_preferred) = (Some(child.symbol), child.is_preferred);
        Shape::Leaf(Letter { reads, is_preferred, tag: vec![op] })
    }
}

/// Appends `ops`, to the last step if it can take them: that saves a turn of the loop.
fn then(mut steps: Steps, ops: &[Op]) -> Steps {
    match steps.last_mut() {
        _ if ops.is_empty() => {}
        Some(last) if last.tag != [Op::Enter] => last.tag.extend(ops),
        _ => {
            let step = Letter { reads: None, is_preferred: false, tag: ops.to_vec() };
            return Shape::Sequence(vec![steps, Shape::Leaf(step)]);
        }
    }
    steps
}
