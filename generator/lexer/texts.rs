//! A shortest text to each state of a DFA, for the examples in messages.

use super::{Alphabet, Dfa};

pub(super) struct Texts {
    arrivals: Vec<Option<Arrival>>,
}

/// The last step of a shortest way to a state.
#[derive(Clone, Copy)]
struct Arrival {
    from: usize,
    character: char,
    length: usize,
}

impl Texts {
    pub(super) fn shortest(dfa: &Dfa, alphabet: &Alphabet) -> Self {
        Self::search(dfa, &|class| Some(alphabet.first_char(class)))
    }

    /// Only the texts of ASCII's letters and digits count.
    pub(super) fn words(dfa: &Dfa, alphabet: &Alphabet) -> Self {
        let mut letters = vec![None; alphabet.classes.len()];
        for letter in ('a'..='z').chain('A'..='Z').chain('0'..='9') {
            letters[alphabet.class_of(letter)].get_or_insert(letter);
        }
        Self::search(dfa, &|class| letters[class])
    }

    fn search(dfa: &Dfa, character_of: &dyn Fn(usize) -> Option<char>) -> Self {
        let mut arrivals: Vec<Option<Arrival>> = vec![None; dfa.states().len()];
        let mut reached = vec![Dfa::START];
        let mut next = 0;
        while let Some(&from) = reached.get(next) {
            next += 1;
            // What lies behind a predicate may never be reached.
            if dfa.questions[from].is_some() {
                continue;
            }
            let length = arrivals[from].map_or(0, |arrival| arrival.length) + 1;
            for edge in dfa.edges(from) {
                if let (None, Some(character)) = (arrivals[edge.to], character_of(edge.class)) {
                    arrivals[edge.to] = Some(Arrival { from, character, length });
                    reached.push(edge.to);
                }
            }
        }
        Self { arrivals }
    }

    /// None for the start, and for a state that no such text leads to.
    pub(super) fn length(&self, state: usize) -> Option<usize> {
        Some(self.arrivals[state]?.length)
    }

    pub(super) fn to(&self, state: usize) -> Option<String> {
        let last = self.arrivals[state]?;
        let steps = std::iter::successors(Some(last), |arrival| self.arrivals[arrival.from]);
        let backwards = Vec::from_iter(steps.map(|arrival| arrival.character));
        Some(backwards.into_iter().rev().collect())
    }
}
