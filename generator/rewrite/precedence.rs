//! Gives each operator its level, and bounds its right operand.
//!
//! ```text
//! left "+"; right "^";      E -> E + E | E ^ E      becomes      E -> E + E₂ | E ^ E₂
//! ```
//!
//! E₂ is E without the operators below level 2. `left_corner` fills it in.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::operators::{Goal, Operators};
use crate::analyse::Sets;
use crate::analyse::graph::{self, Edges};
use crate::grammar::{Fixity, Grammar, TokenId};
use crate::lower::{Bnf, Item, Kind, NonterminalId, Production, Role, Symbol};

/// The most productions that sorting one alternative by its first token may give.
const MAX_SPLIT: usize = 2_000;
/// The position after a production's left operand, or after its prefix operator.
const AFTER_HEAD: usize = 1;

/// The grammar before precedence has changed it.
pub(super) struct Written<'a> {
    pub grammar: &'a Grammar,
    pub bnf: Bnf,
    pub sets: &'a Sets,
    /// For each nonterminal, those that its productions begin with.
    pub heads: Edges,
    /// The members of all families.
    pub recursive: HashSet<NonterminalId>,
}

/// Rewrites the operators of one family in `bnf`, and notes their levels and goals.
pub(super) fn apply_precedence(
    written: &Written,
    members: &[NonterminalId],
    bnf: &mut Bnf,
    operators: &mut Operators,
) {
    let family = Family { written, members };
    let infix_levels = token_levels(written.grammar, |fixity| fixity != Fixity::Prefix);
    let mut recursive = Vec::new();
    for (member, production) in family.recursive_productions() {
        for operator in family.sort_by_level(production, AFTER_HEAD, &infix_levels) {
            recursive.push((member, operator));
        }
    }

    let levels = BTreeSet::from_iter(recursive.iter().filter_map(|(_, operator)| operator.level));
    let reads_after_head = recursive.iter().any(|(_, operator)| {
        !written.sets.all_nullable(&operator.production.symbols[AFTER_HEAD..])
    });
    if levels.is_empty() && !reads_after_head {
        return;
    }

    let mut binder = Binder { family, bnf, operators, levels, copies: HashMap::new() };
    binder.bind_prefix_operators(&family.prefix_levels(infix_levels));
    for (member, operator) in recursive {
        binder.add_recursive(member, operator);
    }
    // Levels decide something only if there is an operand that they bound.
    if !binder.copies.is_empty() {
        binder.operators.used.extend(&binder.levels);
    }
}

type TokenLevels = HashMap<TokenId, u32>;

/// The levels of the tokens on the lines whose fixity is `wanted`.
fn token_levels(grammar: &Grammar, wanted: impl Fn(Fixity) -> bool) -> TokenLevels {
    let mut levels = TokenLevels::new();
    for (level, line) in (1..).zip(&grammar.precedence) {
        if wanted(line.fixity) {
            levels.extend(line.tokens.iter().map(|listed| (listed.token, level)));
        }
    }
    levels
}

/// A production, and its level if all of its operator's tokens have the same.
struct Operator {
    production: Production,
    level: Option<u32>,
}

/// A call that can end its production.
struct LastCall {
    position: usize,
    target: NonterminalId,
}

/// Finds the operators and operands of a family in the written grammar.
#[derive(Clone, Copy)]
struct Family<'a> {
    written: &'a Written<'a>,
    members: &'a [NonterminalId],
}

