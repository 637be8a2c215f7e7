//! A calculator. The grammar and its actions are in `calc.ll1`, and `parser.rs` is made from it.
//! `engine.rs` is generated too, and is the same for every grammar.

mod draw;
mod engine;
mod env;
mod parser;

use std::io::{self, BufRead, IsTerminal, Write};
use std::process::ExitCode;

use env::Env;

const USAGE: &str = "\
Usage: demo-calculator [--tree] [EXPRESSION]

Evaluates EXPRESSION, or else each line of standard input. An unfinished line goes on in the next.
--tree draws the syntax tree instead.

Operators  + - * / % ^ ( )
Variables  pi, e, and your own: r = 2.5
Functions  abs sqrt exp ln sin cos tan min max";

fn main() -> ExitCode {
    match run() {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::FAILURE,
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::from(2)
        }
    }
}

/// Returns whether all input was free of errors.
fn run() -> io::Result<bool> {
    let mut calculator = Calculator { env: Env::new(), draws_tree: false };
    let mut words = Vec::new();
    for argument in std::env::args_os().skip(1) {
        match &*argument.to_string_lossy() {
            "--help" | "-h" => return writeln!(io::stdout(), "{USAGE}").map(|()| true),
            "--tree" => calculator.draws_tree = true,
            word => words.push(word.to_owned()),
        }
    }
    if words.is_empty() { calculator.read_lines() } else { calculator.answer(&words.join(" ")) }
}

fn is_unfinished(input: &str) -> bool {
    parser::parse(input).is_err_and(|errors| errors.is_incomplete())
}

struct Calculator {
    env: Env,
    draws_tree: bool,
}

impl Calculator {
    fn read_lines(&mut self) -> io::Result<bool> {
        let is_terminal = io::stdin().is_terminal();
        let (mut lines, mut is_fine) = (io::stdin().lock().split(b'\n'), true);
        let mut input = String::new();
        loop {
            if is_terminal {
                eprint!("{}", if input.is_empty() { "> " } else { ". " });
            }
            let line = lines.next().transpose()?;
            if let Some(line) = &line {
                input += &String::from_utf8_lossy(line);
                input.push('\n');
            }
            if input.trim().is_empty() {
                input.clear();
            } else if line.is_none() || !is_unfinished(&input) {
                is_fine &= self.answer(std::mem::take(&mut input).trim_end())?;
            }
            if line.is_none() {
                return Ok(is_fine);
            }
        }
    }

    /// Prints the line's value or tree, and its errors. Returns whether it had none.
    fn answer(&mut self, line: &str) -> io::Result<bool> {
        if self.draws_tree {
            let (tree, errors) = parser::parse_resilient(line);
            draw::tree(&mut io::stdout().lock(), tree.root())?;
            errors.iter().for_each(|error| eprintln!("{}", error.render(line)));
            return Ok(errors.is_empty());
        }
        let result = parser::evaluate(line, &mut self.env);
        match &result {
            Ok(value) => writeln!(io::stdout(), "{value}")?,
            Err(error) => eprintln!("{}", error.render(line)),
        }
        Ok(result.is_ok())
    }
}
