/// Gives the enum of an inline rule its methods. Its variants of nodes come before those of tokens.
macro_rules! choice {
    ($choice:ident, [$($node:ident($view:ident)),*], [$($token:ident($kind:ident)),*]) => {
        impl<'t> $choice<'t> {
            /// This view of the child, if it is of the right kind.
            pub fn cast(child: Child<'t>) -> Option<Self> {
                match child {
                    $(Child::Node(it) if $view::cast(it).is_some() => $view::cast(it).map(Self::$node),)*
                    $(Child::Token(it) if it.kind() == TokenKind::$kind => Some(Self::$token(it)),)*
                    _ => None,
                }
            }

            /// Its node or token in the tree.
            pub fn child(&self) -> Child<'t> {
                match *self {
                    $(Self::$node(it) => Child::Node(it.node()),)*
                    $(Self::$token(it) => Child::Token(it),)*
                }
            }

            /// Its bytes in the source.
            pub fn span(&self) -> Range<usize> {
                self.child().span()
            }

            /// Its text in the source.
            pub fn text(&self) -> &'t str {
                self.child().text()
            }
        }
    };
}
