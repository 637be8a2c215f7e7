//! How many tokens of look-ahead settle a conflict.
//!
//! ```text
//! S -> a A a a | b A b a      A -> b | ε      LL(2), and strong LL(3)
//! ```
//!
//! The generator's simulator finds the words that two productions can both go on with, after any of
//! their callers: `b a` here. That is the strong test. A word counts against LL(k) itself only if
//! both can go on with it after the same callers.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::conflicts::Conflict;
use super::context::share_a_context;
use crate::analyse::simulate::{Simulator, Thread};
use crate::analyse::{Callers, MAX_LOOKAHEAD, TokenSet};
use crate::grammar::TokenId;
use crate::workbench::plain::Plain;

/// Steps for all conflicts together.
pub(super) const MAX_STEPS: usize = 30_000_000;
/// A step of the simulator costs about as much as this many others.
const SIMULATION_WEIGHT: usize = 10;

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

/// The grammar must have no left recursion. Only the first `exact` conflicts get their own need. The
/// others get at least that of those before them, which is enough for the verdict and saves tests.
pub(super) fn needs(plain: &Plain, conflicts: &[Conflict], exact: usize) -> Vec<Needs> {
    let callers = Callers::new(&plain.rules.bnf);
    let (mut steps, mut most) = (0, Need::Tokens(2));
    let settle = |(index, conflict): (usize, &Conflict)| {
        let simulator =
            Simulator::new(&plain.rules.bnf, &plain.sets, &callers, MAX_STEPS / SIMULATION_WEIGHT);
        let full = if index < exact { Need::Tokens(2) } else { most };
        let (word, known) = Default::default();
        let mut search = Search { plain, conflict, simulator, word, full, known, steps };
        let first = plain.productions_of(conflict.nonterminal).start;
        let start = |production| Thread::new(conflict.nonterminal, production - first);
        let threads = Vec::from_iter(conflict.productions.iter().map(start));
        let strong = search.extend(&threads, Some(&conflict.tokens));
        (steps, most) = (search.spent(), most.max(search.full));
        Needs { full: search.full, strong: strong.max(search.full) }
    };
    conflicts.iter().enumerate().map(settle).collect()
}

/// The threads after each token.
type Branches = BTreeMap<TokenId, BTreeSet<Thread>>;

struct Search<'a> {
    plain: &'a Plain<'a>,
    conflict: &'a Conflict,
    simulator: Simulator<'a>,
    word: Vec<TokenId>,
    full: Need,
    /// The strong need of branches that were searched before, after a word of some length.
    known: HashMap<(usize, Branches), Need>,
    steps: usize,
}

impl Search<'_> {
    /// Tries each next token that threads of different productions can take. Returns the strong need.
    fn extend(&mut self, threads: &[Thread], wanted: Option<&TokenSet>) -> Need {
        let moves =
            if self.gives_up() { Vec::new() } else { self.simulator.moves(threads, wanted) };
        if self.gives_up() {
            return Need::Unknown;
        }
        let mut branches = Branches::new();
        moves.iter().for_each(|it| _ = branches.entry(it.token).or_default().insert(it.thread));
        branches.retain(|_, it| it.first().map(|it| it.choice) != it.last().map(|it| it.choice));
        let key = (self.word.len(), branches);
        // No word needs more in the full test than in the strong one.
        if let Some(&strong) = self.known.get(&key).filter(|&&strong| strong <= self.full) {
            return strong;
        }
        let mut strong = Need::Tokens(self.word.len() + 1);
        for (&token, threads) in &key.1 {
            if self.full < Need::Unknown {
                self.word.push(token);
                strong = strong.max(self.visit(&Vec::from_iter(threads.iter().copied())));
                self.word.pop();
            }
        }
        self.known.insert(key, strong);
        strong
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
