//! Tells apart the productions that can take the same token.
//!
//! ```text
//! field -> key = exp | exp       on Name: the first if `=` comes second, and else the other
//! ```
//!
//! These are asked in turn: precedence, which the simulator heeds, `@prefer`, up to three more
//! tokens, and whether only one production takes the token as a keyword. Where rewriting has been
//! of no help, the order has the last word.

use super::decision::Path;
use super::gaps::{self, Share};
use super::lockstep;
use super::moves::{Group, Move};
use super::order::{self, Elsewhere, Ranking};
use super::simulate::{Simulator, Thread};
use super::{Callers, Clash, Lookahead, TokenSet};
use crate::diagnostic::Span;
use crate::grammar::{Spacing, TokenId};
use crate::hash::HashMap;
use crate::lower::{Bnf, Claim, NonterminalId, Symbol};
use crate::sorted::{SortedMap, SortedSet};

/// The most tokens that a decision looks at, the current one among them.
pub(crate) const MAX_LOOKAHEAD: usize = 4;
/// Steps for a soft keyword, where a short look-ahead is only a saving.
const STEPS_BEFORE_KEYWORD: usize = 10_000;

/// Productions, and the tokens that they and no others can all take.
pub(super) struct Contest {
    pub rivals: Vec<usize>,
    pub tokens: TokenSet,
}

impl Contest {
    pub(super) fn into_clash(self) -> Clash {
        Clash { tokens: self.tokens, productions: self.rivals, guessed: Vec::new() }
    }
}

/// A production that a token may lead to, and the condition.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct Outcome {
    pub production: usize,
    pub spacing: Option<Spacing>,
    pub lookahead: Option<Lookahead>,
}

impl Outcome {
    pub(super) fn always(production: usize) -> Self {
        Self { production, spacing: None, lookahead: None }
    }

    pub(super) fn after(lookahead: Lookahead, production: usize) -> Self {
        Self { production, spacing: None, lookahead: Some(lookahead) }
    }
}

/// For each production, the paths of tokens that lead to it.
type Paths = SortedMap<usize, Vec<Path>>;
/// Productions that could not be told apart.
type Tie = Vec<usize>;

/// Settles the contests of one nonterminal.
pub(super) struct Judge<'a> {
    simulator: Simulator<'a>,
    id: NonterminalId,
    /// The nullable production.
    default: Option<usize>,
    /// Where the rivals go on the contested tokens.
    first_moves: Vec<Group>,
    /// The simulation that found those moves was cut short, and may have missed a rival.
    lacks_moves: bool,
    /// The nonterminals whose callers were guessed on the way to those moves.
    guessed_first: Vec<NonterminalId>,
    /// A `@prefer` in a caller counts only where the caller is certain: elsewhere it would take a
    /// token that it cannot use.
    heeds_callers: bool,
    elsewhere: Elsewhere,
    /// By the threads after the first token.
    futures: HashMap<Vec<Thread>, Future>,
    /// The `@prefer`s that have decided something.
    pub preferences: Vec<Span>,
}

impl<'a> Judge<'a> {
    /// One simulation finds the first moves of all contests, since there may be many: each operator
    /// of a precedence block is one.
    pub(super) fn new(
        mut simulator: Simulator<'a>,
        id: NonterminalId,
        default: Option<usize>,
        contests: &[Contest],
    ) -> Self {
        let mut rivals = SortedSet::new();
        let mut tokens = TokenSet::default();
        for contest in contests {
            rivals.extend(&contest.rivals);
            tokens.add_all(&contest.tokens);
        }
        let threads = Vec::from_iter(rivals.into_iter().map(|rival| Thread::new(id, rival)));
        let first_moves = simulator.moves(&threads, Some(&tokens)).into_groups().collect();

        let guessed_first = std::mem::take(&mut simulator.guessed);
        let heeds_callers = guessed_first
            .iter()
            .all(|&guessed| has_one_context(simulator.bnf, simulator.callers, guessed));
        Self {
            lacks_moves: simulator.is_spent(),
            simulator,
            id,
            default,
            first_moves,
            guessed_first,
            heeds_callers,
            elsewhere: Elsewhere::new(tokens),
            futures: HashMap::default(),
            preferences: Vec::new(),
        }
    }

    pub(super) fn steps(&self) -> usize {
        self.simulator.steps
    }

