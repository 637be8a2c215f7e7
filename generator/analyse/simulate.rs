//! Follows a production to the tokens that can come next, through calls and out into its callers.
//!
//! ```text
//! S -> A x | y A z       A -> a | ε       from A -> ε:  x (in S's first), z (in S's second)
//! ```
//!
//! Which caller it was is not known, so all are tried: this is strong LL(k).

use std::collections::VecDeque;

use super::guards::Filters;
use super::moves::{List, Move, Moves};
use super::{Callers, Sets, TokenSet};
use crate::grammar::{Spacing, TokenId};
use crate::hash::HashMap;
use crate::lower::{Bnf, Claim, Item, Kind, NonterminalId, Symbol, Yielded};

/// One way in which the parse may go on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Thread {
    /// The production that was chosen at the decision.
    pub choice: usize,
    pub(super) item: Item,
    /// Where to return to, as an index into `Simulator::stacks`.
    stack: Option<usize>,
    /// It has left the nonterminal that decides.
    pub is_outside: bool,
    /// It has passed a guard on the way to its first token.
    pub is_guarded: bool,
    /// What it has declined since its last token.
    yielded: Option<Yielded>,
    demands: Demands,
}

/// What a thread has asked of the next token, since its last.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Demands {
    spacing: Option<Spacing>,
    /// What the guards leave, as an index of `Simulator::filters`.
    filter: Option<usize>,
    /// It has passed a hook, which may fail or change the state.
    has_hook: bool,
}

impl Thread {
    pub(crate) fn new(id: NonterminalId, choice: usize) -> Self {
        Self {
            choice,
            item: Item::start(id, choice),
            stack: None,
            is_outside: false,
            is_guarded: false,
            yielded: None,
            demands: Demands::default(),
        }
    }

    /// Whether it can go everywhere that the other can.
    fn covers(&self, other: &Self) -> bool {
        let declines_no_more = match (self.yielded, other.yielded) {
            (None, _) => true,
            (Some(_), None) => false,
            (Some(own), Some(others)) => own.operand == others.operand && own.least >= others.least,
        };
        declines_no_more && Self { yielded: other.yielded, ..*self } == *other
    }
}

pub(crate) struct Simulator<'a> {
    pub(super) bnf: &'a Bnf,
    sets: &'a Sets,
    pub(super) callers: &'a Callers,
    stacks: Vec<Stack>,
    /// The stacks of one item. Each choice has its own, which keeps the lists of a stack short.
    bottoms: HashMap<(usize, Item), usize>,
    /// Counts the calls of `moves`.
    round: usize,
    /// Those of this round.
    calls: Vec<Call>,
    /// The nonterminals whose callers had to be guessed, in the order met.
    pub guessed: Vec<NonterminalId>,
    /// A choice after which a guard may end, so that any token can follow.
    pub ends_guard: Option<usize>,
    pub steps: usize,
    /// Past this many steps `moves` is cut short, since stacks can double with each nullable rule.
    pub(super) max_steps: usize,
    /// A nullable nonterminal that is taken as empty wherever a caller comes to it.
    passed_over: Option<NonterminalId>,
    /// Whether a guard ends the threads that their next token shows it to fail for.
    pub heeds_guards: bool,
    filters: Filters,
}

/// Equal stacks are one. Build scripts run this unoptimised, where a short list beats a hash table.
struct Stack {
    top: Item,
    below: Option<usize>,
    /// A list of the stacks that have one item on top of this one.
    first_above: Option<usize>,
    next_beside: Option<usize>,
    /// The last round in which a call pushed it.
    round: usize,
    /// A list of the calls that pushed it in that round, in `Simulator::calls`.
    last_call: Option<usize>,
}

struct Call {
    target: NonterminalId,
    /// The caller, as it will go on after the call.
    returned: Thread,
    earlier: Option<usize>,
}

/// The work of one call of [`Simulator::moves`].
struct Search<'a> {
    wanted: Option<&'a TokenSet>,
    /// A thread ends with the nonterminal that decides.
    stays_inside: bool,
    /// Nearest first, so that the way which declines least tends to come before those that it covers.
    pending: VecDeque<Thread>,
    /// For each exit taken, the highest level from which a thread there had declined operators.
    exits: HashMap<Exit, u32>,
    moves: Moves,
}

/// A way out of a nonterminal into all its callers.
#[derive(PartialEq, Eq, Hash)]
struct Exit {
    nonterminal: NonterminalId,
    choice: usize,
    is_guarded: bool,
    /// Whose operators have been declined.
    operand: Option<NonterminalId>,
    demands: Demands,
}

impl Search<'_> {
    fn from(threads: &[Thread]) -> Self {
        let pending = VecDeque::from(threads.to_vec());
        Self {
            wanted: None,
            stays_inside: false,
            pending,
            exits: HashMap::default(),
            moves: Moves::default(),
        }
    }
}

