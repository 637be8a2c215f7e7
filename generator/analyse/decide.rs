//! Works out how a nonterminal chooses its production.
//!
//! ```text
//! field -> Name = exp | exp       on Name: the first if `=` comes second, and else the other
//! ```
//!
//! One token decides wherever it can. Where two productions share it, these are asked in turn: guards,
//! precedence, `@prefer`, up to three more tokens, and whether only one takes it as a keyword.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use super::simulate::{Move, Simulator, Thread};
use super::{Callers, Sets, TokenSet};
use crate::diagnostic::Span;
use crate::grammar::TokenId;
use crate::lower::{Bnf, Claim, Item, NonterminalId, Symbol};

pub(crate) const MAX_LOOKAHEAD: usize = 4;
/// Steps of simulation for one nonterminal, and ten more for each in the grammar. Past them it counts as undecided, and is rewritten.
pub(crate) const MAX_STEPS: usize = 100_000;

#[derive(Clone, Debug, Default)]
pub(crate) struct Decision {
    /// The first that has the token, and whose guards and look-ahead hold, is taken.
    pub choices: Vec<Choice>,
    /// The nullable production, taken if no choice is.
    pub default: Option<usize>,
    /// The `@prefer`s that decided something.
    pub preferences: Vec<Span>,
}

#[derive(Clone, Debug)]
pub(crate) struct Choice {
    pub production: usize,
    pub on: TokenSet,
    pub lookahead: Option<Lookahead>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Lookahead {
    /// The tokens after the current one must follow one of these paths.
    Peek(Vec<Vec<TokenSet>>),
    /// The production itself must parse.
    Trial,
}

/// Productions that nothing tells apart on a token.
#[derive(Clone, Debug)]
pub(crate) struct Clash {
    pub tokens: TokenSet,
    pub productions: Vec<usize>,
    /// The nonterminals whose callers the look-ahead had to guess.
    pub guessed: Vec<NonterminalId>,
    /// Look-ahead ran out of steps, not of tokens.
    pub is_cut_short: bool,
}

/// Decides the nonterminal `id`, and adds the work done to `steps`.
pub(crate) fn decide(
    bnf: &Bnf,
    sets: &Sets,
    callers: &Callers,
    id: NonterminalId,
    steps: &mut usize,
) -> Result<Decision, Vec<Clash>> {
    let productions = &bnf[id].productions;
    let default =
        productions.iter().position(|it| !it.is_guarded() && sets.all_nullable(&it.symbols));
    let mut decider = Decider {
        id,
        simulator: Simulator::new(bnf, sets, callers, MAX_STEPS + 10 * bnf.nonterminals.len()),
        default,
        preferences: Vec::new(),
    };
    let mut choices = Vec::new();
    let mut rivals: BTreeMap<TokenId, Vec<usize>> = BTreeMap::new();
    for (index, production) in productions.iter().enumerate() {
        let on = sets.predict(id, &production.symbols);
        if production.is_guarded() {
            choices.push(Choice { production: index, on, lookahead: None });
        } else {
            on.iter().for_each(|token| rivals.entry(token).or_default().push(index));
        }
    }
    let mut taken: HashMap<(usize, Option<Lookahead>), TokenSet> = HashMap::new();
    let mut contests: BTreeMap<Vec<usize>, TokenSet> = BTreeMap::new();
    for (token, rivals) in rivals {
        match rivals[..] {
            [only] => taken.entry((only, None)).or_default().insert(token),
            _ => contests.entry(rivals).or_default().insert(token),
        }
    }
    // Factoring a prefix that is in plain sight costs nothing at run time, unlike looking ahead.
    let shares_head = |rivals: &[usize]| {
        HashSet::<_>::from_iter(rivals.iter().map(|&it| productions[it].head())).len()
            < rivals.len()
    };
    let (plain, contests): (Vec<_>, Vec<_>) =
        contests.into_iter().partition(|it| shares_head(&it.0));
    let mut clashes = Vec::from_iter(plain.into_iter().map(|(productions, tokens)| Clash {
        tokens,
        productions,
        guessed: Vec::new(),
        is_cut_short: false,
    }));
    let mut first = decider.first_moves(bnf, &contests, callers);
    for (rivals, tokens) in contests {
        match decider.contest(rivals, tokens, &mut first) {
            Ok(outcomes) => outcomes
                .into_iter()
                .for_each(|(token, it)| taken.entry(it).or_default().insert(token)),
            Err(clash) => clashes.push(clash),
        }
    }
    *steps += decider.simulator.steps + productions.len();
    if !clashes.is_empty() {
        return Err(clashes);
    }
    let unguarded = choices.len();
    choices.extend(taken.into_iter().map(|((production, lookahead), on)| Choice {
        production,
        on,
        lookahead,
    }));
    choices[unguarded..].sort_by_cached_key(|it| {
        (
            it.lookahead != Some(Lookahead::Trial),
            it.lookahead.is_none(),
            it.production,
            it.on.iter().next(),
        )
    });
    Ok(Decision { choices, default, preferences: decider.preferences })
}

/// A production that a token may lead to, and the condition.
type Outcome = (usize, Option<Lookahead>);
/// For each production, the paths of tokens that lead to it.
type Paths = BTreeMap<usize, Vec<Vec<TokenSet>>>;

struct Decider<'a> {
    id: NonterminalId,
    simulator: Simulator<'a>,
    default: Option<usize>,
    preferences: Vec<Span>,
}

