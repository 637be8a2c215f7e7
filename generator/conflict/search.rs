//! Finds a shortest input on which two productions of a nonterminal both go on.
//!
//! ```text
//! S -> i S E | a      E -> e S | ε       e S beside ε, and then, one S further out: e S E beside E
//! ```
//!
//! Two parsers run in step from the fork. When one runs out of symbols, a caller is chosen for both.
//! If both run out at once, the same sentence has two derivations. The search is A*, by length.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashSet};

use super::derivation::{Derivation, Script};
use super::surroundings::{Surroundings, surroundings};
use crate::analyse::{Callers, MAX_LOOKAHEAD, Sets, Shortest, TokenSet, graph, left_corners};
use crate::lower::{Bnf, Claim, Item, Kind, NonterminalId, Symbol, Yielded};

/// Steps for one search, and for all searches in one grammar.
const MAX_STEPS: usize = 10_000;
const MAX_TOTAL_STEPS: usize = 80_000;
/// A longer example would teach nothing.
const MAX_LENGTH: u64 = 200;
/// How far from a sentence the body of a guard counts, so that an example outside guards wins.
const GUARD_DISTANCE: u64 = MAX_LENGTH / 2;

pub(super) struct Fork {
    pub nonterminal: NonterminalId,
    pub productions: [usize; 2],
    /// The first token is one of these.
    pub tokens: TokenSet,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Goal {
    /// One sentence.
    Ambiguity,
    /// Two sentences that agree for as long as look-ahead sees.
    Tie,
}

pub(super) struct Searcher<'a> {
    pub bnf: &'a Bnf,
    pub sets: Sets,
    pub callers: Callers,
    shortest: Shortest,
    /// A nonterminal is higher than those that it can begin with.
    heights: Vec<usize>,
    surroundings: Vec<Surroundings>,
    steps: usize,
}

/// The two parsers.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Pair {
    sides: [Side; 2],
    /// The outermost nonterminal so far.
    context: NonterminalId,
    /// The tokens that both have read, as far as look-ahead sees.
    shared: usize,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Side {
    stack: Vec<Item>,
    yielded: Option<Yielded>,
}

#[derive(Clone, Copy)]
enum Move {
    /// Each takes its production of the fork.
    Start([usize; 2]),
    Expand {
        side: usize,
        production: usize,
    },
    /// Both take the shortest derivation of the same call.
    Skip,
    Read,
    Enter(Item),
}

/// A pair that one move leads to.
struct Successor {
    pair: Pair,
    by: Move,
    /// The tokens that the move adds to the sentence.
    tokens: u64,
}

/// A pair, and how the search came to it.
struct Route {
    pair: Pair,
    /// The tokens of the sentence that are settled.
    tokens: u64,
    /// The index of the fork that it began at.
    fork: usize,
    last_move: Move,
    /// The index of the route before that move.
    previous: Option<usize>,
}

/// A route that is still to be followed. The least comes first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Waiting {
    /// The fewest tokens that its sentence can have, and how many of them are not settled.
    length: u64,
    ahead: u64,
    route: usize,
}

struct Found {
    length: u64,
    scripts: [Script; 2],
}

impl<'a> Searcher<'a> {
    pub(super) fn new(bnf: &'a Bnf) -> Self {
        let sets = Sets::new(bnf);
        let callers = Callers::new(bnf);
        let shortest = Shortest::sentences(bnf);
        let heights = graph::membership(&graph::components(&left_corners(bnf, &sets)));
        let surroundings = surroundings(bnf, &callers, &shortest, GUARD_DISTANCE);
        Self { bnf, sets, callers, shortest, heights, surroundings, steps: 0 }
    }

    pub(super) fn search(&mut self, forks: &[Fork], goal: Goal) -> Option<[Derivation; 2]> {
        let found = match goal {
            Goal::Tie => self.run(forks, goal, false, MAX_LENGTH),
            // Passing over what both sides call keeps a large grammar small, but can miss the
            // shortest or the only way.
            Goal::Ambiguity => {
                let quick = self.run(forks, goal, true, MAX_LENGTH);
                let bound = quick.as_ref().map_or(MAX_LENGTH, |found| found.length);
                self.run(forks, goal, false, bound).or(quick)
            }
        };
        Some(found?.scripts.map(|script| Derivation::new(self.bnf, &self.shortest, &script)))
    }

