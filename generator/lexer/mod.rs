//! Builds the lexer: patterns to an NFA to a minimal DFA for each mode, and what runs around them.

mod alphabet;
mod delimiters;
mod dfa;
mod keywords;
mod layout;
mod minimize;
mod nfa;
mod overrun;
mod problem;
mod split;
mod until;

pub(crate) use alphabet::{Alphabet, CharSet};
pub(crate) use delimiters::Quote;
pub(crate) use dfa::Dfa;
pub(crate) use keywords::Keywords;
pub(crate) use nfa::Nfa;
pub(crate) use overrun::watched_states;
pub(crate) use split::Pieces;
pub(crate) use until::Closer;

use std::collections::BTreeMap;

use crate::diagnostic::{Diagnostic, has_errors};
use crate::grammar::{Grammar, Matcher, Origin, Pattern, TokenId, Transition};
use problem::Problem;

#[derive(Debug)]
pub(crate) struct Lexer {
    pub alphabet: Alphabet,
    /// One for each of the grammar's modes.
    pub modes: Vec<Automaton>,
    /// For the patterns that are tried once, at the start of the input.
    pub prologue: Option<Automaton>,
    /// Each soft keyword, with the name token that also matches its text.
    pub soft: Vec<(TokenId, TokenId)>,
    /// The kinds of the lexemes that stand for each split token.
    pub splits: Vec<(TokenId, Vec<TokenId>)>,
    pub pieces: Vec<Pieces>,
    /// The opening texts of tokens that can be left unclosed, longest first.
    pub delimiters: Vec<(String, TokenId)>,
    pub quotes: Vec<Quote>,
    /// Under layout, the tokens that end a line before an indented block.
    pub block_openers: Vec<TokenId>,
}

/// What matches one set of patterns. Its accepting states name a pattern by its index.
#[derive(Debug)]
pub(crate) struct Automaton {
    pub outcomes: Vec<Outcome>,
    /// The tokens that change the mode, in order.
    pub transitions: Vec<(TokenId, Transition)>,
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

pub(crate) fn build(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) -> Option<Lexer> {
    let mut problems = Vec::new();
    let lexer = assemble(grammar, &mut problems).map_err(|problem| problems.push(problem)).ok();
    let known = diagnostics.len();
    diagnostics.extend(problems.iter().map(|problem| problem.describe(grammar)));
    lexer.filter(|_| !has_errors(&diagnostics[known..]))
}

/// The patterns of each mode, and then those of the prologue if there are any.
pub(crate) fn pattern_sets(grammar: &Grammar) -> impl Iterator<Item = &[Pattern]> {
    let lexicon = &grammar.lexicon;
    let prologue = Some(&lexicon.prologue[..]).filter(|patterns| !patterns.is_empty());
    lexicon.modes.iter().map(|mode| &mode.patterns[..]).chain(prologue)
}

/// Fails on a limit. Other problems are collected, so that one run reports them all.
fn assemble(grammar: &Grammar, problems: &mut Vec<Problem>) -> Result<Lexer, Problem> {
    let mut sets = alphabet::Sets::default();
    let nfas = pattern_sets(grammar).map(|patterns| Nfa::new(patterns, &mut sets));
    let nfas = nfas.collect::<Result<Vec<_>, _>>()?;
    let alphabet = Alphabet::new(sets)?;

    let (mut modes, mut soft) = (Vec::new(), Vec::new());
    for (patterns, nfa) in pattern_sets(grammar).zip(nfas) {
        let (full, matches) = dfa::determinize(&nfa, &alphabet, patterns, |_| true)?;
        check_matches(grammar, patterns, &matches, problems);
        layout::check_line_ends(grammar, patterns, &full, &alphabet, problems);
        soft.extend(keywords::soft(grammar, patterns, &matches));

        let dfa = minimize::minimize(&full);
        let keywords = keywords::find(patterns, &matches);
        let dfa_without_keywords = if keywords.is_empty() {
            dfa.clone()
        } else {
            let stays =
                |pattern| keywords.iter().all(|it| it.patterns.binary_search(&pattern).is_err());
            minimize::minimize(&dfa::determinize(&nfa, &alphabet, patterns, stays)?.0)
        };
        let outcomes = patterns.iter().map(|pattern| outcome(pattern, problems)).collect();
        let transitions = transitions(patterns, problems);
        let watched = watched_states(&dfa);
        modes.push(Automaton {
            outcomes,
            transitions,
            nfa,
            dfa,
            watched,
            keywords,
            dfa_without_keywords,
        });
    }
    let prologue = modes.split_off(grammar.lexicon.modes.len()).pop();

    let name_of = |&(keyword, span)| {
        let found = soft.iter().find(|it| it.0 == keyword).copied();
        found.ok_or_else(|| problems.push(Problem::SoftWithoutName { keyword, span })).ok()
    };
    let soft = grammar.lexicon.soft_keywords.iter().filter_map(name_of).collect();
    let pieces = split::pieces(grammar, problems);
    let (delimiters, quotes) = delimiters::find(&modes, &alphabet);
    Ok(Lexer {
        splits: pieces.iter().map(|it| (it.token, it.kinds().collect())).collect(),
        block_openers: layout::block_openers(grammar),
        alphabet,
        modes,
        prologue,
        soft,
        pieces,
        delimiters,
        quotes,
    })
}

fn outcome(pattern: &Pattern, problems: &mut Vec<Problem>) -> Outcome {
    let closer = pattern.until.as_ref().map(|until| Closer::new(pattern, until));
    let closer = closer.and_then(|closer| closer.map_err(|problem| problems.push(problem)).ok());
    Outcome { token: pattern.token, closer }
}

fn transitions(patterns: &[Pattern], problems: &mut Vec<Problem>) -> Vec<(TokenId, Transition)> {
    let mut firsts = BTreeMap::new();
    for pattern @ &Pattern { token, span, transition, .. } in patterns {
        let first = *firsts.entry(token).or_insert(pattern);
        if first.transition != transition {
            problems.push(Problem::TwoTransitions { token, span, first: first.span });
        }
    }
    firsts.into_iter().filter_map(|(token, first)| Some((token, first.transition?))).collect()
}

/// Finds the tokens that match the empty string or never win. `matches` lists for each state of
/// the DFA the patterns that end there, the winner first.
fn check_matches(
    grammar: &Grammar,
    patterns: &[Pattern],
    matches: &[Vec<usize>],
    problems: &mut Vec<Problem>,
) {
    let mut is_settled: Vec<bool> =
        grammar.tokens.iter().map(|token| token.origin == Origin::Builtin).collect();
    for &empty in &matches[Dfa::START] {
        let Pattern { token, span, .. } = patterns[empty];
        is_settled[token.index()] = true;
        problems.push(Problem::MatchesEmpty { token, span });
    }
    let mut winners = vec![None; patterns.len()];
    for found in matches.iter().filter(|found| !found.is_empty()) {
        is_settled[patterns[found[0]].token.index()] = true;
        found.iter().for_each(|&loser| _ = winners[loser].get_or_insert(&patterns[found[0]]));
    }
    for (&Pattern { token, span, .. }, winner) in patterns.iter().zip(winners) {
        if !std::mem::replace(&mut is_settled[token.index()], true) {
            let winner = winner.map(|winner| (winner.token, winner.span));
            problems.push(Problem::NeverWins { token, span, winner });
        }
    }
}

fn is_literal(pattern: &Pattern) -> bool {
    matches!(pattern.matcher, Matcher::Literal(_))
}
