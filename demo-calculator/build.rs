//! Keeps the committed parser and its engine in step with the grammar.

fn main() {
    ellone::Builder::new("src/calc.ll1").output("src/parser.rs").engine("src/engine.rs").build();
}
