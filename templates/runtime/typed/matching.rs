//! Finds an accessor's children by following all of a node's with an automaton.

use super::automata::{Peeked, Verdict, look_ahead};
use super::tree::{Child, Node};

/// Where a child belongs.
pub(super) struct Slot {
    /// The accessors that give it, by their places in the view.
    fields: &'static [usize],
    /// The state for the child after it.
    next: u32,
}

pub(super) fn assign(fields: &'static [usize], next: u32) -> Verdict<Slot> {
    Verdict::Found(Slot { fields, next })
}

/// The children that `judge` assigns to this field.
pub(super) fn matched<'t>(
    parent: Node<'t>,
    field: usize,
    judge: impl Fn(u32, Peeked) -> Verdict<Slot> + Copy,
) -> impl Iterator<Item = Child<'t>> {
    let mut children = parent.children();
    let mut state = parent.alternative() as u32;
    core::iter::from_fn(move || {
        loop {
            let index = children.next;
            let child = children.next()?;
            let slot = look_ahead(parent, index, state, judge);
            state = slot.next;
            if slot.fields.contains(&field) {
                return Some(child);
            }
        }
    })
}
