//! Derives each rule's typed view: its variants, their accessors, and how those find a child.

use super::automaton::{self, Budget, ChildAutomaton};
use super::holdings::{Element, HolderKey, holdings};
use super::locate::{Locator, locate};
use super::problems::Problem;
use super::shape::{Cardinality, ChildKind, Shape};
use super::splice::{Child, Splicer};
use crate::grammar::{AlternativeId, ExprKind, Grammar, RuleId};
use crate::sorted::SortedMap;

/// Looking at a child costs far less than a step of building an automaton.
const CHILDREN_PER_STEP: usize = 8;

#[derive(Debug)]
pub(crate) struct View {
    pub rule: RuleId,
    pub variants: Vec<Variant>,
}

/// One alternative, or all of a rule's that share a `#name`.
#[derive(Debug)]
pub(crate) struct Variant {
    pub alternatives: Vec<AlternativeId>,
    pub fields: Vec<Field>,
    /// They put each child in a slot. There is one for each alternative, if any field needs it.
    pub automata: Vec<ChildAutomaton<Slot>>,
}

/// The fields that hold a child and cannot find it by counting, as indices into their variant's.
pub(crate) type Slot = Vec<usize>;

#[derive(Debug)]
pub(crate) struct Field {
    pub key: HolderKey,
    pub element: Element,
    pub cardinality: Cardinality,
    pub locator: Locator,
}

pub(super) fn derive(splicer: &Splicer<'_>, budget: &mut Budget) -> Result<Vec<View>, Problem> {
    let mut views = Vec::new();
    for (id, rule) in splicer.grammar.rules() {
        if rule.is_inline {
            continue;
        }
        let mut variants = Vec::new();
        for alternatives in group_by_name(splicer.grammar, id) {
            variants.push(variant(splicer, alternatives, budget)?);
        }
        views.push(View { rule: id, variants });
    }
    Ok(views)
}

fn group_by_name(grammar: &Grammar, rule: RuleId) -> Vec<Vec<AlternativeId>> {
    let mut groups = Vec::new();
    let mut indices = SortedMap::new();
    for &id in &grammar[rule].alternatives {
        let index = match &grammar[id].name {
            Some(name) => *indices.entry(&name.text).or_insert(groups.len()),
            None => groups.len(),
        };
        if index == groups.len() {
            groups.push(Vec::new());
        }
        groups[index].push(id);
    }
    groups
}

fn variant(
    splicer: &Splicer<'_>,
    alternatives: Vec<AlternativeId>,
    budget: &mut Budget,
) -> Result<Variant, Problem> {
    let shapes: Vec<Shape<Child>> = alternatives.iter().map(|&id| splicer.children(id)).collect();
    let fields = fields(splicer, &Shape::Choice(shapes.clone()), budget)
        .ok_or(Problem::TooIntricate(alternatives[0]))?;
    let mut automata = Vec::new();
    if fields.iter().any(Field::is_matched) {
        for (&id, shape) in alternatives.iter().zip(&shapes) {
            let letters = shape.replace(&|child| Shape::Leaf(child.letter(slot(child, &fields))));
            automata.push(automaton::build(splicer.grammar, id, &letters, Slot::new(), budget)?);
        }
    }
    Ok(Variant { alternatives, fields, automata })
}

/// Returns `None` if the budget runs out.
fn fields(splicer: &Splicer<'_>, shape: &Shape<Child>, budget: &mut Budget) -> Option<Vec<Field>> {
    let steps_per_field = shape.leaves().count() / CHILDREN_PER_STEP;
    let mut fields = Vec::new();
    for holding in holdings(shape) {
        budget.spend(steps_per_field)?;
        let cardinality = holding.cardinality(shape);
        fields.push(Field {
            key: holding.key.clone(),
            element: holding.element(),
            cardinality,
            locator: locate(shape, &holding, cardinality, &splicer.unions),
        });
    }
    Some(fields)
}

fn slot(child: &Child, fields: &[Field]) -> Slot {
    let mut slot = Slot::new();
    for (index, field) in fields.iter().enumerate() {
        if field.is_matched() && child.is_held_by(&field.key) {
            slot.push(index);
        }
    }
    slot
}

impl Field {
    fn is_matched(&self) -> bool {
        matches!(self.locator, Locator::Matched)
    }
}

/// What an alternative without a `#name` is named after. That is the first symbol written that is
/// not the rule itself: the `+` of `E + T`. An empty alternative is named after the end.
pub(crate) fn namesake(grammar: &Grammar, id: AlternativeId) -> ChildKind {
    let mut pending = vec![&grammar[id].body];
    let mut fallback = ChildKind::End;
    while let Some(expr) = pending.pop() {
        match expr.kind {
            ExprKind::Token { token, .. } => return ChildKind::Token(token),
            ExprKind::Rule(rule, _) if rule != grammar[id].rule => return ChildKind::Rule(rule),
            ExprKind::Rule(rule, _) => fallback = ChildKind::Rule(rule),
            ExprKind::Guard { .. } => {}
            _ => pending.extend(expr.parts().rev()),
        }
    }
    fallback
}
