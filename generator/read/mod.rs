//! Reads a grammar file.
