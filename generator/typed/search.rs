//! Finds out whether counting is enough to locate the children that a label holds.
//!
//! ```text
//! first:x ("," rest:x)*      first: the 0th x      rest: each x from the 1st on
//! a:x? ";" b:x?              b: the 0th or the 1st x, so a machine must tell
//! ```

use std::collections::BTreeSet;

use super::shape::{Cardinality, Count, Shape, Symbol};
use super::splice::{Child, Choices, Element, Holding};
use crate::grammar::TokenId;

#[derive(Debug)]
pub(crate) enum Search {
    /// The children of the element's type, after the first `skip`. Any `kinds` narrow that down.
    Counted { kinds: Vec<TokenId>, skip: usize },
    /// The children to which the machine gives one of these slots.
    Matched(Vec<usize>),
}

pub(super) fn by_counting(
    shape: &Shape<Child>,
    holding: &Holding<'_>,
    cardinality: Cardinality,
    choices: &Choices,
) -> Option<Search> {
    let among = |class: BTreeSet<Symbol>, kinds: Vec<TokenId>| {
        let (mut held, mut others) = (Vec::new(), Vec::new());
        let is_member = |child: &Child| class.contains(&child.symbol);
        positions(shape, &is_member, Count::default(), &mut |child, position| {
            if child.is_held_by(holding.key) { &mut held } else { &mut others }.push(position);
        });
        let skip = held.iter().map(|position| position.min).min()?;
        let last = if cardinality == Cardinality::Many { usize::MAX } else { skip };
        let is_right = held.iter().all(|position| position.max <= last)
            && others.iter().all(|position| position.max < skip || position.min > last);
        is_right.then_some(Search::Counted { kinds, skip })
    };
    let element = holding.element();
    let has_type = |symbol: &Symbol| match element {
        Element::Token => matches!(symbol, Symbol::Token(_)),
        Element::View(rule) => *symbol == Symbol::Rule(rule),
        Element::Choice(rule) => choices[&rule].iter().any(|(member, _)| member == symbol),
        Element::Node => matches!(symbol, Symbol::Rule(_)),
        Element::Child => true,
    };
    let by_type = || among(shape.leaves().map(|it| it.symbol).filter(has_type).collect(), vec![]);
    if element != Element::Token {
        return by_type();
    }
    let symbols: BTreeSet<Symbol> = holding.children.iter().map(|it| it.1).collect();
    let kinds = symbols.iter().filter_map(|symbol| match symbol {
        Symbol::Token(token) => Some(*token),
        _ => None,
    });
    let by_kinds = || among(symbols.clone(), kinds.clone().collect());
    if symbols.len() == 1 { by_kinds().or_else(by_type) } else { by_type().or_else(by_kinds) }
}

/// Tells `found` how many members can come before each member.
fn positions(
    shape: &Shape<Child>,
    is_member: &impl Fn(&Child) -> bool,
    mut before: Count,
    found: &mut impl FnMut(&Child, Count),
) {
    match shape {
        Shape::Leaf(child) if is_member(child) => found(child, before),
        Shape::Leaf(_) | Shape::Guard(_) => {}
        Shape::Choice(items) => items.iter().for_each(|it| positions(it, is_member, before, found)),
        Shape::Sequence(items) => {
            for item in items {
                positions(item, is_member, before, found);
                before = before.plus(item.count(is_member));
            }
        }
        Shape::Repeat { item, separator, .. } => {
            let in_item = item.count(is_member);
            before = before.plus(in_item.plus(separator.count(is_member)).repeated());
            positions(item, is_member, before, found);
            positions(separator, is_member, before.plus(in_item), found);
        }
    }
}
