//! What matches one set of patterns: those of a mode, or of the prologue.

use super::determinize::{Determinized, Rivals, Scope, can_narrow, determinize};
use super::minimize::minimize;
use super::problem::Problem;
use super::questions::Predicates;
use super::winners::{check_openers, check_winners, empty_winners, last_winner};
use super::{Alphabet, Closer, Dfa, Keywords, Nfa, Program, keywords, layout, recursion};
use crate::grammar::{Grammar, HookCall, Pattern, TokenId, Transition};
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
    /// What reads a token again, if the DFA hands it over.
    pub recursion: Option<Program>,
    /// Where nothing else matches, the first of these whose predicates hold is taken.
    pub empty_tokens: Vec<EmptyToken>,
    /// The token that is taken, with no text, if the input ends after `more`.
    pub last_token: Option<TokenId>,
}

#[derive(Debug)]
pub(crate) struct EmptyToken {
    pub token: TokenId,
    pub conditions: Vec<HookCall>,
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
        let Dfas { full, keywords, without_keywords, asking, recursion } =
            Dfas::within_limits(grammar, &nfa, alphabet, rivals)?;
        let last_winner = last_winner(grammar, patterns, &full);
        check_winners(grammar, patterns, &full, problems);
        check_openers(patterns, &full, problems);
        layout::check_line_ends(grammar, patterns, &full.dfa, alphabet, problems);
        let dfa = minimize(&full.dfa);
        let dfa_without_keywords = without_keywords.unwrap_or_else(|| dfa.clone());

        let mut outcomes =
            Vec::from_iter(patterns.iter().map(|pattern| outcome(pattern, problems)));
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
            empty_tokens: empty_winners(grammar, patterns, &full.matches)
                .into_iter()
                .map(|it| EmptyToken {
                    token: patterns[it.pattern].token,
                    conditions: it.conditions,
                })
                .collect(),
            last_token: last_winner.map(|index| patterns[index].token),
        };
        Ok((automaton, full))
    }

    /// Whether a state that accepts this is no match, but hands over to `recursion`.
    pub(crate) fn hands_over(&self, accepted: usize) -> bool {
        self.outcomes[accepted].token == TokenId::END
    }
}

/// All that takes a subset construction. The fields are as in [`Automaton`].
struct Dfas {
    full: Determinized,
    keywords: Vec<Keywords>,
    /// None if there are no keywords.
    without_keywords: Option<Dfa>,
    asking: Option<Dfa>,
    recursion: Option<Program>,
}

impl Dfas {
    /// Takes the widest scope that keeps to the limits. If none does, it fails as the whole has.
    fn within_limits(
        grammar: &Grammar,
        nfa: &Nfa,
        alphabet: &Alphabet,
        rivals: Rivals,
    ) -> Result<Self, Problem> {
        let patterns = rivals.patterns;
        // A contest needs to know all the texts for which its tokens compete.
        let can_narrow = (0..patterns.len()).any(|pattern| can_narrow(nfa, rivals, pattern))
            && !patterns.iter().any(|pattern| grammar.is_contextual(pattern.token));
        let build = |scope| Self::new(nfa, alphabet, rivals, scope);
        match build(Scope::WHOLE) {
            Err(limit @ Problem::TooLarge { .. }) if can_narrow => {
                Scope::NARROWER.into_iter().find_map(|scope| build(scope).ok()).ok_or(limit)
            }
            result => result,
        }
    }

    fn new(nfa: &Nfa, alphabet: &Alphabet, rivals: Rivals, scope: Scope) -> Result<Self, Problem> {
        let patterns = rivals.patterns;
        let build = |predicates, wanted: &dyn Fn(usize) -> bool| {
            determinize(nfa, alphabet, rivals, scope, predicates, wanted)
        };
        let full = build(Predicates::Pass, &|_| true)?;
        let keywords = keywords::find(patterns, nfa, &full.matches);
        let is_no_keyword = |pattern| !keywords.iter().any(|table| table.has_pattern(pattern));
        let mut without_keywords = None;
        if !keywords.is_empty() {
            without_keywords = Some(minimize(&build(Predicates::Pass, &is_no_keyword)?.dfa));
        }

        let mut recursion = recursion::program(rivals, &full)?;
        let mut asking = None;
        if patterns.iter().any(|pattern| pattern.matcher.has_predicate()) {
            let asked = build(Predicates::AreAsked, &is_no_keyword)?;
            asking = Some(minimize(&asked.dfa));
            // A match that fails to come about leaves other patterns under way.
            if !asked.unfinished.is_empty() {
                recursion = recursion::program(rivals, &build(Predicates::AreAsked, &|_| true)?)?;
            }
        }
        Ok(Self { full, keywords, without_keywords, asking, recursion })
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
