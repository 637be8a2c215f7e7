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

            /// Its text, if it has only one, as a keyword does.
            pub fn spelling(self) -> Option<&'static str> {
                let terminal = LANGUAGE.terminal(self.plain());
                terminal.is_literal.then_some(terminal.example)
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
        pub type Token<'src> = TokenOf<&'src str>;

        /// A `Token`, by the type of its source.
        #[derive(Clone, Copy, PartialEq, Eq, Hash)]
        pub struct TokenOf<S: engine::token::Source> {
            plain: engine::token::TokenOf<S>,
        }

        impl<S: engine::token::Source> TokenOf<S> {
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
            pub fn text(&self) -> S {
                self.plain.text()
            }

            /// Whether error recovery invented it. Such a token is empty.
            #[inline]
            pub fn is_missing(&self) -> bool {
                self.plain.is_missing()
            }

            #[inline(always)]
            fn of(plain: engine::token::TokenOf<S>) -> Self {
                Self { plain }
            }
        }

        impl<S: engine::token::Source> fmt::Debug for TokenOf<S> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                self.plain.debug(&self.kind(), f)
            }
        }

        /// A syntax tree, in the shape of the grammar as written. It displays as an s-expression.
        #[derive(Clone)]
        pub struct Tree<'src> {
            plain: engine::tree::Tree<'src>,
        }

        impl Tree<'_> {
            /// The same tree with a copy of its source, so that it borrows nothing.
            pub fn into_owned(self) -> OwnedTree {
                OwnedTree { plain: self.plain.into_owned(&LANGUAGE) }
            }

            /// Lets Ellone's own tests see that valid input never needs recovery. It is no part of the API.
            #[doc(hidden)]
            pub(crate) fn engine(&self) -> engine::attempt::Engine {
                self.plain.syntax.engine
            }
        }

        /// A [`Tree`] that owns its source. It can be kept in a struct, or sent to another thread.
        #[derive(Clone)]
        pub struct OwnedTree {
            plain: engine::tree::OwnedTree,
        }

        engine::tree_api::tree_methods!(<'src> Tree<'src>, &'src str);
        engine::tree_api::tree_methods!(<> OwnedTree, &str);
        engine::node_api::node_api!();
    };
}

/// Gives their methods to both kinds of tree, which differ in how long a text lasts.
macro_rules! tree_methods {
    (<$($src:lifetime)?> $tree:ty, $text:ty) => {
        impl<$($src)?> $tree {
            /// The text that was parsed.
            #[inline]
            pub fn source(&self) -> $text {
                self.plain.borrowed().source
            }

            /// The node of the rule that was parsed.
            #[inline]
            pub fn root(&self) -> Node<'_, $text> {
                Node::of(self.plain.borrowed().root())
            }

            /// Every token, skipped and unparsed ones too. Their texts add up to the source.
            pub fn tokens(&self) -> impl Iterator<Item = TokenOf<$text>> + '_ {
                self.plain.borrowed().tokens().map(Token::of)
            }

            /// The skipped tokens, such as comments, right before the token or node that has this span.
            pub fn skipped_before(&self, span: Range<usize>) -> impl Iterator<Item = TokenOf<$text>> + '_ {
                self.plain.borrowed().skipped_before(span).map(Token::of)
            }

            /// The skipped tokens, such as comments, right after the token or node that has this span.
            pub fn skipped_after(&self, span: Range<usize>) -> impl Iterator<Item = TokenOf<$text>> + '_ {
                self.plain.borrowed().skipped_after(span).map(Token::of)
            }

            /// The token that holds the byte at `offset`. It may be a skipped or an unparsed one.
            pub fn token_at(&self, offset: usize) -> Option<TokenOf<$text>> {
                self.plain.borrowed().token_at(offset).map(Token::of)
            }

            /// The innermost node whose span holds the byte at `offset`.
            pub fn node_at(&self, offset: usize) -> Option<Node<'_, $text>> {
                self.plain.borrowed().node_at(offset).map(Node::of)
            }

            /// The node that has this token as a child. For a skipped token, the innermost one around it.
            pub fn parent_of(&self, token: Token<'_>) -> Option<Node<'_, $text>> {
                self.plain.borrowed().parent_of(token.plain).map(Node::of)
            }
        }

        impl<$($src)?> fmt::Display for $tree {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                fmt::Display::fmt(&self.root(), f)
            }
        }

        impl<$($src)?> fmt::Debug for $tree {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                fmt::Display::fmt(self, f)
            }
        }
    };
}

pub(crate) use {tree_api, tree_methods};
