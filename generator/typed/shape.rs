//! A regular expression over the children of a node.

use crate::diagnostic::Span;
use crate::grammar::{RuleId, TokenId};

/// The kind of a child.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum ChildKind {
    Token(TokenId),
    Rule(RuleId),
    /// Stands after the last child.
    End,
}

impl ChildKind {
    pub(super) fn token(self) -> Option<TokenId> {
        match self {
            Self::Token(token) => Some(token),
            Self::Rule(_) | Self::End => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cardinality {
    One,
    Optional,
    Many,
}

#[derive(Clone, Debug)]
pub(super) enum Shape<L> {
    Leaf(L),
    Sequence(Vec<Self>),
    Choice(Vec<Self>),
    Repeat {
        body: Box<Self>,
        separator: Box<Self>,
        at_least_one: bool,
        is_lazy: bool,
    },
    /// Leaves no trace among the children.
    Guard(Span),
}

/// The fewest and the most times that something occurs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Count {
    pub min: usize,
    pub max: usize,
}

impl Count {
    pub(super) const ONE: Self = Self { min: 1, max: 1 };
    /// The `max` of what may occur any number of times.
    pub(super) const UNBOUNDED: usize = usize::MAX;

    pub(super) fn plus(self, other: Self) -> Self {
        Self { min: self.min + other.min, max: self.max.saturating_add(other.max) }
    }

    pub(super) fn or(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    /// This many, any number of times.
    pub(super) fn repeated(self) -> Self {
        Self { min: 0, max: if self.max == 0 { 0 } else { Self::UNBOUNDED } }
    }

    pub(super) fn cardinality(self) -> Cardinality {
        match self {
            Self::ONE => Cardinality::One,
            Self { max: ..=1, .. } => Cardinality::Optional,
            _ => Cardinality::Many,
        }
    }
}

impl<L> Shape<L> {
    pub(super) const EMPTY: Self = Self::Sequence(Vec::new());

    /// How many leaves that pass the test one node can have.
    pub(super) fn count(&self, test: &impl Fn(&L) -> bool) -> Count {
        match self {
            Self::Leaf(leaf) if test(leaf) => Count::ONE,
            Self::Leaf(_) | Self::Guard(_) => Count::default(),
            Self::Sequence(parts) => {
                parts.iter().map(|part| part.count(test)).fold(Count::default(), Count::plus)
            }
            Self::Choice(parts) => {
                parts.iter().map(|part| part.count(test)).reduce(Count::or).unwrap_or_default()
            }
            Self::Repeat { body, separator, at_least_one, .. } => {
                let first = body.count(test);
                let more = first.plus(separator.count(test)).repeated();
                if *at_least_one { first.plus(more) } else { more }
            }
        }
    }

    /// In the order written.
    pub(super) fn leaves(&self) -> impl Iterator<Item = &L> {
        self.descendants().filter_map(|shape| match shape {
            Self::Leaf(leaf) => Some(leaf),
            _ => None,
        })
    }

    pub(super) fn first_guard(&self) -> Option<Span> {
        self.descendants().find_map(|shape| match shape {
            Self::Guard(span) => Some(*span),
            _ => None,
        })
    }

    /// The first guard that only some ways through the shape pass.
    pub(super) fn first_guard_of_a_branch(&self) -> Option<Span> {
        self.descendants().find_map(|shape| match shape {
            Self::Choice(parts) if parts.len() > 1 => shape.first_guard(),
            Self::Repeat { .. } => shape.first_guard(),
            _ => None,
        })
    }

    /// The leaf that always comes last, if there is one.
    pub(super) fn last_mut(&mut self) -> Option<&mut L> {
        match self {
            Self::Leaf(leaf) => Some(leaf),
            Self::Sequence(parts) => parts.last_mut()?.last_mut(),
            Self::Choice(parts) if parts.len() == 1 => parts[0].last_mut(),
            _ => None,
        }
    }

    /// The leaves that can be the first one that the shape demands.
    pub(super) fn first_required_mut(&mut self) -> Vec<&mut L> {
        let is_required = |shape: &Self| shape.count(&|_| true).min > 0;
        if !is_required(self) {
            return Vec::new();
        }
        match self {
            Self::Leaf(leaf) => vec![leaf],
            Self::Sequence(parts) => {
                let first = parts.iter_mut().find(|part| is_required(part));
                first.map(Self::first_required_mut).unwrap_or_default()
            }
            Self::Choice(parts) => parts.iter_mut().flat_map(Self::first_required_mut).collect(),
            Self::Repeat { body, .. } => body.first_required_mut(),
            Self::Guard(_) => Vec::new(),
        }
    }

    /// Puts a shape in the place of each leaf.
    pub(super) fn replace<M>(&self, with: &impl Fn(&L) -> Shape<M>) -> Shape<M> {
        let all = |parts: &[Self]| parts.iter().map(|part| part.replace(with)).collect();
        match self {
            Self::Leaf(leaf) => with(leaf),
            Self::Sequence(parts) => Shape::Sequence(all(parts)),
            Self::Choice(parts) => Shape::Choice(all(parts)),
            Self::Repeat { body, separator, at_least_one, is_lazy } => Shape::Repeat {
                body: Box::new(body.replace(with)),
                separator: Box::new(separator.replace(with)),
                at_least_one: *at_least_one,
                is_lazy: *is_lazy,
            },
            Self::Guard(span) => Shape::Guard(*span),
        }
    }

    /// The same without its guards.
    pub(super) fn unguarded(self) -> Self {
        let all = |parts: Vec<Self>| parts.into_iter().map(Self::unguarded).collect();
        match self {
            Self::Leaf(_) => self,
            Self::Sequence(parts) => Self::Sequence(all(parts)),
            Self::Choice(parts) => Self::Choice(all(parts)),
            Self::Repeat { body, separator, at_least_one, is_lazy } => Self::Repeat {
                body: Box::new(body.unguarded()),
                separator: Box::new(separator.unguarded()),
                at_least_one,
                is_lazy,
            },
            Self::Guard(_) => Self::EMPTY,
        }
    }

    fn descendants(&self) -> impl Iterator<Item = &Self> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let shape = pending.pop()?;
            match shape {
                Self::Sequence(parts) | Self::Choice(parts) => pending.extend(parts.iter().rev()),
                Self::Repeat { body, separator, .. } => pending.extend([&**separator, body]),
                Self::Leaf(_) | Self::Guard(_) => {}
            }
            Some(shape)
        })
    }
}
