//! Finds out whether the number of an alternative's kept children tells what each of them is.
//!
//! ```text
//! f:Name "(" head:expr rest:expr* ")"      f: 1      head: 1      rest: the others
//! ```

use super::shape::{Count, Shape};
use crate::grammar::RuleId;

/// What becomes of a child that is kept.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Fate {
    /// The parameters that hold it.
    pub holders: Vec<usize>,
    /// The first rule with the type of its value, if it has one.
    pub owner: Option<RuleId>,
}

/// Children in a row that have the same fate.
#[derive(Debug)]
pub(crate) struct Segment {
    pub parameter: Option<usize>,
    pub owner: Option<RuleId>,
    /// `None` for the one segment that takes what the others leave.
    pub length: Option<usize>,
}

struct Run<'s> {
    fate: &'s Fate,
    count: Count,
}

/// Returns `None` if counting is not enough.
pub(super) fn segments(shape: &Shape<Fate>) -> Option<Vec<Segment>> {
    let mut runs = Vec::new();
    add_runs(shape, &mut runs)?;
    let mut segments: Vec<Segment> = Vec::new();
    for Run { fate, count } in runs {
        let parameter = match fate.holders[..] {
            [] => None,
            [only] => Some(only),
            _ => return None,
        };
        let length = (count.min == count.max).then_some(count.min);
        let clashes = |other: &Segment| {
            let is_second_part = parameter.is_some() && other.parameter == parameter;
            is_second_part || length.is_none() && other.length.is_none()
        };
        if segments.iter().any(clashes) {
            return None;
        }
        segments.push(Segment { parameter, owner: fate.owner, length });
    }
    Some(segments)
}

fn add_runs<'s>(shape: &'s Shape<Fate>, runs: &mut Vec<Run<'s>>) -> Option<()> {
    let Some(fate) = shape.leaves().next() else { return Some(()) };
    if shape.leaves().all(|other| other == fate) {
        let count = shape.count(&|_| true);
        match runs.last_mut() {
            Some(last) if last.fate == fate => last.count = last.count.plus(count),
            _ => runs.push(Run { fate, count }),
        }
        return Some(());
    }
    match shape {
        Shape::Sequence(parts) => parts.iter().try_for_each(|part| add_runs(part, runs)),
        Shape::Choice(parts) if parts.len() == 1 => add_runs(&parts[0], runs),
        _ => None,
    }
}
