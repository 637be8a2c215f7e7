//! Finds the tokens that lose even their shortest texts, or all their plain words, to another pattern.
//!
//! After `/[a-z0-9]+/`, the token `/-?[0-9]+/` still wins `-1`, but it has lost `1`. Whether that is
//! a mistake depends on the rules.

use super::Alphabet;
use super::determinize::Determinized;
use super::texts::Texts;
use super::winners::is_literal;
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

pub(super) fn find(
    grammar: &Grammar,
    patterns: &[Pattern],
    found: &Determinized,
    alphabet: &Alphabet,
) -> Vec<Overlap> {
    if grammar.lexicon.is_ordered || found.matches.iter().all(|ranked| ranked.len() < 2) {
        return Vec::new();
    }
    let (shortest, words) =
        (Texts::shortest(&found.dfa, alphabet), Texts::words(&found.dfa, alphabet));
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
        let least = states.iter().filter_map(|&state| shortest.length(state)).min();
        let select = |test: &dyn Fn(usize) -> bool| {
            Vec::from_iter(states.iter().copied().filter(|&it| test(it)))
        };
        let samples = [
            (&shortest, select(&|state| least.is_some() && shortest.length(state) == least)),
            (&words, select(&|state| words.length(state).is_some())),
        ];
        let mut winners = Vec::new();
        for (texts, sample) in samples {
            let Some(&first) = sample.iter().min_by_key(|&&state| texts.length(state)) else {
                continue;
            };
            // Keywords are meant to be taken from names.
            for winner in above(first).filter(|pattern| !is_literal(pattern)) {
                let wins = |&state: &usize| above(state).any(|it| it.token == winner.token);
                if sample.iter().all(wins) && !winners.contains(&winner.token) {
                    winners.push(winner.token);
                    overlaps.push(Overlap {
                        loser: grammar.handed_over_as(loser),
                        winner: grammar.handed_over_as(winner.token),
                        span: winner.span,
                        example: texts.to(first).unwrap_or_default(),
                        is_total: states.iter().all(wins),
                    });
                }
            }
        }
    }
    overlaps
}