impl<'a> Simulator<'a> {
    pub(crate) fn new(
        bnf: &'a Bnf,
        sets: &'a Sets,
        callers: &'a Callers,
        max_steps: usize,
    ) -> Self {
        Self {
            bnf,
            sets,
            callers,
            stacks: Vec::new(),
            bottoms: HashMap::default(),
            round: 0,
            calls: Vec::new(),
            guessed: Vec::new(),
            ends_guard: None,
            steps: 0,
            max_steps,
            passed_over: None,
            heeds_guards: true,
            filters: Filters::default(),
        }
    }

    /// A new simulator, in which the callers leave the nullable `id` empty.
    pub(super) fn passing_over(&self, id: NonterminalId) -> Self {
        let fresh = Self::new(self.bnf, self.sets, self.callers, self.max_steps);
        Self { passed_over: Some(id), ..fresh }
    }

    /// The moves of the threads on the `wanted` tokens, or on all. Only the first token of a decision
    /// is asked for with `wanted`, so only then are guards noted.
    pub(crate) fn moves(&mut self, threads: &[Thread], wanted: Option<&TokenSet>) -> Moves {
        self.search(Search { wanted, ..Search::from(threads) })
    }

    /// Only those moves that need no caller of the nonterminal that decides.
    pub(super) fn moves_inside(&mut self, threads: &[Thread]) -> Moves {
        self.search(Search { stays_inside: true, ..Search::from(threads) })
    }

    fn search(&mut self, mut search: Search) -> Moves {
        self.round += 1;
        self.calls.clear();
        while !self.is_spent()
            && let Some(thread) = search.pending.pop_front()
        {
            self.steps += 1;
            self.advance(thread, &mut search);
        }
        search.moves
    }

    pub(crate) fn is_spent(&self) -> bool {
        self.steps > self.max_steps
    }

    /// Takes a thread past one symbol, or out of its production.
    fn advance(&mut self, thread: Thread, search: &mut Search) {
        let Some(symbol) = self.bnf.rest(thread.item).first() else {
            return self.end_production(thread, search);
        };
        let next = Thread { item: thread.item.next(), ..thread };
        match symbol.kind {
            Kind::Token(token, claim) => {
                let item = self.place_to_go_on(next.item);
                self.add_move(token, claim, Thread { item, yielded: None, ..next }, search);
            }
            Kind::Call(target, _) if self.passes_over(target, thread) => {
                search.pending.push_back(next);
            }
            Kind::Call(target, _) => self.enter(target, next, search),
            Kind::Guard(guard) => {
                let is_noted = search.wanted.is_some() && !thread.is_outside;
                let is_guarded = thread.is_guarded || is_noted;
                let mut demands = thread.demands;
                if self.heeds_guards {
                    demands.filter =
                        Some(self.filters.narrow(demands.filter, self.bnf, self.sets, guard));
                }
                search.pending.push_back(Thread { is_guarded, demands, ..next });
            }
            Kind::Spacing(own) => {
                if let Some(both) = own.and(thread.demands.spacing.unwrap_or(own)) {
                    let demands = Demands { spacing: Some(both), ..thread.demands };
                    search.pending.push_back(Thread { demands, ..next });
                }
            }
            Kind::Hook(_) => {
                let demands = Demands { has_hook: true, ..thread.demands };
                search.pending.push_back(Thread { demands, ..next });
            }
            ref marker if marker.is_barred_by(thread.yielded) => {}
            ref marker => {
                let yielded = marker.add_yield(thread.yielded);
                search.pending.push_back(Thread { yielded, ..next });
            }
        }
    }

    /// `thread` has just taken the token, and still has its demands.
    fn add_move(&self, token: TokenId, claim: Claim, mut thread: Thread, search: &mut Search) {
        if search.wanted.is_some_and(|wanted| !wanted.contains(token)) {
            return;
        }
        let Demands { spacing, filter, has_hook } = std::mem::take(&mut thread.demands);
        if filter.is_none_or(|filter| self.filters.admits(filter, token)) {
            let is_last = token == TokenId::END;
            search.moves.add(token, Move { claim, spacing, has_hook, is_last, thread });
        }
    }

    /// Like `add_move`, for all tokens of a list.
    fn add_moves(&self, list: &List, mut thread: Thread, search: &mut Search) {
        let Demands { spacing, filter, has_hook } = std::mem::take(&mut thread.demands);
        let mut tokens = list.tokens.clone();
        if let Some(wanted) = search.wanted {
            tokens.keep_only(wanted);
        }
        if let Some(filter) = filter {
            self.filters.keep_admitted(filter, &mut tokens);
        }
        search.moves.add_list(
            &tokens,
            Move { claim: list.claim, spacing, has_hook, is_last: false, thread },
        );
    }

