//! The tree that users get. Its types wrap the engine's, and give the kinds of one grammar.

/// Declares them, beside a parser's `TokenKind` and `NodeKind`.
macro_rules! tree_api {
    () => {
        impl TokenKind {
            /// Whether the parser passes over it, as it does over white space and comments.
            #[inline(always)]
            pub fn is_skipped(self) -> bool {
                table::is_skipped(self.plain())
            }

            #[inline(always)]
            fn of(plain: engine::TokenKind) -> Self {
                KINDS[plain.index()]
            }

            #[inline(always)]
            const fn plain(self) -> engine::TokenKind {
                engine::TokenKind::from_index(self as usize)
            }
        }

        impl fmt::Display for TokenKind {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str(LANGUAGE.name(self.plain()))
            }
        }

        /// A token of the source.
        #[derive(Clone, Copy, PartialEq, Eq, Hash)]
        pub struct Token<'src> {
            plain: engine::token::Token<'src>,
        }

        impl<'src> Token<'src> {
            /// Which token this is.
            #[inline]
            pub fn kind(&self) -> TokenKind {
                TokenKind::of(self.plain.kind())
            }

            /// Its bytes in the source.
            #[inline]
            pub fn span(&self) -> Range<usize> {
                self.plain.span()
            }

            /// Its text in the source.
            #[inline]
            pub fn text(&self) -> &'src str {
                self.plain.text()
            }

            /// Whether error recovery invented it. Such a token is empty.
            #[inline]
            pub fn is_missing(&self) -> bool {
                self.plain.is_missing()
            }

            #[inline(always)]
            fn of(plain: engine::token::Token<'src>) -> Self {
                Self { plain }
            }
        }

        impl fmt::Debug for Token<'_> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                self.plain.debug(&self.kind(), f)
            }
        }

        /// A syntax tree, in the shape of the grammar as written. It displays as an s-expression.
        #[derive(Clone)]
        pub struct Tree<'src> {
            plain: engine::tree::Tree<'src>,
        }

        impl<'src> Tree<'src> {
            /// The node of the rule that was parsed.
            #[inline]
            pub fn root(&self) -> Node<'_> {
                Node::of(self.plain.root())
            }

            /// Every token, skipped and unparsed ones too. Their texts add up to the source.
            pub fn tokens(&self) -> impl Iterator<Item = Token<'src>> + '_ {
                self.plain.tokens().map(Token::of)
            }

            /// The skipped tokens, such as comments, right before the token or node that has this span.
            pub fn skipped_before(
                &self,
                span: Range<usize>,
            ) -> impl Iterator<Item = Token<'src>> + '_ {
                self.plain.skipped_before(span).map(Token::of)
            }

            /// The skipped tokens, such as comments, right after the token or node that has this span.
            pub fn skipped_after(
                &self,
                span: Range<usize>,
            ) -> impl Iterator<Item = Token<'src>> + '_ {
                self.plain.skipped_after(span).map(Token::of)
            }

            /// The innermost node whose span holds the byte at `offset`.
            pub fn node_at(&self, offset: usize) -> Option<Node<'_>> {
                self.plain.node_at(offset).map(Node::of)
            }

            /// Lets Ellone's own tests see that valid input never needs recovery. It is no part of the API.
            #[doc(hidden)]
            pub(crate) fn engine(&self) -> engine::attempt::Engine {
                self.plain.engine
            }
        }

        impl fmt::Display for Tree<'_> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                fmt::Display::fmt(&self.plain, f)
            }
        }

        impl fmt::Debug for Tree<'_> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                fmt::Display::fmt(&self.plain, f)
            }
        }

        /// A node of a [`Tree`]. It displays as an s-expression.
        #[derive(Clone, Copy, PartialEq, Eq)]
        pub struct Node<'t> {
            plain: engine::tree::Node<'t>,
        }

        impl<'t> Node<'t> {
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
            pub fn text(&self) -> &'t str {
                self.plain.text()
            }

            /// Its children in source order, without skipped tokens.
            #[inline]
            pub fn children(&self) -> Children<'t> {
                Children { plain: self.plain.children() }
            }

            /// The node that holds this one. Takes a step for each later sibling.
            pub fn parent(&self) -> Option<Self> {
                self.plain.parent().map(Self::of)
            }

            /// Visits this node and all below it in source order, without recursion or allocation.
            #[inline]
            pub fn walk(&self) -> impl Iterator<Item = Event<'t>> + use<'t> {
                self.plain.walk().map(Event::of)
            }

            #[inline(always)]
            fn of(plain: engine::tree::Node<'t>) -> Self {
                Self { plain }
            }

            #[inline(always)]
            fn alternative(&self) -> usize {
                self.plain.alternative()
            }
        }

        impl fmt::Display for Node<'_> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                fmt::Display::fmt(&self.plain, f)
            }
        }

        impl fmt::Debug for Node<'_> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                write!(f, "{:?}@{:?}", self.kind(), self.span())
            }
        }

        /// A child of a [`Node`].
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Child<'t> {
            /// What a rule matched.
            Node(Node<'t>),
            /// A token that the grammar asked for.
            Token(Token<'t>),
        }

        impl<'t> Child<'t> {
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
            pub fn text(&self) -> &'t str {
                match self {
                    Self::Node(node) => node.text(),
                    Self::Token(token) => token.text(),
                }
            }

            #[inline(always)]
            fn of(plain: engine::tree::Child<'t>) -> Self {
                match plain {
                    engine::tree::Child::Node(node) => Self::Node(Node::of(node)),
                    engine::tree::Child::Token(token) => Self::Token(Token::of(token)),
                }
            }
        }

        /// The iterator of [`Node::children`].
        #[derive(Clone, Debug)]
        pub struct Children<'t> {
            plain: engine::tree::Children<'t>,
        }

        impl<'t> Iterator for Children<'t> {
            type Item = Child<'t>;

            #[inline]
            fn next(&mut self) -> Option<Child<'t>> {
                self.plain.next().map(Child::of)
            }
        }

        /// A step of [`Node::walk`].
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Event<'t> {
            /// Comes before the node's children.
            Enter(Node<'t>),
            /// A token among the children of the node last entered.
            Token(Token<'t>),
            /// Comes after the node's children.
            Leave(Node<'t>),
        }

        impl<'t> Event<'t> {
            #[inline(always)]
            fn of(plain: engine::tree::Event<'t>) -> Self {
                match plain {
                    engine::tree::Event::Enter(node) => Self::Enter(Node::of(node)),
                    engine::tree::Event::Token(token) => Self::Token(Token::of(token)),
                    engine::tree::Event::Leave(node) => Self::Leave(Node::of(node)),
                }
            }
        }
    };
}

pub(crate) use tree_api;
