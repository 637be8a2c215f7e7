//! Finds the precedence line of each operator, and splits a production whose tokens are on several.
//!
//! ```text
//! left "+"; left "*";      E -> E O E     O -> + | *      becomes      E -> E + E | E * E
//! ```

use super::drafts::{Draft, Drafts, are_markers};
use super::snapshot::{Call, Snapshot};
use super::{AFTER_HEAD, Family, Part};
use crate::analyse::graph::{self, Edges};
use crate::grammar::{Fixity, Grammar, TokenId};
use crate::hash::{HashMap, HashSet};
use crate::lower::{Kind, NonterminalId, Production};
use crate::sorted::SortedSet;

/// The productions of the members, and of each rule that they can begin with, since a prefix operator
/// may stand there. Those of one nonterminal are together, in their order.
pub(super) fn find_parts(
    grammar: &Grammar,
    written: &Snapshot,
    family: &Family,
    heads: &Edges,
    drafts: &Drafts,
) -> Vec<Part> {
    let finder = Finder::new(grammar, written, family);
    let mut parts = Vec::new();
    for owner in graph::reached_from(heads, family.members[0]) {
        if written.recursive.contains(&owner) && !family.has(owner) {
            continue;
        }
        for (source, draft) in drafts.of(owner).iter().enumerate() {
            let is_recursive = draft.production.head_target().is_some_and(|head| family.has(head));
            let sorted =
                if is_recursive { finder.sort_infix(draft) } else { finder.sort_prefix(draft) };
            for Sorted { production, line } in sorted {
                let draft = draft.with(production);
                parts.push(Part { owner, source, draft, is_recursive, line, level: None });
            }
        }
    }
    parts
}

/// The number of each token's line.
type TokenLines = HashMap<TokenId, u32>;

/// A production, and its line if all of its operator's tokens have the same.
struct Sorted {
    production: Production,
    line: Option<u32>,
}

struct Finder<'a> {
    written: &'a Snapshot,
    /// The members, and all that can end in one.
    operands: HashSet<NonterminalId>,
    infix: TokenLines,
    prefix: TokenLines,
    /// For an infix operator whose left operand is missing.
    prefix_or_infix: TokenLines,
}

impl<'a> Finder<'a> {
    fn new(grammar: &Grammar, written: &'a Snapshot, family: &Family) -> Self {
        let infix = token_lines(grammar, |fixity| fixity != Fixity::Prefix);
        let prefix_only = token_lines(grammar, |fixity| fixity == Fixity::Prefix);
        let mut prefix_or_infix = infix.clone();
        prefix_or_infix.extend(&prefix_only);

        // A token that is only ever a prefix operator may stand on any line. But a line for a token
        // as an infix operator says nothing about it as a prefix.
        let mut prefix = infix.clone();
        prefix.retain(|&token, _| !family.operator_tokens.contains(token));
        prefix.extend(prefix_only);

        let operands = family.operands(written, |_| false);
        Self { written, operands, infix, prefix, prefix_or_infix }
    }

    fn sort_infix(&self, draft: &Draft) -> Vec<Sorted> {
        match draft.named.other {
            Some(line) => self.expose_operands(&draft.production, AFTER_HEAD, line),
            None => self.sort_by_line(&draft.production, AFTER_HEAD, &self.infix),
        }
    }

    fn sort_prefix(&self, draft: &Draft) -> Vec<Sorted> {
        let production = &draft.production;
        let unchanged = |line| vec![Sorted { production: production.clone(), line }];
        let is_bound_by_another_family =
            production.targets().any(|target| !self.written.is_written(target));
        if is_bound_by_another_family {
            return unchanged(None);
        }

        let named = draft.named.prefix.or(draft.named.other);
        if let Some(position) = draft.operator_position {
            return match named {
                Some(_) => unchanged(named),
                None => self.sort_by_line(production, position, &self.prefix_or_infix),
            };
        }
        if named.is_some() && self.right_operand(production, 0).is_some() {
            return unchanged(named);
        }
        if self.right_operand(production, AFTER_HEAD).is_none() {
            return unchanged(None);
        }

        let mut sorted = self.sort_by_line(production, 0, &self.prefix);
        for part in sorted.iter_mut().filter(|part| part.line.is_none()) {
            part.line = self.line_before_operand(&part.production);
        }
        sorted
    }

    /// Expands the call at `from` until the first tokens from there are all on the same line.
    fn sort_by_line(
        &self,
        production: &Production,
        from: usize,
        lines: &TokenLines,
    ) -> Vec<Sorted> {
        let lines_of = |production: &Production| {
            let tokens = self.written.sets.first_of(&production.symbols[from..]);
            SortedSet::from_iter(tokens.iter().map(|token| lines.get(&token).copied()))
        };
        let expanded = self.written.expand(production, from, |production, call| {
            let found = lines_of(production);
            let has_line = found.iter().any(Option::is_some);
            found.len() > 1 || (has_line && self.hides_operand(production, call))
        });

        let mut sorted = Vec::new();
        for production in expanded {
            let found = lines_of(&production);
            let line = if found.len() > 1 { None } else { found.first().copied().flatten() };
            sorted.push(Sorted { production, line });
        }
        sorted
    }

    /// For a production that has its line whatever its tokens.
    fn expose_operands(&self, production: &Production, from: usize, line: u32) -> Vec<Sorted> {
        let expanded =
            self.written.expand(production, from, |outer, call| self.hides_operand(outer, call));
        expanded.into_iter().map(|production| Sorted { production, line: Some(line) }).collect()
    }

    /// Whether the call that holds an operator has its right operand inside too.
    fn hides_operand(&self, production: &Production, call: Call) -> bool {
        let inner = &self.written.bnf[call.target].productions;
        are_markers(&production.symbols[call.position + 1..])
            && inner.iter().any(|inner| self.right_operand(inner, 0).is_some())
    }

    /// The position of the first operand from `from` on that can end the production.
    fn right_operand(&self, production: &Production, from: usize) -> Option<usize> {
        let mut calls = self.written.last_calls(production).into_iter();
        let call =
            calls.find(|call| call.position >= from && self.operands.contains(&call.target))?;
        Some(call.position)
    }

    /// As in `Name "=" e`, the operator may also be the token just before the operand.
    fn line_before_operand(&self, production: &Production) -> Option<u32> {
        let operand = self.right_operand(production, AFTER_HEAD)?;
        match production.symbols[operand - 1].kind {
            Kind::Token(token, _) => self.prefix.get(&token).copied(),
            _ => None,
        }
    }
}

/// The tokens on the lines whose fixity is `wanted`.
fn token_lines(grammar: &Grammar, wanted: impl Fn(Fixity) -> bool) -> TokenLines {
    let mut lines = TokenLines::default();
    for (number, line) in (1..).zip(&grammar.precedence) {
        if wanted(line.fixity) {
            lines.extend(line.tokens.iter().map(|listed| (listed.token, number)));
        }
    }
    lines
}
