//! grammars/c.ll1, whose hooks have a large state, in the commands.

use crate::cli::Folder;
use crate::support;

fn c() -> Folder {
    let copy = |folder: Folder, name| folder.with(name, support::read(&format!("grammars/{name}")));
    ["c.ll1", "c.rs", "c.tests"].into_iter().fold(Folder::new(), copy)
}

#[test]
fn the_grammar_passes_its_tests_with_no_warning() {
    let tested = c().run(&["test", "c.ll1", "--hooks", "c.rs"]);
    assert_eq!((tested.code, tested.stderr.as_str()), (Some(0), ""), "{}", tested.stdout);
}

/// To search from the first token after each of these would use up the steps of recovery.
#[test]
fn the_search_goes_on_with_the_state_from_before_each_error() {
    const ERRORS: usize = 600;
    let uses = "T * a = (T *) (U + 1); ".repeat(20);
    let line = format!("void f(int U) {{ {uses} U = ; {uses} }} U b;\n");
    let folder = c().with("input.c", format!("typedef int T, U; {}", line.repeat(ERRORS)));
    let command = "parse c.ll1 --hooks c.rs --format none --message-format short input.c";
    let errors = folder.run(&Vec::from_iter(command.split(' '))).failure(1);

    assert_eq!(errors.lines().count(), ERRORS, "{errors}");
    for (index, error) in errors.lines().enumerate() {
        let is_right = error.starts_with(&format!("input.c:{}:", index + 1));
        assert!(is_right && error.contains("an expression"), "{error}");
    }
}
