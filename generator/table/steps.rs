//! Puts a case's marks on a stack, for the table engine.
//!
//! ```text
//! a B {close from 0}          Open, a, B, Close
//! ```
//!
//! A row finds its parameters on top of the stack, and has removed them when it ends.

use super::{Case, Op, Row, RowId};
use crate::grammar::{AlternativeId, TokenId};
use crate::lower::Mark;

/// The engine's `Symbol`. A depth counts marks from the top of the stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Step {
    Shift,
    Expect(TokenId),
    Call(RowId),
    Open,
    Close(AlternativeId),
    Wrap(AlternativeId, u16),
    Repeat(u16),
    Forget(u16),
    Merge(TokenId, u16),
    Report(usize, u16),
}

impl Case {
    pub(crate) fn steps(&self, row: &Row) -> Vec<Step> {
        Op::steps(&self.ops, row.parameters)
    }
}

impl Op {
    pub(crate) fn steps(ops: &[Op], parameters: usize) -> Vec<Step> {
        let mut last_use = std::collections::HashMap::new();
        for (position, op) in ops.iter().enumerate() {
            last_use.extend(op.marks().iter().map(|&mark| (mark, position)));
        }
        let is_live =
            |mark: &Mark, position: usize| last_use.get(mark).is_some_and(|&last| last >= position);
        let mut marks = Vec::from_iter((0..parameters).map(Mark::Parameter));
        let mut steps = Vec::new();
        for (position, op) in ops.iter().enumerate() {
            forget(&mut marks, 0, |mark| is_live(mark, position), &mut steps);
            if is_live(&Mark::Before(position), position) {
                marks.push(Mark::Before(position));
                steps.push(Step::Open);
            }
            let depth =
                |mark: &Mark| marks.iter().rev().position(|it| it == mark).unwrap_or(0) as u16;
            let is_last_use = |used: &[Mark]| {
                marks.ends_with(used) && !used.iter().any(|it| is_live(it, position + 1))
            };
            let step = match op {
                Op::Shift => Step::Shift,
                Op::Expect(token) => Step::Expect(*token),
                Op::Merge(token, count) => Step::Merge(*token, *count),
                Op::Report(message, mark) => Step::Report(*message, depth(mark)),
                Op::Close(alternative, mark) if !is_last_use(op.marks()) => {
                    Step::Wrap(*alternative, depth(mark))
                }
                Op::Close(alternative, _) => {
                    marks.pop();
                    Step::Close(*alternative)
                }
                Op::Call(row, arguments) if is_last_use(arguments) => {
                    marks.truncate(marks.len() - arguments.len());
                    Step::Call(*row)
                }
                Op::Call(row, arguments) => {
                    steps.extend(
                        (0..).zip(arguments).map(|(above, mark)| Step::Repeat(depth(mark) + above)),
                    );
                    // Before the call, so that a last call stays last.
                    forget(
                        &mut marks,
                        arguments.len(),
                        |mark| is_live(mark, position + 1),
                        &mut steps,
                    );
                    Step::Call(*row)
                }
            };
            steps.push(step);
        }
        forget(&mut marks, 0, |_| false, &mut steps);
        steps
    }
}

/// Removes the marks that are not live, from under `above` others.
fn forget(
    marks: &mut Vec<Mark>,
    above: usize,
    is_live: impl Fn(&Mark) -> bool,
    steps: &mut Vec<Step>,
) {
    for index in (0..marks.len()).rev() {
        if !is_live(&marks[index]) {
            marks.remove(index);
            steps.push(Step::Forget((marks.len() - index + above) as u16));
        }
    }
}
