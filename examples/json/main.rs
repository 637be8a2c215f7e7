//! Reads JSON into an owned value by actions, and prints the value.
//!
//! ```text
//! echo '{"a": [1, true]}' | cargo run --bin json -p ellone-examples
//! ```

#[cfg(test)]
mod tests;
mod value;
mod parser {
    include!(concat!(env!("OUT_DIR"), "/json.rs"));
}

use std::io::{self, Write};
use std::process::ExitCode;

fn main() -> io::Result<ExitCode> {
    let source = match std::env::args_os().nth(1) {
        Some(path) => std::fs::read_to_string(path)?,
        None => io::read_to_string(io::stdin())?,
    };
    match parser::evaluate(&source, &mut value::Depth::default()) {
        Ok(value) => writeln!(io::stdout(), "{value:#?}").map(|()| ExitCode::SUCCESS),
        Err(error) => {
            eprintln!("{}", error.render(&source));
            Ok(ExitCode::FAILURE)
        }
    }
}
