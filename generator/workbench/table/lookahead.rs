//! How many tokens of look-ahead settle a conflict.
//!
//! ```text
//! S -> a A a a | b A b a      A -> b | ε      LL(2), and strong LL(3)
//! ```
//!
//! The generator's simulator finds the words that two productions can both go on with, after any of
//! their callers: `b a` here. That is the strong test. A word counts against LL(k) itself only if
//! both can go on with it after the same callers.

use std::collections::{BTreeMap, BTreeSet};

use super::conflicts::Conflict;
use super::context::share_a_context;
use crate::analyse::simulate::{Simulator, Thread};
use crate::analyse::{Callers, MAX_LOOKAHEAD, TokenSet};
use crate::grammar::TokenId;
use crate::hash::HashMap;
use crate::workbench::plain::Plain;

/// Steps for all conflicts together.
pub(super) const MAX_STEPS: usize = 30_000_000;
/// A step of the simulator costs about as much as this many others.
const SIMULATION_WEIGHT: usize = 10;
/// A conflict shows that one token is not enough.
const LEAST_NEED: Need = Need::Tokens(2);

/// Ordered, so that a grammar needs the greatest of what its conflicts need.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Need {
    Tokens(usize),
    /// The search reached [`MAX_STEPS`].
    Unknown,
    /// More than [`MAX_LOOKAHEAD`].
    More,
    /// Two productions derive the same rest of a sentence.
    Ambiguous,
}

#[derive(Clone, Copy)]
pub(super) struct Needs {
    pub full: Need,
    /// For a parser that has one row for a nonterminal, whoever called it.
    pub strong: Need,
}

impl Needs {
    /// What a grammar with these conflicts needs.
    pub(super) fn greatest(all: &[Self]) -> Self {
        let mut greatest = Self { full: Need::Tokens(1), strong: Need::Tokens(1) };
        for needs in all {
            greatest.full = greatest.full.max(needs.full);
            greatest.strong = greatest.strong.max(needs.strong);
        }
        greatest
    }
}

/// The grammar must have no left recursion. Only the first `exact` conflicts get their own need. The
/// others get at least that of those before them, which is enough for the verdict and saves tests.
pub(super) fn needs(plain: &Plain, conflicts: &[Conflict], exact: usize) -> Vec<Needs> {
    let bnf = &plain.rules.bnf;
    let callers = Callers::new(bnf);
    let mut steps = 0;
    let mut greatest = LEAST_NEED;
    let mut needs = Vec::new();
    for (index, conflict) in conflicts.iter().enumerate() {
        let mut search = Search {
            plain,
            conflict,
            simulator: Simulator::new(bnf, &plain.sets, &callers, MAX_STEPS / SIMULATION_WEIGHT),
            word: Vec::new(),
            full: if index < exact { LEAST_NEED } else { greatest },
            known: HashMap::default(),
            steps,
        };
        let strong = search.extend(&first_threads(plain, conflict), Some(&conflict.tokens));

        steps = search.spent();
        greatest = greatest.max(search.full);
        needs.push(Needs { full: search.full, strong: strong.max(search.full) });
    }
    needs
}

fn first_threads(plain: &Plain, conflict: &Conflict) -> Vec<Thread> {
    let first = plain.productions_of(conflict.nonterminal).start;
    let start = |production| Thread::new(conflict.nonterminal, production - first);
    conflict.productions.iter().map(start).collect()
}

/// How the productions can go on together after a word.
#[derive(PartialEq, Eq, Hash)]
struct Branches {
    word_length: usize,
    /// For each token that different productions can take, the threads after it.
    threads: BTreeMap<TokenId, BTreeSet<Thread>>,
}

struct Search<'a> {
    plain: &'a Plain<'a>,
    conflict: &'a Conflict,
    simulator: Simulator<'a>,
    word: Vec<TokenId>,
    /// The greatest need in the full test so far.
    full: Need,
    /// The strong need of branches that were searched before.
    known: HashMap<Branches, Need>,
    steps: usize,
}

impl Search<'_> {
    /// Tries each next token that threads of different productions can take. Returns the strong need.
    fn extend(&mut self, threads: &[Thread], wanted: Option<&TokenSet>) -> Need {
        let Some(branches) = self.branches(threads, wanted) else { return Need::Unknown };
        // No word needs more in the full test than in the strong one.
        if let Some(&strong) = self.known.get(&branches)
            && strong <= self.full
        {
            return strong;
        }

        let mut strong = Need::Tokens(self.word.len() + 1);
        for (&token, threads) in &branches.threads {
            if self.full >= Need::Unknown {
                break;
            }
            let threads: Vec<_> = threads.iter().copied().collect();
            self.word.push(token);
            strong = strong.max(self.visit(&threads));
            self.word.pop();
        }
        self.known.insert(branches, strong);
        strong
    }

    /// Nothing past the limit on steps.
    fn branches(&mut self, threads: &[Thread], wanted: Option<&TokenSet>) -> Option<Branches> {
        if self.gives_up() {
            return None;
        }
        let moves = self.simulator.moves(threads, wanted);
        if self.gives_up() {
            return None;
        }

        let mut after: BTreeMap<TokenId, BTreeSet<Thread>> = BTreeMap::new();
        for group in moves.into_groups() {
            let threads = BTreeSet::from_iter(group.moves.iter().map(|next| next.thread));
            after.extend(group.tokens.iter().map(|token| (token, threads.clone())));
        }
        // Threads are ordered by the production that they began with.
        let choice = |thread: &Thread| thread.choice;
        after.retain(|_, threads| threads.first().map(choice) != threads.last().map(choice));
        Some(Branches { word_length: self.word.len(), threads: after })
    }

    /// The longer words come first: if one of them counts, this one needs no test.
    fn visit(&mut self, threads: &[Thread]) -> Need {
        let (need, strong) = match self.word[..] {
            [.., TokenId::END] => (Need::Ambiguous, Need::Ambiguous),
            _ if self.word.len() == MAX_LOOKAHEAD => (Need::More, Need::More),
            _ => (Need::Tokens(self.word.len() + 1), self.extend(threads, None)),
        };
        if need > self.full
            && !self.gives_up()
            && share_a_context(self.plain, self.conflict, &self.word, &mut self.steps)
        {
            self.full = need;
        }
        strong
    }

    fn spent(&self) -> usize {
        self.steps + SIMULATION_WEIGHT * self.simulator.steps
    }

    fn gives_up(&mut self) -> bool {
        let is_spent = self.spent() > MAX_STEPS;
        if is_spent {
            self.full = self.full.max(Need::Unknown);
        }
        is_spent
    }
}
