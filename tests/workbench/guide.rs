//! Runs the examples of docs/workbench.md. `UPDATE_EXPECT=1` rewrites their output.

use crate::read;
use crate::support::{Folder, Outcome};

#[test]
fn the_guide_shows_what_the_commands_print() {
    let (folder, guide) = (Folder::new(), read("docs/workbench.md"));
    let mut parts = guide.split("```console\n$ ");
    let mut actual = parts.next().unwrap().to_owned();
    for part in parts {
        let (line, rest) = part.split_once('\n').unwrap();
        let (shown, prose) = rest.split_once("```").unwrap();
        let output = match line.strip_prefix("cat ") {
            Some(file) => {
                folder.write(file, shown);
                shown.to_owned()
            }
            None => {
                let Outcome { stdout, stderr, .. } = folder.run(&words(line)[1..]);
                stdout + &stderr
            }
        };
        let output = String::from_iter(output.trim_end().lines().flat_map(|line| [line, "\n"]));
        actual += &format!("```console\n$ {line}\n{output}```{prose}");
    }
    expect_test::expect_file!["../../docs/workbench.md"].assert_eq(&actual);
}

/// As a shell splits a line that has only double quotes.
fn words(line: &str) -> Vec<&str> {
    let pieces = line.split('"').enumerate();
    pieces
        .flat_map(
            |(index, piece)| {
                if index % 2 == 1 { vec![piece] } else { piece.split_whitespace().collect() }
            },
        )
        .collect()
}
