//! `ellone rewrite`: the grammar as a course rewrites it.
//!
//! The generator has a rewrite of its own, which keeps the shape of the tree. This one keeps only
//! the language, and gives the answer that an exercise asks for.

mod draft;
mod empty;
mod factor;
mod print;
mod recursion;

use self::draft::{Draft, MAX_SYMBOLS, TooLarge};
use super::document;
use super::plain::Rules;
use super::subject::Subject;
use crate::cli::{Failure, GrammarArgs, MessageFormat};
use crate::diagnostic::Diagnostic;
use crate::grammar::Grammar;
use crate::lower::{NonterminalId, Production};

#[derive(clap::Args)]
pub(crate) struct Args {
    #[command(flatten)]
    grammar: GrammarArgs,

    /// Show each step, in comments above the result
    #[arg(long)]
    steps: bool,
}

pub(super) struct Rewritten {
    pub rules: Rules,
    pub steps: Vec<Step>,
}

#[derive(Clone)]
pub(super) struct Step {
    pub title: String,
    /// The nonterminals that it changed or made, as it left them.
    changed: Vec<(NonterminalId, Vec<Production>)>,
}

pub(super) fn run(args: &Args, messages: MessageFormat) -> Result<(), Failure> {
    let subject = Subject::open(&args.grammar, messages)?;
    let grammar = &subject.loaded.grammar;
    let rewritten = rewrite(grammar, Rules::new(grammar)).map_err(|it| subject.refuse(it))?;
    let steps = if args.steps { rewritten.show_steps(grammar) } else { String::new() };
    document::print(&(steps + &rewritten.show(grammar)))
}

pub(super) fn rewrite(grammar: &Grammar, rules: Rules) -> Result<Rewritten, Diagnostic> {
    apply(Draft::new(grammar, rules)).map_err(|TooLarge(rule)| {
        let name = &grammar[rule].name;
        let message =
            format!("rewriting `{}` stopped at the limit of {MAX_SYMBOLS} new symbols", name.text);
        Diagnostic::error(message).at(name.span)
    })
}

fn apply(written: Draft) -> Result<Rewritten, TooLarge> {
    let mut draft = written.clone();
    recursion::remove(&mut draft)?;
    // The method is sure to work only without empty productions and cycles, but seldom needs that.
    if !recursion::families(&draft).is_empty() {
        draft = written;
        empty::remove_empty_productions(&mut draft)?;
        empty::remove_cycles(&mut draft)?;
        recursion::remove(&mut draft)?;
    }
    draft.drop_orphans();
    factor::factor(&mut draft)?;
    Ok(draft.finish())
}
