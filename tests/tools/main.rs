//! The tools for a grammar's author: `fmt`, `test` and `lsp`.

#[path = "../cli/support.rs"]
mod cli;
mod client;
mod formatter;
mod grammar_tests;
mod protocol;
mod server;
#[path = "../support/mod.rs"]
mod support;

#[test]
fn all_syntax_errors_come_in_one_run() {
    support::cases::check_grammars("tests/tools/syntax_errors.txt", |_, grammar| {
        cli::Folder::new()
            .with("g.ll1", grammar)
            .run(&["check", "g.ll1", "--message-format", "short"])
            .failure(1)
    });
}
