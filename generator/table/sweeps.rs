//! Lets eager evaluation forget each round of a loop, where no action will ask for it.
//!
//! ```text
//! file = expr*;      L -> expr L | ε      becomes      L -> expr {sweep} L | ε
//! ```
//!
//! Factoring lets one loop serve several alternatives. So this is worked out on the finished table,
//! and changes no decision.

use super::{Case, Op, Row, RowId, Table};
use crate::graph;
use crate::lower::{Mark, Role};
use crate::typed::Eager;

pub(crate) fn add_sweeps(table: &mut Table, eager: &Eager) {
    let flow = Flow::new(table, eager);
    let loops = loops(table);
    let has_merge =
        table.cases().any(|(_, case)| case.ops.iter().any(|op| matches!(op, Op::Merge(..))));
    // Such a row may begin by merging the tokens before it.
    let may_merge =
        Vec::from_iter(table.rows.iter().map(|row| has_merge && row.role == Role::Tail));

    for (index, row) in table.rows.iter_mut().enumerate() {
        for case in &mut row.cases {
            let Some((Op::Call(next, handed_on), round)) = case.ops.split_last() else { continue };
            let mark = start_of(round);
            let goes_round = loops[index] == loops[next.index()] && !may_merge[next.index()];
            let is_free = handed_on.iter().all(|&other| other <= mark)
                && !flow.is_wanted(RowId::new(index), &case.ops[round.len()..], mark);
            if goes_round && is_free && flow.leaves_children(case, round) {
                case.ops.insert(round.len(), Op::Sweep(mark));
            }
        }
    }
}

/// Rows have the same number if they end in each other.
fn loops(table: &Table) -> Vec<usize> {
    let last_callee = |case: &Case| match case.ops.last()? {
        Op::Call(callee, _) => Some(callee.index()),
        _ => None,
    };
    let last_callees = |row: &Row| Vec::from_iter(row.cases.iter().filter_map(last_callee));
    let components = graph::components(&Vec::from_iter(table.rows.iter().map(last_callees)));
    let mut numbers = vec![0; table.rows.len()];
    for (number, component) in components.iter().enumerate() {
        for &row in component {
            numbers[row] = number;
        }
    }
    numbers
}

/// Where the children begin that these ops leave.
fn start_of(ops: &[Op]) -> Mark {
    let closed = ops.iter().filter_map(Op::ending).map(|(_, mark)| mark);
    closed.fold(Mark::Before(0), Mark::min)
}

/// What becomes of the children that each row leaves. In doubt, an answer is true.
struct Flow<'a> {
    eager: &'a Eager,
    /// An action may want them, after the row has returned.
    wanted_by_callers: Vec<bool>,
    /// An action in the row may want those since one of its parameters.
    wanted_by_parameters: Vec<bool>,
    /// Some of them are kept in case an action wants them.
    leaves_children: Vec<bool>,
}

impl<'a> Flow<'a> {
    fn new(table: &Table, eager: &'a Eager) -> Self {
        let none = vec![false; table.rows.len()];
        let mut flow = Self {
            eager,
            wanted_by_callers: none.clone(),
            wanted_by_parameters: none.clone(),
            leaves_children: none,
        };
        for (_, row) in &table.entries {
            flow.wanted_by_callers[row.index()] = true;
        }
        while flow.learn(table) {}
        flow
    }

    /// Goes over the table once, and returns whether that has changed anything.
    fn learn(&mut self, table: &Table) -> bool {
        let mut has_changed = false;
        let mut raise = |flag: &mut bool, holds: bool| {
            has_changed |= holds && !*flag;
            *flag |= holds;
        };
        for (row, case) in table.cases() {
            let leaves = self.leaves_children(case, &case.ops);
            raise(&mut self.leaves_children[row.index()], leaves);
            for (position, op) in case.ops.iter().enumerate() {
                let has_parameter = op.marks().iter().any(|&mark| mark < Mark::Before(0));
                let wants = has_parameter && self.wants(op);
                raise(&mut self.wanted_by_parameters[row.index()], wants);
                if let Op::Call(callee, _) = op {
                    let later = &case.ops[position + 1..];
                    let is_wanted = self.is_wanted(row, later, Mark::Before(position));
                    raise(&mut self.wanted_by_callers[callee.index()], is_wanted);
                }
            }
        }
        has_changed
    }

    /// Whether an op may look at the children since its marks.
    fn wants(&self, op: &Op) -> bool {
        match op {
            Op::Call(callee, _) => self.wanted_by_parameters[callee.index()],
            _ => op.ending().is_some_and(|(alternative, _)| self.eager.wants_children(alternative)),
        }
    }

    /// Whether the last ops of a case, or its callers, may want the children that begin at `start`.
    fn is_wanted(&self, row: RowId, later: &[Op], start: Mark) -> bool {
        for op in later.iter().filter(|op| op.marks().iter().any(|&mark| mark <= start)) {
            if self.wants(op) {
                return true;
            }
            if op.ending().is_some() {
                return false;
            }
        }
        self.wanted_by_callers[row.index()]
    }

    /// Whether the first ops of a case may leave a child that is kept.
    fn leaves_children(&self, case: &Case, ops: &[Op]) -> bool {
        let mut closed_from = Mark::Before(ops.len());
        for (position, op) in ops.iter().enumerate().rev() {
            if Mark::Before(position) >= closed_from {
                continue;
            }
            let leaves = match *op {
                Op::Shift => case.on.iter().any(|token| self.eager.keeps_token(token)),
                Op::Expect(token) | Op::Merge(token, _) => self.eager.keeps_token(token),
                Op::Call(callee, _) => self.leaves_children[callee.index()],
                Op::Close(alternative, mark) | Op::Act(alternative, mark) => {
                    closed_from = mark;
                    self.eager.keeps_node(alternative)
                }
                Op::Sweep(_) | Op::Report(..) => false,
            };
            if leaves {
                return true;
            }
        }
        false
    }
}
