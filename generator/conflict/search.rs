//! Finds a shortest input on which two productions of a nonterminal both go on.
//!
//! ```text
//! S -> i S E | a      E -> e S | ε       e S beside ε, and then, one S further out: e S E beside E
//! ```
//!
//! Two parsers run in step from the fork. When one runs out of symbols, a caller is chosen for both.
//! Once both have the same left to do, one sentence has two derivations. The search is A*, by length.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::atlas::{Atlas, Move};
use super::derivation::Script;
use super::forks::Fork;
use super::stacks::{StackId, Stacks};
use crate::analyse::TokenSet;
use crate::hash::HashSet;
use crate::lower::{Claim, Item, Kind, NonterminalId, Symbol, Yielded};

#[derive(Clone, Copy)]
pub(super) struct Query<'a> {
    pub fork: &'a Fork,
    pub goal: Goal,
    /// Only a sentence that is shorter counts.
    pub bound: u64,
    pub max_steps: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Goal {
    /// One sentence with both derivations.
    Ambiguity(Skipping),
    /// Two sentences that agree in this many tokens from the fork on.
    Agreement(usize),
}

/// Where both sides call the same nonterminal, they may pass it as its shortest sentence. That keeps a
/// large grammar small, and can miss the shortest or the only sentence with two trees.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Skipping {
    Always,
    /// Not the last call that they have in common, of which one may take more than the other.
    Inner,
    Never,
}

pub(super) enum Outcome {
    Found(Found),
    Impossible,
    OutOfSteps,
}

pub(super) struct Found {
    pub length: u64,
    pub scripts: [Script; 2],
}

/// Adds the work done to `steps`.
pub(super) fn search(atlas: &Atlas, query: Query, steps: &mut usize) -> Outcome {
    let mut search = Search {
        atlas,
        query,
        stacks: Stacks::new(atlas.bnf, &atlas.sets, &atlas.shortest),
        routes: Vec::new(),
        queue: BinaryHeap::new(),
        steps: 0,
    };
    let outcome = search.run();
    *steps += search.steps;
    outcome
}

struct Search<'a> {
    atlas: &'a Atlas<'a>,
    query: Query<'a>,
    stacks: Stacks<'a>,
    routes: Vec<Route>,
    queue: BinaryHeap<Reverse<Waiting>>,
    steps: usize,
}

/// The two parsers.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Pair {
    sides: [Side; 2],
    /// The outermost nonterminal so far.
    context: NonterminalId,
    /// The tokens that both have read, as far as the goal counts them.
    shared: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Side {
    stack: Option<StackId>,
    yielded: Option<Yielded>,
}

/// A pair, and how the search came to it.
#[derive(Clone, Copy)]
struct Route {
    pair: Pair,
    /// The tokens of the sentence that are settled.
    tokens: u64,
    /// The index of the route before it, and the move from there.
    previous: Option<(usize, Move)>,
}

/// A route that is still to be followed. The least comes first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Waiting {
    /// The fewest tokens that its sentence can have, and how many of them are not settled.
    length: u64,
    ahead: u64,
    route: usize,
}

impl<'a> Search<'a> {
    fn run(&mut self) -> Outcome {
        let Fork { nonterminal, productions, .. } = *self.query.fork;
        let sides = productions
            .map(|production| self.side_at(Item::start(nonterminal, production), None, None));
        if let [Some(one), Some(other)] = sides {
            let pair = Pair { sides: [one, other], context: nonterminal, shared: 0 };
            self.add(Route { pair, tokens: 0, previous: None });
        }

        let mut seen = HashSet::default();
        while let Some(Reverse(Waiting { length, route, .. })) = self.queue.pop() {
            let pair = self.routes[route].pair;
            if self.is_at_goal(&pair) {
                let scripts = self.atlas.scripts(self.query.fork, &self.moves_to(route));
                return Outcome::Found(Found { length, scripts });
            }
            if self.steps > self.query.max_steps {
                return Outcome::OutOfSteps;
            }
            if seen.insert(pair) {
                self.follow(route);
            }
        }
        Outcome::Impossible
    }

