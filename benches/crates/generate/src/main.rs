//! `generate GRAMMAR table|descent` prints the parser.

use ellone::{Backend, Builder};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let (grammar, backend) = match arguments.as_slice() {
        [grammar, backend] if backend == "table" => (grammar, Backend::Table),
        [grammar, backend] if backend == "descent" => (grammar, Backend::Descent),
        _ => return Err("usage: generate GRAMMAR table|descent".into()),
    };
    print!("{}", Builder::new(grammar).backend(backend).generate()?);
    Ok(())
}