    /// Adds each token of the contest to the outcomes that it may lead to.
    pub(super) fn settle(
        &mut self,
        contest: Contest,
        outcomes: &mut HashMap<Outcome, TokenSet>,
    ) -> Result<(), Clash> {
        for Group { tokens, moves } in self.groups_of(&contest) {
            let mut shares = Vec::new();
            for Share { test, items: mut moves } in gaps::divide(moves) {
                self.simulator.guessed.clear();
                self.apply_preference(&mut moves);
                let items =
                    self.separate(&moves).map_err(|tie| self.clash(&contest, tie, &moves))?;
                shares.push(Share { test, items });
            }
            for outcome in gaps::unite(shares) {
                outcomes.entry(outcome).or_default().add_all(&tokens);
            }
        }

        // A simulation that was cut short may have missed a rival.
        if self.simulator.is_spent() {
            return Err(contest.into_clash());
        }
        Ok(())
    }

    /// Like `settle`, but leaves to the order what nothing else settles. Returns those ties.
    pub(super) fn settle_in_order(
        &mut self,
        contest: Contest,
        outcomes: &mut HashMap<Outcome, TokenSet>,
    ) -> Vec<Clash> {
        let mut ties: SortedMap<Tie, TokenSet> = SortedMap::new();
        let mut note = |Ranking { outcomes: ranked, tied }, tokens: &TokenSet| {
            for outcome in ranked {
                outcomes.entry(outcome).or_default().add_all(tokens);
            }
            if !tied.is_empty() {
                ties.entry(tied).or_default().add_all(tokens);
            }
        };
        if self.lacks_moves {
            let outcomes = order::in_turn(&contest.rivals, |_| false);
            note(Ranking { outcomes, tied: contest.rivals }, &contest.tokens);
        } else {
            for Group { tokens: mut left, moves } in self.groups_of(&contest) {
                while let Some(token) = left.first() {
                    let ranking = self.rank_by_gap(token, moves.clone());
                    let mut tokens = left.clone();
                    self.elsewhere.keep_alike(token, &mut tokens);
                    left.remove_all(&tokens);
                    note(ranking, &tokens);
                }
            }
        }
        ties.into_iter().map(|(rivals, tokens)| Contest { rivals, tokens }.into_clash()).collect()
    }

    /// The first moves on the tokens of a contest.
    fn groups_of(&self, contest: &Contest) -> Vec<Group> {
        let groups =
            self.first_moves.iter().filter(|group| group.tokens.intersects(&contest.tokens));
        let share = |group: &Group| Group {
            tokens: group.tokens.within(&contest.tokens),
            moves: group.moves.clone(),
        };
        groups.map(share).collect()
    }

    fn rank_by_gap(&mut self, token: TokenId, moves: Vec<Move>) -> Ranking {
        let mut shares = Vec::new();
        let mut tied = SortedSet::new();
        for Share { test, items } in gaps::divide(moves) {
            let ranking = self.rank(token, items);
            tied.extend(ranking.tied);
            shares.push(Share { test, items: ranking.outcomes });
        }
        Ranking { outcomes: gaps::unite(shares), tied: tied.into_iter().collect() }
    }

    fn rank(&mut self, token: TokenId, mut moves: Vec<Move>) -> Ranking {
        self.apply_preference(&mut moves);
        let is_uncontested = productions_of(moves.iter()).len() == 1;
        match self.separate(&moves) {
            Ok(outcomes) if is_uncontested || !self.simulator.is_spent() => {
                Ranking { outcomes, tied: Vec::new() }
            }
            _ => order::rank(&self.simulator, &mut self.elsewhere, self.id, token, &moves),
        }
    }

    fn clash(&self, contest: &Contest, tie: Tie, moves: &[Move]) -> Clash {
        let mut guessed = Vec::new();
        if moves.iter().any(|next| next.thread.is_outside) {
            guessed.extend(&self.guessed_first);
        }
        guessed.extend(&self.simulator.guessed);
        Clash { tokens: contest.tokens.clone(), productions: tie, guessed }
    }

    /// Keeps only the productions that reach a `@prefer`, the nearest if there are several.
    fn apply_preference(&mut self, moves: &mut Vec<Move>) {
        let mut winners = preferred(moves.iter().filter(|next| !next.thread.is_outside));
        if winners.is_empty() && self.heeds_callers {
            winners = preferred(moves.iter());
        }
        if winners.is_empty() {
            return;
        }

        let count = moves.len();
        moves.retain(|next| winners.iter().any(|winner| winner.production == next.thread.choice));
        if moves.len() < count {
            self.preferences.extend(winners.iter().map(|winner| winner.span));
        }
    }

