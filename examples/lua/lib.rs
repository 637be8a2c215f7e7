//! The parser for Lua, and what the lint and the language server both work out from its trees.

mod parser {
    include!(concat!(env!("OUT_DIR"), "/lua.rs"));
}
pub mod scopes;

pub use parser::*;
