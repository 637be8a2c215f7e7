//! Tells whether two parts of the grammar read the same, so that one can do without what the other has.
//!
//! ```text
//! E -> E - E | - E       the prefix operator mirrors what the infix one has after its left operand
//! ```

use super::snapshot::Snapshot;
use super::{AFTER_HEAD, Family};
use crate::analyse::TokenSet;
use crate::diagnostic::Span;
use crate::grammar::TokenId;
use crate::lower::{Kind, Nonterminal, NonterminalId, Production, Role};

/// A left-recursive production as it was written.
#[derive(Clone)]
pub(super) struct Continuation {
    pub production: Production,
    pub level: Option<u32>,
}

impl Continuation {
    /// The ways in which it goes on after its left operand with one of the tokens.
    pub(super) fn readings(&self, snapshot: &Snapshot, tokens: &TokenSet) -> Vec<Reading> {
        readings(snapshot, &self.production, AFTER_HEAD, tokens)
    }
}

/// The tokens, calls, guards and hooks of a production, from some position on.
#[derive(Clone)]
pub(super) struct Reading {
    pieces: Vec<Piece>,
    /// Where each is written.
    spans: Vec<Span>,
}

#[derive(Clone, PartialEq)]
enum Piece {
    /// A call of the rule or group that is written here, or of any copy of it.
    Call(Span),
    Other(Kind),
}

impl Reading {
    pub(super) fn new(snapshot: &Snapshot, production: &Production, from: usize) -> Self {
        let mut reading = Self { pieces: Vec::new(), spans: Vec::new() };
        for symbol in &production.symbols[from..] {
            let called = symbol.target().map(|target| &snapshot.bnf[target]);
            let piece = match called {
                Some(called) if called.role == Role::Tail => break,
                Some(called) if !matches!(called.role, Role::Alias(_)) => Piece::Call(called.span),
                None if symbol.is_marker()
                    && !matches!(symbol.kind, Kind::Guard(_) | Kind::Hook(_)) =>
                {
                    continue;
                }
                _ => Piece::Other(symbol.kind.clone()),
            };
            reading.pieces.push(piece);
            reading.spans.push(symbol.span);
        }
        reading
    }

    fn first_token(&self) -> Option<TokenId> {
        match self.pieces.first()? {
            Piece::Other(Kind::Token(token, _)) => Some(*token),
            _ => None,
        }
    }

    /// A token with a `@prefer` mirrors no other, so the `@prefer` keeps its say.
    pub(super) fn mirrors(&self, other: &Self) -> bool {
        self.pieces == other.pieces
    }

    pub(super) fn is_the_same_text(&self, other: &Self) -> bool {
        self.mirrors(other) && self.spans == other.spans
    }

    pub(super) fn begins_with(&self, other: &Self) -> bool {
        self.pieces.starts_with(&other.pieces)
    }

    pub(super) fn is_one_longer_than(&self, other: &Self) -> bool {
        self.pieces.len() == other.pieces.len() + 1 && self.begins_with(other)
    }

    pub(super) fn ends_in(&self, nonterminal: &Nonterminal) -> bool {
        self.pieces.last() == Some(&Piece::Call(nonterminal.span))
    }
}

/// The ways in which a production goes on from the position `from` with one of the tokens.
pub(super) fn readings(
    snapshot: &Snapshot,
    production: &Production,
    from: usize,
    tokens: &TokenSet,
) -> Vec<Reading> {
    let mut readings = all_readings(snapshot, production, from, tokens);
    readings.retain(|reading| reading.first_token().is_some_and(|token| tokens.contains(token)));
    readings
}

/// The operator that a production of its own loop reads once more, as in `e ("," e)+`.
pub(super) fn repeated_operator<'a>(
    snapshot: &Snapshot,
    family: &'a Family,
    production: &Production,
) -> Option<&'a Continuation> {
    let tokens = &family.operator_tokens;
    let mut found: Option<&Continuation> = None;
    for round in all_readings(snapshot, production, 0, tokens) {
        // The call of a loop belongs to one alternative, and that of a member to many.
        let ends_in_member = family.members.iter().any(|&id| round.ends_in(&snapshot.bnf[id]));
        if ends_in_member || !matches!(round.pieces.last(), Some(Piece::Call(_))) {
            return None;
        }

        let operator = family.continuations.iter().find(|operator| {
            let readings = all_readings(snapshot, &operator.production, AFTER_HEAD, tokens);
            readings.iter().any(|reading| reading.begins_with(&round))
        })?;
        if found.is_some_and(|other| other.level != operator.level) {
            return None;
        }
        found = Some(operator);
    }
    found
}

fn all_readings(
    snapshot: &Snapshot,
    production: &Production,
    from: usize,
    tokens: &TokenSet,
) -> Vec<Reading> {
    let expanded = expose(snapshot, production, from, tokens);
    expanded.iter().map(|part| Reading::new(snapshot, part, from)).collect()
}

pub(super) fn first_tokens(readings: &[Reading]) -> TokenSet {
    readings.iter().filter_map(Reading::first_token).collect()
}

/// The productions of `id` without the unwanted ways to begin with one of the tokens. `None` if it has
/// no such way.
pub(super) fn without(
    snapshot: &Snapshot,
    id: NonterminalId,
    tokens: &TokenSet,
    is_unwanted: impl Fn(&Reading) -> bool,
) -> Option<Vec<Production>> {
    let mut kept = Vec::new();
    let mut has_changed = false;
    for production in &snapshot.bnf[id].productions {
        let mut parts = expose(snapshot, production, 0, tokens);
        let count = parts.len();
        parts.retain(|part| !is_unwanted(&Reading::new(snapshot, part, 0)));

        if parts.len() < count {
            kept.extend(parts);
            has_changed = true;
        } else {
            kept.push(production.clone());
        }
    }
    if has_changed { Some(kept) } else { None }
}

/// Expands the call at `from` until any of the tokens that can come there is in plain sight.
fn expose(
    snapshot: &Snapshot,
    production: &Production,
    from: usize,
    tokens: &TokenSet,
) -> Vec<Production> {
    snapshot.expand(production, from, |production, call| {
        snapshot.sets.first_of(&production.symbols[call.position..]).intersects(tokens)
    })
}
