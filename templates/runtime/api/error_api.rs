//! The syntax errors that users get. They wrap the engine's, and give the kinds of one grammar.

/// Declares them, beside the types of `tree_api`.
macro_rules! error_api {
    () => {
        /// A syntax error. It displays as `LINE:COLUMN: message`.
        ///
        /// It derefs to the engine's error, which is one type for all parsers that share an engine.
        #[derive(Clone, Default)]
        pub struct SyntaxError {
            plain: engine::SyntaxError,
            expected: Vec<TokenKind>,
            evidence: Option<engine::evidence::Shared<engine::evidence::Evidence>>,
        }

        impl SyntaxError {
            /// Its bytes in the source.
            pub fn span(&self) -> Range<usize> {
                self.plain.span()
            }

            /// The line where it begins, counted from 1.
            pub fn line(&self) -> usize {
                self.plain.line()
            }

            /// The column where it begins, counted in characters from 1.
            pub fn column(&self) -> usize {
                self.plain.column()
            }

            /// What is wrong, without the position.
            pub fn message(&self) -> &str {
                self.plain.message()
            }

            /// Exactly the tokens that could have stood here.
            pub fn expected(&self) -> &[TokenKind] {
                &self.expected
            }

            /// Its repair, for a quick fix: ranges of the source, each with the text to put there.
            pub fn edits(&self) -> &[(Range<usize>, alloc::string::String)] {
                self.plain.edits()
            }

            /// The bracket that a missing closer belongs to.
            pub fn opener(&self) -> Option<Range<usize>> {
                self.plain.opener()
            }

            /// Whether the source begins some sentence, so that more input could mend all its errors.
            ///
            /// All errors of a parse give the same answer. Each call reads the source again.
            pub fn is_incomplete(&self) -> bool {
                self.evidence.as_deref().is_some_and(is_incomplete)
            }

            /// The message, with its line of `source` and a caret under the place.
            pub fn render(&self, source: &str) -> alloc::string::String {
                self.plain.render(source)
            }

            fn of(plain: engine::SyntaxError) -> Self {
                let expected = plain.expected().iter().copied().map(TokenKind::of).collect();
                Self { plain, expected, evidence: None }
            }
        }

        impl PartialEq for SyntaxError {
            fn eq(&self, other: &Self) -> bool {
                self.plain == other.plain
            }
        }

        impl Eq for SyntaxError {}

        impl core::ops::Deref for SyntaxError {
            type Target = engine::SyntaxError;

            fn deref(&self) -> &engine::SyntaxError {
                &self.plain
            }
        }

        impl fmt::Display for SyntaxError {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                fmt::Display::fmt(&self.plain, f)
            }
        }

        impl fmt::Debug for SyntaxError {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                self.plain.debug(&self.expected, f)
            }
        }

        impl core::error::Error for SyntaxError {}

        /// All the errors of a source, in order. It derefs to a slice, and displays one error a line.
        #[derive(Clone, Debug, PartialEq, Eq)]
        pub struct SyntaxErrors(Vec<SyntaxError>);

        impl SyntaxErrors {
            /// Whether the source begins some sentence, so that more input could mend them all.
            pub fn is_incomplete(&self) -> bool {
                self.first().is_some_and(SyntaxError::is_incomplete)
            }
        }

        impl core::ops::Deref for SyntaxErrors {
            type Target = [SyntaxError];

            fn deref(&self) -> &[SyntaxError] {
                &self.0
            }
        }

        impl IntoIterator for SyntaxErrors {
            type Item = SyntaxError;
            type IntoIter = alloc::vec::IntoIter<SyntaxError>;

            fn into_iter(self) -> Self::IntoIter {
                self.0.into_iter()
            }
        }

        impl<'a> IntoIterator for &'a SyntaxErrors {
            type Item = &'a SyntaxError;
            type IntoIter = core::slice::Iter<'a, SyntaxError>;

            fn into_iter(self) -> Self::IntoIter {
                self.0.iter()
            }
        }

        impl fmt::Display for SyntaxErrors {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                let mut separator = "";
                for error in self {
                    write!(f, "{separator}{error}")?;
                    separator = "\n";
                }
                Ok(())
            }
        }

        impl core::error::Error for SyntaxErrors {}

        /// Gives the types of this grammar to what the engine has parsed, from the row `start`.
        #[inline]
        fn typed<'src>(
            (plain, errors): (engine::tree::Tree<'src>, Vec<engine::SyntaxError>),
            source: &str,
            start: u16,
        ) -> (Tree<'src>, Vec<SyntaxError>) {
            let mut typed_errors = Vec::new();
            if !errors.is_empty() {
                let tokens = if KEEPS_TOKENS { &plain.syntax.lexed.tokens[..] } else { &[] };
                let evidence = engine::evidence::Evidence::of(source, start, tokens);
                for error in errors {
                    typed_errors
                        .push(SyntaxError { evidence: evidence.clone(), ..SyntaxError::of(error) });
                }
            }
            (Tree { plain }, typed_errors)
        }

        /// The tree, if there are no errors.
        #[inline]
        fn strictly(
            (tree, errors): (Tree<'_>, Vec<SyntaxError>),
        ) -> Result<Tree<'_>, SyntaxErrors> {
            if errors.is_empty() { Ok(tree) } else { Err(SyntaxErrors(errors)) }
        }
    };
}

pub(crate) use error_api;
