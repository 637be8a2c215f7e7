//! `PROGRAM SECONDS FILE…` parses all the files again and again for that long, and at least once.
//! It prints the seconds of its best pass, and then the number of tokens in each file.

use std::time::Instant;

pub fn run(parse: impl Fn(&str), count_tokens: impl Fn(&str) -> usize) {
    let mut arguments = std::env::args().skip(1);
    let seconds = arguments.next().and_then(|seconds| seconds.parse().ok());
    let seconds: f64 = seconds.expect("the first argument is a number of seconds");
    let read = |path| std::fs::read_to_string(path).expect("the file can be read");
    let texts: Vec<String> = arguments.map(read).collect();

    let start = Instant::now();
    let mut best = f64::INFINITY;
    while best.is_infinite() || start.elapsed().as_secs_f64() < seconds {
        let pass = Instant::now();
        for text in &texts {
            parse(text);
        }
        best = best.min(pass.elapsed().as_secs_f64());
    }

    println!("{best}");
    for text in &texts {
        println!("{}", count_tokens(text));
    }
}
