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
use crate::analyse::{Callers, MAX_LOOKAHEAD, Sets, Shortest, TokenSet, graph, left_corners};
use crate::lower::{Bnf, Claim, Item, Kind, NonterminalId, Yielded};

/// Steps for one search, and for all searches in one grammar.
const MAX_STEPS: usize = 10_000;
const MAX_TOTAL_STEPS: usize = 80_000;
/// A longer example would teach nothing.
const MAX_LENGTH: u64 = 200;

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
    heights: Vec<usize>,
    /// The fewest tokens around each nonterminal in a sentence, and the caller that has them.
    outside: Vec<(u64, Option<Item>)>,
    steps: usize,
}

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
    /// The fork with this index.
    Start(usize),
    Expand {
        side: usize,
        production: usize,
    },
    /// Both take the shortest derivation of the same call.
    Skip,
    Read,
    Enter(Item),
}

impl<'a> Searcher<'a> {
    pub(super) fn new(bnf: &'a Bnf) -> Self {
        let (sets, callers, shortest) =
            (Sets::new(bnf), Callers::new(bnf), Shortest::sentences(bnf));
        let heights = graph::membership(&graph::components(&left_corners(bnf, &sets)));
        let outside = outside(bnf, &callers, &shortest);
        Self { bnf, sets, callers, shortest, heights, outside, steps: 0 }
    }

    pub(super) fn search(&mut self, forks: &[Fork], goal: Goal) -> Option<[Derivation; 2]> {
        // Passing over what both sides call keeps a large grammar small, but can miss the shortest or the only way.
        let quick = self.run(forks, goal, goal == Goal::Ambiguity, MAX_LENGTH);
        let bound = quick.as_ref().map_or(MAX_LENGTH, |found| found.0);
        let thorough = (goal == Goal::Ambiguity).then(|| self.run(forks, goal, false, bound));
        let scripts = thorough.flatten().or(quick)?.1;
        Some(scripts.map(|script| Derivation::new(self.bnf, &self.shortest, script)))
    }

    /// The length, which is below `bound`, and the two derivations.
    fn run(
        &mut self,
        forks: &[Fork],
        goal: Goal,
        may_skip: bool,
        bound: u64,
    ) -> Option<(u64, [Script; 2])> {
        // Each entry is a pair, the tokens that it has settled, its fork, its move and the entry before it.
        let mut entries: Vec<(Pair, u64, usize, Move, usize)> = Vec::new();
        let (mut queue, mut seen) = (BinaryHeap::new(), HashSet::new());
        let mut found = Vec::from_iter(forks.iter().enumerate().map(|(index, fork)| {
            let sides = fork
                .productions
                .map(|it| Side { stack: vec![Item::start(fork.nonterminal, it)], yielded: None });
            (Pair { sides, context: fork.nonterminal, shared: 0 }, 0, index, Move::Start(index), 0)
        }));
        let limit = MAX_TOTAL_STEPS.min(self.steps + MAX_STEPS);
        while self.steps < limit {
            for mut entry in found.drain(..) {
                self.steps += 1;
                if entry.0.sides.iter_mut().all(|side| self.pass_markers(side))
                    && self.may_agree(&entry.0, goal)
                {
                    let ahead = self.estimate(&entry.0);
                    queue.push(Reverse((ahead.saturating_add(entry.1), ahead, entries.len())));
                    entries.push(entry);
                }
            }
            let Reverse((length, _, index)) = queue.pop().filter(|it| it.0.0 < bound)?;
            let (pair, cost, fork, ..) = &entries[index];
            let is_done = match goal {
                Goal::Ambiguity => pair.sides.iter().all(|side| side.stack.is_empty()),
                Goal::Tie => pair.shared == MAX_LOOKAHEAD,
            };
            if is_done {
                let earlier = |&it: &usize| {
                    (!matches!(entries[it].3, Move::Start(_))).then_some(entries[it].4)
                };
                let moves = Vec::from_iter(
                    std::iter::successors(Some(index), earlier).map(|it| entries[it].3),
                );
                return Some((length, self.scripts(forks, moves, pair.context)));
            }
            if seen.insert((pair.clone(), if pair.shared == 0 { *fork } else { 0 })) {
                let next = self.successors(pair, &forks[*fork].tokens, may_skip).into_iter();
                found.extend(next.map(|(pair, more, step)| {
                    (pair, cost.saturating_add(more), *fork, step, index)
                }));
            }
        }
        None
    }

