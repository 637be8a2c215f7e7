//! What matches one set of patterns: those of a mode, or of the prologue.

use std::collections::BTreeMap;

use super::determinize::determinize;
use super::minimize::minimize;
use super::problem::Problem;
use super::winners::{Matches, check_winners};
use super::{Alphabet, Closer, Dfa, Keywords, Nfa, keywords, layout, watched_states};
use crate::grammar::{Grammar, Pattern, TokenId, Transition};

/// Its accepting states name a pattern by its index.
#[derive(Debug)]
pub(crate) struct Automaton {
    /// One for each pattern.
    pub outcomes: Vec<Outcome>,
    /// For the tokens that change the mode.
    pub transitions: BTreeMap<TokenId, Transition>,
    pub nfa: Nfa,
    /// The minimal DFA of all the patterns.
    pub dfa: Dfa,
    /// The states of `dfa` in which scans could go over the same text again and again.
    pub watched: Vec<usize>,
    pub keywords: Vec<Keywords>,
    /// The minimal DFA of the patterns that are not among `keywords`.
    pub dfa_without_keywords: Dfa,
}

/// What a match of a pattern leads to.
#[derive(Debug)]
pub(crate) struct Outcome {
    pub token: TokenId,
    pub closer: Option<Closer>,
}

impl Automaton {
    /// Also returns which patterns match the same texts. Fails on a limit.
    pub(super) fn new(
        grammar: &Grammar,
        patterns: &[Pattern],
        nfa: Nfa,
        alphabet: &Alphabet,
        problems: &mut Vec<Problem>,
    ) -> Result<(Self, Matches), Problem> {
        let (full, matches) = determinize(&nfa, alphabet, patterns, |_| true)?;
        check_winners(grammar, patterns, &matches, problems);
        layout::check_line_ends(grammar, patterns, &full, alphabet, problems);
        let dfa = minimize(&full);

        let keywords = keywords::find(patterns, &matches);
        let dfa_without_keywords = if keywords.is_empty() {
            dfa.clone()
        } else {
            let is_no_keyword = |pattern| !keywords.iter().any(|table| table.has_pattern(pattern));
            let (without_keywords, _) = determinize(&nfa, alphabet, patterns, is_no_keyword)?;
            minimize(&without_keywords)
        };

        let automaton = Self {
            outcomes: patterns.iter().map(|pattern| outcome(pattern, problems)).collect(),
            transitions: transitions(patterns, problems),
            watched: watched_states(&dfa),
            nfa,
            dfa,
            keywords,
            dfa_without_keywords,
        };
        Ok((automaton, matches))
    }
}

fn outcome(pattern: &Pattern, problems: &mut Vec<Problem>) -> Outcome {
    let mut outcome = Outcome { token: pattern.token, closer: None };
    if let Some(until) = &pattern.until {
        match Closer::new(pattern, until) {
            Ok(closer) => outcome.closer = Some(closer),
            Err(problem) => problems.push(problem),
        }
    }
    outcome
}

/// The mode follows from a token's kind, so all patterns of one token must agree on it.
fn transitions(patterns: &[Pattern], problems: &mut Vec<Problem>) -> BTreeMap<TokenId, Transition> {
    let mut firsts = BTreeMap::new();
    for pattern in patterns {
        let Pattern { token, span, transition, .. } = *pattern;
        let first = *firsts.entry(token).or_insert(pattern);
        if first.transition != transition {
            problems.push(Problem::TwoTransitions { token, span, first: first.span });
        }
    }
    firsts.into_iter().filter_map(|(token, first)| Some((token, first.transition?))).collect()
}
