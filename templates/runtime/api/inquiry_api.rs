//! The answers to what tools ask about a text, with the kinds of one grammar.

/// Declares them, beside the types of `error_api`.
macro_rules! inquiry_api {
    () => {
        /// What could be typed at some place.
        #[derive(Clone, Debug, PartialEq, Eq)]
        pub struct Expected {
            tokens: Vec<TokenKind>,
            rules: Vec<NodeKind>,
            start: usize,
        }

        impl Expected {
            /// The tokens that could stand there. `TokenKind::End` is among them if the input could end.
            pub fn tokens(&self) -> &[TokenKind] {
                &self.tokens
            }

            /// The nodes that have begun and cannot end there, innermost first. The root always comes last.
            pub fn rules(&self) -> &[NodeKind] {
                &self.rules
            }

            /// Where such a token would begin: at the offset, or where the token that it replaces does.
            pub fn start(&self) -> usize {
                self.start
            }

            fn of(plain: engine::expected::Expected) -> Self {
                let tokens = plain.kinds.into_iter().map(TokenKind::of).collect();
                let rules = plain.alternatives.iter().map(|&it| table::NODE_KINDS[it]).collect();
                Self { tokens, rules, start: plain.start }
            }
        }

        /// The tree of the longest beginning that `parse` takes, and its end.
        fn longest_prefix<'src>(
            entry: engine::entry::Entry<'_>,
            source: &'src str,
            parse: impl Fn(engine::prefix::Cut) -> Result<Tree<'src>, SyntaxErrors>,
        ) -> Result<(Tree<'src>, usize), SyntaxErrors> {
            use engine::prefix::{Cut, Longest, OUT_OF_STEPS, longest};

            match longest(entry, source, |cut| parse(cut).ok()) {
                Longest::Found(tree, end) => Ok((tree, end)),
                Longest::NotFound => {
                    let end = source.len();
                    Ok((parse(Cut { end, empty_tokens: usize::MAX })?, end))
                }
                Longest::OutOfSteps(at) => {
                    let error = engine::locate::error_at(at..at, OUT_OF_STEPS.into(), source);
                    Err(SyntaxErrors(Vec::from([SyntaxError::of(error)])))
                }
            }
        }
    };
}

pub(crate) use inquiry_api;
