//! Emits the engine: into a parser's file, or as a file that several parsers share.

use askama::Template;

use super::runtime::{self, Module, Needs};

/// The inside of the module `engine`, with only what one parser needs.
pub(super) fn for_parser(needs: &Needs) -> String {
    let mut modules = runtime::modules(needs);
    modules.retain(|module| module.is_needed);
    Modules { modules }.to_string()
}

/// It is the same for every grammar and all options.
pub(crate) fn engine_file() -> String {
    File { modules: Modules { modules: all_modules() }, version: version() }.to_string()
}

/// Changes with any line of the engine. Ellone's own version need not, as a path or git dependency.
pub(super) fn version() -> String {
    // FNV-1a, since the standard hasher may differ between compilers.
    const BASIS: u64 = 0xcbf2_9ce4_8422_2325;
    const PRIME: u64 = 0x0100_0000_01b3;

    let modules = all_modules();
    let bytes = modules.iter().flat_map(|module| module.text.lines()).flat_map(str::bytes);
    let hash = bytes.fold(BASIS, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(PRIME));
    format!("{hash:016x}")
}

fn all_modules() -> Vec<Module> {
    let mut modules = runtime::modules(&Needs::default());
    modules.retain(|module| !module.is_stand_in);
    modules
}

#[derive(Template)]
#[template(path = "engine/modules.rs.j2", escape = "none")]
struct Modules {
    modules: Vec<Module>,
}

#[derive(Template)]
#[template(path = "engine/file.rs.j2", escape = "none")]
struct File {
    modules: Modules,
    version: String,
}