    fn is_at_goal(&self, pair: &Pair) -> bool {
        let [one, other] = pair.sides;
        match self.query.goal {
            Goal::Agreement(tokens) => pair.shared == tokens,
            // Until a token is read, a `@prefer` on what follows may still choose.
            _ => one.stack == other.stack && (one.stack.is_none() || pair.shared > 0),
        }
    }

    /// Adds the routes that one more move leads to.
    fn follow(&mut self, route: usize) {
        let atlas = self.atlas;
        let next = self.routes[route].pair.sides.map(|side| self.next_symbol(side));
        // The higher call is expanded first, since it may begin with the other.
        let height = |symbol: Option<&Symbol>| Some(atlas.height(symbol?.target()?));
        let side = if height(next[0]) > height(next[1]) { 0 } else { 1 };

        let kinds = next.map(|symbol| symbol.map(|symbol| &symbol.kind));
        match (kinds[side], kinds[1 - side]) {
            (Some(&Kind::Call(id, _)), Some(&Kind::Call(other, _)))
                if id == other && !atlas.sets.is_nullable(id) && self.skips(route) =>
            {
                self.pass_both(route, atlas.shortest.cost(id), Move::Skip);
            }
            (Some(&Kind::Call(id, _)), _) => self.expand(route, side, id),
            (Some(&Kind::Token(token, claim)), Some(&Kind::Token(other, other_claim))) => {
                if token == other && is_open(claim, other_claim) {
                    self.pass_both(route, 1, Move::Read);
                }
            }
            _ => {
                for &site in atlas.callers.sites(self.routes[route].pair.context) {
                    self.enter(route, site);
                }
            }
        }
    }

    /// For a pair whose sides stand before the same call.
    fn skips(&self, route: usize) -> bool {
        match self.query.goal {
            Goal::Ambiguity(Skipping::Always) => true,
            Goal::Ambiguity(Skipping::Inner) => {
                let [one, other] = self.routes[route].pair.sides.map(|side| {
                    let after_call = self.atlas.bnf.rest(self.stacks.get(side.stack?).top.next());
                    after_call.iter().find(|symbol| !symbol.is_marker()).map(|symbol| &symbol.kind)
                });
                one.is_some() && one == other
            }
            _ => false,
        }
    }