impl Family<'_> {
    fn is_recursive(&self, production: &Production) -> bool {
        production.head_target().is_some_and(|head| self.members.contains(&head))
    }

    /// Each with its member.
    fn recursive_productions(&self) -> Vec<(NonterminalId, &Production)> {
        let mut found = Vec::new();
        for &member in self.members {
            for production in &self.written.bnf[member].productions {
                if self.is_recursive(production) {
                    found.push((member, production));
                }
            }
        }
        found
    }

    /// A token that is only ever a prefix operator may stand on any line. But a line for a token as an
    /// infix operator says nothing about it as a prefix.
    fn prefix_levels(&self, infix_levels: TokenLevels) -> TokenLevels {
        let mut levels = infix_levels;
        for (_, production) in self.recursive_productions() {
            for token in self.written.sets.first_of(&production.symbols[AFTER_HEAD..]).iter() {
                levels.remove(&token);
            }
        }
        levels.extend(token_levels(self.written.grammar, |fixity| fixity == Fixity::Prefix));
        levels
    }

    /// Expands the call at `from` until the first tokens from there all have the same level.
    fn sort_by_level(
        &self,
        production: &Production,
        from: usize,
        levels: &TokenLevels,
    ) -> Vec<Operator> {
        let mut sorted = Vec::new();
        let mut pending = vec![production.clone()];
        while let Some(production) = pending.pop() {
            let tokens = self.written.sets.first_of(&production.symbols[from..]);
            let found = BTreeSet::from_iter(tokens.iter().map(|token| levels.get(&token).copied()));
            let is_mixed = found.len() > 1;
            let level = if is_mixed { None } else { found.first().copied().flatten() };

            let has_room = sorted.len() + pending.len() < MAX_SPLIT;
            if has_room
                && let Some((position, target)) = self.expandable_call(&production, from)
                && (is_mixed
                    || level.is_some() && self.hides_operand(&production, position, target))
            {
                for inner in self.written.bnf[target].productions.iter().rev() {
                    pending.push(production.splice(position, inner));
                }
            } else {
                sorted.push(Operator { production, level });
            }
        }
        sorted
    }

    /// The position and target of the call that comes first from `from` on, unless it is left-recursive.
    fn expandable_call(
        &self,
        production: &Production,
        from: usize,
    ) -> Option<(usize, NonterminalId)> {
        let markers = production.symbols[from..].iter().position(|symbol| !symbol.is_marker())?;
        let position = from + markers;
        let target = production.symbols[position].target()?;
        if self.written.recursive.contains(&target) { None } else { Some((position, target)) }
    }

    /// Whether the call that holds an operator has its right operand inside too.
    fn hides_operand(
        &self,
        production: &Production,
        position: usize,
        target: NonterminalId,
    ) -> bool {
        let is_last = production.symbols[position + 1..].iter().all(Symbol::is_marker);
        is_last && self.ends_in_member(target)
    }

    /// The last calls from `from` on that are of members, or of groups which end in one.
    fn right_operands(&self, production: &Production, from: usize) -> Vec<LastCall> {
        let mut calls = self.last_calls(production);
        calls.retain(|call| call.position >= from);
        calls.retain(|&LastCall { target, .. }| {
            self.members.contains(&target) || (self.is_group(target) && self.ends_in_member(target))
        });
        calls
    }

    fn last_calls(&self, production: &Production) -> Vec<LastCall> {
        let start = self.written.sets.trailing_start(&production.symbols);
        let mut calls = Vec::new();
        for (position, symbol) in production.symbols.iter().enumerate().skip(start) {
            if let Some(target) = symbol.target() {
                calls.push(LastCall { position, target });
            }
        }
        calls
    }

    /// Whether a production of `id`, or of the groups that it ends in, ends in a member.
    fn ends_in_member(&self, id: NonterminalId) -> bool {
        let mut seen = HashSet::from([id]);
        let mut pending = vec![id];
        while let Some(id) = pending.pop() {
            for production in &self.written.bnf[id].productions {
                for LastCall { target, .. } in self.last_calls(production) {
                    if self.members.contains(&target) {
                        return true;
                    }
                    if self.is_group(target) && seen.insert(target) {
                        pending.push(target);
                    }
                }
            }
        }
        false
    }

    fn is_group(&self, id: NonterminalId) -> bool {
        self.written.bnf[id].role == Role::Group
    }

    /// As in `Name "=" e`, the operator may also be the token just before the operand.
    fn level_before_operand(&self, production: &Production, levels: &TokenLevels) -> Option<u32> {
        let operand = self.right_operands(production, AFTER_HEAD).first()?.position;
        match production.symbols[operand - 1].kind {
            Kind::Token(token, _) => levels.get(&token).copied(),
            _ => None,
        }
    }

    /// Whether it has a right operand, and no other family has bound it already.
    fn may_be_prefix_operator(&self, production: &Production) -> bool {
        let written_count = self.written.bnf.nonterminals.len();
        let is_as_written = production.targets().all(|target| target.index() < written_count);
        is_as_written && !self.right_operands(production, AFTER_HEAD).is_empty()
    }
}

