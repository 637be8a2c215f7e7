//! What the typed views are made with.
//!
//! Their parameter for the type of a text is called `Str_`, since no view can have that name.

use super::TokenKind;
use super::node::{Child, Node};
pub(crate) use super::token::Source;
use super::token::Token;

/// Declares the view of one alternative, or of several with one name, and its accessors.
macro_rules! struct_view {
    (
        $(#[$doc:meta])*
        $alternatives:pat => $view:ident {
            $($origin:ident $name:ident: $count:ident $element:ident $(, $how:ident $which:tt)*;)*
        }
    ) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub struct $view<'t, Str_: views::Source = &'t str>(Node<'t, Str_>);

        impl<'t, Str_: views::Source> $view<'t, Str_> {
            /// This view of the node, if it is of the right kind.
            #[inline]
            pub fn cast(node: Node<'t, Str_>) -> Option<Self> {
                match node.alternative() as u16 {
                    $alternatives => Some(Self(node)),
                    _ => None,
                }
            }

            /// Its node in the tree.
            #[inline]
            pub fn node(&self) -> Node<'t, Str_> {
                self.0
            }

            views::span_and_text!(Str_, node);
        }

        impl<'t, 'src> $view<'t, &'src str> {
            $(views::accessor!('t 'src, $origin $name: $count $element $($how $which)*);)*
        }
    };
}

