//! Hopcroft's algorithm: merges the states that no text tells apart.
//!
//! The DFA of `ab|cb` has one state after `a` and one after `c`. States start in one block for each
//! pattern accepted, and a block splits when a class takes only some of its states into another
//! block. Nothing splits those two, so they become one.

use super::Dfa;
use crate::sorted::SortedMap;

/// The minimal DFA, numbered breadth first, without the states that cannot reach a match.
pub(super) fn minimize(dfa: &Dfa) -> Dfa {
    let incoming = incoming_edges(dfa);
    let is_live = live_states(dfa, &incoming);

    let mut by_pattern: SortedMap<_, Vec<usize>> = SortedMap::new();
    for state in dfa.states() {
        if is_live[state] || state == Dfa::START {
            by_pattern
                .entry((dfa.accepts[state], dfa.accepts_at_end[state], dfa.questions[state]))
                .or_default()
                .push(state);
        }
    }
    let places = vec![Place::default(); dfa.states().len()];
    let mut partition = Partition { blocks: Vec::new(), places };
    for block in by_pattern.into_values() {
        partition.add(block);
    }

    partition.refine(&incoming, dfa.class_count);
    merge_blocks(dfa, &partition, &is_live)
}

#[derive(Clone, Copy)]
struct Incoming {
    source: usize,
    class: usize,
}

/// For each state, the edges that lead to it.
fn incoming_edges(dfa: &Dfa) -> Vec<Vec<Incoming>> {
    let mut incoming = vec![Vec::new(); dfa.states().len()];
    for source in dfa.states() {
        for edge in dfa.edges(source) {
            incoming[edge.to].push(Incoming { source, class: edge.class });
        }
    }
    incoming
}

/// Which states can reach a match.
fn live_states(dfa: &Dfa, incoming: &[Vec<Incoming>]) -> Vec<bool> {
    let may_accept = |state: usize| dfa.accepts[state].or(dfa.accepts_at_end[state]).is_some();
    let mut is_live: Vec<bool> = dfa.states().map(may_accept).collect();
    let mut pending: Vec<usize> = dfa.states().filter(|&state| is_live[state]).collect();
    while let Some(state) = pending.pop() {
        for edge in &incoming[state] {
            if !is_live[edge.source] {
                is_live[edge.source] = true;
                pending.push(edge.source);
            }
        }
    }
    is_live
}

/// The DFA with one state for each block.
fn merge_blocks(dfa: &Dfa, partition: &Partition, is_live: &[bool]) -> Dfa {
    let mut number_of_block = vec![None; partition.blocks.len()];
    number_of_block[partition.places[Dfa::START].block] = Some(Dfa::START);
    // For each new state, one of the old ones that it stands for.
    let mut members = vec![Dfa::START];

    let mut minimal = Dfa::new(dfa.class_count);
    while let Some(&member) = members.get(minimal.states().len()) {
        let state = minimal.add_state_like(dfa, member);
        for edge in dfa.edges(member) {
            if !is_live[edge.to] {
                continue;
            }
            let number =
                number_of_block[partition.places[edge.to].block].get_or_insert_with(|| {
                    members.push(edge.to);
                    members.len() - 1
                });
            minimal.add_edge(state, edge.class, *number);
        }
    }
    minimal
}

struct Partition {
    blocks: Vec<Vec<usize>>,
    /// Where each state is in `blocks`.
    places: Vec<Place>,
}

#[derive(Clone, Copy, Default)]
struct Place {
    block: usize,
    index: usize,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Member {
    block: usize,
    state: usize,
}

impl Partition {
    fn add(&mut self, states: Vec<usize>) {
        let block = self.blocks.len();
        for (index, &state) in states.iter().enumerate() {
            self.places[state] = Place { block, index };
        }
        self.blocks.push(states);
    }

    /// A split appends the smaller half, so each block is visited in turn and no list is needed.
    fn refine(&mut self, incoming: &[Vec<Incoming>], class_count: usize) {
        let mut sources_by_class = vec![Vec::new(); class_count];
        let mut splitter = 0;
        while let Some(block) = self.blocks.get(splitter) {
            let mut classes = Vec::new();
            for &Incoming { source, class } in block.iter().flat_map(|&state| &incoming[state]) {
                if sources_by_class[class].is_empty() {
                    classes.push(class);
                }
                sources_by_class[class].push(source);
            }

            for class in classes {
                self.split(&sources_by_class[class]);
                sources_by_class[class].clear();
            }
            splitter += 1;
        }
    }

    /// Parts these states from the others in their blocks.
    fn split(&mut self, states: &[usize]) {
        let mut members = Vec::new();
        for &state in states {
            let block = self.places[state].block;
            if self.blocks[block].len() > 1 {
                members.push(Member { block, state });
            }
        }
        members.sort_unstable();

        for group in members.chunk_by(|one, other| one.block == other.block) {
            let block = group[0].block;
            if group.len() < self.blocks[block].len() {
                self.gather_at_front(group);
                let smaller = self.cut_off_smaller(block, group.len());
                self.add(smaller);
            }
        }
    }

    fn gather_at_front(&mut self, group: &[Member]) {
        for (front, &Member { block, state }) in group.iter().enumerate() {
            let index = self.places[state].index;
            let displaced = self.blocks[block][front];
            self.blocks[block].swap(front, index);
            self.places[displaced].index = index;
            self.places[state].index = front;
        }
    }

    /// Takes out the first `count` states or the others, in time proportional to what it takes.
    fn cut_off_smaller(&mut self, block: usize, count: usize) -> Vec<usize> {
        let states = &mut self.blocks[block];
        if count * 2 >= states.len() {
            return states.split_off(count);
        }

        let mut front = Vec::new();
        for index in (0..count).rev() {
            front.push(states.swap_remove(index));
            self.places[states[index]].index = index;
        }
        front
    }
}
