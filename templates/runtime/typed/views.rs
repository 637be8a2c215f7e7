//! What the typed views are made with.

use super::TokenKind;
use super::token::Token;
use super::tree::{Child, Node};

/// Gives the view of one alternative, or of several with one name, the methods that all views have.
macro_rules! struct_view {
    ($view:ident = $alternatives:pat) => {
        impl<'t> $view<'t> {
            /// This view of the node, if it is of the right kind.
            #[inline]
            pub fn cast(node: Node<'t>) -> Option<Self> {
                match node.alternative() as u16 {
                    $alternatives => Some(Self(node)),
                    _ => None,
                }
            }

            /// Its node in the tree.
            #[inline]
            pub fn node(&self) -> Node<'t> {
                self.0
            }

            views::span_and_text!('t, node);
        }
    };
}

/// The same for the view of a rule with several alternatives.
#[allow(unused_macros)]
macro_rules! enum_view {
    ($view:ident: $($variant:ident($inner:ident) = $alternatives:pat,)*) => {
        impl<'t> $view<'t> {
            /// This view of the node, if it is of the right kind.
            #[inline]
            pub fn cast(node: Node<'t>) -> Option<Self> {
                match node.alternative() as u16 {
                    $($alternatives => Some(Self::$variant($inner(node))),)*
                    _ => None,
                }
            }

            /// Its node in the tree.
            #[inline]
            pub fn node(&self) -> Node<'t> {
                match self {
                    $(Self::$variant(inner) => inner.node(),)*
                }
            }

            views::span_and_text!('t, node);
        }
    };
}

/// The methods that a view hands on to its node or child.
macro_rules! span_and_text {
    ($tree:lifetime, $inner:ident) => {
        /// Its bytes in the source.
        #[inline]
        pub fn span(&self) -> Range<usize> {
            self.$inner().span()
        }

        /// Its text in the source.
        #[inline]
        pub fn text(&self) -> &$tree str {
            self.$inner().text()
        }
    };
}

pub(super) use {enum_view, span_and_text, struct_view};

/// Recovery invents what is missing, so a node has all the children that its rule demands.
pub(super) const WHOLE: &str = "a required child is always there";

/// The nodes that `cast` takes.
pub(super) fn nodes<'t, View: 't>(
    children: impl Iterator<Item = Child<'t>> + 't,
    cast: impl Fn(Node<'t>) -> Option<View> + 't,
) -> impl Iterator<Item = View> + 't {
    children.filter_map(move |child| match child {
        Child::Node(node) => cast(node),
        Child::Token(_) => None,
    })
}

/// The tokens of these kinds, or all tokens if none is given.
pub(super) fn tokens<'t>(
    children: impl Iterator<Item = Child<'t>>,
    kinds: &'static [TokenKind],
) -> impl Iterator<Item = Token<'t>> {
    children.filter_map(move |child| match child {
        Child::Token(token) if kinds.is_empty() || kinds.contains(&token.kind()) => Some(token),
        _ => None,
    })
}
