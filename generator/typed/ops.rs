//! The steps of evaluation, and what they work on.

use super::rust::Code;
use super::shape::Cardinality;
use super::splice::Element;
use crate::grammar::{AlternativeId, RuleId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Stack {
    /// The first rule with the type of its values, or `None` if it holds positions.
    pub owner: Option<RuleId>,
    pub number: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Op {
    /// Step over a child that has no actions in it.
    Pass,
    /// Evaluate a child.
    Enter,
    /// Return to the parent.
    Leave,
    /// Begin a list or an option.
    Open(Stack),
    /// Note where an inline alternative begins.
    Begin,
    /// Push the position of the last child.
    Keep(Stack),
    Move(Stack, Stack),
    Drop(Stack),
    /// Push `()`.
    Unit(Stack),
    Act(AlternativeId),
}

#[derive(Debug)]
pub(crate) struct Action {
    pub code: Code,
    pub parameters: Vec<Parameter>,
    pub result: Stack,
    pub extent: Extent,
}

#[derive(Debug)]
pub(crate) struct Parameter {
    pub name: String,
    pub held: Held,
    pub cardinality: Cardinality,
    /// `None` for the last child, which need not wait.
    pub stack: Option<Stack>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Held {
    /// A value of this rule's type.
    Value(RuleId),
    Element(Element),
}

/// Where an action's span comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Extent {
    Node,
    LastChild,
    /// From the matching [`Op::Begin`] on.
    Begun,
    Unused,
}
