//! Rust names for what the grammar names.
