//! What the views of inline rules are made with.

/// Gives its methods to the enum of an inline rule that matches one child of several kinds.
macro_rules! union_view {
    (
        $view:ty:
        $(nodes [$($node_variant:ident($inner:ident),)*])?
        $(tokens [$($token_variant:ident = $kind:pat,)*])?
    ) => {
        impl<'t, 'src> $view {
            /// This view of the child, if it is of the right kind.
            pub fn cast(child: Child<'t, &'src str>) -> Option<Self> {
                match child {
                    $($(Child::Node(node) if $inner::cast(node).is_some() => {
                        Some(Self::$node_variant($inner::cast(node)?))
                    })*)?
                    $($(Child::Token(token) if matches!(token.kind(), $kind) => {
                        Some(Self::$token_variant(token))
                    })*)?
                    _ => None,
                }
            }

            /// Its node or token in the tree.
            pub fn child(&self) -> Child<'t, &'src str> {
                match *self {
                    $($(Self::$node_variant(inner) => Child::Node(inner.node()),)*)?
                    $($(Self::$token_variant(token) => Child::Token(token),)*)?
                }
            }

            views::span_and_text!(&'src str, child);
        }
    };
}

pub(crate) use union_view;
