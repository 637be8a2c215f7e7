//! Brings alternatives into the form of operators, and keeps with each what its text says of its level.
//!
//! ```text
//! E -> O .. E     O -> E | ε                   E -> E .. E | .. E
//! E -> M | A      M -> E * E     A -> E + E    E -> E * E | E + E      if E is ordered
//! ```

use super::AFTER_HEAD;
use super::snapshot::MAX_SPLIT;
use crate::analyse::Sets;
use crate::diagnostic::Span;
use crate::grammar::{AlternativeId, Fixity, Grammar};
use crate::hash::HashMap;
use crate::lower::{Bnf, NonterminalId, Production, Role, Symbol, call, empty};
use crate::rewrite::operators::Recursions;

/// The productions of each nonterminal.
pub(super) struct Drafts {
    by_owner: Vec<Vec<Draft>>,
}

#[derive(Clone)]
pub(super) struct Draft {
    pub production: Production,
    pub named: NamedLines,
    pub is_ordered: bool,
    /// Where its `@right` stands.
    pub right: Option<Span>,
    /// If its left operand may be something else, or nothing, and is so here: the position after that.
    pub operator_position: Option<usize>,
}

/// The numbers of the precedence lines that name an alternative.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct NamedLines {
    pub prefix: Option<u32>,
    pub other: Option<u32>,
}

impl Drafts {
    /// Changes `bnf` to match.
    pub(super) fn new(grammar: &Grammar, bnf: &mut Bnf, sets: &Sets) -> Self {
        let mut drafts = Self::as_written(grammar, bnf);
        for members in Recursions::new(bnf).families {
            drafts.split_left_operands(bnf, sets, &members);
        }
        for members in Recursions::new(bnf).families {
            let gathered = members.iter().map(|&member| drafts.gather(bnf, &members, member));
            for (member, gathered) in members.iter().zip(Vec::from_iter(gathered)) {
                drafts.set(bnf, *member, gathered);
            }
        }
        drafts
    }

    pub(super) fn of(&self, owner: NonterminalId) -> &[Draft] {
        &self.by_owner[owner.index()]
    }

    pub(super) fn set(&mut self, bnf: &mut Bnf, owner: NonterminalId, drafts: Vec<Draft>) {
        bnf[owner].productions = drafts.iter().map(|draft| draft.production.clone()).collect();
        self.by_owner[owner.index()] = drafts;
    }

    fn as_written(grammar: &Grammar, bnf: &Bnf) -> Self {
        let mut drafts = Self { by_owner: Vec::new() };
        for (id, _) in bnf.nonterminals() {
            drafts.add_plain(bnf, id);
        }

        let named_lines = named_lines(grammar);
        for (id, rule) in grammar.rules() {
            for (draft, alternative) in
                drafts.by_owner[id.index()].iter_mut().zip(&rule.alternatives)
            {
                draft.named = named_lines.get(alternative).copied().unwrap_or_default();
                draft.right = grammar[*alternative].right;
            }
        }
        drafts
    }

    /// Adds the drafts of the next nonterminal.
    fn add_plain(&mut self, bnf: &Bnf, id: NonterminalId) {
        let drafts = bnf[id].productions.iter().map(|production| Draft {
            production: production.clone(),
            named: NamedLines::default(),
            is_ordered: bnf[id].is_ordered,
            right: None,
            operator_position: None,
        });
        self.by_owner.push(drafts.collect());
    }

    /// An operator whose left operand may be missing is a prefix operator too. As one production it
    /// would be left out of every operand that is too tight for the infix operator.
    fn split_left_operands(&mut self, bnf: &mut Bnf, sets: &Sets, members: &[NonterminalId]) {
        let mut forms = HashMap::default();
        for &member in members {
            if is_operand_choice(bnf, sets, member) {
                let member_forms = self.forms_of(bnf, members, member);
                forms.insert(member, member_forms);
            }
        }
        if forms.is_empty() {
            return;
        }

        for &member in members {
            let mut split = Vec::new();
            for draft in self.of(member) {
                split.extend(split_left_operand(draft, members, &forms));
            }
            self.set(bnf, member, split);
        }
    }

    /// The productions of a left operand. Those that are operators themselves stay behind a call.
    fn forms_of(
        &mut self,
        bnf: &mut Bnf,
        members: &[NonterminalId],
        operand: NonterminalId,
    ) -> Vec<Production> {
        let mut forms = Vec::new();
        for production in bnf[operand].productions.clone() {
            if begins_with_member(&production, members) && unit_target(&production).is_none() {
                let span = production.span;
                let behind = bnf.add(bnf[operand].derived(Role::Group, 0, vec![production]));
                self.add_plain(bnf, behind);
                forms.push(empty(span).then(call(behind)));
            } else {
                forms.push(production);
            }
        }
        forms
    }

