//! The texts that complete a token which the end of the input has cut short.
//!
//! ```text
//! /"([a-z]|\\u[0-9]{2})*"/       "    0"    00"    u00"
//! ```

use super::Table;
use crate::grammar::{Grammar, TokenId};
use crate::lexer::{Alphabet, Automaton, Dfa, Lexer, pattern_sets};
use crate::sorted::{SortedMap, SortedSet, sort_by_key};

/// The parser lexes its input again for each ending, so only so many of the shortest are kept.
const MOST_ENDINGS: usize = 256;
const LONGEST_ENDING: usize = 40;

/// From each state of the lexer, a shortest text to each token that is no literal. Shortest first.
pub(crate) fn endings(grammar: &Grammar, lexer: &Lexer, table: &Table) -> Vec<String> {
    let mut found = SortedSet::new();
    for automaton in &lexer.modes {
        let arrivals = arrivals(&automaton.dfa, &lexer.alphabet);
        for (token, states) in accepting_states(automaton) {
            if !table.terminals[token.index()].is_literal {
                add_ways_to(&states, &arrivals, &mut found);
            }
        }
    }
    let closers = pattern_sets(grammar).flatten().filter_map(|pattern| pattern.until.as_ref());
    found.extend(closers.map(|until| until.closer.text.replace("$1", "")));

    let mut endings = Vec::from_iter(found.into_iter().filter(|ending| !ending.is_empty()));
    sort_by_key(&mut endings, String::len);
    endings.truncate(MOST_ENDINGS);
    endings
}

/// For each state, those that lead to it, each with a text that does. The start is left out.
fn arrivals(dfa: &Dfa, alphabet: &Alphabet) -> Vec<Vec<(usize, String)>> {
    let mut arrivals = vec![Vec::new(); dfa.states().len()];
    for from in dfa.states().skip(1) {
        for target in dfa.targets(from) {
            let reads = dfa.questions[from].is_none();
            let character = reads.then(|| alphabet.first_char(target.classes[0]));
            arrivals[target.state].push((from, String::from_iter(character)));
        }
    }
    arrivals
}

fn accepting_states(automaton: &Automaton) -> SortedMap<TokenId, Vec<usize>> {
    let mut states: SortedMap<TokenId, Vec<usize>> = SortedMap::new();
    for (state, accepted) in automaton.dfa.accepts.iter().enumerate() {
        if let Some(pattern) = accepted.filter(|&pattern| !automaton.hands_over(pattern)) {
            states.entry(automaton.outcomes[pattern].token).or_default().push(state);
        }
    }
    states
}

/// Searches backwards from the goals, breadth first.
fn add_ways_to(goals: &[usize], arrivals: &[Vec<(usize, String)>], found: &mut SortedSet<String>) {
    let mut seen = SortedSet::from_iter(goals.iter().copied());
    let mut ways = Vec::from_iter(goals.iter().map(|&goal| (goal, String::new())));
    for _ in 0..LONGEST_ENDING {
        for (state, rest) in std::mem::take(&mut ways) {
            for (from, text) in &arrivals[state] {
                if seen.insert(*from) {
                    ways.push((*from, format!("{text}{rest}")));
                }
            }
        }
        found.extend(ways.iter().map(|(_, text)| text.clone()));
    }
}
