//! Which pattern wins where several match the same text, and which never does.
//!
//! Beside `/[a-z]+/`, the literal `"if"` wins its one text, and a later `/[a-c]+/` wins none.

use regex_syntax::hir::{Hir, HirKind, Repetition};

use super::Dfa;
use super::determinize::{Determinized, Rivals};
use super::problem::{Problem, Winner};
use crate::grammar::{Grammar, HookCall, Matcher, Origin, Pattern, Sequel};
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

/// A pattern whose empty match is taken where nothing else matches, if these predicates hold.
pub(super) struct EmptyMatch {
    pub pattern: usize,
    pub conditions: Vec<HookCall>,
}

/// In the order in which they are tried. Each must change the mode.
pub(super) fn empty_winners(
    grammar: &Grammar,
    patterns: &[Pattern],
    matches: &Matches,
) -> Vec<EmptyMatch> {
    let mut winners = Vec::new();
    for &pattern in &matches[Dfa::START] {
        let Pattern { matcher, transitions, until, before, .. } = &patterns[pattern];
        let changes_mode = !transitions.is_empty() && grammar.lexicon.modes.len() > 1;
        let Matcher::Regex(hir) = matcher else { break };
        let conditions = conditions_of_empty(hir);
        let is_usable = changes_mode && until.is_none() && before.is_none();
        let is_sure = conditions.as_ref().is_some_and(Vec::is_empty);
        if let Some(conditions) = conditions.filter(|_| is_usable) {
            winners.push(EmptyMatch { pattern, conditions });
        }
        if is_sure {
            break;
        }
    }
    winners
}

/// The predicates that must hold for a pattern to match no text. None if it cannot, or if that needs
/// a choice between predicates.
fn conditions_of_empty(hir: &Hir) -> Option<Vec<HookCall>> {
    match hir.kind() {
        HirKind::Empty | HirKind::Repetition(Repetition { min: 0, .. }) => Some(Vec::new()),
        HirKind::Literal(_) | HirKind::Class(_) | HirKind::Look(_) => None,
        HirKind::Repetition(repetition) => conditions_of_empty(&repetition.sub),
        HirKind::Capture(group) => match HookCall::of_group(group.name.as_deref()) {
            Some(call) => Some(vec![call]),
            None => conditions_of_empty(&group.sub),
        },
        HirKind::Concat(parts) => {
            Some(parts.iter().map(conditions_of_empty).collect::<Option<Vec<_>>>()?.concat())
        }
        HirKind::Alternation(choices) => {
            let mut ways = Vec::from_iter(choices.iter().filter_map(conditions_of_empty));
            if ways.len() == 1 { ways.pop() } else { ways.into_iter().find(Vec::is_empty) }
        }
    }
}

/// The pattern that ends a token in pieces, if the input ends before another does.
pub(super) fn last_winner(
    grammar: &Grammar,
    patterns: &[Pattern],
    found: &Determinized,
) -> Option<usize> {
    let has_pieces = grammar.lexicon.hidden.is_some()
        || grammar.tokens.iter().any(|token| token.sequel == Some(Sequel::More));
    let empty = empty_winners(grammar, patterns, &found.matches);
    let at_end = found.matches_at_end[Dfa::START].iter().copied();
    let mut candidates = at_end.chain(empty.first().map(|first| first.pattern));
    let is_plain = |&index: &usize| {
        let Pattern { matcher, until, before, .. } = &patterns[index];
        until.is_none() && before.is_none() && !matcher.has_predicate()
    };
    candidates.find(is_plain).filter(|_| has_pieces)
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
    for index in found.unfinished.iter().copied().chain(last_winner(grammar, patterns, found)) {
        is_settled[patterns[index].token.index()] = true;
    }
    let empty_winners = empty_winners(grammar, patterns, &found.matches);
    for &index in &found.matches[Dfa::START] {
        let Pattern { token, span, .. } = patterns[index];
        is_settled[token.index()] = true;
        if empty_winners.iter().all(|winner| winner.pattern != index) {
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
