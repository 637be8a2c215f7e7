//! The tasks that evaluation is made of, and what they work on.

use super::holdings::Element;
use super::rust::Code;
use super::shape::Cardinality;
use super::tuples::Tuple;
use crate::grammar::{AlternativeId, RuleId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct ValueStack {
    /// The first rule with the type of its values, or `None` if it holds positions in the tree.
    pub owner: Option<RuleId>,
    /// Counts among the stacks of that owner.
    pub number: usize,
}

impl ValueStack {
    /// Where the rules of this owner's type leave their values.
    pub(crate) fn first_of(owner: RuleId) -> Self {
        Self { owner: Some(owner), number: 0 }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Task {
    /// Pass over a child that has no actions in it.
    Pass,
    /// Evaluate a child.
    Enter,
    /// Return to the parent.
    Leave,
    /// Begin a list or an option.
    Open(ValueStack),
    /// Note where an inline alternative begins.
    Begin,
    /// Push the position of the last child.
    Keep(ValueStack),
    Move {
        from: ValueStack,
        to: ValueStack,
    },
    Drop(ValueStack),
    /// Push `()`.
    Unit(ValueStack),
    Act(AlternativeId),
    /// An action depends on the last child, so that must hold nothing invented.
    Show,
    /// Note where a rule with a fallback begins.
    Protect,
    /// End that rule, and push its fallback if it is broken.
    Fallback(RuleId),
}

#[derive(Debug)]
pub(crate) struct Action {
    pub code: Code,
    pub parameters: Vec<Parameter>,
    pub result: ValueStack,
    pub extent: Extent,
    /// The labels that it puts together from several parameters.
    pub tuples: Vec<Tuple>,
}

#[derive(Clone, Debug)]
pub(crate) struct Parameter {
    pub name: String,
    pub held: Held,
    pub cardinality: Cardinality,
    /// `None` for the last child, which need not wait.
    pub stack: Option<ValueStack>,
}

impl Parameter {
    /// Whether it always holds the last token that its alternative has read.
    pub(crate) fn is_last_token(&self) -> bool {
        self.stack.is_none() && matches!(self.held, Held::Element(Element::Token))
    }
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
    /// From the matching [`Task::Begin`] on.
    Begun,
    Unused,
}
