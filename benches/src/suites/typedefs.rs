//! Whether the C parser stays linear as the state of its hooks grows.

use std::process::Command;

use anyhow::Result;
use ellone::Builder;

use crate::harness::{self, Row, Trial};
use crate::{data, programs};

const COUNTS: [(&str, usize); 2] = [("1,000", 1_000), ("10,000", 10_000)];

/// What an input is called, and how it is made from a number of typedef names.
type Shape = (&'static str, fn(usize) -> String);

const SHAPES: [Shape; 4] = [
    ("typedefs, each used once", |count| numbered("typedef int t#; t# *v#;\n", count)),
    ("nested blocks, each with a typedef", |count| {
        let blocks = numbered("{ typedef int t#; t# *v;\n", count);
        format!("void f(void){blocks}{}", "}".repeat(count))
    }),
    ("declarators of one typedef", |count| format!("typedef int {}t;", numbered("t#, ", count))),
    ("parameters, each hiding a typedef", |count| {
        let typedefs = numbered("typedef int t#;\n", count);
        format!("{typedefs}void f({}int x){{}}", numbered("t# t#, ", count))
    }),
];

pub fn growth() -> Result<Vec<Trial>> {
    let trial = |(name, text): Shape| {
        let row = |(name, count)| Row::outside(name, move || instructions(&text(count)));
        Trial::new(name, COUNTS.map(row).into())
    };
    Ok(SHAPES.map(trial).into())
}

/// Copies of a text, each with its number in the place of `#`.
fn numbered(text: &str, count: usize) -> String {
    (0..count).map(|number| text.replace('#', &number.to_string())).collect()
}

fn instructions(text: &str) -> Result<f64> {
    let grammars = data::repository().join("grammars");
    let parser = Builder::new(grammars.join("c.ll1")).hooks(grammars.join("c.rs")).generate()?;
    let folder = programs::work_folder("c/counted")?;
    let program = programs::compile("counted", &parser, &folder, programs::Build::WithSymbols)?;

    let file = tempfile::NamedTempFile::new()?;
    std::fs::write(&file, text)?;
    harness::count_in("counted", Command::new(program).arg(file.path()))
}
