//! The commands that show each step from a grammar to a parse.
//!
//! They describe the grammar as it is written, in plain productions ([`plain::Plain`]), so they also
//! take one that has conflicts. Most build a [`document::Document`], which knows the output formats.

mod automata;
mod document;
mod plain;
mod report;
mod rewrite;
mod sample;
mod sets;
mod spelling;
mod subject;
mod table;
mod trace;

use crate::cli::{Failure, MessageFormat};

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    /// Show nullable, FIRST and FOLLOW
    #[command(after_help = "\
Examples:
  ellone sets exercise.bnf --steps
  ellone sets exercise.bnf --of \"T E'\"")]
    Sets(sets::Args),

    /// Show the predictive table, its conflicts, and how many tokens of look-ahead it takes
    #[command(after_help = "\
Examples:
  ellone table exercise.bnf
  ellone table exercise.bnf --rewrite --format latex > table.tex")]
    Table(table::Args),

    /// Show a parse step by step, with its derivation and its tree
    #[command(after_help = "\
Examples:
  ellone trace exercise.bnf --text 'n + n'
  ellone trace exercise.bnf --text 'n + n' --method shift-reduce")]
    Trace(trace::Args),

    /// Remove left recursion and left factor, as a course does
    #[command(after_help = "\
Examples:
  ellone rewrite exercise.bnf --steps
  ellone rewrite exercise.bnf > answer.bnf")]
    Rewrite(rewrite::Args),

    /// Draw the lexer's automaton for Graphviz
    #[command(after_help = "\
Example:
  ellone lexer calc.ll1 --automaton dfa | dot -Tsvg > dfa.svg")]
    Lexer(automata::Args),

    /// Make random sentences that between them use every alternative
    #[command(after_help = "Example:\n  ellone sample json.ll1 --count 100 --seed 7")]
    Sample(sample::Args),

    /// Write one HTML page with diagrams, sets and table, and a stepper for an input
    #[command(after_help = "Example:\n  ellone report calc.ll1 --text '1 + 2' -o calc.html")]
    Report(report::Args),
}

pub(crate) fn run(command: &Command, messages: MessageFormat) -> Result<(), Failure> {
    match command {
        Command::Sets(args) => sets::run(args, messages),
        Command::Table(args) => table::run(args, messages),
        Command::Trace(args) => trace::run(args, messages),
        Command::Rewrite(args) => rewrite::run(args, messages),
        Command::Lexer(args) => automata::run(args, messages),
        Command::Sample(args) => sample::run(args, messages),
        Command::Report(args) => report::run(args, messages),
    }
}
