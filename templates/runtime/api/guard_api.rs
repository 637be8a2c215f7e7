//! The tokens that the parser shows to the user's code, with the kinds of one grammar.

/// Declares it, beside the types of `tree_api`.
macro_rules! guard_api {
    () => {
        /// The tokens around the place of a guard or a hook, without the skipped ones.
        ///
        /// The one with the index 0 comes next, and -1 was taken last. As an iterator, it gives those
        /// from 0 to the end of the input.
        pub struct Ahead<'a> {
            plain: engine::ahead::Ahead<'a>,
        }

        impl<'a> Ahead<'a> {
            /// The whole input, which the spans of the tokens point into.
            pub fn source(&self) -> &'a str {
                self.plain.source()
            }

            /// The token at this index. Beyond either end of the input, it is an empty `End`.
            pub fn token(&self, index: isize) -> Token<'a> {
                Token::of(self.plain.token(index))
            }

            /// The kind of the token at this index.
            pub fn kind(&self, index: isize) -> TokenKind {
                self.token(index).kind()
            }

            /// The text of the token at this index.
            pub fn text(&self, index: isize) -> &'a str {
                self.token(index).text()
            }

            /// The text that is skipped right before the token at this index.
            pub fn gap(&self, index: isize) -> &'a str {
                &self.source()[self.plain.gap(index)]
            }

            /// The skipped tokens in that gap, in the order of the source.
            pub fn skipped(
                &self,
                index: isize,
            ) -> impl DoubleEndedIterator<Item = Token<'a>> + use<'a> {
                self.plain.skipped(index).map(Token::of)
            }

            /// The tokens before this place, nearest first.
            pub fn behind(&self) -> impl Iterator<Item = Token<'a>> + use<'a> {
                self.plain.behind().map(Token::of)
            }
        }

        impl<'a> Iterator for Ahead<'a> {
            type Item = Token<'a>;

            fn next(&mut self) -> Option<Token<'a>> {
                self.plain.next().map(Token::of)
            }
        }
    };
}

pub(crate) use guard_api;
