//! Follows docs/tutorial.md: writes each file that it shows, and runs each command.

mod support;

use std::fs;
use std::path::Path;
use std::process::Command;

/// Stands in for cargo: does what the page's build script does, and calls rustc.
#[test]
fn the_commands_print_what_the_page_says() {
    let folder = tempfile::tempdir().unwrap();
    follow(folder.path(), |project| {
        let script = fs::read_to_string(project.join("build.rs")).unwrap();
        let grammar = script.split('"').nth(1).unwrap();
        let parser = ellone::Builder::new(project.join(grammar)).generate().unwrap();
        let main = fs::read_to_string(project.join("src/main.rs")).unwrap();
        let main = main.replace("env!(\"OUT_DIR\")", "\".\"");
        let name =
            Path::new(grammar).with_extension("rs").file_name().unwrap().display().to_string();
        Command::new(support::compile(
            &[("main.rs".into(), main), (name, parser)],
            &["--edition", "2024"],
        ))
    });
}

#[test]
#[ignore = "builds Ellone anew, with dependencies from the registry"]
fn it_works_from_cargo_new() {
    let folder = tempfile::tempdir().unwrap();
    let project = folder.path().join("tally");
    let cargo = |place: &Path| {
        let mut cargo = Command::new(env!("CARGO"));
        cargo
            .current_dir(place)
            .env("CARGO_TARGET_DIR", Path::new(env!("CARGO_TARGET_TMPDIR")).join("tutorial"));
        cargo
    };
    for line in page().lines().filter_map(|line| line.strip_prefix("cargo ")) {
        let words =
            line.split(' ').map(|word| word.replace("../ellone", env!("CARGO_MANIFEST_DIR")));
        support::run(cargo(if project.exists() { &project } else { folder.path() }).args(words));
    }
    follow(&project, |project| {
        let mut run = cargo(project);
        run.args(["run", "-q", "--"]);
        run
    });
}

fn page() -> String {
    support::read("docs/tutorial.md").replace("\r\n", "\n")
}

/// A block is the file that the line before it names, or else a transcript from the terminal.
fn follow(project: &Path, program: impl Fn(&Path) -> Command) {
    fs::create_dir_all(project.join("src")).unwrap();
    let page = page();
    let mut commands = 0;
    for pair in page.split("```").collect::<Vec<_>>().chunks_exact(2) {
        let (language, code) = pair[1].split_once('\n').unwrap();
        if let Some(prose) = pair[0].strip_suffix("`:\n\n") {
            fs::write(project.join(prose.rsplit('`').next().unwrap()), code).unwrap();
        } else if language == "console" {
            for run in code.split("$ cargo run -q -- '").skip(1) {
                let (argument, expected) = run.split_once("'\n").unwrap();
                assert_eq!(
                    support::run(program(project).arg(argument)),
                    expected,
                    "for {argument}"
                );
                commands += 1;
            }
        } else {
            assert_eq!(language, "sh", "nothing tests this block:\n{code}");
        }
    }
    assert_eq!(commands, page.matches("\n$ ").count());
}
