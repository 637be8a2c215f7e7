//! Sets the contextual tokens apart from the others, so that a scan can leave each of them out.
//!
//! ```text
//! "/"    "/="    contextual Regex          at `/`: the common automaton, and then that of Regex
//! ```
//!
//! A contextual token that beats no other stays among the common ones: where it wins, nothing else
//! matches. A rival wins a tie with the common automaton, so what outranks a rival is one too.
//!
//! Under `@adjacent` a skipped token is a rival as well, if it beats a contextual one. It competes only
//! where the parser allows a gap.

use super::alphabet::CharSets;
use super::determinize::{Determinized, Rivals};
use super::problem::Problem;
use super::winners::{is_literal, rank};
use super::{Alphabet, Automaton, Closer, Dfa, Nfa};
use crate::grammar::{Expr, ExprKind, Grammar, Pattern, Spacing, TokenId};
use crate::graph;
use crate::sorted::{SortedMap, SortedSet};

/// How a mode reads a token, if that depends on the parser.
#[derive(Debug)]
pub(crate) struct Contest {
    pub common: Part,
    /// Where two match the same text, the earlier wins.
    pub rivals: Vec<Rival>,
    /// By class of characters, the indices of the rivals that can begin with it. A scan goes by
    /// bytes, so all classes outside ASCII have the same.
    pub by_class: Vec<Vec<usize>>,
}

/// Some patterns of a mode, and what matches only those.
#[derive(Debug)]
pub(crate) struct Part {
    pub patterns: Vec<Pattern>,
    pub automaton: Automaton,
}

#[derive(Debug)]
pub(crate) struct Rival {
    pub token: TokenId,
    /// What the parser must be able to take, if the token is contextual.
    pub wanted: Option<TokenId>,
    /// It is skipped, and competes only where the parser allows a gap.
    pub needs_gap: bool,
    /// It matches only the opener of an `until`.
    pub part: Part,
    pub closer: Option<Closer>,
}

/// Nothing if no token of the mode depends on the parser.
pub(super) fn contest(
    grammar: &Grammar,
    patterns: &[Pattern],
    found: &Determinized,
    alphabet: &Alphabet,
) -> Result<Option<Contest>, Problem> {
    if !patterns.iter().any(|pattern| grammar.is_contextual(pattern.token)) {
        return Ok(None);
    }
    let successors = Vec::from_iter(found.dfa.states().map(|state| found.dfa.successors(state)));
    let asking = asking_tokens(grammar, patterns, found, &successors);
    let is_rival = find_rivals(patterns, found, &successors, &asking);
    if !is_rival.contains(&true) {
        return Ok(None);
    }

    let mut sets = CharSets::of(alphabet);
    let mut part = |patterns: Vec<Pattern>| {
        let nfa = Nfa::new(&patterns, &mut sets)?;
        // The whole mode has shown all that is wrong with its patterns.
        let (automaton, _) = Automaton::new(grammar, &patterns, nfa, alphabet, &mut Vec::new())?;
        Ok(Part { patterns, automaton })
    };
    let (mut ranked, common): (Vec<_>, Vec<_>) =
        (0..patterns.len()).partition(|&index| is_rival[index]);
    let common = part(common.into_iter().map(|index| patterns[index].clone()).collect())?;

    rank(&mut ranked, Rivals { patterns, is_ordered: grammar.lexicon.is_ordered });
    let mut rivals = Vec::new();
    for group in ranked.chunk_by(|&one, &other| go_together(&patterns[one], &patterns[other])) {
        let first = &patterns[group[0]];
        let token = first.token;
        let wanted = grammar.is_contextual(token).then(|| grammar.handed_over_as(token));
        let needs_gap = wanted.is_none() && asking.contains(&token);
        let closer = first.until.as_ref().and_then(|until| Closer::new(first, until).ok());
        let part = part(group.iter().map(|&index| without_closer(&patterns[index])).collect())?;
        rivals.push(Rival { token, wanted, needs_gap, part, closer });
    }
    Ok(Some(Contest { by_class: by_class(&rivals, alphabet), common, rivals }))
}

fn go_together(one: &Pattern, other: &Pattern) -> bool {
    let has_closer = one.until.is_some() || other.until.is_some();
    one.token == other.token && is_literal(one) == is_literal(other) && !has_closer
}

fn without_closer(pattern: &Pattern) -> Pattern {
    Pattern { until: None, before: pattern.look().cloned(), ..pattern.clone() }
}

