//! What error repair costs, on broken input and on valid input.

use anyhow::{Result, ensure};

use crate::data;
use crate::harness::{Row, Trial};

/// The row that parses broken Lua, which must give an error and a tree that holds all the text.
macro_rules! repair_row {
    ($name:expr, $parser:ident, $input:expr) => {{
        let parse = $crate::generated::$parser::parse_resilient;
        Row::new($name, $input, parse, |_, (tree, errors)| {
            ensure!(!errors.is_empty(), "no error was reported");
            let length: usize = tree.tokens().map(|token| token.text().len()).sum();
            Ok(format!("a tree up to byte {length}"))
        })
    }};
}

pub const LUA_TOKENS: &str = "and break do else elseif end false for function goto if in local \
    nil not or repeat return then true until while + - * / % ^ # & ~ | << >> // == ~= <= >= < > = \
    ( ) { } [ ] :: ; : , . .. ... x y name value 0 1 2.5 'text'";

pub fn one_slip() -> Result<Vec<Trial>> {
    let input = data::lua_with_one_slip()?;
    let rows = [
        repair_row!("ellone-table", lua_table, input),
        repair_row!("ellone-descent", lua_descent, input),
    ];
    Ok(vec![beside_peers!("one slip a file", rows, damaged_lua(input))])
}

pub fn valid() -> Result<Vec<Trial>> {
    macro_rules! trial {
        ($name:expr, $none:ident, $repair:ident, $language:ident, $input:expr) => {{
            let none = tree_row!("none", $none, $language, $input);
            Trial::new($name, vec![none, tree_row!("repair", $repair, $language, $input)])
        }};
    }
    let mut trials = Vec::new();
    for (name, json) in data::json()? {
        trials.extend([
            trial!(format!("{name}, descent"), json_descent_no_recovery, json_descent, JSON, json),
            trial!(format!("{name}, table"), json_table_no_recovery, json_table, JSON, json),
        ]);
    }
    let lua = data::lua()?;
    trials.push(trial!("Lua, descent", lua_descent_no_recovery, lua_descent, LUA, lua));
    trials.push(trial!("Lua, table", lua_table_no_recovery, lua_table, LUA, lua));
    Ok(trials)
}

pub fn random_tokens() -> Result<Vec<Trial>> {
    let row = |(name, length)| {
        repair_row!(name, lua_table, data::made(name, random_text(LUA_TOKENS, length)))
    };
    Ok(vec![Trial::new("random tokens", super::growth::SIZES.map(row).into())])
}

/// About `length` bytes of the words of `tokens`, drawn with a fixed seed, eight to a line on average.
pub fn random_text(tokens: &str, length: usize) -> String {
    let tokens: Vec<&str> = tokens.split_whitespace().collect();
    let mut random = fastrand::Rng::with_seed(1);
    let mut text = String::new();
    while text.len() < length {
        text += tokens[random.usize(..tokens.len())];
        text += if random.usize(..8) == 0 { "\n" } else { " " };
    }
    text
}
