//! `ellone tokens`

use std::io::Write;

use super::trees::{quoted, token_name};
use super::{Failure, GrammarArgs, InputArgs, MessageFormat, stdout};
use crate::diagnostic::{Diagnostic, LineIndex, Position};
use crate::grammar::{Grammar, TokenId, printable};
use crate::interpret::{Arena, Interpreter, Token};
use crate::pipeline;
use crate::table::Table;

#[derive(clap::Args)]
pub(super) struct Args {
    #[command(flatten)]
    grammar: GrammarArgs,

    #[command(flatten)]
    input: InputArgs,
}

/// It needs only the lexer, so it also serves a grammar with conflicts.
pub(super) fn run(args: &Args, messages: MessageFormat) -> Result<(), Failure> {
    let loaded = args.grammar.run(messages, pipeline::load)?;
    let (grammar, arena, table) = (&loaded.grammar, Arena::new(), Table::default());
    let interpreter = Interpreter::new(&arena, &loaded, &table)
        .map_err(|error| args.grammar.refuse(messages, grammar, error))?;
    let input = args.input.read(messages)?;

    let index = LineIndex::new(&input.text);
    let names: Vec<_> = grammar.tokens.iter().map(token_name).collect();
    let width = names.iter().map(|name| name.chars().count()).max().unwrap_or(0).min(24);
    let mut errors = Vec::new();
    let mut out = stdout();
    for token in interpreter.tokenize(&input.text) {
        let id = token.kind().id();
        let Position { line, column } = index.position(token.span().start);
        let place = format!("{line}:{column}");
        let remark = if grammar[id].is_skipped { "  skipped" } else { "" };
        writeln!(
            out,
            "{place:<8} {:<width$}  {}{remark}",
            names[id.index()],
            quoted(token.text())
        )?;
        errors.extend(lexical_error(grammar, token));
    }
    out.flush()?;
    messages.report(&input.name, &input.text, &errors);
    if errors.is_empty() { Ok(()) } else { Err(Failure::Reported) }
}

fn lexical_error(grammar: &Grammar, token: Token) -> Option<Diagnostic> {
    let layout = grammar.lexicon.layout.as_ref();
    let message = match token.kind().id() {
        TokenId::UNKNOWN => {
            let start: String = token.text().chars().take(20).collect();
            let more = if start.len() < token.text().len() { "…" } else { "" };
            format!("no token matches `{}{more}`", printable(&start))
        }
        id if id == layout?.bad_dedent => "this dedent matches no open level".to_owned(),
        id if id == layout?.bad_tabs => "this indentation depends on the width of a tab".to_owned(),
        _ => return None,
    };
    Some(Diagnostic::error(message).at(token.span().into()))
}
