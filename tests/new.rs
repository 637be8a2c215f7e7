//! `ellone new` in and around workspaces. Cargo is the judge.

#[path = "cli/support.rs"]
mod support;

use std::process::Command;

use serde_json::Value;
use support::{Folder, Outcome, outcome};

const ELLONE: &str = env!("CARGO_MANIFEST_DIR");

/// A workspace in `root`, with these keys and the crate `crates/old`.
fn workspace(keys: &str) -> Folder {
    Folder::new()
        .with("root/Cargo.toml", format!("[workspace]\nresolver = '3'\n{keys}\n"))
        .with("root/crates/old/Cargo.toml", "[package]\nname = 'old'\nedition = '2024'\n")
        .with("root/crates/old/src/lib.rs", "")
}

fn new(folder: &Folder, from: &str, name: &str) -> Outcome {
    let mut command = folder.command(&["new", name, "--path", ELLONE]);
    outcome(command.current_dir(folder.path(from)), b"")
}

/// The sorted names of the members that Cargo finds when it is run in this place.
#[track_caller]
fn members(folder: &Folder, place: &str) -> Vec<String> {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["metadata", "--no-deps", "--offline", "--format-version", "1"]);
    let answer = outcome(cargo.current_dir(folder.path(place)), b"").success();
    let metadata: Value = serde_json::from_str(&answer).unwrap();

    let mut names = Vec::new();
    for package in metadata["packages"].as_array().unwrap() {
        names.push(package["name"].as_str().unwrap().to_owned());
    }
    names.sort();
    names
}

#[test]
fn a_listed_crate_is_a_member_however_the_list_is_spelled() {
    let lists = [
        r#"["crates/*"]"#,
        "['crates/*']",
        r#"["./crates/*"]"#,
        r#"["crates/*/"]"#,
        r#"["*/[a-z]*[dc]"]"#,
        r#"["crates/old", "crates/calc/"]"#,
    ];
    for list in lists {
        let folder = workspace(&format!("members = {list}"));
        new(&folder, "root", "crates/calc").success();
        assert_eq!(members(&folder, "root"), ["calc", "old"], "{list}");
        assert_eq!(folder.list("root"), ["Cargo.toml", "crates"]);
    }
}

#[test]
fn it_does_not_matter_how_the_folder_is_reached() {
    let ways = [
        ("root/crates/old", "../calc"),
        ("root/crates/old/src", "../../../crates/./calc/"),
        ("root", "crates/absent/../calc"),
        ("", "root/crates/calc"),
    ];
    for (from, name) in ways {
        let folder = workspace(r#"members = ["crates/*"]"#);
        new(&folder, from, name).success();
        assert_eq!(members(&folder, "root"), ["calc", "old"], "{name}");
    }
}

#[cfg(unix)]
#[test]
fn a_link_may_lead_into_a_workspace() {
    let folder = workspace(r#"members = ["crates/*"]"#);
    std::os::unix::fs::symlink("root/crates/old", folder.path("link")).unwrap();
    new(&folder, "", "link/../calc").success();
    new(&folder, "", "link/tool").success();
    assert_eq!(members(&folder, "root"), ["calc", "old"]);
    assert_eq!(members(&folder, "link/tool"), ["tool"]);
}

#[test]
fn any_other_crate_stands_alone() {
    let keys = "members = ['crates/*'] # not \"calc\"\nexclude = ['crates/calc']";
    let places =
        [("calc", true), ("crates/old/calc", true), ("crates/calc", false), ("../calc", false)];
    for (name, needs_table) in places {
        let folder = workspace(keys);
        new(&folder, "root", name).success();
        assert_eq!(members(&folder, "root"), ["old"], "{name}");
        assert_eq!(members(&folder, &format!("root/{name}")), ["calc"], "{name}");
        let manifest = folder.read(&format!("root/{name}/Cargo.toml"));
        assert_eq!(manifest.contains("[workspace]"), needs_table, "{name}");
    }
}

#[test]
fn a_crate_that_would_break_the_workspace_is_not_made() {
    // A member without a manifest, and two members with one name.
    for name in ["crates/group/calc", "crates/taken"] {
        let folder = workspace("members = ['crates/*', 'other']")
            .with("root/other/Cargo.toml", "[package]\nname = 'taken'\nedition = '2024'\n")
            .with("root/other/src/lib.rs", "");
        let error = new(&folder, "root", name).failure(2);
        assert!(error.starts_with("error: a crate there would break the workspace"), "{error}");
        assert_eq!(folder.list("root/crates"), ["old"]);
        assert_eq!(members(&folder, "root"), ["old", "taken"]);
    }
}

#[test]
fn the_command_says_when_cargo_cannot_tell() {
    let folder = workspace("members = ['absent']");
    let said = new(&folder, "root", "calc").success();
    assert!(said.contains("Cargo cannot load the workspace above"), "{said}");
    assert_eq!(members(&folder, "root/calc"), ["calc"]);

    let folder = workspace("members = ['crates/*']");
    let mut command = folder.command(&["new", "root/crates/calc", "--path", ELLONE]);
    let said = outcome(command.env("CARGO", folder.path("no-cargo")), b"").success();
    assert!(said.contains("Cargo could not be run"), "{said}");
    assert_eq!(members(&folder, "root"), ["calc", "old"]);
}

#[test]
fn nothing_promises_that_the_registry_has_ellone() {
    let folder = workspace("members = ['crates/*']");
    let alone = folder.run(&["new", "calc"]).success();
    assert!(alone.contains("It does not build yet") && !alone.contains("workspace"), "{alone}");
    let member = folder.run(&["new", "root/crates/calc"]).success();
    assert!(member.contains("Nor does the workspace"), "{member}");
    assert!(!new(&folder, "", "sound").success().contains("does not build"));

    assert!(folder.run(&["new", "--help"]).success().contains("builds only with --path or --git"));
    for help in [&["--help"][..], &["new", "--help"]] {
        let help = folder.run(help).success();
        let example = help.lines().find(|line| line.starts_with("  ellone new ")).unwrap();
        assert!(example.contains("--path"), "{example}");
    }
}
