//! Finds the tokens that lose even their shortest texts to another pattern.
//!
//! After `/[a-z0-9]+/`, the token `/-?[0-9]+/` still wins `-1`, but it has lost `1`. Whether that is
//! a mistake depends on the rules.

use super::determinize::Determinized;
use super::winners::is_literal;
use super::{Alphabet, Dfa};
use crate::diagnostic::Span;
use crate::grammar::{Grammar, Pattern, TokenId};
use crate::sorted::SortedMap;

#[derive(Debug)]
pub(crate) struct Overlap {
    pub loser: TokenId,
    pub winner: TokenId,
    /// The winner's pattern.
    pub span: Span,
    /// A text that both match.
    pub example: String,
    /// The winner takes all of the loser's texts.
    pub is_total: bool,
}

/// The states of the DFA are numbered breadth first, so shorter texts come first.
pub(super) fn find(
    grammar: &Grammar,
    patterns: &[Pattern],
    found: &Determinized,
    alphabet: &Alphabet,
) -> Vec<Overlap> {
    if grammar.lexicon.is_ordered || found.matches.iter().all(|ranked| ranked.len() < 2) {
        return Vec::new();
    }
    let arrivals = arrivals(&found.dfa, alphabet);
    let mut states_of: SortedMap<TokenId, Vec<usize>> = SortedMap::new();
    for (state, ranked) in found.matches.iter().enumerate().skip(1) {
        for &index in ranked {
            states_of.entry(patterns[index].token).or_default().push(state);
        }
    }

    let mut overlaps = Vec::new();
    for (loser, states) in states_of {
        let above = |state: usize| {
            let ranked = found.matches[state].iter().map(|&index| &patterns[index]);
            ranked
                .take_while(move |pattern| pattern.token != loser)
                .filter(|pattern| pattern.look().is_none())
        };
        // Keywords are meant to be taken from names.
        for winner in above(states[0]).filter(|pattern| !is_literal(pattern)) {
            let wins = |&state: &usize| above(state).any(|pattern| pattern.token == winner.token);
            let is_shortest =
                |&&state: &&usize| arrivals[state].length == arrivals[states[0]].length;
            if states.iter().filter(is_shortest).all(wins) {
                overlaps.push(Overlap {
                    loser: grammar.handed_over_as(loser),
                    winner: grammar.handed_over_as(winner.token),
                    span: winner.span,
                    example: text_to(states[0], &arrivals),
                    is_total: states.iter().all(wins),
                });
            }
        }
    }
    overlaps
}

/// The last step of a shortest way to a state.
#[derive(Clone, Copy, Default)]
struct Arrival {
    from: usize,
    character: char,
    length: usize,
}

fn arrivals(dfa: &Dfa, alphabet: &Alphabet) -> Vec<Arrival> {
    let mut arrivals = vec![Arrival::default(); dfa.states().len()];
    for from in dfa.states() {
        for edge in dfa.edges(from) {
            if arrivals[edge.to].length == 0 {
                let character = alphabet.first_char(edge.class);
                arrivals[edge.to] = Arrival { from, character, length: arrivals[from].length + 1 };
            }
        }
    }
    arrivals
}

fn text_to(mut state: usize, arrivals: &[Arrival]) -> String {
    let mut backwards = Vec::new();
    while state != Dfa::START {
        backwards.push(arrivals[state].character);
        state = arrivals[state].from;
    }
    backwards.into_iter().rev().collect()
}
