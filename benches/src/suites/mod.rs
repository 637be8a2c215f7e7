//! The suites. In each trial the first row is the one that the others are compared with.

/// The row that builds a tree with one of the generated parsers, each of which has its own types.
macro_rules! tree_row {
    ($name:expr, $parser:ident, $language:ident, $input:expr) => {{
        use $crate::census::{Census, $language};
        use $crate::generated::$parser::{Event, parse};
        $crate::harness::Row::new($name, $input, parse, |_, tree| {
            let tree = tree?;
            let tokens = tree.root().walk().filter_map(|event| match event {
                Event::Token(token) => Some(token.text()),
                Event::Enter(_) | Event::Leave(_) => None,
            });
            Ok(Census::of_tokens(&$language, tokens))
        })
    }};
}

/// A trial of Ellone's rows and, if the peers are built, of those from the named function.
macro_rules! beside_peers {
    ($name:expr, $rows:expr, $peers:ident($input:expr)) => {{
        let rows = $rows.into_iter();
        #[cfg(feature = "peers")]
        let rows = rows.chain($crate::peers::$peers($input));
        $crate::harness::Trial::new($name, rows.collect())
    }};
}

mod analysis;
mod antlr;
mod build;
mod editor;
mod errors;
mod growth;
mod navigation;
mod nesting;
mod recovery;
mod small;
mod speed;
mod steps;
mod typedefs;

use anyhow::Result;

use crate::harness::Unit::{Bytes, EachFile, Instructions, Lines, Speed, Speedup, Time};
use crate::harness::{Suite, Trial, Unit};

#[cfg(feature = "peers")]
pub use {small::line_row, speed::Checksum};

pub const SUITES: &[Suite] = &[
    suite("json-tree", "JSON to a tree", Speed, 30, speed::json_tree),
    suite("json-value", "JSON to a value", Speed, 30, speed::json_value),
    suite("json-tokens", "JSON to tokens", Speed, 30, speed::json_tokens),
    suite("lua", "Lua to a tree", Speed, 10, speed::lua),
    suite("python", "Python to a tree", Speed, 5, speed::python),
    suite("toml", "TOML to a tree", Speed, 30, speed::toml),
    suite("javascript", "JavaScript to a tree", Speed, 20, speed::javascript),
    suite("antlr", "ANTLR's grammars to a tree", Speed, 1, antlr::grammars),
    suite("hooks", "ANTLR's grammars with hooks", Speed, 1, antlr::hooks),
    suite("hooks-cost", "What hooks add to a grammar", Instructions, 1, antlr::cost_of_hooks),
    suite("sample", "A sample of ANTLR's grammars", Speedup, 1, antlr::sample),
    suite("navigation", "Finding one's way in a tree", Time, 10, navigation::steps),
    suite("small", "A line of the calculator to a value", EachFile, 50, small::calculator),
    suite("sum", "The sum of 100 MB of numbers", Speed, 2, speed::sum),
    suite("repair", "Lua with errors", Speed, 5, recovery::one_slip),
    suite("repair-valid", "What repair costs valid input", Instructions, 1, recovery::valid),
    suite("repair-growth", "Repair of random Lua tokens", Time, 5, recovery::random_tokens),
    suite("soft-keywords", "One error among 400 soft keywords", Time, 5, errors::soft_keywords),
    suite("one-error", "One error or one deep nest in 20 MB", Time, 5, errors::one_error),
    suite("stray-bracket", "One stray bracket in jQuery", Time, 10, errors::stray_bracket),
    suite("slips", "An error in a large grammar", Time, 1, antlr::slips),
    suite("hostile", "A megabyte of hostile input", Time, 3, errors::hostile),
    suite("nesting", "Ten times the levels of look-ahead", Instructions, 1, nesting::growth),
    suite("chains", "Ten times the links of a chain", Instructions, 1, antlr::chains),
    suite("typedefs", "Ten times the typedefs of C", Instructions, 1, typedefs::growth),
    suite("growth", "Ten times the input", Time, 10, growth::parsing),
    suite("steps", "A step from each node of ten times the tree", Instructions, 1, steps::growth),
    suite("lexer-growth", "Lexing input that invites rescanning", Time, 5, growth::lexing),
    suite("analysis", "Generating from ten times the rules", Time, 5, analysis::growth),
    suite("lsp", "From an edit to the server's messages", Time, 10, editor::delay),
    suite("lsp-memory", "The server's resident memory", Bytes, 1, editor::memory),
    suite("build", "CPU time of a debug build", Time, 3, build::cpu_time),
    suite("size", "What a parser adds to a binary", Bytes, 1, build::size),
    suite("length", "Length of the JSON parser", Lines, 1, build::length),
];

const fn suite(
    name: &'static str,
    title: &'static str,
    unit: Unit,
    rounds: u32,
    load: fn() -> Result<Vec<Trial>>,
) -> Suite {
    Suite { name, title, unit, rounds, load }
}
