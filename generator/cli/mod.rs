//! The `ellone` command: its arguments, and which file runs each subcommand.

mod arguments;
mod check;
mod fmt;
mod generate;
mod hooks;
mod import;
mod input;
mod lsp;
mod messages;
mod new;
mod parallel;
mod parse;
mod profile;
mod program;
mod runner;
mod terminal;
mod test;
mod text_file;
mod tokens;
mod trees;
mod workbench;
mod workbench_arguments;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use self::arguments::{GrammarArgs, InputArgs};
use self::messages::{Failure, MessageFormat};
use self::terminal::{print, stdout};

pub fn main() -> ExitCode {
    let Cli { command, message_format } = Cli::parse();
    match run(command, message_format) {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => message_format.fail(failure),
    }
}

fn run(command: Command, messages: MessageFormat) -> Result<(), Failure> {
    match command {
        Command::Check(args) => check::run(&args, messages),
        Command::Generate(args) => generate::run(&args, messages),
        Command::Parse(args) => parse::run(&args, messages),
        Command::Tokens(args) => tokens::run(&args, messages),
        Command::Test(args) => test::run(&args, messages),
        Command::Fmt(args) => fmt::run(&args, messages),
        Command::Lsp(args) => lsp::run(&args),
        Command::Workbench(command) => workbench::run(&command, messages),
        Command::Import(args) => import::run(&args, messages),
        Command::Hooks(args) => hooks::run(&args, messages),
        Command::New(args) => new::run(&args),
        Command::Completions { shell } => {
            // clap_complete panics if it cannot write.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "ellone", &mut script);
            print(String::from_utf8_lossy(&script))
        }
    }
}

/// An LL parser generator: write the grammar as the manual does, get one fast, readable Rust file
#[derive(Parser)]
#[command(
    name = "ellone",
    version,
    after_help = "\
Examples:
  ellone new calc --path ../ellone
  ellone parse calc/src/grammar.ll1 --text '2 * (3 + 4)'

Exit status: 0 if all is well, 1 if the grammar or the input has errors, 2 for usage or I/O."
)]
struct Cli {
    #[command(subcommand)]
    command: Command,

    /// How errors and warnings are written to standard error
    #[arg(
        long,
        global = true,
        value_enum,
        default_value_t,
        value_name = "FORMAT",
        display_order = 100
    )]
    message_format: MessageFormat,
}

#[derive(Subcommand)]
enum Command {
    /// Report a grammar's errors, and say how it will be parsed
    #[command(after_help = "Examples:\n  ellone check calc.ll1\n  ellone check exercise.bnf --ll1")]
    Check(check::Args),

    /// Write a grammar's parser as Rust source
    #[command(after_help = "\
Examples:
  ellone generate calc.ll1 -o src/parser.rs --backend descent
  ellone generate calc.ll1 -o src/parser.rs --engine src/engine.rs
  ellone generate calc.ll1 -o src/parser.rs --engine src/engine.rs --check")]
    Generate(generate::Args),

    /// Run a grammar on some input at once. Only `--hooks` needs a Rust compiler
    #[command(after_help = "\
Examples:
  ellone parse calc.ll1 --text '1 + 2'
  ellone parse lua.ll1 src/*.lua --format none")]
    Parse(parse::Args),

    /// List the tokens of some input, skipped ones too
    #[command(after_help = "Example:\n  ellone tokens calc.ll1 --text '1 + 2'")]
    Tokens(tokens::Args),

    /// Compare the trees and errors of some inputs with those that are expected
    #[command(after_help = "\
Examples:
  ellone test calc.ll1
  ellone test calc.ll1 sums.tests --update

A case in a file is a line `=== TITLE`, the input, a line `---`, and the tree or the errors.")]
    Test(test::Args),

    /// Lay out `.ll1` files in one style. Only white space changes
    #[command(after_help = "Examples:\n  ellone fmt calc.ll1\n  ellone fmt grammars/*.ll1 --check")]
    Fmt(fmt::Args),

    /// Serve an editor, by the Language Server Protocol on standard input and output
    #[command(after_help = "Example:\n  ellone lsp    (as the command in an editor's settings)")]
    Lsp(lsp::Args),

    #[command(flatten)]
    Workbench(workbench_arguments::Command),

    /// Write an ANTLR grammar in Ellone's notation, with its comments
    #[command(after_help = "\
Example:
  ellone import JavaParser.g4 -o java.ll1

The other commands take a `.g4` file as it is. Import one to add actions, messages or guards.")]
    Import(import::Args),

    /// Write the Rust file to start from, for a grammar that has predicates or actions
    #[command(after_help = "\
Example:
  ellone hooks JavaScriptParser.g4 -o hooks.rs

Fill in its methods. Then pass it to the other commands with `--hooks hooks.rs`.")]
    Hooks(hooks::Args),
    /// Make a small crate with a grammar, a build script and tests
    #[command(after_help = "\
Example:
  ellone new calc --path ../ellone

Ellone is not yet published in a registry, so the crate builds only with --path or --git.")]
    New(new::Args),

    /// Write the script that completes this command in a shell
    #[command(after_help = "\
Example:
  ellone completions bash > ~/.local/share/bash-completion/completions/ellone")]
    Completions {
        /// The shell that will read the script
        shell: clap_complete::Shell,
    },
}
