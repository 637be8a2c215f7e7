//! Which pattern wins where several match the same text, and which never does.
//!
//! Beside `/[a-z]+/`, the literal `"if"` wins its one text, and a later `/[a-c]+/` wins none.

use super::Dfa;
use super::problem::{Problem, Winner};
use crate::grammar::{Grammar, Matcher, Origin, Pattern};

/// For each state of a DFA, the patterns that end there, the winner first.
pub(super) type Matches = Vec<Vec<usize>>;

/// Puts literals first, and otherwise keeps to the order of the declarations.
pub(super) fn rank(rivals: &mut [usize], patterns: &[Pattern]) {
    rivals.sort_by_key(|&index| (!is_literal(&patterns[index]), index));
}

pub(super) fn is_literal(pattern: &Pattern) -> bool {
    matches!(pattern.matcher, Matcher::Literal(_))
}

/// Finds the tokens that match the empty string or never win.
pub(super) fn check_winners(
    grammar: &Grammar,
    patterns: &[Pattern],
    matches: &Matches,
    problems: &mut Vec<Problem>,
) {
    // A token is settled if it wins somewhere, has been reported, or is not the author's.
    let mut is_settled: Vec<bool> =
        grammar.tokens.iter().map(|token| token.origin == Origin::Builtin).collect();
    for &index in &matches[Dfa::START] {
        let Pattern { token, span, .. } = patterns[index];
        is_settled[token.index()] = true;
        problems.push(Problem::MatchesEmpty { token, span });
    }

    let mut beaten_by = vec![None; patterns.len()];
    for rivals in matches {
        let Some((&first, losers)) = rivals.split_first() else { continue };
        let winner = &patterns[first];
        is_settled[winner.token.index()] = true;
        for &loser in losers {
            beaten_by[loser].get_or_insert(Winner { token: winner.token, span: winner.span });
        }
    }

    for (&Pattern { token, span, .. }, winner) in patterns.iter().zip(beaten_by) {
        if !is_settled[token.index()] {
            is_settled[token.index()] = true;
            problems.push(Problem::NeverWins { token, span, winner });
        }
    }
}