    /// A spacing or a hook before the call would stand at another place if an earlier call took the token.
    fn passes_over(&self, target: NonterminalId, thread: Thread) -> bool {
        let Demands { spacing, has_hook, .. } = thread.demands;
        thread.is_outside && self.passed_over == Some(target) && spacing.is_none() && !has_hook
    }

    /// Goes into each production of `target`. `returned` is the caller after the call.
    fn enter(&mut self, target: NonterminalId, mut returned: Thread, search: &mut Search) {
        let first = self.sets.first(target);
        let begins_as_wanted = search.wanted.is_none_or(|wanted| wanted.intersects(first));
        let is_admitted =
            returned.demands.filter.is_none_or(|filter| self.filters.may_admit(filter, first));
        let may_begin = begins_as_wanted && is_admitted;
        if !may_begin && !self.sets.is_nullable(target) {
            return;
        }

        returned.item = self.place_to_go_on(returned.item);
        let stack = self.push(returned);
        if !self.note_call(stack, target, returned) {
            return;
        }
        let called = Thread { stack: Some(stack), ..returned };
        let listing = self.sets.listing(self.bnf, target);
        for list in &listing.lists {
            // The limits on steps bound the size of a decision too, so each token counts.
            self.steps += list.productions.len();
            self.add_moves(
                list,
                Thread { item: self.end_of(target), yielded: None, ..called },
                search,
            );
        }
        for &production in &listing.others {
            search.pending.push_back(Thread { item: Item::start(target, production), ..called });
        }
    }

    /// All productions of a nonterminal end in the same place, so that their last calls share a stack,
    /// and their last tokens a thread.
    fn place_to_go_on(&self, item: Item) -> Item {
        let is_at_end = self.bnf.rest(item).iter().all(Symbol::builds);
        if is_at_end { self.end_of(item.nonterminal) } else { item }
    }

    fn end_of(&self, nonterminal: NonterminalId) -> Item {
        let end = self.bnf[nonterminal].productions[0].symbols.len();
        Item { nonterminal, production: 0, position: end }
    }

    /// The stack on which a thread waits.
    fn push(&mut self, Thread { choice, item: top, stack: below, .. }: Thread) -> usize {
        let index = self.stacks.len();
        let mut next_beside = None;
        if let Some(below) = below {
            let mut above = self.stacks[below].first_above;
            while let Some(known) = above {
                if self.stacks[known].top == top {
                    return known;
                }
                above = self.stacks[known].next_beside;
            }
            next_beside = self.stacks[below].first_above.replace(index);
        } else {
            let known = *self.bottoms.entry((choice, top)).or_insert(index);
            if known != index {
                return known;
            }
        }
        self.stacks.push(Stack {
            top,
            below,
            first_above: None,
            next_beside,
            round: 0,
            last_call: None,
        });
        index
    }

    /// Returns whether the call is new: no other in this round can go everywhere that it can.
    fn note_call(&mut self, stack: usize, target: NonterminalId, returned: Thread) -> bool {
        let stack = &mut self.stacks[stack];
        if stack.round != self.round {
            stack.round = self.round;
            stack.last_call = None;
        }

        let mut next = stack.last_call;
        while let Some(index) = next {
            let call = &self.calls[index];
            if call.target == target && call.returned.covers(&returned) {
                return false;
            }
            next = call.earlier;
        }
        let earlier = stack.last_call.replace(self.calls.len());
        self.calls.push(Call { target, returned, earlier });
        true
    }

    fn end_production(&mut self, thread: Thread, search: &mut Search) {
        match thread.stack {
            Some(index) => {
                let Stack { top, below, .. } = self.stacks[index];
                search.pending.push_back(Thread { item: top, stack: below, ..thread });
            }
            None if search.stays_inside => {}
            None => self.guess_callers(thread, search),
        }
    }

    /// Goes on after every call of the nonterminal that the thread has come to the end of.
    fn guess_callers(&mut self, thread: Thread, search: &mut Search) {
        let id = thread.item.nonterminal;
        let exit = Exit {
            nonterminal: id,
            choice: thread.choice,
            is_guarded: thread.is_guarded,
            operand: thread.yielded.map(|yielded| yielded.operand),
            demands: thread.demands,
        };
        let least = thread.yielded.map_or(u32::MAX, |yielded| yielded.least);
        let highest = search.exits.entry(exit).or_insert(0);
        if least <= *highest {
            return;
        }
        *highest = least;

        self.guessed.push(id);
        if self.callers.is_guard(id) {
            self.ends_guard.get_or_insert(thread.choice);
        }

        let outside = Thread { is_outside: true, ..thread };
        if self.callers.is_entry(id) {
            // Nothing is read after the end of the input, so this thread is in no production.
            let nowhere = Item::start(id, usize::MAX);
            self.add_move(TokenId::END, Claim::Plain, Thread { item: nowhere, ..outside }, search);
        }
        for site in self.callers.sites(id) {
            search.pending.push_back(Thread { item: site.next(), ..outside });
        }
    }
}
