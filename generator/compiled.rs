//! What the passes have made of a grammar. The back ends and the commands read it.

use crate::grammar::Grammar;
use crate::lexer::Lexer;
use crate::names::Names;
use crate::read;
use crate::table::Table;
use crate::typed::Types;

/// A grammar that is sound in itself. It may still have conflicts.
pub(crate) struct Loaded {
    /// How its text was read.
    pub options: read::Options,
    pub grammar: Grammar,
    pub lexer: Lexer,
    pub types: Types,
    pub names: Names,
}

/// A grammar with its parser.
pub(crate) struct Compiled {
    pub loaded: Loaded,
    pub table: Table,
}
