//! Generated parsers in a `no_std` library without `unsafe`, under both editions and Rust's tools.

mod support;

use std::fs;
use std::process::Command;

use ellone::{Backend, Builder, Recovery};
use tempfile::TempDir;

/// The oldest Rust that docs/building.md promises for a generated file.
const OLDEST_RUST: &str = "1.83";
/// The version of the compiler that `.ci/run` unpacks.
const OLDER_COMPILER: &str = "1.85";

const EDITIONS: [&str; 2] = ["2021", "2024"];

/// The grammars of the library. With these kinds of recovery, and the descent back end, their
/// parsers include every module of the run time between them.
const GRAMMARS: [(&str, Recovery); 9] = [
    ("sums", Recovery::Repair),
    ("blocks", Recovery::Repair),
    ("generics", Recovery::Synch),
    ("words", Recovery::None),
    ("pairs", Recovery::Repair),
    ("settings", Recovery::None),
    ("places", Recovery::None),
    ("lines", Recovery::None),
    ("units", Recovery::None),
];

#[test]
fn edition_2021() {
    let folder = library(|name, recovery| match name {
        "sums" | "generics" => (Backend::Table, recovery),
        _ => (Backend::Descent, recovery),
    });
    check_program(&folder, "rustc", "2021");
    check_documentation(&folder, "2021");
}

#[test]
fn edition_2024() {
    let folder = library(|name, recovery| match name {
        "sums" | "generics" => (Backend::Descent, recovery),
        _ => (Backend::Table, Recovery::Synch),
    });
    check_program(&folder, "rustc", "2024");
    check_documentation(&folder, "2024");
}

#[test]
fn the_library_includes_every_module_of_the_run_time() {
    let without_spaces = |path| fs::read_to_string(path).unwrap().replace([' ', '\n'], "");
    let folder = library(|_, recovery| (Backend::Descent, recovery));
    let parsers =
        GRAMMARS.map(|(name, _)| without_spaces(folder.path().join(format!("{name}.rs"))));

    let mut missing = Vec::new();
    for file in support::files_below("templates/runtime", "rs") {
        let module = without_spaces(file.clone());
        // That is the root of the engine by itself.
        if !file.ends_with("mod.rs") && !parsers.iter().any(|parser| parser.contains(&module)) {
            missing.push(file);
        }
    }
    assert!(missing.is_empty(), "no grammar in tests/editions needs {missing:#?}");
}

#[test]
fn the_docs_promise_the_version_that_clippy_checks() {
    let row = format!("| a generated file | {OLDEST_RUST} |");
    assert!(support::read("docs/building.md").contains(&row), "docs/building.md lacks `{row}`");
}

#[test]
#[ignore = "needs clippy and rustfmt"]
fn clippy_and_rustfmt_find_nothing() {
    let files = GRAMMARS.map(|(name, _)| format!("{name}.rs")).join(" ");
    for backend in support::BACKENDS {
        for recovery in [Recovery::Repair, Recovery::Synch, Recovery::None] {
            let folder = library(|_, _| (backend, recovery));
            fs::write(folder.path().join("clippy.toml"), format!("msrv = '{OLDEST_RUST}'"))
                .unwrap();
            for edition in EDITIONS {
                run(&folder, "rustfmt", edition, &format!("--check {files}"));
            }
            let flags = "library.rs --crate-type lib --emit metadata -D warnings";
            run(&folder, "clippy-driver", "2021", flags);
        }
    }
}

#[test]
#[ignore = "needs an older compiler, named by OLDER_RUSTC"]
fn an_older_compiler_builds_parsers_that_work() {
    let rustc = std::env::var("OLDER_RUSTC").expect("set OLDER_RUSTC, as .ci/run does");
    let version = support::run(Command::new(&rustc).arg("--version"));
    assert!(version.starts_with(&format!("rustc {OLDER_COMPILER}.")), "{rustc} is {version}");

    for backend in support::BACKENDS {
        let folder = library(|_, recovery| (backend, recovery));
        for edition in EDITIONS {
            check_program(&folder, &rustc, edition);
        }
    }
}

fn check_program(folder: &TempDir, rustc: &str, edition: &str) {
    fs::write(folder.path().join("main.rs"), "fn main() { library::check() }").unwrap();
    let quick = support::QUICK_BUILD.join(" ");
    run(folder, rustc, edition, &format!("library.rs --crate-type lib -D warnings {quick}"));
    run(folder, rustc, edition, &format!("main.rs --extern library=liblibrary.rlib {quick}"));
    support::run(&mut Command::new(folder.path().join("main")));
}

fn check_documentation(folder: &TempDir, edition: &str) {
    run(folder, "rustdoc", edition, "library.rs --crate-type lib -D warnings");
    assert!(run(folder, "rustdoc", edition, "library.rs --test").contains("running 0 tests"));
}

/// `options` is asked about each entry of `GRAMMARS`.
fn library(options: impl Fn(&str, Recovery) -> (Backend, Recovery)) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::copy(support::path("tests/editions/library.rs"), folder.path().join("library.rs")).unwrap();
    for (name, recovery) in GRAMMARS {
        let (backend, mut recovery) = options(name, recovery);
        let mut builder = Builder::new(support::path(&format!("tests/editions/{name}.ll1")));
        let hooks = support::path(&format!("tests/editions/{name}.hooks.rs"));
        if hooks.exists() {
            builder = builder.hooks(hooks);
            // Panic mode cannot keep their state.
            recovery = if recovery == Recovery::Synch { Recovery::None } else { recovery };
        }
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
