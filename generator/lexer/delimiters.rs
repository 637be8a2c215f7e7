//! Finds the tokens that open and close, such as strings, for the sake of error messages.
//!
//! In the DFA of `/"[^"]*"/`, the text `"` leads to a state that accepts nothing and goes on with
//! almost any character. So `"` is a delimiter, and the nearest match ends in the closing `"`.

use std::collections::{HashSet, VecDeque};

use super::{Alphabet, Automaton, Dfa};
use crate::grammar::TokenId;

const MAX_OPENING_LENGTH: usize = 8;
const MAX_OPENINGS_TRIED: usize = 4096;
/// A state that goes on with this many ASCII characters is inside free text.
const FREE_TEXT: usize = 80;

/// The opening text of a string-like token, and the character that closes it.
pub(crate) type Quote = (String, u8);

pub(super) fn find(
    modes: &[Automaton],
    alphabet: &Alphabet,
) -> (Vec<(String, TokenId)>, Vec<Quote>) {
    let (mut delimiters, mut quotes) = (Vec::new(), Vec::new());
    for Automaton { dfa_without_keywords: dfa, outcomes, .. } in modes {
        let mut pending = VecDeque::from([(Dfa::START, String::new())]);
        for _ in 0..MAX_OPENINGS_TRIED {
            let Some((state, text)) = pending.pop_front() else { break };
            let accepted = dfa.accepts[state].map(|pattern| &outcomes[pattern]);
            if let Some(outcome) = accepted.filter(|outcome| outcome.closer.is_some()) {
                delimiters.push((text, outcome.token));
                continue;
            }
            if accepted.is_none()
                && !text.is_empty()
                && is_free_text(dfa, alphabet, state)
                && let Some((pattern, class)) = nearest_match(dfa, state)
                && let Some(closing) = alphabet.only_char(class)
            {
                delimiters.push((text.clone(), outcomes[pattern].token));
                if closing.is_ascii_graphic() && repeats(dfa, alphabet, state) {
                    quotes.push((text, closing as u8));
                }
                continue;
            }
            let has_room = text.chars().count() < MAX_OPENING_LENGTH;
            for (to, classes) in dfa.targets(state).into_iter().filter(|_| has_room) {
                if let [class] = classes[..]
                    && let Some(c) = alphabet.only_char(class)
                {
                    pending.push_back((to, format!("{text}{c}")));
                }
            }
        }
    }
    delimiters.sort_by(|a, b| (b.0.len(), &a.0).cmp(&(a.0.len(), &b.0)));
    delimiters.dedup_by(|a, b| a.0 == b.0);
    quotes.sort_by(|a, b| (b.0.len(), &a.0).cmp(&(a.0.len(), &b.0)));
    quotes.dedup_by(|a, b| a.0 == b.0);
    (delimiters, quotes)
}

fn is_free_text(dfa: &Dfa, alphabet: &Alphabet, state: usize) -> bool {
    let goes_on = |c: &char| dfa.next(state, alphabet.class_of(*c)).is_some();
    (' '..='~').filter(goes_on).count() >= FREE_TEXT
}

/// Whether the token can hold any amount of text, unlike a character literal.
fn repeats(dfa: &Dfa, alphabet: &Alphabet, state: usize) -> bool {
    let step = |state| dfa.next(state, alphabet.class_of('x'));
    step(state).and_then(step).is_some_and(|state| step(state) == Some(state))
}

/// The pattern of the shortest way on to a match, and the last class on that way.
fn nearest_match(dfa: &Dfa, from: usize) -> Option<(usize, usize)> {
    let (mut pending, mut seen) = (VecDeque::from([from]), HashSet::new());
    while let Some(state) = pending.pop_front() {
        for (to, classes) in dfa.targets(state) {
            match (dfa.accepts[to], &classes[..]) {
                (Some(pattern), &[class]) => return Some((pattern, class)),
                (Some(_), _) => return None,
                (None, _) if seen.insert(to) => pending.push_back(to),
                (None, _) => {}
            }
        }
    }
    None
}