    /// Finds only what is shorter than `bound`.
    fn run(&mut self, forks: &[Fork], goal: Goal, may_skip: bool, bound: u64) -> Option<Found> {
        let mut routes = Vec::new();
        let mut queue = BinaryHeap::new();
        let mut seen = HashSet::new();
        let mut new_routes: Vec<_> =
            forks.iter().enumerate().map(|(index, fork)| Route::new(index, fork)).collect();

        let limit = MAX_TOTAL_STEPS.min(self.steps + MAX_STEPS);
        while self.steps < limit {
            for mut route in new_routes.drain(..) {
                self.steps += 1;
                if self.settle(&mut route.pair, goal) {
                    let ahead = self.estimate(&route.pair);
                    let length = ahead.saturating_add(route.tokens);
                    queue.push(Reverse(Waiting { length, ahead, route: routes.len() }));
                    routes.push(route);
                }
            }

            let Reverse(Waiting { length, route: index, .. }) = queue.pop()?;
            if length >= bound {
                return None;
            }
            let Route { ref pair, tokens, fork, .. } = routes[index];
            if pair.has_reached(goal) {
                let scripts = self.scripts(&moves_to(&routes, index), pair.context);
                return Some(Found { length, scripts });
            }

            // Once a token is read, it no longer matters which tokens the fork allowed first.
            let binding_fork = if pair.shared == 0 { fork } else { 0 };
            if !seen.insert((pair.clone(), binding_fork)) {
                continue;
            }
            for successor in self.successors(pair, &forks[fork].tokens, may_skip) {
                new_routes.push(Route {
                    pair: successor.pair,
                    tokens: tokens.saturating_add(successor.tokens),
                    fork,
                    last_move: successor.by,
                    previous: Some(index),
                });
            }
        }
        None
    }

    fn successors(&self, pair: &Pair, first_tokens: &TokenSet, may_skip: bool) -> Vec<Successor> {
        let next = pair.sides.each_ref().map(|side| self.next_symbol(side));
        // The higher call is expanded first, since it may begin with the other.
        let height = |symbol: Option<&Symbol>| Some(self.heights[symbol?.target()?.index()]);
        let side = if height(next[0]) > height(next[1]) { 0 } else { 1 };

        let kinds = next.map(|symbol| symbol.map(|symbol| &symbol.kind));
        match (kinds[side], kinds[1 - side]) {
            (Some(&Kind::Call(id, _)), Some(&Kind::Call(other, _)))
                if may_skip && id == other && !self.sets.is_nullable(id) =>
            {
                vec![pair.pass_both(self.shortest.cost(id).min(MAX_LENGTH), Move::Skip)]
            }
            (Some(&Kind::Call(id, _)), _) => {
                let productions = 0..self.bnf[id].productions.len();
                productions
                    .map(|production| self.expand(pair, side, Item::start(id, production)))
                    .collect()
            }
            (Some(&Kind::Token(token, claim)), Some(&Kind::Token(other, other_claim))) => {
                // Where one side has a `@prefer` and the other has none, the author has chosen.
                let is_open = matches!(claim, Claim::Preferred(_))
                    == matches!(other_claim, Claim::Preferred(_));
                let is_allowed = pair.shared > 0 || first_tokens.contains(token);
                if token == other && is_open && is_allowed {
                    vec![pair.pass_both(1, Move::Read)]
                } else {
                    Vec::new()
                }
            }
            _ => {
                let sites = self.callers.sites(pair.context);
                sites.iter().map(|&site| self.enter(pair, site)).collect()
            }
        }
    }