/// Puts the operators of a family into the grammar, with their right operands bounded.
struct Binder<'a> {
    family: Family<'a>,
    bnf: &'a mut Bnf,
    operators: &'a mut Operators,
    /// The levels of the family's infix and postfix operators.
    levels: BTreeSet<u32>,
    /// The copy of a nonterminal that has no operator below a level.
    copies: HashMap<(NonterminalId, u32), NonterminalId>,
}

impl Binder<'_> {
    /// A prefix operator may stand in any rule that the family can begin with. This leaves the members
    /// without their left-recursive productions.
    fn bind_prefix_operators(&mut self, levels: &TokenLevels) {
        let Family { written, members } = self.family;
        for id in graph::reached_from(&written.heads, members[0]) {
            let current = if members.contains(&id) {
                written.bnf[id].productions.clone()
            } else if written.recursive.contains(&id) {
                continue;
            } else {
                std::mem::take(&mut self.bnf[id].productions)
            };

            let mut productions = Vec::new();
            for production in current {
                if self.family.is_recursive(&production) {
                    continue;
                }
                if !self.family.may_be_prefix_operator(&production) {
                    productions.push(production);
                    continue;
                }
                for operator in self.family.sort_by_level(&production, 0, levels) {
                    productions.push(self.bind_prefix(operator, levels));
                }
            }
            self.bnf[id].productions = productions;
        }
    }

    fn bind_prefix(&mut self, operator: Operator, levels: &TokenLevels) -> Production {
        let Operator { production, level } = operator;
        let level = level.or_else(|| self.family.level_before_operand(&production, levels));
        let Some(level) = level else { return production };
        self.operators.used.insert(level);
        self.bind(&production, level)
    }

    fn add_recursive(&mut self, member: NonterminalId, operator: Operator) {
        let mut production = operator.production;
        if let Some(level) = operator.level {
            production = self.bind(&production, level);
            let start = Item::start(member, self.bnf[member].productions.len());
            self.operators.levels.insert(start, level);
        }
        self.bnf[member].productions.push(production);
    }

    /// Bounds the right operands of an operator of this level.
    fn bind(&mut self, production: &Production, level: u32) -> Production {
        let lines = &self.family.written.grammar.precedence;
        let fixity = lines[level as usize - 1].fixity;
        let least = if fixity == Fixity::Right { level } else { level + 1 };
        // Levels that no operator of the family has make no difference.
        let above_all = lines.len() as u32 + 1;
        let least = self.levels.range(least..).next().copied().unwrap_or(above_all);

        let bounded = self.bound_operands(production, AFTER_HEAD, least);
        if fixity == Fixity::None && self.family.is_recursive(production) {
            self.operators.used.insert(level);
            return bounded.then(Kind::Unchained(level));
        }
        bounded
    }

    fn bound_operands(&mut self, production: &Production, from: usize, least: u32) -> Production {
        let mut bounded = production.clone();
        for LastCall { position, target } in self.family.right_operands(production, from) {
            bounded.symbols[position].retarget(self.bounded_copy(target, least));
        }
        bounded
    }

    /// The copy of a member becomes a goal. That of a group has its own right operands bounded.
    fn bounded_copy(&mut self, id: NonterminalId, least: u32) -> NonterminalId {
        if let Some(&copy) = self.copies.get(&(id, least)) {
            return copy;
        }
        let original = &self.family.written.bnf[id];
        let is_member = self.family.members.contains(&id);
        let role = if is_member { Role::Operand(least) } else { original.role };
        let copy = self.bnf.add(original.derived(role, 0, Vec::new()));
        self.copies.insert((id, least), copy);

        if is_member {
            self.operators.bounded.push(Goal { id: copy, member: id, least: Some(least) });
        } else {
            for production in &original.productions {
                let bounded = self.bound_operands(production, 0, least);
                self.bnf[copy].productions.push(bounded);
            }
        }
        copy
    }
}
