//! Generates both parsers into `OUT_DIR`.

use ellone::{Backend, Builder};

fn main() {
    Builder::new("json/json.ll1").backend(Backend::Descent).build();
    Builder::new("../grammars/lua.ll1").build();
}
