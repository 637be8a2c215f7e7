//! Resolves names and checks the grammar.