    /// Where operators are rules of their own, their order and their names are in the rule that lists
    /// them. So they are moved there. Any other use of such a rule keeps all its sentences.
    fn gather(&self, bnf: &Bnf, members: &[NonterminalId], owner: NonterminalId) -> Vec<Draft> {
        let is_operator_rule = |id: NonterminalId| {
            let productions = &bnf[id].productions;
            members.contains(&id)
                && !productions.iter().any(|inner| inner.head_target() == Some(id))
        };
        let is_prefix_rule = |id: NonterminalId| {
            let productions = &bnf[id].productions;
            let ends_in_owner = |inner| right_recursion(inner, owner).is_some();
            let is_recursive = |inner: &Production| inner.head_target() == Some(id);
            productions.iter().any(ends_in_owner) && !productions.iter().any(is_recursive)
        };

        let lists_operators = self
            .of(owner)
            .iter()
            .any(|draft| unit_target(&draft.production).is_some_and(is_operator_rule));
        if !lists_operators {
            return self.of(owner).to_vec();
        }

        let all = self.expand_units(owner, |_, id| is_operator_rule(id) || is_prefix_rule(id));
        let is_left_recursive =
            all.iter().any(|draft| draft.production.head_target() == Some(owner));
        let has_order_to_keep = all
            .iter()
            .any(|draft| draft.is_ordered && right_recursion(&draft.production, owner).is_some());
        if is_left_recursive && has_order_to_keep {
            return all;
        }
        self.expand_units(owner, |draft, id| {
            draft.named != NamedLines::default() && is_operator_rule(id)
        })
    }

    /// The owner's drafts, with those that are just a call expanded for as long as that is `wanted`.
    fn expand_units(
        &self,
        owner: NonterminalId,
        wanted: impl Fn(&Draft, NonterminalId) -> bool,
    ) -> Vec<Draft> {
        let mut expanded = Vec::new();
        let mut pending = Vec::from_iter(self.of(owner).iter().rev().cloned());
        while let Some(draft) = pending.pop() {
            let has_room = expanded.len() + pending.len() < MAX_SPLIT;
            match unit_target(&draft.production) {
                Some(target) if has_room && wanted(&draft, target) => {
                    pending.extend(self.of(target).iter().rev().map(|inner| draft.around(inner)));
                }
                _ => expanded.push(draft),
            }
        }
        expanded
    }
}

impl Draft {
    pub(super) fn with(&self, production: Production) -> Self {
        Self { production, ..*self }
    }

    /// Substitutes `inner` for its only call.
    fn around(&self, inner: &Self) -> Self {
        Self {
            production: self.production.splice(0, &inner.production),
            named: if inner.named == NamedLines::default() { self.named } else { inner.named },
            is_ordered: self.is_ordered || inner.is_ordered,
            right: inner.right.or(self.right),
            operator_position: inner.operator_position,
        }
    }
}

fn named_lines(grammar: &Grammar) -> HashMap<AlternativeId, NamedLines> {
    let mut named: HashMap<AlternativeId, NamedLines> = HashMap::default();
    for (number, line) in (1..).zip(&grammar.precedence) {
        for &alternative in &line.alternatives {
            let lines = named.entry(alternative).or_default();
            match line.fixity {
                Fixity::Prefix => lines.prefix = Some(number),
                _ => lines.other = Some(number),
            }
        }
    }
    named
}

/// Whether a member is a group, or a rule that says no more than `x?` does.
fn is_operand_choice(bnf: &Bnf, sets: &Sets, id: NonterminalId) -> bool {
    let productions = &bnf[id].productions;
    let reading = productions.iter().filter(|production| !are_markers(&production.symbols));
    let is_option = match Vec::from_iter(reading)[..] {
        [only] => sets.is_nullable(id) && unit_target(only).is_some(),
        _ => false,
    };
    is_option || bnf[id].role == Role::Group
}

fn split_left_operand(
    draft: &Draft,
    members: &[NonterminalId],
    forms: &HashMap<NonterminalId, Vec<Production>>,
) -> Vec<Draft> {
    let has_choice = draft.production.head_target().is_some_and(|head| forms.contains_key(&head));
    if !has_choice || unit_target(&draft.production).is_some() {
        return vec![draft.clone()];
    }

    let rest_length = draft.production.symbols.len() - AFTER_HEAD;
    let mut split = Vec::new();
    let mut pending = vec![draft.production.clone()];
    while let Some(production) = pending.pop() {
        let head = production.head_target();
        let has_room = split.len() + pending.len() < MAX_SPLIT;
        if has_room && let Some(forms) = head.and_then(|head| forms.get(&head)) {
            for form in forms.iter().rev() {
                pending.push(Production { span: production.span, ..production.splice(0, form) });
            }
            continue;
        }

        let mut part = draft.with(production);
        if !begins_with_member(&part.production, members) {
            part.operator_position = Some(part.production.symbols.len() - rest_length);
        }
        split.push(part);
    }
    split
}

/// The position of the production's last symbol, if that calls `id` and is not its first.
pub(super) fn right_recursion(production: &Production, id: NonterminalId) -> Option<usize> {
    let position = production.symbols.iter().rposition(|symbol| !symbol.is_marker())?;
    if position < AFTER_HEAD || production.symbols[position].target() != Some(id) {
        return None;
    }
    Some(position)
}

fn begins_with_member(production: &Production, members: &[NonterminalId]) -> bool {
    production.head_target().is_some_and(|head| members.contains(&head))
}

/// What the production calls, if it reads nothing else.
fn unit_target(production: &Production) -> Option<NonterminalId> {
    let target = production.head_target()?;
    if are_markers(&production.symbols[AFTER_HEAD..]) { Some(target) } else { None }
}

pub(super) fn are_markers(symbols: &[Symbol]) -> bool {
    symbols.iter().all(Symbol::is_marker)
}
