//! `ellone new`

use std::io::Write;
use std::path::{Path, PathBuf};
use std::{fs, path};

use askama::Template;

use super::generate::quoted;
use super::{Failure, stdout};
use crate::Error;

#[derive(clap::Args)]
pub(super) struct Args {
    /// The folder to make. Its last part names the crate
    #[arg(value_name = "NAME")]
    folder: PathBuf,

    /// Take Ellone from this folder, and not from the registry
    #[arg(long, value_name = "FOLDER", conflicts_with = "git")]
    path: Option<PathBuf>,

    /// Take Ellone from this git repository, and not from the registry
    #[arg(long, value_name = "URL")]
    git: Option<String>,
}

#[derive(Template)]
#[template(path = "new/Cargo.toml.j2", escape = "none")]
struct Manifest<'a> {
    name: &'a str,
    dependency: String,
    stands_apart: bool,
}

const FILES: [(&str, &str); 4] = [
    (".gitignore", "/target\n"),
    ("build.rs", include_str!("../../templates/new/build.rs.j2")),
    ("src/grammar.ll1", include_str!("../../templates/new/grammar.ll1")),
    ("src/main.rs", include_str!("../../templates/new/main.rs.j2")),
];

/// Cargo keeps these for its own folders and crates, and the last is the dependency.
const TAKEN_NAMES: [&str; 6] = ["build", "deps", "examples", "incremental", "test", "ellone"];

pub(super) fn run(args: &Args) -> Result<(), Failure> {
    let folder = path::absolute(&args.folder).map_err(|it| Error::io("make", &args.folder, &it))?;
    let name = crate_name(&folder)?;
    if folder.exists() && !fs::read_dir(&folder).is_ok_and(|mut it| it.next().is_none()) {
        let message =
            format!("`{}` exists already, and is not an empty folder", args.folder.display());
        return Err(Failure::Usage(message));
    }
    let manifest =
        Manifest { name, dependency: dependency(args)?, stands_apart: stands_apart(&folder) };
    let manifest = format!("{manifest}\n");

    fs::create_dir_all(folder.join("src")).map_err(|it| Error::io("make", &args.folder, &it))?;
    for (file, text) in FILES.into_iter().chain([("Cargo.toml", manifest.as_str())]) {
        let path = args.folder.join(file);
        fs::write(&path, text).map_err(|error| Error::io("write", &path, &error))?;
    }
    let mut out = stdout();
    writeln!(out, "Made the crate `{name}`. Its grammar is src/grammar.ll1. Try it:\n")?;
    writeln!(out, "  cd {}\n  cargo run -- '1 + 2 * 3'\n  cargo test", quoted(&args.folder))?;
    Ok(out.flush()?)
}

fn crate_name(folder: &Path) -> Result<&str, Failure> {
    let name = folder.file_name().and_then(|name| name.to_str()).unwrap_or_default();
    let is_valid = name.starts_with(|c: char| c.is_ascii_alphabetic())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '-' || c == '_');
    let reason = match name {
        _ if !is_valid => "begin with a letter, and use only ASCII letters, digits, `-` and `_`",
        _ if TAKEN_NAMES.contains(&name) => "the name is taken",
        _ => return Ok(name),
    };
    Err(Failure::Usage(format!("a crate cannot be called `{name}`: {reason}")))
}

/// The key and value that tell Cargo where Ellone is.
fn dependency(args: &Args) -> Result<String, Failure> {
    let (key, value) = match (&args.path, &args.git) {
        (Some(path), _) if !path.join("Cargo.toml").is_file() => {
            return Err(Failure::Usage(format!("there is no Cargo.toml in `{}`", path.display())));
        }
        (Some(path), _) => {
            let path = path::absolute(path).map_err(|error| Error::io("find", path, &error))?;
            ("path", path.to_string_lossy().into_owned())
        }
        (None, Some(url)) => ("git", url.clone()),
        (None, None) => ("version", env!("CARGO_PKG_VERSION").to_owned()),
    };
    // A JSON string is also a TOML string.
    Ok(format!("{key} = {}", serde_json::Value::String(value)))
}

/// Cargo refuses to build a crate below a workspace that does not list it, unless it has its own.
fn stands_apart(folder: &Path) -> bool {
    let workspace = folder.ancestors().skip(1).find_map(|root| {
        let manifest = fs::read_to_string(root.join("Cargo.toml")).ok()?;
        manifest.contains("[workspace").then_some((folder.strip_prefix(root).ok()?, manifest))
    });
    workspace.is_some_and(|(member, manifest)| {
        let lists = |path: &Path| format!("\"{}\"", path.display()).replace('\\', "/");
        !manifest.contains(&lists(member))
            && !manifest.contains(&lists(&member.with_file_name("*")))
    })
}
