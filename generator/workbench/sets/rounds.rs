//! The textbook's way to the sets: go through the productions until a round adds nothing.
//!
//! ```text
//! S -> A b        round 1: FIRST(A) gains a, then ε
//! A -> a | ε      round 2: FIRST(S) gains a and b
//! ```
//!
//! The generator gets there in one pass, which has no rounds to show. Both end at the same sets.

use crate::analyse::TokenSet;
use crate::diagnostic::Diagnostic;
use crate::grammar::TokenId;
use crate::lower::NonterminalId;
use crate::workbench::plain::{Plain, PlainSymbol, Production, START};

/// The most symbols and members that all rounds together may look at.
const MAX_WORK: usize = 20_000_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Set {
    Nullable,
    First,
    Follow,
}

/// What one production adds to one set.
pub(crate) struct Addition {
    pub set: Set,
    pub round: usize,
    pub nonterminal: NonterminalId,
    pub members: TokenSet,
    /// Nothing for the end of the input, which follows each entry.
    pub production: Option<usize>,
}

pub(crate) fn additions(plain: &Plain) -> Result<Vec<Addition>, Diagnostic> {
    let empty = vec![TokenSet::default(); plain.id_count()];
    let mut rounds = Rounds {
        plain,
        nullable: vec![false; empty.len()],
        first: empty.clone(),
        follow: empty,
        additions: Vec::new(),
        round: 0,
        production: None,
        work: 0,
    };
    rounds.repeat(Rounds::add_first)?;

    rounds.round = 0;
    rounds.production = None;
    for &entry in &plain.rules.bnf.entries {
        rounds.add(Set::Follow, entry, &TokenSet::from_iter([TokenId::END]));
    }
    rounds.repeat(Rounds::add_follow)?;
    Ok(rounds.additions)
}

struct Rounds<'a> {
    plain: &'a Plain<'a>,
    nullable: Vec<bool>,
    first: Vec<TokenSet>,
    follow: Vec<TokenSet>,
    additions: Vec<Addition>,
    round: usize,
    production: Option<usize>,
    work: usize,
}

impl Rounds<'_> {
    fn repeat(&mut self, apply: fn(&mut Self, &Production)) -> Result<(), Diagnostic> {
        loop {
            let before = self.additions.len();
            self.round += 1;
            for (index, production) in self.plain.productions.iter().enumerate() {
                self.production = Some(index);
                apply(self, production);
                self.work += 1 + production.body.len();
            }
            if self.additions.len() == before {
                return Ok(());
            }
            if self.work > MAX_WORK {
                let message = format!("the rounds are past the limit of {MAX_WORK} steps");
                let error = Diagnostic::error(message).at(self.plain.rules.bnf[START].span);
                return Err(error.help("without `--steps` the sets need no rounds"));
            }
        }
    }

    fn add_first(&mut self, production: &Production) {
        let head = production.head;
        let mut first = TokenSet::default();
        let mut is_nullable = true;
        for &symbol in &production.body {
            self.add_known_first(&mut first, symbol);
            if !self.is_known_nullable(symbol) {
                is_nullable = false;
                break;
            }
        }

        self.add(Set::First, head, &first);
        if is_nullable && !self.nullable[head.index()] {
            self.nullable[head.index()] = true;
            self.record(Set::Nullable, head, TokenSet::default());
        }
    }

    fn add_follow(&mut self, production: &Production) {
        if !self.plain.is_reachable(production.head) {
            return;
        }
        let mut after = self.follow[production.head.index()].clone();
        for &symbol in production.body.iter().rev() {
            if let PlainSymbol::Nonterminal(id) = symbol {
                self.add(Set::Follow, id, &after);
            }
            if !self.is_known_nullable(symbol) {
                after = TokenSet::default();
            }
            self.add_known_first(&mut after, symbol);
        }
    }

    fn add_known_first(&self, set: &mut TokenSet, symbol: PlainSymbol) {
        match symbol {
            PlainSymbol::Token(token) => set.insert(token),
            PlainSymbol::Nonterminal(id) => set.add_all(&self.first[id.index()]),
        }
    }

    fn is_known_nullable(&self, symbol: PlainSymbol) -> bool {
        matches!(symbol, PlainSymbol::Nonterminal(id) if self.nullable[id.index()])
    }

    fn add(&mut self, set: Set, id: NonterminalId, members: &TokenSet) {
        let sets = if set == Set::First { &mut self.first } else { &mut self.follow };
        let known = &mut sets[id.index()];
        let mut new = TokenSet::default();
        for token in members.iter() {
            self.work += 1;
            if !known.contains(token) {
                new.insert(token);
            }
        }
        if !new.is_empty() {
            known.add_all(&new);
            self.record(set, id, new);
        }
    }

    fn record(&mut self, set: Set, nonterminal: NonterminalId, members: TokenSet) {
        let Self { round, production, .. } = *self;
        self.additions.push(Addition { set, round, nonterminal, members, production });
    }
}
