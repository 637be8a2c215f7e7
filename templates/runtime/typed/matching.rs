//! Finds an accessor's children by following all of a node's with an automaton.

use super::automata::{Peeked, Slot, Verdict, look_ahead};
use super::node::{Child, Node};

/// The children that `judge` assigns to this field.
pub(crate) fn matched<'t, 'src>(
    parent: Node<'t, &'src str>,
    field: usize,
    judge: impl Fn(u32, Peeked) -> Verdict<Slot> + Copy,
) -> impl Iterator<Item = Child<'t, &'src str>> {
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