/// Where all the rivals go on their contested tokens.
struct FirstMoves {
    moves: BTreeMap<TokenId, Vec<Move>>,
    guessed: Vec<NonterminalId>,
    /// Each guessed nonterminal has one caller, or only callers that go on with the same `@prefer`.
    has_one_context: bool,
}

impl Decider<'_> {
    /// One simulation serves all contests: each operator of a precedence block is one.
    fn first_moves(
        &mut self,
        bnf: &Bnf,
        contests: &[(Vec<usize>, TokenSet)],
        callers: &Callers,
    ) -> FirstMoves {
        let rivals = BTreeSet::from_iter(contests.iter().flat_map(|it| &it.0));
        let threads = Vec::from_iter(rivals.into_iter().map(|&rival| Thread::new(self.id, rival)));
        let tokens = contests.iter().flat_map(|it| it.1.iter()).collect();
        let moves = by_token(self.simulator.moves(&threads, Some(&tokens)));
        let guessed = std::mem::take(&mut self.simulator.left);
        let has_one_context = |&id: &NonterminalId| {
            let is_loop = |site: &&Item| {
                site.nonterminal == id && bnf.rest(site.next()).iter().all(Symbol::is_marker)
            };
            let sites = Vec::from_iter(
                callers
                    .sites(id)
                    .iter()
                    .filter(|it| !is_loop(it))
                    .map(|it| bnf.preference(it.next())),
            );
            sites.len() + usize::from(callers.is_entry(id)) <= 1
                || (!callers.is_entry(id) && sites.iter().all(|it| it.is_some() && *it == sites[0]))
        };
        FirstMoves { moves, has_one_context: guessed.iter().all(has_one_context), guessed }
    }

    fn contest(
        &mut self,
        rivals: Vec<usize>,
        tokens: TokenSet,
        first: &mut FirstMoves,
    ) -> Result<Vec<(TokenId, Outcome)>, Clash> {
        let mut outcomes = Vec::new();
        for (token, mut moves) in
            tokens.clone().iter().filter_map(|it| first.moves.remove_entry(&it))
        {
            self.simulator.left.clear();
            self.apply_preference(&mut moves, first.has_one_context);
            match self.separate(&moves) {
                Ok(found) => outcomes.extend(found.into_iter().map(|outcome| (token, outcome))),
                Err(productions) => {
                    let outside = first
                        .guessed
                        .iter()
                        .filter(|_| moves.iter().any(|it| it.thread.is_outside));
                    return Err(Clash {
                        tokens,
                        productions,
                        guessed: outside.chain(&self.simulator.left).copied().collect(),
                        is_cut_short: self.simulator.is_spent(),
                    });
                }
            }
        }
        match self.simulator.is_spent() {
            true => {
                Err(Clash { tokens, productions: rivals, guessed: Vec::new(), is_cut_short: true })
            }
            false => Ok(outcomes),
        }
    }

    /// Keeps only the productions that reach a `@prefer`, the nearest if there are several. One in a
    /// caller counts only if that is the only caller: elsewhere it would take a token it cannot use.
    fn apply_preference(&mut self, moves: &mut Vec<Move>, has_one_context: bool) {
        let preferred = |is_outside: bool| {
            let moves = moves.iter().filter(|it| it.thread.is_outside == is_outside);
            Vec::from_iter(moves.filter_map(|it| match it.claim {
                Claim::Preferred(span) => Some((it.thread.choice, span)),
                _ => None,
            }))
        };
        let mut winners = preferred(false);
        if winners.is_empty() && has_one_context {
            winners = preferred(true);
        }
        let count = moves.len();
        moves.retain(|it| {
            winners.is_empty() || winners.iter().any(|winner| winner.0 == it.thread.choice)
        });
        if moves.len() < count {
            self.preferences.extend(winners.iter().map(|winner| winner.1));
        }
    }

    /// Tells apart the productions that take one token, or returns those that it cannot.
    fn separate(&mut self, moves: &[Move]) -> Result<Vec<Outcome>, Vec<usize>> {
        self.simulator.ends_guard = None;
        let tied = match self.paths(moves, 1) {
            Ok(paths) => return Ok(self.outcomes(paths)),
            Err(tied) => tied,
        };
        let firm = choices(moves.iter().filter(|it| it.claim != Claim::Soft));
        let soft =
            Vec::from_iter(moves.iter().copied().filter(|it| !firm.contains(&it.thread.choice)));
        match firm[..] {
            // A guard further in knows better than a trial. Rewriting brings it out.
            _ if soft.is_empty()
                || moves.iter().any(|it| it.thread.is_guarded && it.claim != Claim::Soft) =>
            {
                Err(tied)
            }
            [] => Err(tied),
            [keyword] if Some(keyword) == self.default => Ok(vec![(keyword, None)]),
            [keyword] => {
                let paths = self.paths(&soft, 1)?;
                Ok([vec![(keyword, Some(Lookahead::Trial))], self.outcomes(paths)].concat())
            }
            _ => Err(firm),
        }
    }

    /// The paths that separate the moves, all on the same token, which is the `depth`th.
    fn paths(&mut self, moves: &[Move], depth: usize) -> Result<Paths, Vec<usize>> {
        let rivals = choices(moves.iter());
        if let [only] = rivals[..] {
            return Ok(Paths::from([(only, vec![Vec::new()])]));
        }
        if depth == MAX_LOOKAHEAD || moves[0].token == TokenId::END || self.simulator.is_spent() {
            return Err(rivals);
        }
        // Tokens after which the same paths remain share one step of those paths.
        let mut branches: Vec<(Paths, TokenSet)> = Vec::new();
        let threads = Vec::from_iter(BTreeSet::from_iter(moves.iter().map(|it| it.thread)));
        for (token, moves) in by_token(self.simulator.moves(&threads, None)) {
            let rest = self.paths(&moves, depth + 1)?;
            match branches.iter_mut().find(|(other, _)| *other == rest) {
                Some((_, tokens)) => tokens.insert(token),
                None => branches.push((rest, TokenSet::from_iter([token]))),
            }
        }
        let mut paths: Paths = rivals.into_iter().map(|rival| (rival, Vec::new())).collect();
        for (rest, tokens) in branches {
            for (rival, rests) in rest {
                let longer = rests.into_iter().map(|rest| [vec![tokens.clone()], rest].concat());
                paths.entry(rival).or_default().extend(longer);
            }
        }
        Ok(paths)
    }

    /// One production needs no condition: it gets whatever the others do not.
    fn outcomes(&self, paths: Paths) -> Vec<Outcome> {
        let size =
            |paths: &Vec<Vec<TokenSet>>| paths.iter().flatten().flat_map(TokenSet::iter).count();
        let rank = |rival| (Some(rival) == self.simulator.ends_guard, Some(rival) == self.default);
        let last =
            paths.iter().max_by_key(|&(&rival, paths)| (rank(rival), size(paths))).map(|it| *it.0);
        let outcome =
            |(rival, paths)| (rival, (Some(rival) != last).then_some(Lookahead::Peek(paths)));
        paths
            .into_iter()
            .filter(|(rival, paths)| Some(*rival) == last || !paths.is_empty())
            .map(outcome)
            .collect()
    }
}

fn by_token(moves: Vec<Move>) -> BTreeMap<TokenId, Vec<Move>> {
    let mut groups: BTreeMap<TokenId, Vec<Move>> = BTreeMap::new();
    moves.into_iter().for_each(|it| groups.entry(it.token).or_default().push(it));
    groups
}

fn choices<'a>(moves: impl Iterator<Item = &'a Move>) -> Vec<usize> {
    Vec::from_iter(BTreeSet::from_iter(moves.map(|it| it.thread.choice)))
}