    fn successors(
        &self,
        pair: &Pair,
        first_tokens: &TokenSet,
        may_skip: bool,
    ) -> Vec<(Pair, u64, Move)> {
        let tops = pair
            .sides
            .each_ref()
            .map(|side| side.stack.last().map(|&item| &self.bnf.rest(item)[0].kind));
        let both_past = |length: u64| {
            let mut next =
                Pair { shared: MAX_LOOKAHEAD.min(pair.shared + length as usize), ..pair.clone() };
            for side in &mut next.sides {
                side.stack.last_mut().into_iter().for_each(|item| *item = item.next());
                side.yielded = None;
            }
            next
        };
        let height = |side: &usize| {
            if let Some(Kind::Call(id, _)) = tops[*side] {
                Some(self.heights[id.index()])
            } else {
                None
            }
        };
        let side = [0, 1].into_iter().max_by_key(height).unwrap_or(0);
        match (tops[side], tops[1 - side]) {
            (Some(&Kind::Call(id, _)), Some(&Kind::Call(other, _)))
                if may_skip && id == other && !self.sets.is_nullable(id) =>
            {
                let length = self.shortest.cost(id).min(MAX_LENGTH);
                vec![(both_past(length), length, Move::Skip)]
            }
            (Some(&Kind::Call(id, _)), _) => {
                let expand = |production| {
                    let mut next = pair.clone();
                    let stack = &mut next.sides[side].stack;
                    let after = stack.pop().map(Item::next).filter(|&it| !self.is_spent(it));
                    stack.extend(after.into_iter().chain([Item::start(id, production)]));
                    (next, 0, Move::Expand { side, production })
                };
                (0..self.bnf[id].productions.len()).map(expand).collect()
            }
            (Some(&Kind::Token(token, claim)), Some(&Kind::Token(other, other_claim))) => {
                // Where one side has a `@prefer` and the other has none, the author has chosen.
                let is_open = matches!(claim, Claim::Preferred(_))
                    == matches!(other_claim, Claim::Preferred(_));
                let fits =
                    token == other && is_open && (pair.shared > 0 || first_tokens.contains(token));
                Vec::from_iter(fits.then(|| (both_past(1), 1, Move::Read)))
            }
            _ => self
                .callers
                .sites(pair.context)
                .iter()
                .map(|&site| self.enter(pair, site))
                .collect(),
        }
    }

    fn enter(&self, pair: &Pair, site: Item) -> (Pair, u64, Move) {
        let mut next = Pair { context: site.nonterminal, ..pair.clone() };
        next.sides
            .iter_mut()
            .filter(|_| !self.is_spent(site.next()))
            .for_each(|side| side.stack.insert(0, site.next()));
        let before = &self.bnf.rest(Item { position: 0, ..site })[..site.position];
        (next, self.shortest.cost_of(before), Move::Enter(site))
    }

    fn is_spent(&self, item: Item) -> bool {
        self.bnf.rest(item).iter().all(|symbol| symbol.builds())
    }

    /// Moves on to a token or a call. Returns false if precedence rules this way out.
    fn pass_markers(&self, side: &mut Side) -> bool {
        while let Some(item) = side.stack.last_mut() {
            match self.bnf.rest(*item).first().map(|symbol| &symbol.kind) {
                None => {
                    side.stack.pop();
                    continue;
                }
                Some(Kind::Token(..) | Kind::Call(..)) => break,

                Some(kind) if kind.is_barred_by(side.yielded) => return false,
                Some(kind) => side.yielded = kind.add_yield(side.yielded),
            }
            *item = item.next();
        }
        true
    }

