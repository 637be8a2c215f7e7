//! `ellone tokens`

use std::io::Write;

use super::input::Input;
use super::parse::diagnostic;
use super::{Failure, GrammarArgs, InputArgs, MessageFormat, runner, stdout};
use crate::diagnostic::{Diagnostic, LineIndex, Position};
use crate::grammar::{Grammar, TokenId, printable};
use crate::interpret::Token;
use crate::workbench::Subject;
use crate::workbench::labels::{quoted, token_name};
use crate::{Recovery, pipeline};

/// The widths of the columns. A longer name pushes the rest of its line aside.
const PLACE_WIDTH: usize = 8;
const MAX_NAME_WIDTH: usize = 24;
/// The most characters that a message quotes of a text that matches nothing.
const MAX_QUOTED: usize = 20;

#[derive(clap::Args)]
pub(super) struct Args {
    #[command(flatten)]
    grammar: GrammarArgs,

    #[command(flatten)]
    input: InputArgs,
}

/// Without hooks it needs only the lexer, so it also serves a grammar with conflicts.
pub(super) fn run(args: &Args, messages: MessageFormat) -> Result<(), Failure> {
    if args.grammar.hooks.is_some() {
        return run_with_hooks(args, messages);
    }
    let loaded = args.grammar.run(messages, pipeline::load)?;
    let grammar = &loaded.grammar;
    let subject = Subject::new(&loaded);
    let interpreter =
        subject.lexer().map_err(|error| args.grammar.refuse(messages, grammar, error))?;
    let input = args.input.read(messages)?;

    let mut errors = list(grammar, &input, interpreter.tokenize(&input.text))?;
    if !errors.is_empty()
        && let Some(limit) = interpreter.lexer_limit(&input.text)
    {
        errors = vec![limit];
    }
    if errors.is_empty() { Ok(()) } else { Err(input.refuse(messages, &errors)) }
}

fn run_with_hooks(args: &Args, messages: MessageFormat) -> Result<(), Failure> {
    let mut compiled = args.grammar.run(messages, pipeline::compile)?;
    runner::prepare(&mut compiled);
    let program = runner::program(&compiled, Recovery::default(), &args.grammar, messages)?;
    let input = args.input.read(messages)?;
    let (tokens, reported) = runner::tokenize(&program, &input.text)
        .map_err(|reason| input.refuse(messages, &[Diagnostic::error(reason)]))?;
    let mut errors = Vec::from_iter(reported.iter().map(diagnostic));
    errors.extend(list(&compiled.loaded.grammar, &input, tokens.into_iter())?);
    if errors.is_empty() { Ok(()) } else { Err(input.refuse(messages, &errors)) }
}

/// Prints the tokens, and returns an error for each that tells of one.
fn list<'s>(
    grammar: &Grammar,
    input: &Input,
    tokens: impl Iterator<Item = Token<'s>>,
) -> Result<Vec<Diagnostic>, Failure> {
    let index = LineIndex::new(&input.text);
    let names: Vec<_> = grammar.tokens.iter().map(token_name).collect();
    let longest_name = names.iter().map(|name| name.chars().count()).max().unwrap_or(0);
    let width = longest_name.min(MAX_NAME_WIDTH);

    let mut errors = Vec::new();
    let mut out = stdout();
    for token in tokens {
        let id = token.kind().id();
        let Position { line, column } = index.position(token.span().start);
        let place = format!("{line}:{column}");
        let remark = if grammar[id].is_skipped { "  skipped" } else { "" };
        let name = &names[id.index()];
        let text = quoted(token.text());
        writeln!(out, "{place:<PLACE_WIDTH$} {name:<width$}  {text}{remark}")?;
        errors.extend(lexical_error(grammar, token));
    }
    out.flush()?;
    Ok(errors)
}

fn lexical_error(grammar: &Grammar, token: Token) -> Option<Diagnostic> {
    let layout = grammar.lexicon.layout.as_ref();
    let message = match token.kind().id() {
        TokenId::UNKNOWN => {
            let start: String = token.text().chars().take(MAX_QUOTED).collect();
            let more = if start.len() < token.text().len() { "…" } else { "" };
            format!("no token matches `{}{more}`", printable(&start))
        }
        id if id == layout?.bad_dedent => "this dedent matches no open level".to_owned(),
        id if id == layout?.bad_tabs => "this indentation depends on the width of a tab".to_owned(),
        _ => return None,
    };
    Some(Diagnostic::error(message).at(token.span().into()))
}
