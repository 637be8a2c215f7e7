//! Finds the tokens that open and close, such as strings, for the sake of error messages.
//!
//! In the DFA of `/"[^"]*"/`, the text `"` leads to a state that accepts nothing and goes on with
//! almost any character. So `"` is a delimiter, and the nearest match ends in the closing `"`.

use std::cmp::Reverse;
use std::collections::VecDeque;

use super::automaton::Outcome;
use super::{Alphabet, Automaton, Dfa};
use crate::grammar::TokenId;
use crate::hash::HashSet;
use crate::sorted::sort_by_key;

/// In characters. Longer openings are not looked for.
const MAX_OPENING_LENGTH: usize = 8;
/// For each mode, since a DFA can have very many short texts.
const MAX_OPENINGS_TRIED: usize = 4096;
/// A state that goes on with this many ASCII characters is inside free text.
const FREE_TEXT: usize = 80;

/// The opening text of a token that can be left unclosed.
#[derive(Debug)]
pub(crate) struct Delimiter {
    pub text: String,
    pub token: TokenId,
}

/// How a string-like token opens and closes.
#[derive(Debug)]
pub(crate) struct Quote {
    pub opening: String,
    pub closing: u8,
}

/// The delimiters and the quotes among them, each longest first.
pub(super) fn find(modes: &[Automaton], alphabet: &Alphabet) -> (Vec<Delimiter>, Vec<Quote>) {
    let mut openings = Vec::new();
    for automaton in modes {
        find_openings(automaton, alphabet, &mut openings);
    }
    sort_by_key(&mut openings, |opening| (Reverse(opening.text.len()), opening.text.clone()));

    // Where a text opens something in several modes, the first counts.
    let mut delimiters = Vec::new();
    let mut quotes = Vec::new();
    for alike in openings.chunk_by(|one, other| one.text == other.text) {
        let Opening { text, token, .. } = &alike[0];
        delimiters.push(Delimiter { text: text.clone(), token: *token });
        if let Some(closing) = alike.iter().find_map(|opening| opening.closing_quote) {
            quotes.push(Quote { opening: text.clone(), closing });
        }
    }
    (delimiters, quotes)
}

/// A text that begins a token which has yet to be closed.
struct Opening {
    text: String,
    token: TokenId,
    /// What closes it, if it is like a string.
    closing_quote: Option<u8>,
}

/// Tries the texts in which each character is the only one that leads where it does, shortest first.
fn find_openings(automaton: &Automaton, alphabet: &Alphabet, openings: &mut Vec<Opening>) {
    let mut pending = VecDeque::from([(Dfa::START, String::new())]);
    for _ in 0..MAX_OPENINGS_TRIED {
        let Some((state, text)) = pending.pop_front() else { break };
        if let Some(opening) = opening(automaton, alphabet, state, &text) {
            openings.push(opening);
        } else if text.chars().count() < MAX_OPENING_LENGTH {
            for target in automaton.dfa_without_keywords.targets(state) {
                if let Some(character) = alphabet.only_char(&target.classes) {
                    pending.push_back((target.state, format!("{text}{character}")));
                }
            }
        }
    }
}

/// What the text opens, given that it leads to this state.
fn opening(
    automaton: &Automaton,
    alphabet: &Alphabet,
    state: usize,
    text: &str,
) -> Option<Opening> {
    let dfa = &automaton.dfa_without_keywords;
    if let Some(pattern) = dfa.accepts[state] {
        // A match opens something only if it is the opener of an `until`.
        let Outcome { token, closer: Some(_), .. } = automaton.outcomes[pattern] else {
            return None;
        };
        return Some(Opening { text: text.to_owned(), token, closing_quote: None });
    }
    if text.is_empty() || !is_free_text(dfa, alphabet, state) {
        return None;
    }

    let (pattern, last_classes) = nearest_match(automaton, state)?;
    let closing = alphabet.only_char(&last_classes)?;
    let is_quote = closing.is_ascii_graphic() && repeats(dfa, alphabet, state);
    Some(Opening {
        text: text.to_owned(),
        token: automaton.outcomes[pattern].token,
        closing_quote: if is_quote { Some(closing as u8) } else { None },
    })
}

fn is_free_text(dfa: &Dfa, alphabet: &Alphabet, state: usize) -> bool {
    let goes_on = |&character: &char| dfa.next(state, alphabet.class_of(character)).is_some();
    (' '..='~').filter(goes_on).count() >= FREE_TEXT
}

/// Whether the token can hold any amount of text, unlike a character literal.
fn repeats(dfa: &Dfa, alphabet: &Alphabet, state: usize) -> bool {
    let after_letter = |state| dfa.next(state, alphabet.class_of('x'));
    let after_two = after_letter(state).and_then(after_letter);
    after_two.is_some_and(|state| after_letter(state) == Some(state))
}

/// The pattern of the shortest way on to a match, and the classes that end that way.
fn nearest_match(automaton: &Automaton, from: usize) -> Option<(usize, Vec<usize>)> {
    let dfa = &automaton.dfa_without_keywords;
    let mut pending = VecDeque::from([from]);
    let mut seen = HashSet::default();
    while let Some(state) = pending.pop_front() {
        for target in dfa.targets(state) {
            if let Some(pattern) = dfa.accepts[target.state]
                && !automaton.hands_over(pattern)
            {
                return Some((pattern, target.classes));
            }
            if seen.insert(target.state) {
                pending.push_back(target.state);
            }
        }
    }
    None
}
