//! What users pay when they build.

use std::path::Path;
use std::process::Command;

use anyhow::Result;
use ellone::{Backend, Builder, Recovery};

use crate::harness::{Row, Trial};
use crate::{data, process, programs};

pub fn cpu_time() -> Result<Vec<Trial>> {
    let mut calculators = Vec::new();
    if cfg!(feature = "peers") {
        calculators
            .push(Row::outside("lalrpop", || clean_build("benches", "calculator-lalrpop", &[])));
    }
    // Cargo compiles a dependency incrementally, which costs more at first, only if it has a path.
    const AS_FROM_REGISTRY: [&str; 2] =
        ["--config", "profile.dev.package.ellone.incremental=false"];
    calculators.push(Row::outside("ellone-registry", || {
        clean_build(".", "demo-calculator", &AS_FROM_REGISTRY)
    }));
    calculators.push(Row::outside("ellone-path", || clean_build(".", "demo-calculator", &[])));

    let mut trials = vec![Trial::new("calculator", calculators)];
    for (language, grammar) in [("Lua", "grammars/lua.ll1"), ("Python", "grammars/python.ll1")] {
        for backend in ["descent", "table"] {
            let rows = vec![
                Row::outside("rustc", move || compile(&mut generator(grammar, backend)?)),
                Row::outside("ellone", move || {
                    process::cpu_time(&mut generator(grammar, backend)?)
                }),
            ];
            trials.push(Trial::new(format!("{language}, {backend}"), rows));
        }
    }
    Ok(trials)
}

pub fn length() -> Result<Vec<Trial>> {
    let parsers = [
        #[cfg(feature = "peers")]
        ("lalrpop", crate::peers::LALRPOP_JSON_PARSER),
        ("ellone-descent", include_str!(concat!(env!("OUT_DIR"), "/json_descent.rs"))),
        ("ellone-table", include_str!(concat!(env!("OUT_DIR"), "/json_table.rs"))),
    ];
    let row =
        |(name, code): (_, &'static str)| Row::outside(name, || Ok(code.lines().count() as f64));
    Ok(vec![Trial::new("JSON", parsers.map(row).into())])
}

/// A stripped release binary that parses and prints, less one that only prints.
pub fn size() -> Result<Vec<Trial>> {
    const NO_PARSER: &str = "pub fn parse(text: &str) -> Result<&str, u8> { Ok(text) }";
    let size_with = |name: &str, parser: &str| -> Result<f64> {
        let folder = programs::work_folder(&format!("size/{name}"))?;
        Ok(programs::compile("minimal", parser, &folder, programs::Build::Release)?
            .metadata()?
            .len() as f64)
    };
    let forms = [
        ("table, repair", Backend::Table, Recovery::Repair),
        ("table, no recovery", Backend::Table, Recovery::None),
        ("descent, repair", Backend::Descent, Recovery::Repair),
    ];
    let trial = |language: &'static str| {
        let row = |(name, backend, recovery)| {
            Row::outside(name, move || {
                let grammar = data::repository().join(format!("grammars/{language}.ll1"));
                let parser =
                    Builder::new(grammar).backend(backend).recovery(recovery).generate()?;
                Ok(size_with(&format!("{language}, {name}"), &parser)?
                    - size_with("none", NO_PARSER)?)
            })
        };
        Trial::new(language, forms.map(row).into())
    };
    let toml_after_json = move |name, is_shared| {
        Row::outside(name, move || {
            let both = parsers_in_one_program(&["json", "toml"], is_shared)?;
            let first = parsers_in_one_program(&["json"], is_shared)?;
            Ok(size_with(&format!("two, {name}"), &both)?
                - size_with(&format!("one, {name}"), &first)?)
        })
    };
    let second = vec![toml_after_json("own engine", false), toml_after_json("shared engine", true)];
    Ok(vec![trial("json"), trial("lua"), Trial::new("toml after json", second)])
}

/// A module with these parsers, whose `parse` runs each of them.
fn parsers_in_one_program(languages: &[&str], is_shared: bool) -> Result<String> {
    let mut modules = String::new();
    let mut calls = String::new();
    for language in languages {
        let builder = Builder::new(data::repository().join(format!("grammars/{language}.ll1")));
        let builder = if is_shared { builder.engine("engine.rs") } else { builder };
        modules += &format!("mod {language} {{ {} }}\n", builder.generate()?);
        calls += &format!("{language}::parse(text).map_err(|it| it.to_string())?.to_string(),");
    }
    if is_shared {
        // Every engine file is the same.
        let engine = include_str!("../../../demo-calculator/src/engine.rs");
        modules += &format!("mod engine {{ {engine} }}\n");
    }
    let signature = "pub fn parse(text: &str) -> Result<String, String>";
    Ok(format!("{modules}{signature} {{ Ok([{calls}].concat()) }}"))
}

fn clean_build(workspace: &str, package: &str, flags: &[&str]) -> Result<f64> {
    let target = tempfile::tempdir()?;
    process::output(cargo(workspace).arg("fetch"))?;
    process::cpu_time(debug_build(workspace, package, target.path()).args(flags))
}

/// The command that prints a parser, built as a build script is: without optimisation.
fn generator(grammar: &str, backend: &str) -> Result<Command> {
    let target = data::repository().join("benches/target/unoptimised");
    process::output(&mut debug_build("benches", "generate", &target))?;
    let mut generate = Command::new(target.join("debug/generate"));
    generate.arg(data::repository().join(grammar)).arg(backend);
    Ok(generate)
}

/// The CPU time that rustc takes for the generator's output, with the flags of a debug build.
fn compile(generator: &mut Command) -> Result<f64> {
    let folder = tempfile::tempdir()?;
    std::fs::write(folder.path().join("parser.rs"), process::output(generator)?)?;
    let mut rustc = Command::new("rustc");
    rustc.args(["--edition=2024", "--crate-type=lib", "-Cdebuginfo=2", "-Cembed-bitcode=no"]);
    process::cpu_time(rustc.arg("parser.rs").current_dir(folder.path()))
}

fn debug_build(workspace: &str, package: &str, target: &Path) -> Command {
    let mut cargo = cargo(workspace);
    cargo.args(["build", "--package", package, "--target-dir"]).arg(target);
    // Cargo's defaults, whatever the two workspaces set, and no compiler cache.
    cargo.env("CARGO_PROFILE_DEV_DEBUG", "true").env("CARGO_PROFILE_DEV_OPT_LEVEL", "0");
    cargo.env("RUSTC_WRAPPER", "").env_remove("CARGO_INCREMENTAL");
    cargo
}

fn cargo(workspace: &str) -> Command {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.current_dir(data::repository().join(workspace));
    cargo
}