/// Declares the view of a rule with several alternatives, and the struct in each of its variants.
macro_rules! enum_view {
    (
        $(#[$doc:meta])*
        $view:ident {
            $(#[$summary:meta] $alternatives:pat => $variant:ident($inner:ident) $accessors:tt)*
        }
    ) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum $view<'t, Str_: views::Source = &'t str> {
            $(#[$summary] $variant($inner<'t, Str_>),)*
        }

        impl<'t, Str_: views::Source> $view<'t, Str_> {
            /// This view of the node, if it is of the right kind.
            #[inline]
            pub fn cast(node: Node<'t, Str_>) -> Option<Self> {
                match node.alternative() as u16 {
                    $($alternatives => Some(Self::$variant($inner(node))),)*
                    _ => None,
                }
            }

            /// Its node in the tree.
            #[inline]
            pub fn node(&self) -> Node<'t, Str_> {
                match self {
                    $(Self::$variant(inner) => inner.node(),)*
                }
            }

            views::span_and_text!(Str_, node);
        }

        $(struct_view! { #[$summary] $alternatives => $inner $accessors })*
    };
}

/// The methods that a view hands on to its node or child.
macro_rules! span_and_text {
    ($text:ty, $inner:ident) => {
        /// Its bytes in the source.
        #[inline]
        pub fn span(&self) -> Range<usize> {
            self.$inner().span()
        }

        /// Its text in the source.
        #[inline]
        pub fn text(&self) -> $text {
            self.$inner().text()
        }
    };
}

/// The method that gives the children of one label, rule or token.
macro_rules! accessor {
    ($tree:lifetime $src:lifetime, $origin:ident $name:ident: one $element:ident $($place:tt)*) => {
        #[doc = concat!("The child for the ", stringify!($origin), " of this name.")]
        pub fn $name(&self) -> views::element!($tree $src, $element $($place)*) {
            views::one(views::elements!(self.0, $element $($place)*))
        }
    };
    ($tree:lifetime $src:lifetime, $origin:ident $name:ident: optional $element:ident $($place:tt)*) => {
        #[doc = concat!("The child for the ", stringify!($origin), " of this name, if any.")]
        pub fn $name(&self) -> Option<views::element!($tree $src, $element $($place)*)> {
            views::optional(views::elements!(self.0, $element $($place)*))
        }
    };
    ($tree:lifetime $src:lifetime, $origin:ident $name:ident: many $element:ident $($place:tt)*) => {
        #[doc = concat!("Each child for the ", stringify!($origin), " of this name.")]
        pub fn $name(&self) -> impl Iterator<Item = views::element!($tree $src, $element $($place)*)> + use<$tree, $src> {
            views::elements!(self.0, $element $($place)*)
        }
    };
}

/// The type of an accessor's children. What is only a token does not borrow the tree.
macro_rules! element {
    ($tree:lifetime $src:lifetime, Token $($place:tt)*) => { Token<$src> };
    ($tree:lifetime $src:lifetime, $element:ident holds Token $($place:tt)*) => { $element<$src> };
    ($tree:lifetime $src:lifetime, $element:ident $($place:tt)*) => { $element<$tree, &$src str> };
}

/// An iterator that begins with an accessor's children.
macro_rules! elements {
    ($parent:expr, $element:ident holds Token $($place:tt)*) => {
        views::elements!($parent, $element $($place)*)
    };
    ($parent:expr, $element:ident slot $slot:literal) => {
        views::select(slots::children($parent, $slot), $element::cast)
    };
    ($parent:expr, Token of [$($kind:ident),*] $(skip $skip:literal)?) => {
        views::tokens($parent.plain, &[$(kind::$kind),*]).map(Token::of)$(.skip($skip))?
    };
    ($parent:expr, $element:ident $(skip $skip:literal)?) => {
        views::select($parent.children(), $element::cast)$(.skip($skip))?
    };
}

/// Gives the plain parts of a tree the `cast` that each view has.
macro_rules! casts {
    () => {
        impl<'t, 'src> views::Cast<Child<'t, &'src str>> for Child<'t, &'src str> {
            #[inline]
            fn cast(child: Child<'t, &'src str>) -> Option<Self> {
                Some(child)
            }
        }

        impl<'t, 'src> views::Cast<Child<'t, &'src str>> for Node<'t, &'src str> {
            #[inline]
            fn cast(child: Child<'t, &'src str>) -> Option<Self> {
                match child {
                    Child::Node(node) => Some(node),
                    Child::Token(_) => None,
                }
            }
        }

        impl<'t, 'src> views::Cast<Child<'t, &'src str>> for Token<'src> {
            #[inline]
            fn cast(child: Child<'t, &'src str>) -> Option<Self> {
                match child {
                    Child::Node(_) => None,
                    Child::Token(token) => Some(token),
                }
            }
        }
    };
}

pub(crate) use {accessor, casts, element, elements, enum_view, span_and_text, struct_view};

/// Recovery invents what is missing, so a node has all the children that its rule demands.
pub(crate) const WHOLE: &str = "a required child is always there";
pub(crate) const OTHER_ROOT: &str = "`ast` is for trees of the start rule; use `cast`";

/// A part of a tree that a parser's `Child` may be.
pub(crate) trait Cast<Child>: Sized {
    fn cast(child: Child) -> Option<Self>;
}

/// The children that `cast` takes. It takes a `Node` for the view of a rule, and else a `Child`.
pub(crate) fn select<Child, Part: Cast<Child>, Element>(
    children: impl Iterator<Item = Child>,
    cast: impl Fn(Part) -> Option<Element>,
) -> impl Iterator<Item = Element> {
    children.filter_map(move |child| cast(Part::cast(child)?))
}

/// The children that are tokens of these kinds.
#[inline]
pub(crate) fn tokens<'t, 'src>(
    parent: Node<'t, &'src str>,
    kinds: &'static [TokenKind],
) -> impl Iterator<Item = Token<'src>> + use<'t, 'src> {
    parent.children().filter_map(move |child| match child {
        Child::Token(token) if kinds.contains(&token.kind()) => Some(token),
        _ => None,
    })
}

pub(crate) fn one<Element>(elements: impl Iterator<Item = Element>) -> Element {
    optional(elements).expect(WHOLE)
}

/// An accessor that calls this compiles sooner than one that has to look up the method `next`.
pub(crate) fn optional<Element>(mut elements: impl Iterator<Item = Element>) -> Option<Element> {
    elements.next()
}
