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

/// The grammar must have no left recursion.
pub(super) fn needs(plain: &Plain, conflicts: &[Conflict]) -> Vec<Needs> {
    let callers = Callers::new(&plain.rules.bnf);
    let mut steps = 0;
    let settle = |conflict: &Conflict| {
        let simulator = Simulator::new(&plain.rules.bnf, &plain.sets, &callers);
        let needs = Needs { full: Need::Tokens(2), strong: Need::Tokens(2) };
        let mut search = Search { plain, conflict, simulator, word: Vec::new(), needs, steps };
        let first = plain.productions_of(conflict.nonterminal).start;
        let start = |production| Thread::new(conflict.nonterminal, production - first);
        let threads = Vec::from_iter(conflict.productions.iter().map(start));
        search.extend(&threads, Some(&conflict.tokens));
        steps = search.spent();
        search.needs
    };
    conflicts.iter().map(settle).collect()
}

struct Search<'a> {
    plain: &'a Plain<'a>,
    conflict: &'a Conflict,
    simulator: Simulator<'a>,
    word: Vec<TokenId>,
    needs: Needs,
    steps: usize,
}

impl Search<'_> {
    /// Tries each next token that threads of different productions can take.
    fn extend(&mut self, threads: &[Thread], wanted: Option<&TokenSet>) {
        let mut by_token: BTreeMap<TokenId, BTreeSet<Thread>> = BTreeMap::new();
        if !self.gives_up() {
            for found in self.simulator.moves(threads, wanted) {
                by_token.entry(found.token).or_default().insert(found.thread);
            }
        }
        for (token, threads) in by_token {
            let is_tied = threads.first().map(|it| it.choice) != threads.last().map(|it| it.choice);
            if is_tied && self.needs.full < Need::Unknown {
                self.word.push(token);
                self.visit(&Vec::from_iter(threads));
                self.word.pop();
            }
        }
    }

    /// The longer words come first: if one of them counts, this one needs no test.
    fn visit(&mut self, threads: &[Thread]) {
        let need = match self.word[..] {
            [.., TokenId::END] => Need::Ambiguous,
            _ if self.word.len() == MAX_LOOKAHEAD => Need::More,
            _ => {
                self.extend(threads, None);
                Need::Tokens(self.word.len() + 1)
            }
        };
        self.needs.strong = self.needs.strong.max(need);
        if need > self.needs.full
            && !self.gives_up()
            && share_a_context(self.plain, self.conflict, &self.word, &mut self.steps)
        {
            self.needs.full = need;
        }
    }

    fn spent(&self) -> usize {
        self.steps + SIMULATION_WEIGHT * self.simulator.steps
    }

    fn gives_up(&mut self) -> bool {
        let is_spent = self.spent() > MAX_STEPS;
        if is_spent {
            let Needs { full, strong } = self.needs;
            self.needs = Needs { full: full.max(Need::Unknown), strong: strong.max(Need::Unknown) };
        }
        is_spent
    }
}
