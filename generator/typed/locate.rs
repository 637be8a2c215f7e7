//! Finds out whether counting is enough to locate the children that a label holds.
//!
//! ```text
//! first:x ("," rest:x)*      first: the 0th x      rest: each x from the 1st on
//! a:x? ";" b:x?              b: the 0th or the 1st x, so an automaton must tell
//! ```

use super::holdings::{Element, Holding};
use super::shape::{Cardinality, ChildKind, Count, Shape};
use super::splice::{Child, Unions};
use crate::grammar::TokenId;
use crate::sorted::SortedSet;

/// How an accessor finds its children.
#[derive(Debug)]
pub(crate) enum Locator {
    /// The children of the element's type, after the first `skip`. Any `tokens` narrow that down.
    Counted { tokens: Vec<TokenId>, skip: usize },
    /// The children that an automaton puts in a slot of this field.
    Matched,
}

pub(super) fn locate(
    shape: &Shape<Child>,
    holding: &Holding<'_>,
    cardinality: Cardinality,
    unions: &Unions,
) -> Locator {
    let counter = Counter { shape, holding, cardinality };
    let element = holding.element();
    let by_type = || counter.by_type(element, unions);
    let by_tokens = || counter.by_tokens();
    let counted = if element != Element::Token {
        by_type()
    } else if holding.only_kind().is_some() {
        by_tokens().or_else(by_type)
    } else {
        by_type().or_else(by_tokens)
    };
    counted.unwrap_or(Locator::Matched)
}

struct Counter<'a> {
    shape: &'a Shape<Child>,
    holding: &'a Holding<'a>,
    cardinality: Cardinality,
}

impl Counter<'_> {
    fn by_type(&self, element: Element, unions: &Unions) -> Option<Locator> {
        let has_type = |&kind: &ChildKind| match element {
            Element::Token => matches!(kind, ChildKind::Token(_)),
            Element::View(rule) => kind == ChildKind::Rule(rule),
            Element::Union(rule) => unions[&rule].iter().any(|member| member.kind == kind),
            Element::Node => matches!(kind, ChildKind::Rule(_)),
            Element::Child => true,
        };
        let kinds = self.shape.leaves().map(|child| child.kind).filter(has_type).collect();
        Some(Locator::Counted { tokens: Vec::new(), skip: self.skip_among(&kinds)? })
    }

    fn by_tokens(&self) -> Option<Locator> {
        let kinds: SortedSet<ChildKind> = self.holding.kinds().collect();
        let tokens = kinds.iter().filter_map(|kind| kind.token()).collect();
        Some(Locator::Counted { tokens, skip: self.skip_among(&kinds)? })
    }

    /// How many children of these kinds come before those held, if that sets them apart.
    fn skip_among(&self, kinds: &SortedSet<ChildKind>) -> Option<usize> {
        let mut held = Vec::new();
        let mut others = Vec::new();
        let counts = |child: &Child| kinds.contains(&child.kind);
        positions(self.shape, &counts, Count::default(), &mut |child, position| {
            if child.is_held_by(self.holding.key) {
                held.push(position);
            } else {
                others.push(position);
            }
        });
        let first = held.iter().map(|position| position.min).min()?;
        let last = if self.cardinality == Cardinality::Many { Count::UNBOUNDED } else { first };
        let has_all_held = held.iter().all(|position| position.max <= last);
        let has_no_other =
            others.iter().all(|position| position.max < first || position.min > last);
        (has_all_held && has_no_other).then_some(first)
    }
}

/// Tells `found`, for each child that counts, how many such can come before it.
fn positions(
    shape: &Shape<Child>,
    counts: &impl Fn(&Child) -> bool,
    mut before: Count,
    found: &mut impl FnMut(&Child, Count),
) {
    match shape {
        Shape::Leaf(child) if counts(child) => found(child, before),
        Shape::Leaf(_) | Shape::Guard(_) => {}
        Shape::Choice(parts) => {
            for part in parts {
                positions(part, counts, before, found);
            }
        }
        Shape::Sequence(parts) => {
            for part in parts {
                positions(part, counts, before, found);
                before = before.plus(part.count(counts));
            }
        }
        Shape::Repeat { body, separator, .. } => {
            let in_body = body.count(counts);
            let in_earlier_rounds = in_body.plus(separator.count(counts)).repeated();
            before = before.plus(in_earlier_rounds);
            positions(body, counts, before, found);
            positions(separator, counts, before.plus(in_body), found);
        }
    }
}
