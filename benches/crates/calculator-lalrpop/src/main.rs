//! Evaluates its argument, or else the lines of standard input.

use std::collections::HashMap;
use std::error::Error;
use std::f64::consts::{E, PI};

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    calc
);

type Variables = HashMap<String, f64>;

fn main() -> Result<(), Box<dyn Error>> {
    let parser = calc::LineParser::new();
    let mut variables = Variables::from([("pi".into(), PI), ("e".into(), E)]);
    let mut evaluate = |line: &str| {
        let value = parser.parse(&mut variables, line).map_err(|error| error.to_string())?;
        println!("{value}");
        Ok(())
    };
    match std::env::args().nth(1) {
        Some(line) => evaluate(&line),
        None => std::io::stdin().lines().try_for_each(|line| evaluate(&line?)),
    }
}

fn call(name: &str, arguments: &[f64]) -> Result<f64, String> {
    Ok(match (name, arguments) {
        ("abs", [x]) => x.abs(),
        ("sqrt", [x]) => x.sqrt(),
        ("sin", [x]) => x.sin(),
        ("cos", [x]) => x.cos(),
        ("ln", [x]) => x.ln(),
        ("min", [a, b]) => a.min(*b),
        ("max", [a, b]) => a.max(*b),
        _ => return Err(format!("no function `{name}` takes {} arguments", arguments.len())),
    })
}
