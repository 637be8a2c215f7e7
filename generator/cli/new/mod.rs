//! `ellone new`

mod cargo;
mod site;

use std::fs;
use std::io::Write;
use std::path::{self, Path, PathBuf};

use askama::Template;

use self::cargo::Silence;
use self::site::Site;
use super::generate::quoted;
use super::{Failure, stdout};
use crate::Error;

#[derive(clap::Args)]
pub(super) struct Args {
    /// The folder to make. Its last part names the crate
    #[arg(value_name = "NAME")]
    folder: PathBuf,

    /// Take Ellone from this folder, such as your checkout
    #[arg(long, value_name = "FOLDER", conflicts_with = "git")]
    path: Option<PathBuf>,

    /// Take Ellone from this git repository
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

/// The name and the text of each file but the manifest.
const FILES: [(&str, &str); 5] = [
    (".gitignore", "/target\n"),
    ("build.rs", include_str!("../../../templates/new/build.rs.j2")),
    ("src/grammar.ll1", include_str!("../../../templates/new/grammar.ll1")),
    ("src/grammar.tests", include_str!("../../../templates/new/grammar.tests")),
    ("src/main.rs", include_str!("../../../templates/new/main.rs.j2")),
];

/// Cargo keeps these for its own folders and crates, and the last is the dependency.
const TAKEN_NAMES: [&str; 6] = ["build", "deps", "examples", "incremental", "test", "ellone"];

/// Where the new crate stands toward the workspace above it.
enum Standing {
    /// There is none, or it is no part of it.
    Alone,
    Member,
    /// Holds a note on why Cargo could not tell, and what may be left to do.
    Unsure(String),
}

pub(super) fn run(args: &Args) -> Result<(), Failure> {
    let folder =
        path::absolute(&args.folder).map_err(|error| Error::io("make", &args.folder, &error))?;
    let name = crate_name(&folder)?;
    let mut site = Site::new(&folder);
    if !site.is_free() {
        let message =
            format!("`{}` exists already, and is not an empty folder", args.folder.display());
        return Err(Failure::Usage(message));
    }

    let manifest = Manifest { name, dependency: dependency(args)?, stands_apart: false };
    match make_crate(&mut site, manifest) {
        Ok(standing) => announce(args, name, &site, &standing),
        Err(failure) => {
            site.clear();
            Err(failure)
        }
    }
}

fn crate_name(folder: &Path) -> Result<&str, Failure> {
    let name = folder.file_name().and_then(|name| name.to_str()).unwrap_or_default();
    let is_allowed =
        |character: char| character.is_ascii_alphanumeric() || matches!(character, '-' | '_');
    let begins_with_letter = name.starts_with(|first: char| first.is_ascii_alphabetic());

    let reason = if !begins_with_letter || !name.chars().all(is_allowed) {
        "begin with a letter, and use only ASCII letters, digits, `-` and `_`"
    } else if TAKEN_NAMES.contains(&name) {
        "the name is taken"
    } else {
        return Ok(name);
    };
    Err(Failure::Usage(format!("a crate cannot be called `{name}`: {reason}")))
}

/// The key and value that tell Cargo where Ellone is.
fn dependency(args: &Args) -> Result<String, Failure> {
    // A JSON string is also a TOML string.
    let entry = |key: &str, value: &str| format!("{key} = {}", serde_json::Value::from(value));
    if let Some(url) = &args.git {
        return Ok(entry("git", url));
    }
    let Some(path) = &args.path else { return Ok(entry("version", env!("CARGO_PKG_VERSION"))) };

    if !path.join("Cargo.toml").is_file() {
        return Err(Failure::Usage(format!("there is no Cargo.toml in `{}`", path.display())));
    }
    let path = path::absolute(path).map_err(|error| Error::io("find", path, &error))?;
    Ok(entry("path", &path.to_string_lossy()))
}

/// Cargo refuses a crate below a workspace that does not list it, unless it has a `[workspace]`
/// table. It refuses the whole workspace if a member has one. So the crate is first written without.
fn make_crate(site: &mut Site, mut manifest: Manifest) -> Result<Standing, Failure> {
    let Some(project) = site.enclosing_project() else {
        write_files(site, &manifest)?;
        return Ok(Standing::Alone);
    };

    let before = cargo::load_workspace(&project);
    write_files(site, &manifest)?;
    let after = cargo::load_workspace(&project);
    if let (Ok(()), Err(Silence::Refused(reason))) = (&before, &after) {
        let project = project.display();
        let message = format!("a crate there would break the workspace of `{project}`: {reason}");
        return Err(Failure::Usage(message));
    }

    let root = cargo::root_manifest(&site.folder);
    if let Err(Silence::Refused(_)) = root {
        manifest.stands_apart = true;
        write_files(site, &manifest)?;
    }

    Ok(match (root, after) {
        (Ok(root), _) if !is_manifest_of(&root, &site.folder) => Standing::Member,
        (Ok(_), _) | (_, Ok(())) => Standing::Alone,
        (_, Err(Silence::NotRun)) => Standing::Unsure(
            "Cargo could not be run. If a workspace above does not list the crate, \
             add `[workspace]` to the crate's Cargo.toml."
                .to_owned(),
        ),
        (_, Err(Silence::Refused(reason))) => Standing::Unsure(format!(
            "Cargo cannot load the workspace above: {reason}\n\
             If the crate is to be a member, remove `[workspace]` from its Cargo.toml."
        )),
    })
}

fn write_files(site: &mut Site, manifest: &Manifest) -> Result<(), Error> {
    for (name, text) in FILES {
        site.write(name, text)?;
    }
    site.write("Cargo.toml", &format!("{manifest}\n"))
}

fn is_manifest_of(manifest: &Path, folder: &Path) -> bool {
    fs::canonicalize(manifest).ok() == fs::canonicalize(folder.join("Cargo.toml")).ok()
}

fn announce(args: &Args, name: &str, site: &Site, standing: &Standing) -> Result<(), Failure> {
    let mut out = stdout();
    write!(out, "Made the crate `{name}`. Its grammar is src/grammar.ll1.")?;
    if args.path.is_some() || args.git.is_some() {
        writeln!(out, " Try it:\n")?;
    } else {
        writeln!(out, "\n\nIt does not build yet, because Ellone is not published in a registry.")?;
        if let Standing::Member = standing {
            writeln!(out, "Nor does the workspace that it is a member of.")?;
        }
        writeln!(
            out,
            "In its Cargo.toml, replace Ellone's `version` with `path = \"FOLDER\"` or \
             `git = \"URL\"`,\nas `--path` and `--git` would have. Then try it:\n"
        )?;
    }

    // `absent/../calc` leads nowhere, since only the folders that the crate needs are made.
    let folder = if args.folder.is_dir() { &args.folder } else { &site.folder };
    writeln!(out, "  cd {}\n  cargo run -- '1 + 2 * 3'\n  cargo test", quoted(folder))?;
    if let Standing::Unsure(note) = standing {
        writeln!(out, "\n{note}")?;
    }
    Ok(out.flush()?)
}
