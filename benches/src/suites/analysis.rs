//! Whether the generator's time and memory grow in proportion to the grammar.

use std::io::Write;
use std::rc::Rc;

use anyhow::Result;
use ellone::{Backend, Builder};

use crate::data;
use crate::harness::{Row, Trial};

/// Ten rules and a keyword. Each copy has its own number in place of the `N` of `_N`.
const GROUP: &str = include_str!("../../grammars/ten-rules.txt");

const TOKENS: &str = r"
token Name = /[a-z]+/;
token Digits = /[0-9]+/;
skip Space = /\s+/;
";

pub fn growth() -> Result<Vec<Trial>> {
    let trial = |(name, backend)| {
        let rows = vec![row("100-rules", 10, backend)?, row("1000-rules", 100, backend)?];
        Ok(Trial::new(name, rows))
    };
    [("descent", Backend::Descent), ("table", Backend::Table)].into_iter().map(trial).collect()
}

fn row(name: &'static str, groups: usize, backend: Backend) -> Result<Row> {
    let text = grammar(groups);
    let mut file = tempfile::Builder::new().suffix(".ll1").tempfile()?;
    file.write_all(text.as_bytes())?;
    let file = Rc::new(file);
    let generate = move |_| Builder::new(file.path()).backend(backend).generate();
    Ok(Row::new(name, data::made(name, text), generate, |_, parser| Ok(parser?.lines().count())))
}

fn grammar(groups: usize) -> String {
    let sections: Vec<_> = (0..groups).map(|number| format!("section_{number}")).collect();
    let rules = (0..groups).map(|number| GROUP.replace("_N", &format!("_{number}")));
    format!("{TOKENS}file = ({})*;\n{}", sections.join(" | "), rules.collect::<String>())
}
