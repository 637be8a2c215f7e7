//! `ellone check`

use super::{Failure, GrammarArgs, MessageFormat, print};
use crate::compiled::{Compiled, Loaded};
use crate::diagnostic::{Diagnostic, one_line};
use crate::grammar::{Grammar, Origin};
use crate::{conflict, pipeline};

#[derive(clap::Args)]
pub(super) struct Args {
    #[command(flatten)]
    grammar: GrammarArgs,

    /// Demand that the grammar is LL(1) as it is written
    #[arg(long)]
    ll1: bool,
}

pub(super) fn run(args: &Args, messages: MessageFormat) -> Result<(), Failure> {
    let compiled = args.grammar.run(messages, |sources, options, diagnostics| {
        let loaded = pipeline::load_for_parser(sources, options, diagnostics)?;
        match compile(loaded, args.ll1, diagnostics) {
            Ok(compiled) => Some(compiled),
            Err(errors) => {
                diagnostics.extend(errors);
                None
            }
        }
    })?;

    let grammar = &compiled.loaded.grammar;
    let verdict = if args.ll1 { "is LL(1)" } else { "is fine" };
    let mut text = format!("{} {verdict}: {}\n", one_line(&args.grammar.name()), size(grammar));
    for line in compiled.summary.lines(grammar) {
        text += &format!("  {line}\n");
    }
    print(text)
}

fn compile(
    loaded: Loaded,
    demands_ll1: bool,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Compiled, Vec<Diagnostic>> {
    if demands_ll1 {
        let conflicts = conflict::demand_ll1(&loaded.grammar);
        if !conflicts.is_empty() {
            return Err(conflicts);
        }
    }
    let (table, summary) = pipeline::build_parser(&loaded, warnings)?;
    Ok(Compiled { loaded, table, summary })
}

fn size(grammar: &Grammar) -> String {
    let count = |number, noun| format!("{number} {noun}{}", if number == 1 { "" } else { "s" });
    let tokens = grammar.tokens.iter().filter(|token| token.origin != Origin::Builtin).count();
    format!("{}, {}", count(grammar.rules.len(), "rule"), count(tokens, "token"))
}
