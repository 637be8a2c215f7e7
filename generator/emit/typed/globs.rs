//! Settles what a name means that both the generated file and a glob of the user's may offer.
//!
//! The user's is meant. In an action that follows from the scopes. But rustc finds such a name
//! ambiguous between two globs of one module, and at the start of a `use` path.

use crate::typed::Rust;

/// The public types and modules of a generated file.
const OUR_NAMES: [&str; 19] = [
    "Ahead",
    "Child",
    "Children",
    "Edit",
    "Error",
    "Event",
    "Expected",
    "ExternalTokens",
    "Fallible",
    "Node",
    "NodeKind",
    "OwnedTree",
    "SyntaxError",
    "SyntaxErrors",
    "Token",
    "TokenKind",
    "TokenOf",
    "Tree",
    "ast",
];

/// Whether `action_types` can import all of the module that holds the generated file.
pub(super) fn types_see_surroundings(rust: &Rust) -> bool {
    let is_in_type = |name: &str| rust.uses_and_types().any(|code| code.words.contains(name));
    !contested(rust).into_iter().any(is_in_type) && contested_roots(rust).is_empty()
}

/// Those that begin a `use` path. The actions import them by name.
pub(super) fn contested_roots(rust: &Rust) -> Vec<&'static str> {
    let mut names = contested(rust);
    names.retain(|name| begins_use_path(rust, name));
    names
}

fn contested(rust: &Rust) -> Vec<&'static str> {
    if !rust.imports.has_glob {
        return Vec::new();
    }
    OUR_NAMES.into_iter().filter(|name| !rust.imports.names.contains(*name)).collect()
}

fn begins_use_path(rust: &Rust, name: &str) -> bool {
    let in_grammar = rust.uses_and_types().any(|code| code.import_roots.contains(name));
    let in_action = rust.actions.values().any(|action| {
        action.code.import_roots.contains(name) && !action.variables.namespaces.contains(name)
    });
    in_grammar || in_action
}
