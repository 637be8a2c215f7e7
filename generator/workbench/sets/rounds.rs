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
use crate::workbench::plain::{Plain, Production, START, Symbol};

/// The most symbols and members that all rounds together may look at.
const MAX_WORK: usize = 20_000_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Set {
    Nullable,
    First,
    Follow,
}

pub(super) struct Addition {
    pub set: Set,
    pub round: usize,
    pub nonterminal: NonterminalId,
    pub members: TokenSet,
    /// Nothing for the end of the input, which follows each entry.
    pub production: Option<usize>,
}

pub(super) fn additions(plain: &Plain) -> Result<Vec<Addition>, Diagnostic> {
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
    (rounds.round, rounds.production) = (0, None);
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

    fn add_first(&mut self, Production { head, body, .. }: &Production) {
        let mut first = TokenSet::default();
        let is_nullable = body.iter().all(|&symbol| self.extend(&mut first, symbol));
        self.add(Set::First, *head, &first);
        if is_nullable && !std::mem::replace(&mut self.nullable[head.index()], true) {
            self.record(Set::Nullable, *head, TokenSet::default());
        }
    }

    fn add_follow(&mut self, Production { head, body, .. }: &Production) {
        if !self.plain.is_reachable(*head) {
            return;
        }
        let mut after = self.follow[head.index()].clone();
        for &symbol in body.iter().rev() {
            if let Symbol::Nonterminal(id) = symbol {
                self.add(Set::Follow, id, &after);
            }
            let mut first = TokenSet::default();
            if self.extend(&mut first, symbol) {
                first.add_all(&after);
            }
            after = first;
        }
    }

    /// Adds what is known of a symbol's FIRST, and returns whether it is known to be nullable.
    fn extend(&self, set: &mut TokenSet, symbol: Symbol) -> bool {
        match symbol {
            Symbol::Token(token) => set.insert(token),
            Symbol::Nonterminal(id) => set.add_all(&self.first[id.index()]),
        }
        matches!(symbol, Symbol::Nonterminal(id) if self.nullable[id.index()])
    }

    fn add(&mut self, set: Set, id: NonterminalId, members: &TokenSet) {
        let sets = if set == Set::First { &mut self.first } else { &mut self.follow };
        let known = &mut sets[id.index()];
        let members = members.iter().inspect(|_| self.work += 1);
        let new = TokenSet::from_iter(members.filter(|&token| !known.contains(token)));
        if !new.is_empty() {
            known.add_all(&new);
            self.record(set, id, new);
        }
    }

    fn record(&mut self, set: Set, nonterminal: NonterminalId, members: TokenSet) {
        let (round, production) = (self.round, self.production);
        self.additions.push(Addition { set, round, nonterminal, members, production });
    }
}
