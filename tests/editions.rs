//! Generated parsers in a `no_std` library without `unsafe`, under both editions and Rust's tools.

mod support;

use std::fs;
use std::process::Command;

use ellone::{Backend, Builder, Recovery};
use tempfile::TempDir;

#[test]
fn edition_2021() {
    check("2021", [(Backend::Table, Recovery::Repair), (Backend::Descent, Recovery::Repair)]);
}

#[test]
fn edition_2024() {
    check("2024", [(Backend::Descent, Recovery::Repair), (Backend::Table, Recovery::Synch)]);
}

/// The oldest Rust that docs/building.md promises for a generated file.
const OLDEST_RUST: &str = "1.83";

#[test]
#[ignore = "needs clippy and rustfmt"]
fn clippy_and_rustfmt_find_nothing() {
    for backend in support::BACKENDS {
        for recovery in [Recovery::Repair, Recovery::Synch, Recovery::None] {
            let folder = library([(backend, recovery); 2]);
            fs::write(folder.path().join("clippy.toml"), format!("msrv = '{OLDEST_RUST}'"))
                .unwrap();
            for edition in ["2021", "2024"] {
                run(&folder, "rustfmt", edition, "--check sums.rs blocks.rs");
            }
            let flags = "library.rs --crate-type lib --emit metadata -D warnings";
            run(&folder, "clippy-driver", "2021", flags);
        }
    }
}

fn check(edition: &str, options: [(Backend, Recovery); 2]) {
    let folder = library(options);
    fs::write(folder.path().join("main.rs"), "fn main() { library::check() }").unwrap();
    run(&folder, "rustc", edition, "library.rs --crate-type lib -D warnings");
    run(&folder, "rustc", edition, "main.rs --extern library=liblibrary.rlib");
    support::run(&mut Command::new(folder.path().join("main")));

    run(&folder, "rustdoc", edition, "library.rs --crate-type lib -D warnings");
    assert!(run(&folder, "rustdoc", edition, "library.rs --test").contains("running 0 tests"));
}

fn library(options: [(Backend, Recovery); 2]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::copy(support::path("tests/editions/library.rs"), folder.path().join("library.rs")).unwrap();
    for (name, (backend, recovery)) in ["sums", "blocks"].into_iter().zip(options) {
        let builder = Builder::new(support::path(&format!("tests/editions/{name}.ll1")));
        let parser = builder.backend(backend).recovery(recovery).generate().unwrap();
        fs::write(folder.path().join(format!("{name}.rs")), parser).unwrap();
    }
    folder
}

fn run(folder: &TempDir, tool: &str, edition: &str, arguments: &str) -> String {
    let mut command = Command::new(tool);
    command.args(["--edition", edition]).args(arguments.split(' ')).current_dir(folder);
    support::run(command.env("CLIPPY_CONF_DIR", folder.path()))
}
