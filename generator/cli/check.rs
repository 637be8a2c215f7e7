//! `ellone check`

use super::{Failure, GrammarArgs, MessageFormat, print};
use crate::compiled::Loaded;
use crate::conflict::Rewritten;
use crate::diagnostic::{Diagnostic, one_line};
use crate::grammar::{Grammar, Origin};
use crate::rewrite::Summary;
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
    let (grammar, summary) = args.grammar.run(messages, |sources, options, diagnostics| {
        let loaded = pipeline::load_for_parser(sources, options, diagnostics)?;
        let summary = pipeline::or_report(summarise(&loaded, args.ll1, diagnostics), diagnostics)?;
        Some((loaded.grammar, summary))
    })?;

    if grammar.is_in_doubt {
        let name = one_line(&args.grammar.name());
        return print(format!("{name} makes a parser, but perhaps not the one that you mean\n"));
    }
    let verdict = if args.ll1 { "is LL(1)" } else { "is fine" };
    let mut text = format!("{} {verdict}: {}\n", one_line(&args.grammar.name()), size(&grammar));
    for line in summary.lines(&grammar) {
        text += &format!("  {line}\n");
    }
    print(text)
}

fn summarise(
    loaded: &Loaded,
    demands_ll1: bool,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Summary, Vec<Diagnostic>> {
    if demands_ll1 {
        loaded.grammar.refuse_doubt().map_err(|error| vec![error])?;
        let conflicts = conflict::demand_ll1(&loaded.grammar);
        if !conflicts.is_empty() {
            return Err(conflicts);
        }
    }
    let (_, Rewritten { operators, resolved, verdict }) = pipeline::build_parser(loaded, warnings)?;
    Ok(Summary::new(&loaded.grammar, &loaded.lexer, &operators, &resolved, verdict.safety))
}

fn size(grammar: &Grammar) -> String {
    let count = |number, noun| format!("{number} {noun}{}", if number == 1 { "" } else { "s" });
    let tokens = grammar.tokens.iter().filter(|token| token.origin != Origin::Builtin).count();
    format!("{}, {}", count(grammar.rules.len(), "rule"), count(tokens, "token"))
}
