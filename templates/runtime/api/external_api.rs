//! What the user's lexer can hand to a parser.

/// Declares it, beside a parser's `TokenKind`.
macro_rules! external_api {
    () => {
        /// The tokens from your lexer: anything that iterates over `(kind, span)`, or a [`Fallible`].
        pub trait ExternalTokens {
            /// Each kind and span. The lexer's errors are added to `complaints` on the way.
            #[doc(hidden)]
            fn divide(
                self,
                complaints: &mut engine::external::Complaints,
            ) -> impl Iterator<Item = (TokenKind, Range<usize>)>;
        }

        impl<I: IntoIterator<Item = (TokenKind, Range<usize>)>> ExternalTokens for I {
            #[inline]
            fn divide(
                self,
                _: &mut engine::external::Complaints,
            ) -> impl Iterator<Item = (TokenKind, Range<usize>)> {
                self.into_iter()
            }
        }

        /// Holds a lexer that gives `Ok((kind, span))` for a token, and `Err((message, span))` for text
        /// that it refuses. The syntax error there then has that message.
        #[derive(Clone, Debug)]
        pub struct Fallible<I>(pub I);

        impl<I, E: fmt::Display> ExternalTokens for Fallible<I>
        where
            I: IntoIterator<Item = Result<(TokenKind, Range<usize>), (E, Range<usize>)>>,
        {
            fn divide(
                self,
                complaints: &mut engine::external::Complaints,
            ) -> impl Iterator<Item = (TokenKind, Range<usize>)> {
                self.0.into_iter().map(move |token| {
                    token.unwrap_or_else(|(message, span)| {
                        complaints.push((span.clone(), alloc::format!("{message}")));
                        (TokenKind::Unknown, span)
                    })
                })
            }
        }

        /// What a lexer has given, for a function that reads it more than once.
        struct StoredTokens {
            tokens: Vec<(TokenKind, Range<usize>)>,
            complaints: engine::external::Complaints,
        }

        impl StoredTokens {
            fn of(tokens: impl ExternalTokens) -> Self {
                let mut complaints = Vec::new();
                let tokens = tokens.divide(&mut complaints).collect();
                Self { tokens, complaints }
            }

            fn iter(&self) -> impl Iterator<Item = (TokenKind, Range<usize>)> + '_ {
                self.tokens.iter().cloned()
            }

            fn before(&self, cut: engine::prefix::Cut) -> Self {
                let count = self.iter().take_while(|(_, span)| span.start < cut.end).count();
                let tokens =
                    Vec::from_iter(self.iter().take(count.saturating_add(cut.empty_tokens)));
                let refused = tokens.iter().filter(|(kind, _)| *kind == TokenKind::Unknown).count();
                Self { tokens, complaints: self.complaints.iter().take(refused).cloned().collect() }
            }
        }

        impl ExternalTokens for StoredTokens {
            fn divide(
                self,
                complaints: &mut engine::external::Complaints,
            ) -> impl Iterator<Item = (TokenKind, Range<usize>)> {
                *complaints = self.complaints;
                self.tokens.into_iter()
            }
        }
    };
}

pub(crate) use external_api;
