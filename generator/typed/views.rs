//! Derives each rule's typed view: its variants, their accessors, and how those find a child.

use std::collections::BTreeMap;

use super::machine::{self, Budget, Letter, Machine};
use super::problems::Problem;
use super::search::{self, Search};
use super::shape::{Cardinality, Shape, Symbol};
use super::splice::{Child, Element, Key, Splicer, holdings};
use crate::grammar::{AlternativeId, ExprKind, Grammar, RuleId};

#[derive(Debug)]
pub(crate) struct View {
    pub rule: RuleId,
    pub variants: Vec<Variant>,
}

/// One alternative, or all of a rule's that share a `#name`.
#[derive(Debug)]
pub(crate) struct Variant {
    pub alternatives: Vec<AlternativeId>,
    /// What an alternative without a `#name` is named after.
    pub namesake: Option<Symbol>,
    pub fields: Vec<Field>,
    /// They give each child a slot. There is one for each alternative, if any field needs it.
    pub machines: Vec<Machine<usize>>,
}

#[derive(Debug)]
pub(crate) struct Field {
    pub key: Key,
    pub element: Element,
    pub cardinality: Cardinality,
    pub search: Search,
}

pub(super) fn derive(splicer: &Splicer<'_>, budget: &mut Budget) -> Result<Vec<View>, Problem> {
    let rules = splicer.grammar.rules().filter(|(_, rule)| !rule.is_inline);
    let view = |(rule, _)| {
        let groups = group_by_name(splicer.grammar, rule).into_iter();
        let variants = groups.map(|group| variant(splicer, group, budget));
        Ok(View { rule, variants: variants.collect::<Result<_, _>>()? })
    };
    rules.map(view).collect()
}

fn group_by_name(grammar: &Grammar, rule: RuleId) -> Vec<Vec<AlternativeId>> {
    let (mut groups, mut places) = (Vec::new(), BTreeMap::new());
    for &id in &grammar[rule].alternatives {
        let place = match &grammar[id].name {
            Some(name) => *places.entry(&name.text).or_insert(groups.len()),
            None => groups.len(),
        };
        groups.resize(groups.len().max(place + 1), Vec::new());
        groups[place].push(id);
    }
    groups
}

fn variant(
    splicer: &Splicer<'_>,
    alternatives: Vec<AlternativeId>,
    budget: &mut Budget,
) -> Result<Variant, Problem> {
    let shapes: Vec<_> = alternatives.iter().map(|&id| splicer.children(id)).collect();
    let whole = Shape::Choice(shapes.clone());
    let size = whole.leaves().count();
    let mut fields = Vec::new();
    for holding in holdings(&whole) {
        budget.spend(size / 8).ok_or(Problem::TooIntricate(alternatives[0]))?;
        let cardinality = whole.count(&|child| child.is_held_by(holding.key)).cardinality();
        let search = search::by_counting(&whole, &holding, cardinality, &splicer.choices);
        let (key, search) = (holding.key.clone(), search.unwrap_or(Search::Matched(Vec::new())));
        fields.push(Field { key, element: holding.element(), cardinality, search });
    }
    let slots = assign_slots(&whole, &mut fields);
    let mut machines = Vec::new();
    if slots.len() > 1 {
        let letter = |child: &Child| {
            let (reads, tag) = (Some(child.symbol), slots[&matched_fields(child, &fields)]);
            Shape::Leaf(Letter { reads, is_preferred: child.is_preferred, tag })
        };
        for (&id, shape) in alternatives.iter().zip(&shapes) {
            machines.push(machine::build(id, &shape.replace(&letter), 0, budget)?);
        }
    }
    let namesake = namesake(splicer.grammar, alternatives[0]);
    Ok(Variant { alternatives, namesake, fields, machines })
}

/// Numbers each set of matched fields that holds some child. Slot 0 is the empty set.
fn assign_slots(shape: &Shape<Child>, fields: &mut [Field]) -> BTreeMap<Vec<usize>, usize> {
    let mut slots = BTreeMap::from([(Vec::new(), 0)]);
    for child in shape.leaves() {
        let next = slots.len();
        slots.entry(matched_fields(child, fields)).or_insert(next);
    }
    for (holders, &slot) in &slots {
        for &field in holders {
            if let Search::Matched(slots) = &mut fields[field].search {
                slots.push(slot);
            }
        }
    }
    slots
}

fn matched_fields(child: &Child, fields: &[Field]) -> Vec<usize> {
    let holds = |it: &Field| matches!(it.search, Search::Matched(_)) && child.is_held_by(&it.key);
    (0..fields.len()).filter(|&index| holds(&fields[index])).collect()
}

/// The first symbol written that is not the rule itself: the `+` of `E + T`.
fn namesake(grammar: &Grammar, id: AlternativeId) -> Option<Symbol> {
    let mut pending = vec![&grammar[id].body];
    let mut itself = None;
    while let Some(expr) = pending.pop() {
        match expr.kind {
            ExprKind::Token { token, .. } => return Some(Symbol::Token(token)),
            ExprKind::Rule(rule) if rule != grammar[id].rule => return Some(Symbol::Rule(rule)),
            ExprKind::Rule(rule) => itself = Some(Symbol::Rule(rule)),
            ExprKind::Guard { .. } => {}
            _ => pending.extend(expr.parts().rev()),
        }
    }
    itself
}
