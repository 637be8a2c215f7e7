//! Hopcroft's algorithm: merges the states that no text tells apart.
//!
//! The DFA of `ab|cb` has one state after `a` and one after `c`. States start in one block for each
//! pattern accepted, and a block splits when a class takes only some of its states into another
//! block. Nothing splits those two, so they become one.

use std::collections::BTreeMap;

use super::Dfa;

/// The minimal DFA, numbered breadth first, without the states that cannot reach a match.
pub(super) fn minimize(dfa: &Dfa) -> Dfa {
    let mut incoming = vec![Vec::new(); dfa.accepts.len()];
    for state in dfa.states() {
        dfa.edges(state).into_iter().for_each(|(class, to)| incoming[to].push((class, state)));
    }
    let is_live = live_states(dfa, &incoming);
    let mut by_pattern = BTreeMap::<_, Vec<usize>>::new();
    for state in dfa.states().filter(|&state| is_live[state] || state == Dfa::START) {
        by_pattern.entry(dfa.accepts[state]).or_default().push(state);
    }
    let mut partition = Partition { blocks: Vec::new(), places: vec![(0, 0); incoming.len()] };
    by_pattern.into_values().for_each(|block| partition.add(block));

    // A split appends the smaller half, so each block is visited in turn and no list is needed.
    let mut sources = vec![Vec::new(); dfa.class_count];
    let mut splitter = 0;
    while let Some(block) = partition.blocks.get(splitter) {
        let mut classes = Vec::new();
        for &(class, source) in block.iter().flat_map(|&state| &incoming[state]) {
            if sources[class].is_empty() {
                classes.push(class);
            }
            sources[class].push(source);
        }
        classes.into_iter().for_each(|class| partition.split(std::mem::take(&mut sources[class])));
        splitter += 1;
    }

    let mut minimal = Dfa::new(dfa.class_count);
    let mut numbers = vec![None; partition.blocks.len()];
    let mut members = vec![Dfa::START];
    numbers[partition.places[Dfa::START].0] = Some(Dfa::START);
    while let Some(&member) = members.get(minimal.accepts.len()) {
        let state = minimal.add_state(dfa.accepts[member]);
        for (class, to) in dfa.edges(member).into_iter().filter(|edge| is_live[edge.1]) {
            let number = numbers[partition.places[to].0].get_or_insert_with(|| {
                members.push(to);
                members.len() - 1
            });
            minimal.add_edge(state, class, *number);
        }
    }
    minimal
}

fn live_states(dfa: &Dfa, incoming: &[Vec<(usize, usize)>]) -> Vec<bool> {
    let mut is_live: Vec<bool> = dfa.accepts.iter().map(Option::is_some).collect();
    let mut pending: Vec<usize> = dfa.states().filter(|&state| is_live[state]).collect();
    while let Some(state) = pending.pop() {
        for &(_, source) in &incoming[state] {
            if !std::mem::replace(&mut is_live[source], true) {
                pending.push(source);
            }
        }
    }
    is_live
}

struct Partition {
    blocks: Vec<Vec<usize>>,
    /// Each state's block, and its index there.
    places: Vec<(usize, usize)>,
}

impl Partition {
    fn add(&mut self, block: Vec<usize>) {
        for (index, &state) in block.iter().enumerate() {
            self.places[state] = (self.blocks.len(), index);
        }
        self.blocks.push(block);
    }

    /// Parts these states from the others in their blocks.
    fn split(&mut self, mut states: Vec<usize>) {
        states.retain(|&state| self.blocks[self.places[state].0].len() > 1);
        let mut states: Vec<_> = states.into_iter().map(|it| (self.places[it].0, it)).collect();
        states.sort_unstable();
        for group in states.chunk_by(|a, b| a.0 == b.0) {
            let block = &mut self.blocks[group[0].0];
            if group.len() == block.len() {
                continue;
            }
            // Gather the group at the front, so that either half can be cut off.
            for (front, &(_, state)) in group.iter().enumerate() {
                let index = std::mem::replace(&mut self.places[state].1, front);
                block.swap(front, index);
                self.places[block[index]].1 = index;
            }
            let smaller = if group.len() * 2 >= block.len() {
                block.split_off(group.len())
            } else {
                let moved = (0..group.len()).rev().map(|index| {
                    let state = block.swap_remove(index);
                    self.places[block[index]].1 = index;
                    state
                });
                moved.collect()
            };
            self.add(smaller);
        }
    }
}
