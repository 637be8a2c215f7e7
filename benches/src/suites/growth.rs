//! Whether time and memory grow in proportion to the input.

use anyhow::{Result, ensure};

use crate::data::{self, Input};
use crate::generated::{lua_table, rescanning};
use crate::harness::{Row, Trial};

pub const SIZES: [(&str, usize); 2] = [("1MB", 1_000_000), ("10MB", 10_000_000)];
/// The size of the larger JSON files.
const SOURCE_BYTES: usize = 2_000_000;

pub fn parsing() -> Result<Vec<Trial>> {
    macro_rules! both_backends {
        ($name:expr, $descent:ident, $table:ident, $language:ident, $text:expr) => {{
            let inputs = [("1x", 1), ("10x", 10)].map(|(row, n)| (row, data::made(row, $text(n))));
            let descent = inputs.map(|(row, input)| tree_row!(row, $descent, $language, input));
            let table = inputs.map(|(row, input)| tree_row!(row, $table, $language, input));
            [
                Trial::new(format!("{}, descent", $name), descent.into()),
                Trial::new(format!("{}, table", $name), table.into()),
            ]
        }};
    }
    let mut trials = Vec::new();
    for (name, input) in data::json()? {
        let text = |copies| format!("[{}]", vec![input[0].text.as_str(); copies].join(","));
        trials.extend(both_backends!(name, json_descent, json_table, JSON, text));
    }
    let lua = joined_lua(SOURCE_BYTES)?;
    trials.extend(both_backends!("Lua", lua_descent, lua_table, LUA, |n| lua.repeat(n)));
    let python = joined(data::python()?, SOURCE_BYTES, |text| format!("{text}\n"));
    trials.extend(
        both_backends!("Python", python_descent, python_table, PYTHON, |n| python.repeat(n))
    );
    Ok(trials)
}

/// Files of the Lua corpus as one chunk.
pub fn joined_lua(length: usize) -> Result<String> {
    // A block of its own lets each file end in `return`. Only a first line may begin with `#`.
    let wrap = |text: &str| format!("do\n{}\nend\n", text.replacen("#!", "--", 1));
    Ok(joined(data::lua()?, length, wrap))
}

/// One source of the files that fit into `length` bytes.
fn joined(input: Input, length: usize, wrap: fn(&str) -> String) -> String {
    let mut source = String::new();
    for file in input {
        let text = wrap(&file.text);
        if source.len() + text.len() <= length {
            source += &text;
        }
    }
    source
}

pub fn lexing() -> Result<Vec<Trial>> {
    let own = |text: &str| rescanning::tokenize(text).map(|token| token.text().len()).sum();
    let lua = |text: &str| lua_table::tokenize(text).map(|token| token.text().len()).sum();
    Ok(vec![
        repeated("the patterns `a` and `a*b`", "a", own),
        repeated("open comments", "/* ", own),
        repeated("open nested comments", "(* ", own),
        repeated("Lua, open long strings", "[=[ ", lua),
        repeated("Lua, open long comments", "--[[\n", lua),
        repeated("Lua, open quotes", "\\\"", lua),
    ])
}

/// `lex` adds up the lengths of the tokens.
fn repeated(name: &str, piece: &str, lex: fn(&str) -> usize) -> Trial {
    let row = |(name, length): (_, usize)| {
        Row::new(name, data::made(name, piece.repeat(length / piece.len())), lex, |text, length| {
            ensure!(length == text.len(), "the tokens hold {length} of {} bytes", text.len());
            Ok(length)
        })
    };
    Trial::new(name, SIZES.map(row).into())
}
