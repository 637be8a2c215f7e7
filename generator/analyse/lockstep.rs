//! Finds the usual kind of tie at little cost: productions that are inside the same rule.
//!
//! ```text
//! S -> A | E       A -> E = E       both are in E after its first token, for as long as that goes on
//! ```
//!
//! The whole search would first follow each of them out into all the callers of S.

use super::contest::MAX_LOOKAHEAD;
use super::simulate::{Simulator, Thread};
use crate::lower::Item;
use crate::sorted::{SortedMap, SortedSet};

/// Productions that go on alike for as far as look-ahead reaches, if one try finds some.
/// The threads have taken their first token.
pub(super) fn tie(simulator: &mut Simulator, threads: &[Thread]) -> Option<Vec<usize>> {
    let mut groups = in_step(threads.iter().copied());
    for _ in 1..MAX_LOOKAHEAD {
        let threads = Vec::from_iter(groups.into_iter().flatten());
        if threads.is_empty() {
            return None;
        }
        let by_tokens = simulator.moves_inside(&threads).into_groups();
        let onward = by_tokens.map(|group| in_step(group.moves.iter().map(|next| next.thread)));
        groups = onward.min_by_key(|groups| std::cmp::Reverse(choices(groups).len()))?;
    }
    let tied = choices(&groups);
    if tied.is_empty() { None } else { Some(tied.into_iter().collect()) }
}

/// The groups of threads that are at one item, and come from several productions.
fn in_step(threads: impl Iterator<Item = Thread>) -> Vec<Vec<Thread>> {
    let mut by_item: SortedMap<Item, Vec<Thread>> = SortedMap::new();
    for thread in threads {
        by_item.entry(thread.item).or_default().push(thread);
    }
    let is_mixed = |group: &Vec<Thread>| group.iter().any(|other| other.choice != group[0].choice);
    by_item.into_values().filter(is_mixed).collect()
}

fn choices(groups: &[Vec<Thread>]) -> SortedSet<usize> {
    groups.iter().flatten().map(|thread| thread.choice).collect()
}
