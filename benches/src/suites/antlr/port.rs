//! The parser that antlr-rust-codegen generates. That tool builds slowly, so the row is there only after
//! `cargo install --locked antlr-rust-codegen@0.34.0`.

use std::fs;
use std::process::Command;

use anyhow::Result;
use askama::Template;
use heck::{ToSnakeCase, ToUpperCamelCase};

use super::Subject;
use crate::{process, programs};

const GENERATOR: &str = "antlr4-rust-gen";

#[derive(Template)]
#[template(path = "port/main.rs.j2", escape = "none")]
struct Main {
    module: String,
    recognizer: String,
    rule: String,
}

pub fn is_installed() -> bool {
    process::output(Command::new(GENERATOR).arg("--help")).is_ok()
}

pub fn start(subject: &Subject) -> Result<Command> {
    let folder = programs::work_folder(&format!("{}/port", subject.name))?;
    let binary = folder.join("timed");
    if binary.exists() {
        return Ok(Command::new(binary));
    }

    let mut generate = Command::new(GENERATOR);
    generate.args(subject.files()).arg("--lib").arg(subject.grammar.with_file_name(""));
    generate.args(["--no-listener", "--fixed-lookahead", "3", "--out-dir"]).arg(&folder);
    process::output(&mut generate)?;

    let main = Main {
        module: subject.stem().to_snake_case(),
        recognizer: subject.stem().to_upper_camel_case(),
        rule: subject.rule.to_snake_case(),
    };
    fs::write(folder.join("main.rs"), main.render()?)?;
    fs::write(folder.join("Cargo.toml"), include_str!("../../../templates/port/Cargo.toml.j2"))?;
    fs::copy(programs::source("timing.rs"), folder.join("timing.rs"))?;

    // The grammars share one build of the runtime.
    let target = programs::work_folder("port")?;
    let mut cargo = Command::new(env!("CARGO"));
    process::output(
        cargo.current_dir(&folder).args(["build", "--release", "--target-dir"]).arg(&target),
    )?;
    fs::copy(target.join("release/timed"), &binary)?;
    Ok(Command::new(binary))
}
