//! Chooses the functions that check the machine's stack: one in each cycle of calls, and one in
//! each long chain.

use std::collections::hash_map::Entry;

use super::{Function, Plan, Statement, visit};
use crate::hash::HashMap;
use crate::sorted::SortedMap;
use crate::table::RowId;

/// A chain of calls checks the stack at least this often, even where it does not recurse.
const UNCHECKED_CALLS: usize = 32;

/// What is left to do in a depth-first walk of the calls.
enum Task {
    Enter(RowId),
    Leave(RowId),
}

pub(super) fn place_checks(plan: &mut Plan) {
    let mut calls = SortedMap::new();
    for (&row, function) in &plan.functions {
        calls.insert(row, callees(plan, function));
    }

    // The longest unchecked chain from each function. One that is still under way closes a cycle,
    // so until it is left it counts as too long.
    let mut chains: HashMap<RowId, usize> = HashMap::default();
    let mut pending = Vec::from_iter(calls.keys().copied().map(Task::Enter));
    pending.reverse();
    while let Some(task) = pending.pop() {
        match task {
            Task::Enter(row) => {
                if let Entry::Vacant(entry) = chains.entry(row) {
                    entry.insert(UNCHECKED_CALLS);
                    pending.push(Task::Leave(row));
                    pending.extend(calls[&row].iter().copied().map(Task::Enter));
                }
            }
            Task::Leave(row) => {
                let longest = calls[&row].iter().map(|callee| chains[callee]).max().unwrap_or(0);
                let checks_depth = longest >= UNCHECKED_CALLS;
                chains.insert(row, if checks_depth { 0 } else { longest + 1 });
                if let Some(function) = plan.functions.get_mut(&row) {
                    function.checks_depth = checks_depth;
                }
            }
        }
    }
}

fn callees(plan: &Plan, function: &Function) -> Vec<RowId> {
    let mut callees = Vec::new();
    visit(&function.body, &mut |statement| {
        if let Statement::Call(row, _) = statement {
            callees.push(plan.callee(row).row);
        }
    });
    callees
}
