//! Finds where longest match could take quadratic time.
//!
//! With the patterns `a` and `a*b`, each scan of `aaaa…` overruns its match to the end of the input
//! and backs up. That takes two scans that come to one state at one offset, on a cycle that accepts
//! nothing. Such states are watched at run time, and most lexers have none.

use super::Dfa;
use crate::graph;
use crate::hash::HashSet;

/// Past this, every cycle that a scan can overrun into is watched.
const MAX_STEPS: usize = 500_000;

/// A state on each cycle where two scans can meet, in ascending order.
pub(crate) fn watched_states(dfa: &Dfa) -> Vec<usize> {
    // The edges that a scan can take without coming to a new match.
    let mut onward = Vec::new();
    for state in dfa.states() {
        let mut successors = dfa.successors(state);
        successors.retain(|&to| dfa.accepts[to].is_none());
        onward.push(successors);
    }

    let accepting = Vec::from_iter(dfa.states().filter(|&state| dfa.accepts[state].is_some()));
    let overruns = search(&onward, &accepting);
    if overruns.cycle_heads.is_empty() {
        return Vec::new();
    }
    if dfa.questions.iter().any(Option::is_some) {
        return before_no_question(dfa, overruns.cycle_heads);
    }
    match meeting_states(dfa, &overruns.reached) {
        Some(meetings) => search(&onward, &meetings).cycle_heads,
        None => overruns.cycle_heads,
    }
}

/// A later scan may get other answers, so it cannot learn from one that has asked.
fn before_no_question(dfa: &Dfa, mut states: Vec<usize>) -> Vec<usize> {
    let predecessors = graph::reversed(&Vec::from_iter(dfa.states().map(|it| dfa.successors(it))));
    let mut may_ask = vec![false; predecessors.len()];
    for question in dfa.states().filter(|&state| dfa.questions[state].is_some()) {
        graph::reach(&predecessors, question, &mut may_ask);
    }
    states.retain(|&state| !may_ask[state]);
    states
}

/// The states of two scans that have come to the same offset.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Scans {
    earlier: usize,
    later: usize,
}

/// Runs a scan that is past its last match beside one that starts later, over the same text.
/// Returns nothing past the limit.
fn meeting_states(dfa: &Dfa, overruns: &[usize]) -> Option<Vec<usize>> {
    let starts = overruns.iter().map(|&earlier| Scans { earlier, later: Dfa::START });
    let mut pending = Vec::from_iter(starts);
    let mut seen = HashSet::default();
    let mut meetings = Vec::new();
    let mut steps = 0;
    while let Some(scans) = pending.pop() {
        steps += dfa.class_count;
        if steps > MAX_STEPS {
            return None;
        }
        for edge in dfa.edges(scans.earlier) {
            if dfa.accepts[edge.to].is_some() {
                continue;
            }
            let Some(later) = dfa.next(scans.later, edge.class) else { continue };
            let next = Scans { earlier: edge.to, later };
            if next.earlier == next.later {
                meetings.push(later);
            } else if seen.insert(next) {
                pending.push(next);
            }
        }
    }
    Some(meetings)
}

/// What a depth-first search finds, each in ascending order.
struct Found {
    reached: Vec<usize>,
    /// The states that an edge leads back to. Every cycle has one.
    cycle_heads: Vec<usize>,
}

fn search(successors: &[Vec<usize>], roots: &[usize]) -> Found {
    let count = successors.len();
    let mut is_reached = vec![false; count];
    let mut is_on_path = vec![false; count];
    let mut is_head = vec![false; count];

    // The roots are the successors of a first step that is no state.
    let mut path = vec![(None, roots.iter())];
    while let Some((state, rest)) = path.last_mut() {
        match rest.next() {
            Some(&to) if is_on_path[to] => is_head[to] = true,
            Some(&to) if is_reached[to] => {}
            Some(&to) => {
                is_reached[to] = true;
                is_on_path[to] = true;
                path.push((Some(to), successors[to].iter()));
            }
            None => {
                if let Some(state) = *state {
                    is_on_path[state] = false;
                }
                path.pop();
            }
        }
    }

    Found {
        reached: (0..count).filter(|&state| is_reached[state]).collect(),
        cycle_heads: (0..count).filter(|&state| is_head[state]).collect(),
    }
}
