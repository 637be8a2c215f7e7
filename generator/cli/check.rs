//! `ellone check`

use std::io::Write;

use super::{Failure, GrammarArgs, MessageFormat, stdout};
use crate::diagnostic::one_line;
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
    let compiled = args.grammar.run(messages, |text, options, d| {
        let loaded = pipeline::load(text, options, d)?;
        let conflicts = if args.ll1 { conflict::demand_ll1(&loaded.grammar) } else { Vec::new() };
        let parser =
            if conflicts.is_empty() { pipeline::build_parser(&loaded, d) } else { Err(conflicts) };
        let (table, summary) = parser.map_err(|errors| d.extend(errors)).ok()?;
        Some(crate::compiled::Compiled { loaded, table, summary })
    })?;
    let grammar = &compiled.loaded.grammar;
    let lines = compiled.summary.lines(grammar);
    let verdict = if args.ll1 { "is LL(1)" } else { "is fine" };

    let mut out = stdout();
    writeln!(out, "{} {verdict}: {}", one_line(&args.grammar.name()), size(grammar))?;
    lines.iter().try_for_each(|line| writeln!(out, "  {line}"))?;
    Ok(out.flush()?)
}

fn size(grammar: &Grammar) -> String {
    let count = |number, noun| format!("{number} {noun}{}", if number == 1 { "" } else { "s" });
    let tokens = grammar.tokens.iter().filter(|token| token.origin != Origin::Builtin).count();
    format!("{}, {}", count(grammar.rules.len(), "rule"), count(tokens, "token"))
}
