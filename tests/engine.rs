//! An engine in a file of its own, which parsers share.

#[path = "cli/support.rs"]
mod support;

use std::fs;
use std::process::Command;

use support::{Folder, Outcome, outcome};

const LIST: &str = "list = '[' 'x' ** ',' ']';\n";
/// Has a rule of the same name, and looks far ahead.
const PAIR: &str = "ordered; list = nest '=' | pair ';'; nest = 'x' | '(' nest ')'; \
    pair = 'x' | '(' pair ')';\n";

const MAIN: &str = r#"//! Three parsers on one engine.
#![forbid(unsafe_code)]

mod list;
mod list_by_descent;
mod pair;
mod shared;

fn place(error: &shared::SyntaxError) -> String {
    format!("{}:{}", error.line(), error.column())
}

fn main() {
    let first = list::parse("[x,,x]").unwrap_err();
    let second = list_by_descent::parse("[x,x").unwrap_err();
    let third = pair::parse("((x));;").unwrap_err();
    assert_eq!(first[0].expected(), [list::TokenKind::X]);
    println!("{} {} {}", place(&first[0]), place(&second[0]), place(&third[0]));
    println!("{}", pair::parse("(x);").unwrap());
}
"#;

const GENERATE_LIST: &str = "generate list.ll1 -o list.rs --engine shared.rs";

fn run(folder: &Folder, line: &str) -> Outcome {
    folder.run(&Vec::from_iter(line.split(' ')))
}

fn three_parsers() -> Folder {
    let folder = Folder::new().with("list.ll1", LIST).with("pair.ll1", PAIR).with("main.rs", MAIN);
    run(&folder, GENERATE_LIST).success();
    let engine = folder.read("shared.rs");
    for rest in ["list.ll1 -o list_by_descent.rs --recovery none", "pair.ll1 -o pair.rs --no-views"]
    {
        run(&folder, &format!("generate {rest} --backend descent --engine shared.rs")).success();
        assert!(folder.read("shared.rs") == engine, "the engine depends on `{rest}`");
    }
    folder
}

fn compile(folder: &Folder, tool: &str, flags: &str) -> Outcome {
    let mut command = Command::new(tool);
    command.args(["main.rs", "--edition", "2024", "-D", "warnings"]).args(flags.split(' '));
    outcome(command.current_dir(folder.path("")), b"")
}

#[test]
fn parsers_share_it_and_one_function_handles_their_errors() {
    let folder = three_parsers();
    assert!(!folder.read("list.rs").contains("fn drive"));
    compile(&folder, "rustc", "-D unreachable_pub").success();
    let printed = outcome(&mut Command::new(folder.path("main")), b"").success();
    assert_eq!(printed, "1:4 1:5 1:7\n(list (pair \"(\" (pair \"x\") \")\") \";\")\n");
}

#[test]
#[ignore = "needs clippy"]
fn a_strict_crate_has_nothing_to_say_with_it_or_without() {
    let folder = three_parsers();
    let flags = "--emit metadata -D clippy::pedantic -D unreachable_pub";
    compile(&folder, "clippy-driver", flags).success();

    let json = concat!(env!("CARGO_MANIFEST_DIR"), "/grammars/json.ll1");
    folder.run(&["generate", json, "-o", "json.rs"]).success();
    folder.write("main.rs", "mod json; fn main() { json::parse(\"1\").unwrap(); }");
    compile(&folder, "clippy-driver", flags).success();
}

#[test]
fn an_engine_of_another_version_says_what_to_run() {
    let folder = three_parsers();
    let engine = folder.read("shared.rs");
    let marker = "macro_rules! require_version {\n    (\"";
    assert!(engine.contains(marker));
    // An older engine may also lack what the parser calls.
    let older = engine.replace(marker, &format!("{marker}0")).replace("mod finish", "mod end");
    folder.write("shared.rs", older);
    let errors = compile(&folder, "rustc", "--emit metadata").failure(1);
    let first = errors.lines().next().unwrap();
    assert!(first.contains("different versions of Ellone; run `ellone generate"), "{errors}");
}

#[test]
fn check_names_each_file_that_is_not_up_to_date() {
    let folder = Folder::new().with("list.ll1", LIST);
    let check = || run(&folder, &format!("{GENERATE_LIST} --check --message-format short"));
    let errors = check().failure(1);
    assert!(errors.contains("the parser is missing") && errors.contains("the engine is missing"));
    assert_eq!(folder.list(""), ["list.ll1"]);

    run(&folder, GENERATE_LIST).success();
    folder.write("shared.rs", folder.read("shared.rs").replace('\n', "\r\n"));
    check().success();

    folder.write("shared.rs", folder.read("shared.rs") + "// An edit.\n");
    let errors = check().failure(1);
    assert!(errors.contains(&format!("the engine is stale; run `ellone {GENERATE_LIST}`")));
    assert!(!errors.contains("the parser"), "{errors}");
    run(&folder, GENERATE_LIST).success();
    check().success();
}

#[test]
fn neither_file_is_written_if_one_is_a_persons_work() {
    for name in ["list.rs", "shared.rs"] {
        let folder = Folder::new().with("list.ll1", LIST).with(name, "fn mine() {}\n");
        assert!(run(&folder, GENERATE_LIST).failure(2).contains("will not overwrite"));
        assert_eq!(folder.read(name), "fn mine() {}\n");
        assert_eq!(folder.list(""), ["list.ll1", name]);
    }
}

#[test]
fn its_file_must_name_a_module_of_its_own() {
    let folder = Folder::new().with("list.ll1", LIST);
    fs::create_dir(folder.path("src")).unwrap();
    let refusal = |engine| run(&folder, &format!("generate list.ll1 -o list.rs --engine {engine}"));
    for engine in ["my-engine.rs", "mod.rs", "engine", "engine.txt", "list.ll1", "-"] {
        assert!(refusal(engine).failure(2).contains("a name such as `engine.rs`"), "{engine}");
    }
    for engine in ["list.rs", "./list.rs", "src/../list.rs"] {
        assert!(refusal(engine).failure(2).contains("both the parser and the engine"), "{engine}");
    }
    assert_eq!(folder.list(""), ["list.ll1", "src"]);
}
