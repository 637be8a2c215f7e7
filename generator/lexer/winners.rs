//! Which pattern wins where several match the same text, and which never does.
//!
//! Beside `/[a-z]+/`, the literal `"if"` wins its one text, and a later `/[a-c]+/` wins none.

use super::Dfa;
use super::determinize::{Determinized, Rivals};
use super::problem::{Problem, Winner};
use crate::grammar::{Grammar, Matcher, Origin, Pattern};
use crate::graph;
use crate::sorted::sort_by_key;

/// For each state of a DFA, the patterns that end there, the winner first.
pub(super) type Matches = Vec<Vec<usize>>;

/// Puts literals first, unless the tokens are ordered. Otherwise it keeps to the order of the declarations.
pub(super) fn rank(indices: &mut [usize], rivals: Rivals) {
    let has_right_of_way = |index: usize| !rivals.is_ordered && is_literal(&rivals.patterns[index]);
    sort_by_key(indices, |&index| (!has_right_of_way(index), index));
}

pub(super) fn is_literal(pattern: &Pattern) -> bool {
    matches!(pattern.matcher, Matcher::Literal(_))
}

/// Of ranked patterns, those that may win: all up to the first that takes any character after it.
pub(super) fn contenders<'a>(patterns: &[Pattern], ranked: &'a [usize]) -> &'a [usize] {
    let sure = ranked.iter().position(|&index| patterns[index].look().is_none());
    &ranked[..sure.map_or(ranked.len(), |place| place + 1)]
}

/// The pattern whose empty match is taken where nothing else matches. It must change the mode.
pub(super) fn empty_winner(
    grammar: &Grammar,
    patterns: &[Pattern],
    matches: &Matches,
) -> Option<usize> {
    let winner = *matches[Dfa::START].first()?;
    let Pattern { matcher, transitions, until, before, .. } = &patterns[winner];
    let changes_mode = !transitions.is_empty() && grammar.lexicon.modes.len() > 1;
    if changes_mode && until.is_none() && before.is_none() && !matcher.has_predicate() {
        Some(winner)
    } else {
        None
    }
}

/// Finds the tokens that match the empty string or never win.
pub(super) fn check_winners(
    grammar: &Grammar,
    patterns: &[Pattern],
    found: &Determinized,
    problems: &mut Vec<Problem>,
) {
    // A token is settled if it may win somewhere, has been reported, or is not the author's.
    let mut is_settled: Vec<bool> =
        grammar.tokens.iter().map(|token| token.origin == Origin::Builtin).collect();
    for &index in &found.unfinished {
        is_settled[patterns[index].token.index()] = true;
    }
    let empty_winner = empty_winner(grammar, patterns, &found.matches);
    for &index in &found.matches[Dfa::START] {
        let Pattern { token, span, .. } = patterns[index];
        is_settled[token.index()] = true;
        if empty_winner != Some(index) {
            problems.push(Problem::MatchesEmpty { token, span });
        }
    }

    let has_predicate = Vec::from_iter(patterns.iter().map(|it| it.matcher.has_predicate()));
    let mut beaten_by = vec![None; patterns.len()];
    for rivals in found.matches.iter().chain(&found.matches_at_end[Dfa::START + 1..]) {
        let mut sure_winner = None;
        for &index in rivals {
            let pattern = &patterns[index];
            if sure_winner.is_some() {
                beaten_by[index] = beaten_by[index].or(sure_winner);
                continue;
            }
            is_settled[pattern.token.index()] = true;
            let may_give_way = grammar.is_contextual(pattern.token) || has_predicate[index];
            if pattern.look().is_none() && !may_give_way {
                sure_winner = Some(Winner { token: pattern.token, span: pattern.span });
            }
        }
    }

    let is_named = grammar.named_tokens();
    for (&Pattern { token, span, .. }, winner) in patterns.iter().zip(beaten_by) {
        if !is_settled[token.index()] {
            is_settled[token.index()] = true;
            let is_needed = is_named[token.index()];
            problems.push(Problem::NeverWins { token, span, winner, is_needed });
        }
    }
}

/// Finds the `until` patterns whose opener can be the start of a longer token of any length.
pub(super) fn check_openers(
    patterns: &[Pattern],
    found: &Determinized,
    problems: &mut Vec<Problem>,
) {
    if patterns.iter().all(|pattern| pattern.until.is_none()) {
        return;
    }
    let dfa = &found.dfa;
    let successors = Vec::from_iter(dfa.states().map(|state| dfa.successors(state)));
    for (index, opener) in patterns.iter().enumerate() {
        // A word that opens something, such as `rem`, is meant to give way to longer names.
        let is_word = matches!(&opener.matcher, Matcher::Literal(literal) if literal.text.ends_with(char::is_alphanumeric));
        if opener.until.is_none() || is_word {
            continue;
        }

        let mut is_reached = vec![false; successors.len()];
        for state in dfa.states().filter(|&state| dfa.accepts[state] == Some(index)) {
            graph::reach(&successors, state, &mut is_reached);
        }
        let reached = dfa.states().filter(|&state| is_reached[state]);
        let mut winners =
            reached.filter_map(|state| Some(&patterns[*found.matches[state].first()?]));
        if let Some(&Pattern { token, span, .. }) = winners.find(|winner| is_unbounded(winner)) {
            let winner = Winner { token, span };
            problems.push(Problem::OpenerOutmatched {
                token: opener.token,
                span: opener.span,
                winner,
            });
        }
    }
}

fn is_unbounded(pattern: &Pattern) -> bool {
    let Matcher::Regex(hir) = &pattern.matcher else { return false };
    pattern.until.is_none() && hir.properties().maximum_len().is_none()
}
