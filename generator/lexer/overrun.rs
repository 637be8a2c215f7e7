//! Finds where longest match could take quadratic time.
//!
//! With the patterns `a` and `a*b`, each scan of `aaaa…` overruns its match to the end of the input
//! and backs up. That takes two scans that come to one state at one offset, on a cycle that accepts
//! nothing. Such states are watched at run time, and most lexers have none.

use std::collections::HashSet;

use super::Dfa;

/// Past this, every cycle that a scan can overrun into is watched.
const MAX_STEPS: usize = 500_000;

/// A state on each cycle where two scans can meet, in ascending order.
pub(crate) fn watched_states(dfa: &Dfa) -> Vec<usize> {
    let is_open = |state: usize| dfa.accepts[state].is_none();
    let onward = |state| dfa.successors(state).into_iter().filter(|&to| is_open(to)).collect();
    let onward: Vec<Vec<usize>> = dfa.states().map(onward).collect();
    let accepting: Vec<usize> = dfa.states().filter(|&state| !is_open(state)).collect();
    let (overruns, cycle_heads) = search(&onward, &accepting);
    if cycle_heads.is_empty() {
        return cycle_heads;
    }
    meeting_states(dfa, &overruns).map_or(cycle_heads, |states| search(&onward, &states).1)
}

/// Runs a scan that is past its last match beside one that starts later, over the same text.
fn meeting_states(dfa: &Dfa, overruns: &[usize]) -> Option<Vec<usize>> {
    let mut pending: Vec<_> = overruns.iter().map(|&state| (state, Dfa::START)).collect();
    let (mut seen, mut meetings, mut steps) = (HashSet::new(), Vec::new(), 0);
    while let Some((earlier, later)) = pending.pop() {
        steps += dfa.class_count;
        if steps > MAX_STEPS {
            return None;
        }
        for (class, earlier) in dfa.edges(earlier) {
            match dfa.next(later, class).filter(|_| dfa.accepts[earlier].is_none()) {
                Some(later) if later == earlier => meetings.push(later),
                Some(later) if seen.insert((earlier, later)) => pending.push((earlier, later)),
                _ => {}
            }
        }
    }
    Some(meetings)
}

/// Searches depth first. Returns the states reached, and those that an edge leads back to.
fn search(successors: &[Vec<usize>], roots: &[usize]) -> (Vec<usize>, Vec<usize>) {
    let mut is_seen = vec![false; successors.len()];
    let (mut is_on_path, mut is_head) = (is_seen.clone(), is_seen.clone());
    let mut path = vec![(None, roots.iter())];
    while let Some((state, rest)) = path.last_mut() {
        match rest.next() {
            Some(&to) if is_seen[to] => is_head[to] |= is_on_path[to],
            Some(&to) => {
                (is_seen[to], is_on_path[to]) = (true, true);
                path.push((Some(to), successors[to].iter()));
            }
            None => {
                state.iter().for_each(|&state| is_on_path[state] = false);
                path.pop();
            }
        }
    }
    let members = |flags: Vec<bool>| (0..flags.len()).filter(|&state| flags[state]).collect();
    (members(is_seen), members(is_head))
}
