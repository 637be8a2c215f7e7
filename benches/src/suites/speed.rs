//! Valid input, beside the peers. Each time includes dropping the result.

use std::fmt;
use std::hint::black_box;
use std::ops::Range;

use anyhow::Result;
use serde_json::Value;

use crate::data::Input;
use crate::generated::{
    json_descent, json_value_descent, json_value_table, sum_descent, sum_table,
};
use crate::harness::{Row, Trial};
use crate::{data, json};

/// The row that builds a tree and then asks every node and token for its kind and span.
macro_rules! walk_row {
    ($parser:ident, $language:ident, $input:expr) => {{
        use $crate::census::{Census, $language};
        use $crate::generated::$parser::{Event, parse};
        let parse_and_walk = |text| {
            parse(text).inspect(|tree| {
                let sum = tree.root().walk().fold(Checksum::default(), |sum, event| match event {
                    Event::Enter(node) => sum.add(node.kind(), node.span()),
                    Event::Token(token) => sum.add(token.kind(), token.span()),
                    Event::Leave(_) => sum,
                });
                black_box(sum);
            })
        };
        Row::new("ellone-walk", $input, parse_and_walk, |_, tree| {
            Ok(Census::of_tokens(&$language, tree?.tokens().map(|token| token.text())))
        })
    }};
}

/// Like `tree_row!`, for a language that is counted by its nodes.
macro_rules! node_row {
    ($name:expr, $parser:ident, $language:ident, $input:expr) => {{
        use $crate::census::{Census, $language};
        use $crate::generated::$parser::{Event, parse};

        Row::new($name, $input, parse, |_, tree| {
            let mut kinds = Vec::new();
            for event in tree?.root().walk() {
                if let Event::Enter(node) = event {
                    kinds.push(format!("{:?}", node.kind()));
                }
            }
            Ok(Census::of_tokens(&$language, kinds.iter().map(String::as_str)))
        })
    }};
}

pub fn json_tree() -> Result<Vec<Trial>> {
    let trial = |(name, input)| {
        let rows = [
            tree_row!("ellone-table", json_table, JSON, input),
            tree_row!("ellone-descent", json_descent, JSON, input),
            walk_row!(json_descent, JSON, input),
        ];
        beside_peers!(name, rows, json_tree(input))
    };
    Ok(data::json()?.into_iter().map(trial).collect())
}

pub fn json_value() -> Result<Vec<Trial>> {
    let trial = |(name, input)| {
        let rows = [
            value_row("ellone-table", input, json_value_table::evaluate_eagerly),
            value_row("ellone-descent", input, json_value_descent::evaluate_eagerly),
            value_row("ellone-via-tree", input, json_value_descent::evaluate),
        ];
        beside_peers!(name, rows, json_value(input))
    };
    Ok(data::json()?.into_iter().map(trial).collect())
}

fn value_row<E>(name: &'static str, input: Input, evaluate: fn(&str) -> Result<Value, E>) -> Row
where
    E: std::error::Error + Send + Sync + 'static,
{
    Row::new(name, input, evaluate, |text, value| json::describe(text, &value?))
}

/// Eager evaluation keeps no tree, so the peak heap tells most here.
pub fn sum() -> Result<Vec<Trial>> {
    const BYTES: usize = 100_000_000;
    const LINE: &str = "1 + 22 + (333 + 4444) + 55555 +\n";
    let input = data::made("numbers", LINE.repeat(BYTES / LINE.len()) + "0");
    let rows = vec![
        Row::new("ellone-table", input, sum_table::evaluate_eagerly, |_, sum| Ok(sum?)),
        Row::new("ellone-descent", input, sum_descent::evaluate_eagerly, |_, sum| Ok(sum?)),
        Row::new("ellone-via-tree", input, sum_descent::evaluate, |_, sum| Ok(sum?)),
    ];
    Ok(vec![Trial::new("numbers", rows)])
}

pub fn json_tokens() -> Result<Vec<Trial>> {
    let sum = |text| {
        let tokens = json_descent::tokenize(text).filter(|token| !token.kind().is_skipped());
        tokens.fold(Checksum::default(), |sum, token| sum.add(token.kind(), token.span()))
    };
    let trial = |(name, input)| {
        beside_peers!(name, [Row::new("ellone", input, sum, |_, sum| Ok(sum))], json_tokens(input))
    };
    Ok(data::json()?.into_iter().map(trial).collect())
}

pub fn lua() -> Result<Vec<Trial>> {
    let input = data::lua()?;
    let rows = [
        tree_row!("ellone-table", lua_table, LUA, input),
        tree_row!("ellone-descent", lua_descent, LUA, input),
        walk_row!(lua_descent, LUA, input),
    ];
    Ok(vec![beside_peers!("corpus", rows, lua(input))])
}

pub fn python() -> Result<Vec<Trial>> {
    let input = data::python()?;
    let rows = [
        tree_row!("ellone-table", python_table, PYTHON, input),
        tree_row!("ellone-descent", python_descent, PYTHON, input),
        walk_row!(python_descent, PYTHON, input),
    ];
    Ok(vec![beside_peers!("standard library", rows, python(input))])
}

pub fn toml() -> Result<Vec<Trial>> {
    let input = data::toml()?;
    let rows = [
        node_row!("ellone-table", toml_table, TOML, input),
        node_row!("ellone-descent", toml_descent, TOML, input),
    ];
    Ok(vec![beside_peers!("manifests", rows, toml(input))])
}

pub fn javascript() -> Result<Vec<Trial>> {
    let trial = |(name, input)| {
        let rows = [
            node_row!("ellone-table", javascript_table, JAVASCRIPT, input),
            node_row!("ellone-descent", javascript_descent, JAVASCRIPT, input),
        ];
        beside_peers!(name, rows, javascript(input))
    };
    Ok(data::javascript()?.into_iter().map(trial).collect())
}

/// Uses the kind and span of each token or node, so that the compiler cannot leave them out.
#[derive(Clone, Copy, Default)]
pub struct Checksum {
    count: usize,
    offsets: usize,
}

impl Checksum {
    #[inline]
    pub fn add<Kind>(self, kind: Kind, span: Range<usize>) -> Self {
        black_box(kind);
        let offsets = self.offsets.wrapping_add(span.start + span.end);
        Checksum { count: self.count + 1, offsets }
    }
}

impl fmt::Display for Checksum {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} tokens whose offsets add up to {}", self.count, self.offsets)
    }
}
