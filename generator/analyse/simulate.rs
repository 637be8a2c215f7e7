//! Follows a production to the tokens that can come next, through calls and out into its callers.
//!
//! ```text
//! S -> A x | y A z       A -> a | ε       from A -> ε:  x (in S's first), z (in S's second)
//! ```
//!
//! Which caller it was is not known, so all are tried: this is strong LL(k).

use std::collections::{HashMap, VecDeque};

use super::{Sets, TokenSet};
use crate::grammar::TokenId;
use crate::lower::{Bnf, Claim, Item, Kind, NonterminalId, Symbol};

/// Where each nonterminal is used.
pub(crate) struct Callers {
    sites: Vec<Vec<Item>>,
    is_entry: Vec<bool>,
    is_guard: Vec<bool>,
}

impl Callers {
    pub(crate) fn new(bnf: &Bnf) -> Self {
        let count = bnf.nonterminals.len();
        let mut callers = Self {
            sites: vec![Vec::new(); count],
            is_entry: vec![false; count],
            is_guard: vec![false; count],
        };
        bnf.entries.iter().for_each(|entry| callers.is_entry[entry.index()] = true);
        for id in bnf.reachable() {
            bnf.calls(id).for_each(|(item, target)| callers.sites[target.index()].push(item));
            let guards = bnf[id].symbols().filter(|symbol| symbol.is_marker());
            guards
                .filter_map(|it| bnf.dependency(it))
                .for_each(|body| callers.is_guard[body.index()] = true);
        }
        callers
    }

    /// The items that stand just before a call of `id`.
    pub(crate) fn sites(&self, id: NonterminalId) -> &[Item] {
        &self.sites[id.index()]
    }

    pub(crate) fn is_entry(&self, id: NonterminalId) -> bool {
        self.is_entry[id.index()]
    }

    pub(crate) fn is_guard(&self, id: NonterminalId) -> bool {
        self.is_guard[id.index()]
    }
}

/// One way in which the parse may go on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Thread {
    /// The production that was chosen at the decision.
    pub choice: usize,
    item: Item,
    /// Where to return to, as an index into `Simulator::stacks`.
    stack: Option<usize>,
    /// It has left the nonterminal that decides.
    pub is_outside: bool,
    /// It has passed a guard on the way to its first token.
    pub is_guarded: bool,
    /// What it has declined since its last token.
    yielded: Option<(NonterminalId, u32)>,
}

impl Thread {
    /// Whether it can go everywhere that the other can.
    fn covers(&self, other: &Self) -> bool {
        let declines_less = self
            .yielded
            .is_none_or(|(id, least)| other.yielded.is_some_and(|it| it.0 == id && it.1 <= least));
        declines_less && Self { yielded: other.yielded, ..*self } == *other
    }

    pub(crate) fn new(id: NonterminalId, choice: usize) -> Self {
        Self {
            choice,
            item: Item::start(id, choice),
            stack: None,
            is_outside: false,
            is_guarded: false,
            yielded: None,
        }
    }
}

/// A token that can come next, and the thread after it.
#[derive(Clone, Copy)]
pub(crate) struct Move {
    pub token: TokenId,
    pub claim: Claim,
    pub thread: Thread,
}

/// Equal stacks are one. Build scripts run this unoptimised, where a short list beats a hash table.
struct Stack {
    top: Item,
    below: Option<usize>,
    above: Vec<usize>,
    /// The calls that have pushed it in the last round in which any did.
    visitors: (usize, Vec<(NonterminalId, Thread)>),
}

pub(crate) struct Simulator<'a> {
    bnf: &'a Bnf,
    sets: &'a Sets,
    callers: &'a Callers,
    stacks: Vec<Stack>,
    /// The stacks of one item.
    bottoms: HashMap<Item, usize>,
    /// Counts the calls of `moves`.
    round: usize,
    /// The nonterminals whose callers had to be guessed, in the order met.
    pub left: Vec<NonterminalId>,
    /// A choice after which a guard may end, so that any token can follow.
    pub ends_guard: Option<usize>,
    pub steps: usize,
    /// Past this many steps `moves` is cut short, since stacks can double with each nullable rule.
    pub max_steps: usize,
}

impl<'a> Simulator<'a> {
    pub(crate) fn new(
        bnf: &'a Bnf,
        sets: &'a Sets,
        callers: &'a Callers,
        max_steps: usize,
    ) -> Self {
        let (stacks, bottoms, left) = Default::default();
        Self {
            bnf,
            sets,
            callers,
            stacks,
            bottoms,
            round: 0,
            left,
            ends_guard: None,
            steps: 0,
            max_steps,
        }
    }

