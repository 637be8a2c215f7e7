//! Runs the examples in docs/rewriting.md and docs/recovery.md.
//!
//! A `console` block there runs on the grammar in the block before it, under the name that it gives.

use std::process::Command;

use crate::support;

#[test]
fn the_examples_print_what_the_pages_say() {
    let mut total = 0;
    for page in ["docs/rewriting.md", "docs/conflicts.md", "docs/precedence.md", "docs/recovery.md"]
    {
        let (text, folder) = (support::read(page), tempfile::tempdir().unwrap());
        let (mut actual, mut grammar, mut count) = (Vec::new(), "", 0);
        for (index, block) in text.split("```").enumerate() {
            let Some(transcript) = block.strip_prefix("console\n") else {
                grammar = if index % 2 == 1 { block.split_once('\n').unwrap().1 } else { grammar };
                actual.push(block.to_owned());
                continue;
            };
            let mut shown = "console\n".to_owned();
            for line in transcript.lines().filter_map(|line| line.strip_prefix("$ ellone ")) {
                let (words, input) = line
                    .split_once(" --text ")
                    .map_or((line, None), |it| (it.0, Some(it.1.trim_matches('\''))));
                std::fs::write(folder.path().join(words.split(' ').nth(1).unwrap()), grammar)
                    .unwrap();
                let mut command = Command::new(env!("CARGO_BIN_EXE_ellone"));
                command
                    .current_dir(&folder)
                    .args(words.split(' '))
                    .args(input.map(|it| format!("--text={it}")));
                let output = command.output().unwrap();
                let printed = String::from_utf8([output.stderr, output.stdout].concat()).unwrap();
                shown += &format!("$ ellone {line}\n{}\n", printed.trim_end());
                count += 1;
            }
            actual.push(shown);
        }
        assert!(count > 0, "{page}");
        total += count;
        expect_test::expect_file![support::path(page)].assert_eq(&actual.join("```"));
    }
    assert!(total > 10);
}

#[test]
fn the_grammar_in_the_readme_works() {
    let readme = support::read("README.md");
    let grammar = readme.split("```ll1\n").nth(1).unwrap().split("```").next().unwrap();
    let parser = support::grammar(grammar)
        .generate(ellone::Backend::Table, ellone::Recovery::Repair)
        .unwrap();
    let main =
        r#"mod parser; fn main() { print!("{}", parser::evaluate("2 + 3 * (4 + 1)").unwrap()); }"#;
    let program =
        support::compile(&[("main.rs".into(), main.into()), ("parser.rs".into(), parser)], &[]);
    assert_eq!(support::run(&mut Command::new(program)), "17");
}
