//! Finds the tokens that a skipped one takes in when it stands right beside them.
//!
//! `"\n"` wins its own text against `skip Space = /\s+/`, but not after a blank.

use super::determinize::Determinized;
use super::texts::Texts;
use super::{Alphabet, Dfa};
use crate::diagnostic::Span;
use crate::grammar::{Grammar, Pattern, TokenId};

#[derive(Debug)]
pub(crate) struct Swallowed {
    pub token: TokenId,
    pub skipped: TokenId,
    /// The skipped token's pattern.
    pub span: Span,
    /// A text of the token with one more character, all of which is skipped.
    pub example: String,
}

pub(super) fn find(
    grammar: &Grammar,
    patterns: &[Pattern],
    Determinized { dfa, matches, .. }: &Determinized,
    alphabet: &Alphabet,
) -> Vec<Swallowed> {
    let is_skipped = |index: usize| grammar[patterns[index].token].is_skipped;
    let is_shared = |ranked: &[usize]| matches!(ranked, [first, others @ ..] if !is_skipped(*first) && others.iter().any(|&it| is_skipped(it)));
    if grammar.lexicon.is_ordered || !matches.iter().any(|ranked| is_shared(ranked)) {
        return Vec::new();
    }
    let skipper = |text: &str| {
        let winner = *matches[dfa.state_after(text, alphabet)?].first()?;
        Some(&patterns[winner]).filter(|pattern| is_skipped(winner) && pattern.until.is_none())
    };
    // A blank shows best.
    let characters = dfa.edges(Dfa::START).into_iter().map(|edge| alphabet.first_char(edge.class));
    let mut blanks = Vec::from_iter([' '].into_iter().chain(characters).map(String::from));
    blanks.retain(|blank| skipper(blank).is_some());

    let texts = Texts::shortest(dfa, alphabet);
    let mut found: Vec<Swallowed> = Vec::new();
    for state in dfa.states().skip(1).filter(|&state| is_shared(&matches[state])) {
        let token = patterns[matches[state][0]].token;
        // A word is meant to be a part of longer ones.
        let Some(text) = texts.to(state).filter(|it| !it.contains(char::is_alphanumeric)) else {
            continue;
        };
        // So is the text of a contextual token, such as that of a string, which has others too.
        let is_own = |ranked: &&Vec<usize>| ranked.iter().any(|&it| patterns[it].token == token);
        let has_others = || !matches.iter().filter(is_own).all(|ranked| is_shared(ranked));
        if found.iter().any(|it| it.token == token) || grammar.is_contextual(token) && has_others()
        {
            continue;
        }
        let mut examples =
            blanks.iter().flat_map(|it| [format!("{it}{text}"), format!("{text}{it}")]);
        found.extend(examples.find_map(|example| {
            let &Pattern { token: skipped, span, .. } = skipper(&example)?;
            Some(Swallowed { token, skipped, span, example })
        }));
    }
    found
}
