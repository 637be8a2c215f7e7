//! What matches one set of patterns: those of a mode, or of the prologue.

use super::determinize::{Determinized, Rivals, determinize};
use super::minimize::minimize;
use super::problem::Problem;
use super::questions::Predicates;
use super::winners::{check_openers, check_winners, empty_winner};
use super::{Alphabet, Closer, Dfa, Keywords, Nfa, Program, keywords, layout, recursion};
use crate::grammar::{Grammar, Pattern, TokenId, Transition};
use crate::sorted::SortedMap;

/// Its accepting states name a pattern by its index.
#[derive(Debug)]
pub(crate) struct Automaton {
    /// One for each pattern, and then one for a state that hands over to `recursion`.
    pub outcomes: Vec<Outcome>,
    /// For the tokens that change the mode.
    pub transitions: SortedMap<TokenId, Vec<Transition>>,
    #[cfg(feature = "unstable")]
    pub nfa: Nfa,
    /// The minimal DFA of all the patterns.
    pub dfa: Dfa,
    /// The states of `dfa` in which scans could go over the same text again and again.
    #[cfg(feature = "unstable")]
    pub watched: Vec<usize>,
    pub keywords: Vec<Keywords>,
    /// The minimal DFA of the patterns that are not among `keywords`.
    pub dfa_without_keywords: Dfa,
    /// If any pattern has a predicate, the DFA that asks them, without the keywords. The other two
    /// take each predicate to hold.
    pub asking: Option<Dfa>,
    /// What reads a token again, if the DFA finds it nested too deep.
    pub recursion: Option<Program>,
    /// The token that is taken, with no text, where nothing else matches.
    pub empty_token: Option<TokenId>,
}

/// What a match of a pattern leads to.
#[derive(Debug)]
pub(crate) struct Outcome {
    pub token: TokenId,
    pub closer: Option<Closer>,
    /// The last character that was read is no part of the token.
    pub gives_back: bool,
}

impl Automaton {
    /// Also returns which patterns match the same texts. Fails on a limit.
    pub(super) fn new(
        grammar: &Grammar,
        patterns: &[Pattern],
        nfa: Nfa,
        alphabet: &Alphabet,
        problems: &mut Vec<Problem>,
    ) -> Result<(Self, Determinized), Problem> {
        let rivals = Rivals { patterns, is_ordered: grammar.lexicon.is_ordered };
        let full = determinize(&nfa, alphabet, rivals, Predicates::Pass, |_| true)?;
        check_winners(grammar, patterns, &full, problems);
        check_openers(patterns, &full, problems);
        layout::check_line_ends(grammar, patterns, &full.dfa, alphabet, problems);
        let dfa = minimize(&full.dfa);

        let keywords = keywords::find(patterns, &nfa, &full.matches);
        let is_no_keyword = |pattern| !keywords.iter().any(|table| table.has_pattern(pattern));
        let dfa_without_keywords = if keywords.is_empty() {
            dfa.clone()
        } else {
            minimize(&determinize(&nfa, alphabet, rivals, Predicates::Pass, is_no_keyword)?.dfa)
        };

        let mut outcomes =
            Vec::from_iter(patterns.iter().map(|pattern| outcome(pattern, problems)));
        let mut recursion = recursion::program(rivals, &full)?;
        let mut asking = None;
        if patterns.iter().any(|pattern| pattern.matcher.has_predicate()) {
            let ask = |wanted: &dyn Fn(usize) -> bool| {
                determinize(&nfa, alphabet, rivals, Predicates::AreAsked, wanted)
            };
            asking = Some(minimize(&ask(&is_no_keyword)?.dfa));
            // A match that fails to come about leaves other patterns under way.
            if patterns.iter().any(|pattern| pattern.matcher.is_recursive()) {
                recursion = recursion::program(rivals, &ask(&|_| true)?)?;
            }
        }
        if recursion.is_some() {
            // No text is of this kind, so the run time can tell.
            outcomes.push(Outcome { token: TokenId::END, closer: None, gives_back: false });
        }

        let automaton = Self {
            outcomes,
            transitions: transitions(patterns, problems),
            #[cfg(feature = "unstable")]
            watched: super::watched_states(&dfa),
            #[cfg(feature = "unstable")]
            nfa,
            dfa,
            keywords,
            dfa_without_keywords,
            asking,
            recursion,
            empty_token: empty_winner(grammar, patterns, &full.matches)
                .map(|index| patterns[index].token),
        };
        Ok((automaton, full))
    }

    /// Whether a state that accepts this is no match, but hands over to `recursion`.
    pub(crate) fn hands_over(&self, accepted: usize) -> bool {
        self.outcomes[accepted].token == TokenId::END
    }
}

fn outcome(pattern: &Pattern, problems: &mut Vec<Problem>) -> Outcome {
    let mut outcome =
        Outcome { token: pattern.token, closer: None, gives_back: pattern.look().is_some() };
    if let Some(until) = &pattern.until {
        match Closer::new(pattern, until) {
            Ok(closer) => outcome.closer = Some(closer),
            Err(problem) => problems.push(problem),
        }
    }
    outcome
}

/// The mode follows from a token's kind, so all patterns of one token must agree on it.
fn transitions(
    patterns: &[Pattern],
    problems: &mut Vec<Problem>,
) -> SortedMap<TokenId, Vec<Transition>> {
    let mut firsts = SortedMap::new();
    for pattern in patterns {
        let Pattern { token, span, .. } = *pattern;
        let first = *firsts.entry(token).or_insert(pattern);
        if first.transitions != pattern.transitions {
            problems.push(Problem::TwoTransitions { token, span, first: first.span });
        }
    }
    firsts.retain(|_, first| !first.transitions.is_empty());
    firsts.into_iter().map(|(token, first)| (token, first.transitions.clone())).collect()
}
