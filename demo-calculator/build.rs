//! Keeps the committed parser in step with the grammar.

fn main() {
    ellone::Builder::new("src/calc.ll1").output("src/parser.rs").build();
}