    /// Whether the next token can be the same on both sides, if it has to be.
    fn may_agree(&self, pair: &Pair, goal: Goal) -> bool {
        let first = |side: &Side| {
            let rest = side
                .stack
                .last()
                .map(|&item| self.bnf.rest(item))
                .filter(|it| !self.sets.all_nullable(it));
            rest.map(|rest| self.sets.first_of(rest))
        };
        (goal == Goal::Tie && pair.shared == MAX_LOOKAHEAD)
            || first(&pair.sides[0])
                .zip(first(&pair.sides[1]))
                .is_none_or(|(one, other)| one.intersects(&other))
    }

    fn estimate(&self, pair: &Pair) -> u64 {
        let length = |side: &Side| {
            side.stack.iter().fold(0, |sum: u64, &it| {
                sum.saturating_add(self.shortest.cost_of(self.bnf.rest(it)))
            })
        };
        length(&pair.sides[0])
            .max(length(&pair.sides[1]))
            .saturating_add(self.outside[pair.context.index()].0)
    }

    /// The choices that each side makes from the start of the sentence. `moves` begins with the last.
    fn scripts(&self, forks: &[Fork], moves: Vec<Move>, context: NonterminalId) -> [Script; 2] {
        let (mut sites, mut choices) = (Vec::new(), [Vec::new(), Vec::new()]);
        for step in moves.into_iter().rev() {
            match step {
                Move::Start(fork) => choices = forks[fork].productions.map(|it| vec![Some(it)]),
                Move::Expand { side, production } => choices[side].push(Some(production)),
                Move::Skip => choices.iter_mut().for_each(|it| it.push(None)),
                Move::Enter(site) => sites.push(site),
                Move::Read => {}
            }
        }
        let caller = |id: NonterminalId| self.outside[id.index()].1;
        sites.extend(std::iter::successors(caller(context), |site| caller(site.nonterminal)));
        let mut lead = Vec::new();
        for site in sites.iter().rev() {
            let before = &self.bnf.rest(Item { position: 0, ..*site })[..site.position];
            lead.push(Some(site.production));
            lead.extend(before.iter().filter_map(|symbol| symbol.target().map(|_| None)));
        }
        let root = sites.last().map_or(context, |site| site.nonterminal);
        choices.map(|choices| Script {
            root,
            fork: lead.len(),
            choices: [lead.clone(), choices].concat(),
        })
    }
}

/// Dijkstra's algorithm, from the entries down. What only a guard uses counts from that guard.
fn outside(bnf: &Bnf, callers: &Callers, shortest: &Shortest) -> Vec<(u64, Option<Item>)> {
    let mut outside = vec![(u64::MAX, None); bnf.nonterminals.len()];
    let guards = bnf
        .nonterminals()
        .filter(|(id, _)| callers.is_guard(*id))
        .map(|(id, _)| (MAX_LENGTH / 2, id));
    let mut queue = BinaryHeap::from_iter(
        bnf.entries
            .iter()
            .map(|&id| (0, id))
            .chain(guards)
            .map(|(cost, id)| Reverse((cost, id, None))),
    );
    while let Some(Reverse((cost, id, caller))) = queue.pop() {
        if cost < outside[id.index()].0 {
            outside[id.index()] = (cost, caller);
            let lengths =
                Vec::from_iter(bnf[id].productions.iter().map(|it| shortest.cost_of(&it.symbols)));
            let around = |site: Item, target| {
                cost.saturating_add(lengths[site.production] - shortest.cost(target))
            };
            queue.extend(
                bnf.calls(id)
                    .map(|(site, target)| Reverse((around(site, target), target, Some(site)))),
            );
        }
    }
    outside
}
