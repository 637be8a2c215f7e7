//! Makes tuples of a label that holds several symbols of a sequence.
//!
//! Each place in the tuple is gathered under a label of its own, and the action puts them together.
//!
//! ```text
//! rest:(op term)*      becomes      (rest_0:op rest_1:term)*
//! ```

use super::holdings::{Holder, HolderKey, Part, unanimous};
use super::shape::{Cardinality, ChildKind, Shape};
use super::splice::Child;
use crate::grammar::RuleId;
use crate::sorted::SortedSet;

#[derive(Debug)]
pub(crate) struct Tuple {
    pub name: String,
    pub cardinality: Cardinality,
    pub members: Vec<TupleMember>,
}

#[derive(Debug)]
pub(crate) struct TupleMember {
    pub label: String,
    /// It is one child of each match of the sequence, and not an option or a list.
    pub is_single: bool,
}

/// Divides those of the `labels` that are among an action's `words`. `owner_of` tells a child's type.
pub(super) fn divide(
    shape: &mut Shape<Child>,
    labels: &[String],
    words: &SortedSet<String>,
    owner_of: &dyn Fn(ChildKind) -> Option<RuleId>,
) -> Vec<Tuple> {
    let is_taken = |name: &String| words.contains(name) || labels.contains(name);
    let mentioned = labels.iter().filter(|&name| words.contains(name));
    let tuples = Vec::from_iter(mentioned.filter_map(|it| tuple(shape, it, &is_taken, owner_of)));

    for Tuple { name, members, .. } in &tuples {
        let key = HolderKey::Label(name.clone());
        let divided = |holder: &Holder| match holder.part {
            Some(part) if holder.key == key => {
                Holder { key: HolderKey::Label(members[part.index].label.clone()), ..*holder }
            }
            _ => holder.clone(),
        };
        *shape = shape.replace(&|child| {
            Shape::Leaf(Child { holders: child.holders.iter().map(divided).collect(), ..*child })
        });
    }
    tuples
}

/// None if the label is to hold its children side by side.
fn tuple(
    shape: &Shape<Child>,
    name: &str,
    is_taken: &dyn Fn(&String) -> bool,
    owner_of: &dyn Fn(ChildKind) -> Option<RuleId>,
) -> Option<Tuple> {
    let key = HolderKey::Label(name.to_owned());
    let part_of = |child: &Child| child.holders.iter().find(|holder| holder.key == key)?.part;
    let held = Vec::from_iter(shape.leaves().filter(|child| child.is_held_by(&key)));
    let parts: Vec<Part> = held.iter().map(|child| part_of(child)).collect::<Option<_>>()?;

    let mut members = Vec::new();
    for index in 0..unanimous(parts.iter().map(|part| part.count))? {
        let mut label = format!("{name}_{index}");
        while is_taken(&label) {
            label.push('_');
        }
        let is_single = parts.iter().all(|part| part.index != index || part.is_single);
        members.push(TupleMember { label, is_single });
    }
    let single = members.iter().position(|member| member.is_single)?;
    let is_in_single = |child: &Child| part_of(child).is_some_and(|part| part.index == single);
    let cardinality = shape.count(&is_in_single).cardinality();

    let are_single = members.iter().all(|member| member.is_single);
    let is_tuple = match unanimous(held.iter().map(|child| owner_of(child.kind))) {
        // Tokens and views have a common type.
        Some(None) => false,
        // `(item ("," item)*)` is a list.
        Some(Some(_)) => are_single,
        // The members of many tuples are paired by counting them.
        None => are_single || cardinality != Cardinality::Many,
    };
    is_tuple.then(|| Tuple { name: name.to_owned(), cardinality, members })
}
