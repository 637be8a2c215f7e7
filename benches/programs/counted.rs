//! `PROGRAM FILE` parses a valid file once, with the parser that is in `$PARSER` at compile time.

mod parser {
    include!(env!("PARSER"));
}

fn main() {
    let path = std::env::args().nth(1).expect("the argument is a file");
    let text = std::fs::read_to_string(path).expect("the file can be read");
    assert!(counted(&text), "the file is valid");
}

#[inline(never)]
#[unsafe(no_mangle)]
fn counted(text: &str) -> bool {
    std::hint::black_box(parser::parse(text)).is_ok()
}
