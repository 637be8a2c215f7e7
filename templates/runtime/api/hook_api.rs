//! What the lexer shows to the user's hooks, with the kinds and modes of one grammar.

/// Declares it, beside the types of `tree_api` and a parser's `Mode`.
macro_rules! hook_api {
    () => {
        #[allow(unused_imports)]
        pub use self::engine::{progress::Progress, shared_stack::SharedStack, symbols::Symbols};

        /// A token that has been matched, and that the lexer's hooks may still change.
        pub struct Draft<'a> {
            plain: engine::draft::Draft<'a>,
        }

        impl<'a> Draft<'a> {
            /// Which token it is.
            pub fn kind(&self) -> TokenKind {
                TokenKind::of(self.plain.kind)
            }

            /// Makes it a token of another kind. With `End`, the rest of the input is skipped.
            pub fn set_kind(&mut self, kind: TokenKind) {
                self.plain.kind = kind.plain();
            }

            /// Hides it from the parser, by making it a token of the skipped kind `Hidden`.
            pub fn skip(&mut self) {
                self.plain.skip();
            }

            /// Makes its text the beginning of the next token.
            pub fn more(&mut self) {
                self.plain.is_unfinished = true;
            }

            /// The whole input.
            pub fn source(&self) -> &'a str {
                self.plain.source
            }

            /// Its bytes in the source.
            pub fn span(&self) -> Range<usize> {
                self.plain.span()
            }

            /// Its text in the source.
            pub fn text(&self) -> &'a str {
                &self.source()[self.span()]
            }

            /// All of the input before it.
            pub fn before(&self) -> &'a str {
                &self.source()[..self.span().start]
            }

            /// All of the input after it.
            pub fn after(&self) -> &'a str {
                &self.source()[self.span().end..]
            }

            /// Lengthens or shortens it to so many bytes. The next token begins after them.
            pub fn set_length(&mut self, length: usize) {
                self.plain.set_length(length);
            }

            /// Adds an empty token before it, and after those that have been added there.
            pub fn insert_before(&mut self, kind: TokenKind) {
                self.plain.insert_before(kind.plain());
            }

            /// Adds an empty token after it, and after those that have been added there.
            pub fn insert_after(&mut self, kind: TokenKind) {
                self.plain.insert_after(kind.plain());
            }

            /// Reports a syntax error at it. The token itself stays.
            pub fn report(&mut self, message: impl Into<alloc::string::String>) {
                self.plain.report(message.into());
            }

            /// The mode that the lexer is in.
            pub fn mode(&self) -> Mode {
                MODES[self.plain.modes.current]
            }

            /// The modes that it remembers, with the one that `pop_mode` returns to first.
            pub fn outer_modes(&self) -> impl ExactSizeIterator<Item = Mode> + '_ {
                self.plain.modes.outer.iter().rev().map(|&mode| MODES[mode])
            }

            /// Enters a mode, and remembers the current one.
            pub fn push_mode(&mut self, mode: Mode) {
                self.plain.modes.push(mode as usize);
            }

            /// Returns to the mode that was remembered last, if there is one.
            pub fn pop_mode(&mut self) {
                self.plain.modes.pop();
            }

            /// Enters a mode, and does not remember the current one.
            pub fn switch_mode(&mut self, mode: Mode) {
                self.plain.modes.switch(mode as usize);
            }
        }
    };
}

pub(crate) use hook_api;