    fn next_symbol(&self, side: Side) -> Option<&'a Symbol> {
        self.atlas.bnf.rest(self.stacks.get(side.stack?).top).first()
    }

    /// One side goes from a call into each production of its target.
    fn expand(&mut self, route: usize, side: usize, target: NonterminalId) {
        let Route { mut pair, tokens, .. } = self.routes[route];
        let Side { stack: Some(stack), yielded } = pair.sides[side] else { return };
        let after_call = self.stacks.get(stack).top.next();
        let mut below = self.stacks.get(stack).below;
        if !self.is_spent(after_call) {
            below = Some(self.stacks.push(after_call, below));
        }

        let wanted = self.next_tokens(&pair, 1 - side);
        for (production, predicted) in self.atlas.predictions(target).iter().enumerate() {
            if !predicted.intersects(&wanted) {
                continue;
            }
            if let Some(moved) = self.side_at(Item::start(target, production), below, yielded) {
                pair.sides[side] = moved;
                let previous = Some((route, Move::Expand { side, production }));
                self.add(Route { pair, tokens, previous });
            }
        }
    }

    /// Both sides pass their next symbol, which derives this many tokens.
    fn pass_both(&mut self, route: usize, length: u64, by: Move) {
        let Route { mut pair, tokens, .. } = self.routes[route];
        for side in &mut pair.sides {
            let Some(stack) = side.stack.map(|id| self.stacks.get(id)) else { return };
            let Some(moved) = self.side_at(stack.top.next(), stack.below, None) else { return };
            *side = moved;
        }
        pair.shared = match self.query.goal {
            Goal::Agreement(_) => pair.shared + 1,
            _ => 1,
        };
        self.add(Route {
            pair,
            tokens: tokens.saturating_add(length),
            previous: Some((route, by)),
        });
    }

    /// Both sides turn out to have been called from `site`.
    fn enter(&mut self, route: usize, site: Item) {
        let Route { mut pair, tokens, .. } = self.routes[route];
        self.steps += 1;
        pair.context = site.nonterminal;
        if !self.is_spent(site.next()) {
            for side in &mut pair.sides {
                let stack = self.stacks.push_under(site.next(), side.stack);
                let stack = self.stacks.get(stack);
                let Some(moved) = self.side_at(stack.top, stack.below, side.yielded) else {
                    return;
                };
                *side = moved;
            }
        }
        let before = self.atlas.shortest.cost_of(self.atlas.symbols_before(site));
        let previous = Some((route, Move::Enter(site)));
        self.add(Route { pair, tokens: tokens.saturating_add(before), previous });
    }

    fn is_spent(&self, item: Item) -> bool {
        self.atlas.bnf.rest(item).iter().all(Symbol::builds)
    }

    /// Moves on from an item to a token or a call. Nothing if precedence rules this way out, or if a
    /// guard might.
    fn side_at(
        &mut self,
        mut item: Item,
        mut below: Option<StackId>,
        mut yielded: Option<Yielded>,
    ) -> Option<Side> {
        loop {
            let Some(symbol) = self.atlas.bnf.rest(item).first() else {
                let Some(caller) = below else { return Some(Side { stack: None, yielded }) };
                item = self.stacks.get(caller).top;
                below = self.stacks.get(caller).below;
                continue;
            };
            if !symbol.is_marker() {
                return Some(Side { stack: Some(self.stacks.push(item, below)), yielded });
            }
            if symbol.kind.is_barred_by(yielded)
                || matches!(symbol.kind, Kind::Guard(_) | Kind::Hook(_))
            {
                return None;
            }
            yielded = symbol.kind.add_yield(yielded);
            item = item.next();
        }
    }

    /// Queues a route, unless it leads nowhere.
    fn add(&mut self, route: Route) {
        self.steps += 1;
        let pair = &route.pair;
        let [one, other] = pair.sides.map(|side| self.stacks.length(side.stack));
        let ahead = one.max(other).saturating_add(self.atlas.tokens_around(pair.context));
        let length = ahead.saturating_add(route.tokens);
        if length >= self.query.bound {
            return;
        }
        if self.is_at_goal(pair) || self.next_tokens(pair, 0).intersects(&self.next_tokens(pair, 1))
        {
            self.queue.push(Reverse(Waiting { length, ahead, route: self.routes.len() }));
            self.routes.push(route);
        }
    }

    fn next_tokens(&self, pair: &Pair, side: usize) -> TokenSet {
        let stack = pair.sides[side].stack;
        let mut tokens = stack.map(|id| self.stacks.get(id).first.clone()).unwrap_or_default();
        if self.stacks.length(stack) == 0 {
            tokens.add_all(self.atlas.sets.follow(pair.context));
        }
        if pair.shared == 0 {
            tokens.keep_only(&self.query.fork.tokens);
        }
        tokens
    }

    fn moves_to(&self, mut route: usize) -> Vec<Move> {
        let mut moves = Vec::new();
        while let Some((previous, by)) = self.routes[route].previous {
            moves.push(by);
            route = previous;
        }
        moves.reverse();
        moves
    }
}

/// Whether two places can both take a token. A `@prefer` on one of them chooses, and so does a soft
/// keyword.
fn is_open(one: Claim, other: Claim) -> bool {
    matches!(
        (one, other),
        (Claim::Plain, Claim::Plain) | (Claim::Preferred(_), Claim::Preferred(_))
    )
}
