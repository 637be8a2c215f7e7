//! Gathers the children that each label of an alternative holds, and finds their common type.

use super::shape::{Cardinality, ChildKind, Shape};
use super::splice::Child;
use crate::diagnostic::Span;
use crate::grammar::RuleId;
use crate::sorted::SortedMap;

/// A label that holds a child, or the name that stands in for one.
#[derive(Clone, Debug)]
pub(super) struct Holder {
    pub key: HolderKey,
    pub span: Span,
    /// The outermost union through which it reaches the child.
    pub union: Option<RuleId>,
    /// Set if it holds several parts of a sequence. The outermost such sequence counts.
    pub part: Option<Part>,
}

impl Holder {
    pub(super) fn new(key: HolderKey, span: Span) -> Self {
        Self { key, span, union: None, part: None }
    }
}

/// One of the parts of a sequence that a label holds.
#[derive(Clone, Copy, Debug)]
pub(super) struct Part {
    pub index: usize,
    pub count: usize,
    /// It always has exactly one child that the label holds.
    pub is_single: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum HolderKey {
    Label(String),
    Unlabelled(ChildKind),
}

/// The type that a holder gives to each of its children.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Element {
    Token,
    View(RuleId),
    Union(RuleId),
    Node,
    Child,
}

/// One holder of an alternative, with every place where it holds a child.
pub(super) struct Holding<'s> {
    pub key: &'s HolderKey,
    /// Where it is first written.
    pub span: Span,
    /// Never empty.
    holds: Vec<Hold>,
}

struct Hold {
    kind: ChildKind,
    union: Option<RuleId>,
}

/// In the order written.
pub(super) fn holdings(shape: &Shape<Child>) -> Vec<Holding<'_>> {
    let mut holdings = Vec::new();
    let mut indices = SortedMap::new();
    for child in shape.leaves() {
        for Holder { key, span, union, .. } in &child.holders {
            let index = *indices.entry(key).or_insert(holdings.len());
            if index == holdings.len() {
                holdings.push(Holding { key, span: *span, holds: Vec::new() });
            }
            holdings[index].holds.push(Hold { kind: child.kind, union: *union });
        }
    }
    holdings
}

impl Holding<'_> {
    /// The narrowest type that fits all its children.
    pub(super) fn element(&self) -> Element {
        if let Some(rule) = self.only_union() {
            Element::Union(rule)
        } else if let Some(ChildKind::Rule(rule)) = self.only_kind() {
            Element::View(rule)
        } else if self.kinds().all(|kind| matches!(kind, ChildKind::Token(_))) {
            Element::Token
        } else if self.kinds().all(|kind| matches!(kind, ChildKind::Rule(_))) {
            Element::Node
        } else {
            Element::Child
        }
    }

    pub(super) fn cardinality(&self, shape: &Shape<Child>) -> Cardinality {
        shape.count(&|child| child.is_held_by(self.key)).cardinality()
    }

    pub(super) fn kinds(&self) -> impl Iterator<Item = ChildKind> {
        self.holds.iter().map(|hold| hold.kind)
    }

    pub(super) fn only_kind(&self) -> Option<ChildKind> {
        unanimous(self.kinds())
    }

    fn only_union(&self) -> Option<RuleId> {
        unanimous(self.holds.iter().map(|hold| hold.union)).flatten()
    }
}

/// The value that all have, if there are any and they agree.
pub(super) fn unanimous<T: PartialEq>(mut values: impl Iterator<Item = T>) -> Option<T> {
    let first = values.next()?;
    values.all(|value| value == first).then_some(first)
}
