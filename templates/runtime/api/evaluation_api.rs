//! The error of evaluation, which holds the syntax errors of one grammar.

/// Declares it, with the type that the grammar's actions fail with if that can be a default.
macro_rules! evaluation_api {
    ($($default:ty)?) => {
        /// Why evaluation gave no value.
        #[derive(Debug)]
        #[allow(private_interfaces)]
        pub enum Error<E $(= $default)?> {
            /// The source has syntax errors.
            Syntax(SyntaxErrors),
            /// An action failed.
            Action {
                /// What it returned.
                error: E,
                /// The bytes of its node in the source.
                span: Range<usize>,
            },
        }

        impl<E> Error<E> {
            /// Whether these are syntax errors that more input could mend.
            pub fn is_incomplete(&self) -> bool {
                matches!(self, Self::Syntax(errors) if errors.is_incomplete())
            }
        }

        impl<E: fmt::Display> Error<E> {
            /// Each message, with its line of `source` and a caret under the place.
            pub fn render(&self, source: &str) -> alloc::string::String {
                match self {
                    Self::Syntax(errors) => {
                        Vec::from_iter(errors.iter().map(|error| error.render(source))).join("\n")
                    }
                    Self::Action { error, span } => {
                        let message = alloc::format!("{error}");
                        engine::locate::error_at(span.clone(), message, source).render(source)
                    }
                }
            }
        }

        impl<E: fmt::Display> fmt::Display for Error<E> {
            fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
                match self {
                    Self::Syntax(errors) => fmt::Display::fmt(errors, formatter),
                    Self::Action { error, .. } => error.fmt(formatter),
                }
            }
        }

        impl<E: fmt::Debug + fmt::Display> core::error::Error for Error<E> {}

        /// Why eager evaluation has stopped, given the errors of a parse that builds a tree.
        ///
        /// That parse may guess, and so can succeed where a search for final answers runs out of steps.
        fn errors_of_eager_parse(mut errors: Vec<SyntaxError>, source: &str) -> SyntaxErrors {
            if errors.is_empty() {
                let message = engine::recovery::TOO_AMBIGUOUS.into();
                errors.push(SyntaxError::of(engine::locate::error_at(0..source.len(), message, source)));
            }
            SyntaxErrors(errors)
        }
    };
}

pub(crate) use evaluation_api;
