//! The least program that uses the parser in the file `$PARSER`, and shows its errors.

mod parser {
    include!(env!("PARSER"));
}

fn main() {
    for text in std::env::args() {
        match parser::parse(&text) {
            Ok(tree) => println!("{tree}"),
            Err(errors) => println!("{errors}"),
        }
    }
}
