//! Times the parser that is in the file `$PARSER` at compile time.

mod timing;

mod parser {
    include!(env!("PARSER"));
}

fn main() {
    timing::run(|text| drop(std::hint::black_box(parser::parse(text))), count_tokens);
}

fn count_tokens(text: &str) -> usize {
    let tree = parser::parse(text).expect("the file is valid");
    tree.root().walk().filter(|event| matches!(event, parser::Event::Token(_))).count()
}