    /// The moves of the threads on the `wanted` tokens, or on all.
    pub(crate) fn moves(&mut self, threads: &[Thread], wanted: Option<&TokenSet>) -> Vec<Move> {
        let is_wanted = |token| wanted.is_none_or(|wanted| wanted.contains(token));
        // For each way of leaving a nonterminal, the highest level from which it has declined operators.
        let (mut moves, mut seen) = (Vec::new(), HashMap::new());
        // Nearest first, so that the way which declines least tends to come before those that it covers.
        let mut pending = VecDeque::from(threads.to_vec());
        self.round += 1;
        while let Some(thread) = pending.pop_front().filter(|_| !self.is_spent()) {
            self.steps += 1;
            let next = Thread { item: thread.item.next(), ..thread };
            match self.bnf.rest(thread.item).first().map(|symbol| &symbol.kind) {
                Some(&Kind::Token(token, claim)) if is_wanted(token) => {
                    moves.push(Move { token, claim, thread: Thread { yielded: None, ..next } });
                }
                Some(Kind::Token(..)) => {}
                Some(&Kind::Call(target, _)) => {
                    let matters =
                        wanted.is_none_or(|wanted| wanted.intersects(self.sets.first(target)));
                    if (matters || self.sets.is_nullable(target))
                        && let stack @ Some(_) = self.push(target, next)
                    {
                        for production in 0..self.bnf[target].productions.len() {
                            pending.push_back(Thread {
                                item: Item::start(target, production),
                                stack,
                                ..thread
                            });
                        }
                    }
                }
                Some(Kind::Guard(_)) if wanted.is_some() && !thread.is_outside => {
                    pending.push_back(Thread { is_guarded: true, ..next })
                }
                Some(kind) if kind.is_barred_by(thread.yielded) => {}
                Some(kind) => {
                    pending.push_back(Thread { yielded: kind.add_yield(thread.yielded), ..next })
                }
                None => match thread.stack.map(|index| &self.stacks[index]) {
                    Some(stack) => {
                        pending.push_back(Thread { item: stack.top, stack: stack.below, ..thread })
                    }
                    None => {
                        let id = thread.item.nonterminal;
                        let outside = Thread {
                            item: Item::start(id, usize::MAX),
                            is_outside: true,
                            ..thread
                        };
                        let (operand, least) = thread.yielded.unzip();
                        let best = seen
                            .entry((id, thread.choice, thread.is_guarded, operand))
                            .or_insert(0);
                        let least = least.unwrap_or(u32::MAX);
                        if *best < least {
                            *best = least;
                            if self.callers.is_entry(id) && is_wanted(TokenId::END) {
                                moves.push(Move {
                                    token: TokenId::END,
                                    claim: Claim::Plain,
                                    thread: outside,
                                });
                            }
                            pending.extend(self.leave(outside));
                        }
                    }
                },
            }
        }
        moves
    }

    pub(crate) fn is_spent(&self) -> bool {
        self.steps > self.max_steps
    }

    fn leave(&mut self, thread: Thread) -> impl Iterator<Item = Thread> + use<'a> {
        let id = thread.item.nonterminal;
        self.left.push(id);
        if self.callers.is_guard(id) {
            self.ends_guard.get_or_insert(thread.choice);
        }
        self.callers.sites(id).iter().map(move |site| Thread { item: site.next(), ..thread })
    }

    /// The thread's stack with its item on top. Nothing if this round has made that call already.
    fn push(&mut self, target: NonterminalId, mut thread: Thread) -> Option<usize> {
        // All last calls of a nonterminal return to the same place.
        if self.bnf.rest(thread.item).iter().all(Symbol::builds) {
            let id = thread.item.nonterminal;
            thread.item =
                Item { position: self.bnf[id].productions[0].symbols.len(), ..Item::start(id, 0) };
        }
        let (top, fresh) = (thread.item, self.stacks.len());
        let index = match thread.stack {
            None => *self.bottoms.entry(top).or_insert(fresh),
            Some(below) => {
                let known =
                    self.stacks[below].above.iter().copied().find(|&it| self.stacks[it].top == top);
                known.unwrap_or_else(|| {
                    self.stacks[below].above.push(fresh);
                    fresh
                })
            }
        };
        if index == fresh {
            self.stacks.push(Stack {
                top,
                below: thread.stack,
                above: Vec::new(),
                visitors: (0, Vec::new()),
            });
        }
        let (round, visitors) = &mut self.stacks[index].visitors;
        if std::mem::replace(round, self.round) != self.round {
            visitors.clear();
        }
        let is_new =
            !visitors.iter().any(|(called, other)| *called == target && other.covers(&thread));
        visitors.extend(is_new.then_some((target, thread)));
        is_new.then_some(index)
    }
}
