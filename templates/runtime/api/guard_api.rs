//! What a guard shows to the user's function, with the kinds of one grammar.

/// Declares it, beside the types of `tree_api`.
macro_rules! guard_api {
    () => {
        /// The tokens from a guard's place to the end of the input, without the skipped ones.
        pub struct Ahead<'a> {
            plain: engine::ahead::Ahead<'a>,
        }

        impl<'a> Ahead<'a> {
            /// The whole input, which the spans of the tokens point into.
            pub fn source(&self) -> &'a str {
                self.plain.source()
            }

            /// The input's tokens before the guard's place, nearest first, without the skipped ones.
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
