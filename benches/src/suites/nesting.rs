//! Whether looking far ahead stays linear where each such decision lies inside the last.

use anyhow::{Result, ensure};

use crate::data;
use crate::harness::{Row, Trial};

const DEPTHS: [(&str, usize); 2] = [("20,000", 20_000), ("200,000", 200_000)];

/// The trial of one parser. `$text` makes a sentence with a given number of levels.
macro_rules! trial {
    ($name:expr, $parser:ident, $text:expr) => {{
        let row = |(name, levels)| {
            let parse = $crate::generated::$parser::parse;
            Row::new(name, data::made(name, $text(levels)), parse, |text, tree| {
                let length: usize = tree?.tokens().map(|token| token.text().len()).sum();
                ensure!(length == text.len(), "the tree holds {length} of {} bytes", text.len());
                Ok(length)
            })
        };
        Trial::new($name, DEPTHS.map(row).into())
    }};
}

/// What an input is called, and how it is made from a number of levels.
type Shape = (&'static str, fn(usize) -> String);

const BRACKETS: [Shape; 3] = [
    ("brackets of a condition", |levels| nest("(", "a<a", ")", levels)),
    ("brackets of an operand", |levels| nest("(", "a", ")", levels) + "<a"),
    ("brackets, half of each", |levels| {
        let condition = nest("(", "a", ")", levels / 2) + "<a";
        nest("(", &condition, ")", levels / 2)
    }),
];

const TUPLES: [Shape; 3] = [
    ("tuples that are values", |levels| nest("(a,", "a", ")", levels)),
    ("tuples that are a pattern", |levels| nest("(a,", "a", ")", levels) + "=>a"),
    ("tuples around a number", |levels| nest("(", "1", ",a)", levels)),
];

const CONDITIONALS: [Shape; 3] = [
    ("`if`, no `else`", |levels| nest("if a then ", "a;", "", levels)),
    ("`if`, half with `else`", |levels| nest("if a then if a then ", "a;", "else a;", levels / 2)),
    ("`if`, all with `else`", |levels| nest("if a then ", "a;", "else a;", levels)),
];

pub fn growth() -> Result<Vec<Trial>> {
    let mut trials = Vec::new();
    for (name, text) in BRACKETS {
        trials.push(trial!(format!("{name}, descent"), brackets_descent, text));
        trials.push(trial!(format!("{name}, table"), brackets_table, text));
    }
    for (name, text) in TUPLES {
        trials.push(trial!(format!("{name}, descent"), tuples_descent, text));
        trials.push(trial!(format!("{name}, table"), tuples_table, text));
    }
    for (name, text) in CONDITIONALS {
        trials.push(trial!(format!("{name}, descent"), conditionals_descent, text));
        trials.push(trial!(format!("{name}, table"), conditionals_table, text));
    }
    Ok(trials)
}

fn nest(opener: &str, middle: &str, closer: &str, levels: usize) -> String {
    opener.repeat(levels) + middle + &closer.repeat(levels)
}
