//! The limits that keep rewriting finite.

use crate::lower::{Bnf, Production};

/// Rewriting may make a grammar this many times larger, plus [`SPARE_SYMBOLS`].
const MAX_GROWTH: usize = 10;
const SPARE_SYMBOLS: usize = 10_000;
/// A left-recursive family is copied for each of its rules that is used elsewhere, and for each of its
/// precedence levels. The copies may have this many symbols in all.
pub(crate) const MAX_RECURSION_SYMBOLS: usize = 1_000_000;
/// How many rewrites may build on each other.
pub(crate) const MAX_GENERATIONS: usize = 32;
/// Once a grammar has met a limit, each of its nonterminals gets this many rewrites, which may add
/// this many symbols.
pub(super) const BRIEF_GENERATIONS: usize = 8;
pub(super) const BRIEF_GROWTH: usize = 600;
/// Steps of look-ahead for the whole grammar, plus [`STEPS_PER_SYMBOL`].
pub(crate) const SPARE_STEPS: usize = 500_000;
pub(crate) const STEPS_PER_SYMBOL: usize = 500;

/// How many symbols rewriting may add to this grammar.
pub(super) fn room_to_grow(bnf: &Bnf) -> usize {
    grammar_size(bnf) * MAX_GROWTH + SPARE_SYMBOLS
}

/// How many steps of look-ahead this grammar may take.
pub(super) fn max_steps(bnf: &Bnf) -> usize {
    grammar_size(bnf) * STEPS_PER_SYMBOL + SPARE_STEPS
}

/// In symbols. A production counts as one itself, so that empty ones are not free.
pub(super) fn size(productions: &[Production]) -> usize {
    productions.iter().map(|production| production.symbols.len() + 1).sum()
}

fn grammar_size(bnf: &Bnf) -> usize {
    bnf.nonterminals.iter().map(|nonterminal| size(&nonterminal.productions)).sum()
}
