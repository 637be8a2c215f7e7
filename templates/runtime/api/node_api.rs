//! The nodes that users get. They wrap the engine's, and give the kinds of one grammar.

/// Declares them, beside the types of `tree_api`.
macro_rules! node_api {
    () => {
        /// A node of a [`Tree`]. It displays as an s-expression.
        ///
        /// `'t` is the lifetime of the tree, and `S` is the type of the texts. Write `Node<'t, &'src str>`
        /// where a text or a token must outlive the tree. The same goes for all that holds a node.
        #[derive(Clone, Copy, PartialEq, Eq, Hash)]
        pub struct Node<'t, S: engine::token::Source = &'t str> {
            plain: engine::node::Node<'t, S>,
        }

        impl<'t, S: engine::token::Source> Node<'t, S> {
            /// The `#name` of its alternative, or else its rule.
            #[inline]
            pub fn kind(&self) -> NodeKind {
                table::NODE_KINDS[self.alternative()]
            }

            /// Its bytes in the source, from its first token to its last.
            #[inline]
            pub fn span(&self) -> Range<usize> {
                self.plain.span()
            }

            /// Its text in the source.
            #[inline]
            pub fn text(&self) -> S {
                self.plain.text()
            }

            /// Its children in source order, without skipped tokens.
            #[inline]
            pub fn children(&self) -> Children<'t, S> {
                Children { plain: self.plain.children() }
            }

            /// The node that holds this one.
            pub fn parent(&self) -> Option<Self> {
                self.plain.parent().map(Self::of)
            }

            /// The nodes that hold this one, from its parent to the root.
            pub fn ancestors(&self) -> impl Iterator<Item = Self> + use<'t, S> {
                core::iter::successors(self.parent(), Self::parent)
            }

            /// The child of its parent that comes after it.
            pub fn next_sibling(&self) -> Option<Child<'t, S>> {
                self.later_siblings().next()
            }

            /// The child of its parent that comes before it.
            pub fn previous_sibling(&self) -> Option<Child<'t, S>> {
                self.earlier_siblings().next()
            }

            /// Its parent's children after it, nearest first.
            pub fn later_siblings(&self) -> impl Iterator<Item = Child<'t, S>> + use<'t, S> {
                self.plain.later_siblings().map(Child::of)
            }

            /// Its parent's children before it, nearest first.
            pub fn earlier_siblings(&self) -> impl Iterator<Item = Child<'t, S>> + use<'t, S> {
                self.plain.earlier_siblings().map(Child::of)
            }

            /// Visits this node and all below it in source order, without recursion or allocation.
            #[inline]
            pub fn walk(&self) -> impl Iterator<Item = Event<'t, S>> + use<'t, S> {
                self.plain.walk().map(Event::of)
            }

            #[inline(always)]
            fn of(plain: engine::node::Node<'t, S>) -> Self {
                Self { plain }
            }

            #[inline(always)]
            fn alternative(&self) -> usize {
                self.plain.alternative()
            }
        }

        impl<S: engine::token::Source> fmt::Display for Node<'_, S> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                fmt::Display::fmt(&self.plain, f)
            }
        }

        impl<S: engine::token::Source> fmt::Debug for Node<'_, S> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                write!(f, "{:?}@{:?}", self.kind(), self.span())
            }
        }

        /// A child of a [`Node`].
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Child<'t, S: engine::token::Source = &'t str> {
            /// What a rule matched.
            Node(Node<'t, S>),
            /// A token that the grammar asked for.
            Token(TokenOf<S>),
        }

        impl<'t, S: engine::token::Source> Child<'t, S> {
            /// Its bytes in the source.
            #[inline]
            pub fn span(&self) -> Range<usize> {
                match self {
                    Self::Node(node) => node.span(),
                    Self::Token(token) => token.span(),
                }
            }

            /// Its text in the source.
            #[inline]
            pub fn text(&self) -> S {
                match self {
                    Self::Node(node) => node.text(),
                    Self::Token(token) => token.text(),
                }
            }

            #[inline(always)]
            fn of(plain: engine::node::Child<'t, S>) -> Self {
                match plain {
                    engine::node::Child::Node(node) => Self::Node(Node::of(node)),
                    engine::node::Child::Token(token) => Self::Token(TokenOf::of(token)),
                }
            }
        }

        /// The iterator of [`Node::children`].
        #[derive(Clone, Debug)]
        pub struct Children<'t, S: engine::token::Source = &'t str> {
            plain: engine::node::Children<'t, S>,
        }

        impl<'t, S: engine::token::Source> Iterator for Children<'t, S> {
            type Item = Child<'t, S>;

            #[inline]
            fn next(&mut self) -> Option<Child<'t, S>> {
                self.plain.next().map(Child::of)
            }
        }

        impl<S: engine::token::Source> DoubleEndedIterator for Children<'_, S> {
            #[inline]
            fn next_back(&mut self) -> Option<Self::Item> {
                self.plain.next_back().map(Child::of)
            }
        }

        /// A step of [`Node::walk`].
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Event<'t, S: engine::token::Source = &'t str> {
            /// Comes before the node's children.
            Enter(Node<'t, S>),
            /// A token among the children of the node last entered.
            Token(TokenOf<S>),
            /// Comes after the node's children.
            Leave(Node<'t, S>),
        }

        impl<'t, S: engine::token::Source> Event<'t, S> {
            #[inline(always)]
            fn of(plain: engine::node::Event<'t, S>) -> Self {
                match plain {
                    engine::node::Event::Enter(node) => Self::Enter(Node::of(node)),
                    engine::node::Event::Token(token) => Self::Token(TokenOf::of(token)),
                    engine::node::Event::Leave(node) => Self::Leave(Node::of(node)),
                }
            }
        }
    };
}

pub(crate) use node_api;