/// The tokens that can win, and so must ask the parser whether they compete.
fn asking_tokens(
    grammar: &Grammar,
    patterns: &[Pattern],
    found: &Determinized,
    successors: &[Vec<usize>],
) -> SortedSet<TokenId> {
    let beaters = beaters(patterns, found, successors).into_iter();
    let mut asking = SortedSet::from_iter(beaters.filter(|&token| grammar.is_contextual(token)));
    let is_adjacent = |expr: &Expr| matches!(expr.kind, ExprKind::Spacing(Spacing::Adjacent));
    if !grammar.expressions().any(is_adjacent) {
        return asking;
    }

    let tokens_at = |state: usize| found.matches[state].iter().map(|&index| patterns[index].token);
    // A layout makes a token of a line break.
    let line_break = grammar.lexicon.layout.as_ref().map(|layout| layout.line_break);
    let is_gap = |&token: &TokenId| grammar[token].is_skipped && Some(token) != line_break;
    let mut is_reached = vec![false; successors.len()];
    for state in found.dfa.states().skip(1) {
        if tokens_at(state).any(|token| grammar.is_contextual(token)) {
            let later = graph::reach(successors, state, &mut is_reached);
            asking.extend(later.into_iter().flat_map(tokens_at).filter(is_gap));
        }
    }
    asking
}

/// For each pattern, whether it needs an automaton of its own.
fn find_rivals(
    patterns: &[Pattern],
    found: &Determinized,
    successors: &[Vec<usize>],
    asking: &SortedSet<TokenId>,
) -> Vec<bool> {
    let mut is_rival = Vec::from_iter(patterns.iter().map(|it| asking.contains(&it.token)));
    let predecessors = graph::reversed(successors);
    loop {
        let before = is_rival.clone();
        let mut leads_to_rival = vec![false; successors.len()];
        for (state, ranked) in found.matches.iter().enumerate() {
            let Some(last) = ranked.iter().rposition(|&index| is_rival[index]) else { continue };
            graph::reach(&predecessors, state, &mut leads_to_rival);
            for &index in &ranked[..last] {
                is_rival[index] = true;
            }
        }
        // An `until` pattern competes by its opener, which the common automaton does not tell.
        for state in found.dfa.states().filter(|&state| leads_to_rival[state]) {
            for &index in &found.matches[state] {
                is_rival[index] |= patterns[index].until.is_some();
            }
        }
        if is_rival == before {
            return is_rival;
        }
    }
}

/// The tokens that match a text, of which another token matches as much or less.
fn beaters(
    patterns: &[Pattern],
    found: &Determinized,
    successors: &[Vec<usize>],
) -> SortedSet<TokenId> {
    let tokens_at = |state: usize| {
        let ranked = found.matches_at_end[state].iter().chain(&found.matches[state]);
        Vec::from_iter(ranked.map(|&index| patterns[index].token))
    };
    // Of the tokens that have matched on the way to a state, two are enough to know.
    let mut passed: SortedMap<usize, SortedSet<TokenId>> = SortedMap::new();
    let mut pending = Vec::from_iter(found.dfa.states().skip(1));
    while let Some(state) = pending.pop() {
        let mut tokens = tokens_at(state);
        tokens.extend(passed.get(&state).into_iter().flatten());
        for &next in &successors[state] {
            let known = passed.entry(next).or_default();
            for &token in &tokens {
                if known.len() < 2 && known.insert(token) {
                    pending.push(next);
                }
            }
        }
    }

    let mut beaters =
        SortedSet::from_iter(found.unfinished.iter().map(|&index| patterns[index].token));
    for state in found.dfa.states().skip(1) {
        let tokens = tokens_at(state);
        for (place, &token) in tokens.iter().enumerate() {
            let mut beaten = tokens[place..].iter().chain(passed.get(&state).into_iter().flatten());
            if beaten.any(|&other| other != token) {
                beaters.insert(token);
            }
        }
    }
    beaters
}

fn by_class(rivals: &[Rival], alphabet: &Alphabet) -> Vec<Vec<usize>> {
    let classes = 0..alphabet.classes.len();
    let mut by_class = vec![Vec::new(); classes.len()];
    for (index, rival) in rivals.iter().enumerate() {
        let begins = |class| rival.part.automaton.dfa.next(Dfa::START, class).is_some();
        let begins_wide = classes.clone().any(|class| !alphabet.is_ascii(class) && begins(class));
        for class in classes.clone() {
            if begins(class) || (begins_wide && !alphabet.is_ascii(class)) {
                by_class[class].push(index);
            }
        }
    }
    by_class
}
