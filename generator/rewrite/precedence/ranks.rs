//! Numbers the levels: the precedence lines, and among them the operators that their order ranks.
//!
//! ```text
//! @ordered e = e "^" e | e "*" e | e "+" e | e "=" e | N;      left "+";
//!                 4         3         2         1
//! ```

use super::Part;
use crate::grammar::Grammar;
use crate::sorted::SortedSet;

/// Loosest first.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    /// The number of the tightest line that is no tighter, or 0.
    line: u32,
    /// How far above that line it is.
    height: u32,
}

/// Gives each operator its level, and returns the highest that there is.
pub(super) fn rank(grammar: &Grammar, parts: &mut [Part]) -> u32 {
    let mut ranks = Vec::new();
    for of_one_rule in parts.chunk_by(|one, other| one.owner == other.owner) {
        ranks.extend(rank_rule(of_one_rule));
    }

    let lines = (1..=grammar.precedence.len() as u32).map(|line| Rank { line, height: 0 });
    let all = SortedSet::from_iter(lines.chain(ranks.iter().flatten().copied()));
    let all = Vec::from_iter(all);
    for (part, rank) in parts.iter_mut().zip(ranks) {
        part.level = rank.map(|rank| all.partition_point(|&other| other <= rank) as u32);
    }
    all.len() as u32
}

/// An operator without a line is just tighter than all operators after it.
fn rank_rule(parts: &[Part]) -> Vec<Option<Rank>> {
    let begins_with_owner = |part: &Part| part.draft.production.head_target() == Some(part.owner);
    let is_left_recursive = parts.iter().any(begins_with_owner);

    let mut ranks = Vec::new();
    let mut highest = Rank::default();
    // The operator that `highest` was made for.
    let mut latest: Option<&Part> = None;
    for part in parts.iter().rev() {
        let is_prefix = !part.is_recursive && part.plain_right_operand().is_some();
        let is_operator = begins_with_owner(part) || (is_prefix && is_left_recursive);
        if let Some(line) = part.line {
            let rank = Rank { line, height: 0 };
            if rank > highest {
                highest = rank;
                latest = None;
            }
            ranks.push(Some(rank));
        } else if part.draft.is_ordered && is_operator {
            if !latest.is_some_and(|later| share_a_level(part, later)) {
                highest.height += 1;
            }
            latest = Some(part);
            ranks.push(Some(highest));
        } else {
            ranks.push(None);
        }
    }
    ranks.reverse();
    ranks
}

/// No operand's bound lies between two postfix operators. On one level they can be factored.
fn share_a_level(one: &Part, other: &Part) -> bool {
    let are_postfix = one.plain_right_operand().is_none() && other.plain_right_operand().is_none();
    one.source == other.source || are_postfix
}