    fn next_symbol(&self, side: &Side) -> Option<&'a Symbol> {
        self.bnf.rest(*side.stack.last()?).first()
    }

    /// One side goes from a call into the production that begins at `start`.
    fn expand(&self, pair: &Pair, side: usize, start: Item) -> Successor {
        let mut pair = pair.clone();
        let stack = &mut pair.sides[side].stack;
        if let Some(call) = stack.pop()
            && !self.is_spent(call.next())
        {
            stack.push(call.next());
        }
        stack.push(start);
        Successor { pair, by: Move::Expand { side, production: start.production }, tokens: 0 }
    }

    /// Both sides turn out to have been called from `site`.
    fn enter(&self, pair: &Pair, site: Item) -> Successor {
        let mut pair = Pair { context: site.nonterminal, ..pair.clone() };
        if !self.is_spent(site.next()) {
            for side in &mut pair.sides {
                side.stack.insert(0, site.next());
            }
        }
        let tokens = self.shortest.cost_of(self.symbols_before(site));
        Successor { pair, by: Move::Enter(site), tokens }
    }

    fn symbols_before(&self, item: Item) -> &'a [Symbol] {
        &self.bnf[item.nonterminal].productions[item.production].symbols[..item.position]
    }

    fn is_spent(&self, item: Item) -> bool {
        self.bnf.rest(item).iter().all(Symbol::builds)
    }

    /// Moves both sides on to a token or a call. Returns false if the pair leads nowhere.
    fn settle(&self, pair: &mut Pair, goal: Goal) -> bool {
        let [one, other] = &mut pair.sides;
        if !self.pass_markers(one) || !self.pass_markers(other) {
            return false;
        }
        pair.has_reached(goal) || self.may_agree(pair)
    }

    /// Returns false if precedence rules this way out.
    fn pass_markers(&self, side: &mut Side) -> bool {
        while let Some(item) = side.stack.last_mut() {
            let Some(symbol) = self.bnf.rest(*item).first() else {
                side.stack.pop();
                continue;
            };
            if !symbol.is_marker() {
                break;
            }
            if symbol.kind.is_barred_by(side.yielded) {
                return false;
            }
            side.yielded = symbol.kind.add_yield(side.yielded);
            *item = item.next();
        }
        true
    }

    /// Whether the next token can be the same on both sides.
    fn may_agree(&self, pair: &Pair) -> bool {
        match pair.sides.each_ref().map(|side| self.next_tokens(side)) {
            [Some(one), Some(other)] => one.intersects(&other),
            _ => true,
        }
    }

    /// Nothing if the innermost production does not tell.
    fn next_tokens(&self, side: &Side) -> Option<TokenSet> {
        let rest = self.bnf.rest(*side.stack.last()?);
        if self.sets.all_nullable(rest) { None } else { Some(self.sets.first_of(rest)) }
    }

    /// The fewest tokens that a sentence has beyond those that are settled.
    fn estimate(&self, pair: &Pair) -> u64 {
        let [one, other] = pair.sides.each_ref().map(|side| {
            let lengths = side.stack.iter().map(|&item| self.shortest.cost_of(self.bnf.rest(item)));
            lengths.fold(0, u64::saturating_add)
        });
        one.max(other).saturating_add(self.surroundings[pair.context.index()].tokens)
    }

    /// The choices that each side makes from the start of the sentence.
    fn scripts(&self, moves: &[Move], context: NonterminalId) -> [Script; 2] {
        // The calls that lead to the fork, the innermost first.
        let mut sites = Vec::new();
        let mut choices_from_fork = [Vec::new(), Vec::new()];
        for &next in moves {
            match next {
                Move::Start(productions) => {
                    choices_from_fork = productions.map(|production| vec![Some(production)]);
                }
                Move::Expand { side, production } => choices_from_fork[side].push(Some(production)),
                Move::Skip => {
                    for choices in &mut choices_from_fork {
                        choices.push(None);
                    }
                }
                Move::Enter(site) => sites.push(site),
                Move::Read => {}
            }
        }

        let mut root = context;
        while let Some(site) = self.surroundings[root.index()].caller {
            sites.push(site);
            root = site.nonterminal;
        }

        let mut lead = Vec::new();
        for &site in sites.iter().rev() {
            lead.push(Some(site.production));
            let earlier_calls = self.symbols_before(site).iter().filter_map(Symbol::target);
            lead.extend(earlier_calls.map(|_| None));
        }
        choices_from_fork.map(|choices| Script {
            root,
            fork: lead.len(),
            choices: [lead.clone(), choices].concat(),
        })
    }
}

impl Route {
    fn new(index: usize, fork: &Fork) -> Self {
        let sides = fork.productions.map(|production| Side {
            stack: vec![Item::start(fork.nonterminal, production)],
            yielded: None,
        });
        let pair = Pair { sides, context: fork.nonterminal, shared: 0 };
        let last_move = Move::Start(fork.productions);
        Self { pair, tokens: 0, fork: index, last_move, previous: None }
    }
}

fn moves_to(routes: &[Route], last: usize) -> Vec<Move> {
    let backwards = std::iter::successors(Some(last), |&index| routes[index].previous);
    let mut moves: Vec<_> = backwards.map(|index| routes[index].last_move).collect();
    moves.reverse();
    moves
}

impl Pair {
    fn has_reached(&self, goal: Goal) -> bool {
        match goal {
            Goal::Ambiguity => self.sides.iter().all(|side| side.stack.is_empty()),
            Goal::Tie => self.shared == MAX_LOOKAHEAD,
        }
    }

    /// Both sides pass their next symbol, which derives this many tokens.
    fn pass_both(&self, tokens: u64, by: Move) -> Successor {
        let mut pair = self.clone();
        pair.shared = MAX_LOOKAHEAD.min(self.shared + tokens as usize);
        for side in &mut pair.sides {
            if let Some(item) = side.stack.last_mut() {
                *item = item.next();
            }
            side.yielded = None;
        }
        Successor { pair, by, tokens }
    }
}