    /// Tells apart the productions that take one token.
    fn separate(&mut self, moves: &[Move]) -> Result<Vec<Outcome>, Tie> {
        let Some(Claims { firm, soft_moves }) = Claims::of(moves) else {
            let paths = self.paths_after_first(moves)?;
            return Ok(self.outcomes(paths));
        };
        let [production] = firm[..] else {
            let paths = self.paths_after_first(moves).map_err(|_| firm)?;
            return Ok(self.outcomes(paths));
        };
        match self.cheap_paths(moves) {
            Some(paths) => Ok(self.outcomes(paths)),
            None => self.favour_keyword(production, &soft_moves),
        }
    }

    fn cheap_paths(&mut self, moves: &[Move]) -> Option<Paths> {
        let max_steps = self.simulator.max_steps;
        self.simulator.max_steps = max_steps.min(self.simulator.steps + STEPS_BEFORE_KEYWORD);
        let paths = self.paths_after_first(moves).ok();
        let is_whole = !self.simulator.is_spent();
        self.simulator.max_steps = max_steps;
        if is_whole { paths } else { None }
    }

    /// Breaks a tie in which only one production takes the token as itself, and the others as a
    /// stand-in. That one is taken where it leads to a whole parse.
    fn favour_keyword(
        &mut self,
        production: usize,
        soft_moves: &[Move],
    ) -> Result<Vec<Outcome>, Tie> {
        let mut outcomes = vec![Outcome::after(Lookahead::Far { is_keyword: true }, production)];
        match self.paths_after_first(soft_moves) {
            Ok(paths) => outcomes.extend(self.outcomes(paths)),
            // A keyword of the callers' comes first, so these only get what it would lose.
            Err(_) if Some(production) == self.default => {
                outcomes.extend(order::in_turn(&productions_of(soft_moves.iter()), |_| false));
            }
            Err(tie) => return Err(tie),
        }
        Ok(outcomes)
    }

    /// Many tokens may have the same future. It is worked out once.
    fn paths_after_first(&mut self, moves: &[Move]) -> Result<Paths, Tie> {
        self.simulator.ends_guard = None;
        if moves[0].is_last {
            return self.paths(moves, 1);
        }
        let threads = threads_of(moves);
        if let Some(known) = self.futures.get(&threads) {
            self.simulator.ends_guard = known.ends_guard;
            self.simulator.guessed.extend(&known.guessed);
            return known.paths.clone();
        }

        let guessed_before = self.simulator.guessed.len();
        let paths = match lockstep::tie(&mut self.simulator, &threads) {
            Some(tie) => Err(tie),
            None => self.paths(moves, 1),
        };
        if !self.simulator.is_spent() {
            let guessed = self.simulator.guessed[guessed_before..].to_vec();
            let ends_guard = self.simulator.ends_guard;
            self.futures.insert(threads, Future { paths: paths.clone(), guessed, ends_guard });
        }
        paths
    }

    /// The paths that separate the moves. They all take the same token, which is the `depth`th.
    fn paths(&mut self, moves: &[Move], depth: usize) -> Result<Paths, Tie> {
        let rivals = productions_of(moves.iter());
        if let [only] = rivals[..] {
            return Ok(Paths::from_iter([(only, vec![Path::new()])]));
        }
        if depth == MAX_LOOKAHEAD || moves[0].is_last || self.simulator.is_spent() {
            return Err(rivals);
        }

        let mut paths: Paths = rivals.into_iter().map(|rival| (rival, Vec::new())).collect();
        for Branch { tokens, onward } in self.branches(moves, depth)? {
            for (rival, rests) in onward {
                for mut path in rests {
                    path.insert(0, tokens.clone());
                    paths.entry(rival).or_default().push(path);
                }
            }
        }
        Ok(paths)
    }

