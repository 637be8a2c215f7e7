//! `program N FILE` runs the Nth parser on each input in the file, which is its length, a line end and its text.

#![forbid(unsafe_code)]

macro_rules! parsers {
    ($($name:ident: $fast:ident,)*) => {
        $(mod $name;)*

        mod described {
            $(pub mod $name {
                use crate::$name::{Event, SyntaxError, TokenKind, Tree, parse_resilient};
                include!("describe.rs");

                pub fn run(source: &str) -> String {
                    let parsed = parse_resilient(source);
                    check_engine(&parsed, &format!("{:?}", parsed.0.engine()), stringify!($fast));
                    describe(source, parsed, |kind| kind.to_string())
                }
            })*
        }

        const PARSERS: &[fn(&str) -> String] = &[$(described::$name::run,)*];
    };
}

fn main() {
    let arguments: Vec<String> = std::env::args().collect();
    let parser = PARSERS[arguments[1].parse::<usize>().unwrap()];
    let inputs = std::fs::read_to_string(&arguments[2]).unwrap();
    // The stack that a spawned thread has by default.
    let thread = std::thread::Builder::new().stack_size(2 << 20).spawn(move || {
        let mut rest = inputs.as_str();
        while let Some((length, after)) = rest.split_once('\n') {
            let input;
            (input, rest) = after.split_at(length.parse().unwrap());
            println!("{}\n", parser(input));
        }
    });
    thread.unwrap().join().unwrap();
}
