//! Runs a grammar at once, on the engine that generated parsers include.