    /// The tokens that can come after the moves, with those together that leave the same paths.
    fn branches(&mut self, moves: &[Move], depth: usize) -> Result<Vec<Branch>, Tie> {
        let mut branches: Vec<Branch> = Vec::new();
        // Many tokens may have the same future. It is worked out once.
        let mut known: SortedMap<Vec<Thread>, usize> = SortedMap::new();
        for Group { tokens, moves } in self.simulator.moves(&threads_of(moves), None).into_groups()
        {
            let threads = threads_of(&moves);
            if let Some(&index) = known.get(&threads) {
                branches[index].tokens.add_all(&tokens);
                continue;
            }

            let onward = self.paths(&moves, depth + 1)?;
            let alike = branches.iter().position(|branch| branch.onward == onward);
            let index = alike.unwrap_or(branches.len());
            if alike.is_none() {
                branches.push(Branch { tokens: TokenSet::default(), onward });
            }
            branches[index].tokens.add_all(&tokens);
            known.insert(threads, index);
        }
        Ok(branches)
    }

    fn outcomes(&self, paths: Paths) -> Vec<Outcome> {
        let fallback = self.fallback(&paths);
        let mut outcomes = Vec::new();
        for (production, paths) in paths {
            if Some(production) == fallback {
                outcomes.push(Outcome::always(production));
            } else if !paths.is_empty() {
                outcomes.push(Outcome::after(Lookahead::Peek(paths), production));
            }
        }
        outcomes
    }

    /// The production that needs no condition, and gets whatever the others do not: one that any
    /// token may follow, or else the nullable one, or else the one whose condition is the longest.
    fn fallback(&self, paths: &Paths) -> Option<usize> {
        paths.keys().copied().max_by_key(|&production| {
            let ends_guard = Some(production) == self.simulator.ends_guard;
            let is_default = Some(production) == self.default;
            let size = paths[&production].iter().flatten().map(TokenSet::len).sum::<usize>();
            (ends_guard, is_default, size)
        })
    }
}

/// A contest in which some productions take a keyword as itself, and the others as a stand-in.
struct Claims {
    firm: Vec<usize>,
    soft_moves: Vec<Move>,
}

impl Claims {
    fn of(moves: &[Move]) -> Option<Self> {
        let firm_moves = moves.iter().filter(|next| next.claim != Claim::Soft);
        // A guard further in knows better. Rewriting brings it out.
        let is_guarded = firm_moves.clone().any(|next| next.thread.is_guarded);
        let firm = productions_of(firm_moves);
        let mut soft_moves = moves.to_vec();
        soft_moves.retain(|next| !firm.contains(&next.thread.choice));
        if is_guarded || firm.is_empty() || soft_moves.is_empty() {
            return None;
        }
        Some(Self { firm, soft_moves })
    }
}

/// What looking past the first token has shown.
struct Future {
    paths: Result<Paths, Tie>,
    guessed: Vec<NonterminalId>,
    ends_guard: Option<usize>,
}

/// Tokens at one place, and the paths after any of them.
struct Branch {
    tokens: TokenSet,
    onward: Paths,
}

/// A production that reaches a `@prefer`, and where that is written.
struct Preferred {
    production: usize,
    span: Span,
}

fn preferred<'a>(moves: impl Iterator<Item = &'a Move>) -> Vec<Preferred> {
    let mut found = Vec::new();
    for next in moves {
        if let Claim::Preferred(span) = next.claim {
            found.push(Preferred { production: next.thread.choice, span });
        }
    }
    found
}

/// Whether `id` has one caller, or only callers that go on with a `@prefer` for the same token.
fn has_one_context(bnf: &Bnf, callers: &Callers, id: NonterminalId) -> bool {
    let mut preferences = Vec::new();
    for site in callers.sites(id) {
        let is_loop = site.nonterminal == id && bnf.rest(site.next()).iter().all(Symbol::is_marker);
        if !is_loop {
            preferences.push(bnf.preference(site.next()));
        }
    }

    if callers.is_entry(id) {
        return preferences.is_empty();
    }
    match &preferences[..] {
        [] | [_] => true,
        [first, others @ ..] => first.is_some() && others.iter().all(|other| other == first),
    }
}

/// The threads after the moves, in order and each once.
fn threads_of(moves: &[Move]) -> Vec<Thread> {
    let mut threads = Vec::from_iter(moves.iter().map(|next| next.thread));
    threads.sort_unstable();
    threads.dedup();
    threads
}

/// The productions that the moves began in, in order and each once.
pub(super) fn productions_of<'a>(moves: impl Iterator<Item = &'a Move>) -> Vec<usize> {
    let mut productions = Vec::from_iter(moves.map(|next| next.thread.choice));
    productions.sort_unstable();
    productions.dedup();
    productions
}
