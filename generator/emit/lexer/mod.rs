//! Emits the lexer.
