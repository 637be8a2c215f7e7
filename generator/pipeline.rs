//! The passes, in running order.

use crate::analyse::Sets;
use crate::compiled::{Compiled, Loaded};
use crate::diagnostic::{Diagnostic, has_errors};
use crate::grammar::Grammar;
use crate::lower::Bnf;
use crate::names::Names;
use crate::options::{Backend, Recovery};
use crate::rewrite::{Operators, Order, Resolved, Summary};
use crate::table::Table;
use crate::{advice, check, conflict, emit, lexer, lower, read, rewrite, table, typed};

pub(crate) fn compile(
    text: &str,
    options: read::Options,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Compiled> {
    let loaded = load(text, options, diagnostics)?;
    match build_parser(&loaded, diagnostics) {
        Ok((table, summary)) => Some(Compiled { loaded, table, summary }),
        Err(errors) => {
            diagnostics.extend(errors);
            None
        }
    }
}

/// Each pass goes on after the errors of those before it, so that one run reports them all.
pub(crate) fn load(
    text: &str,
    options: read::Options,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Loaded> {
    let file = read::read(text, options, diagnostics)?;
    // Every name is resolved, and every rule derives a sentence.
    let grammar = check::check(file, diagnostics)?;
    // Every token can win, and none matches the empty string.
    let lexer = lexer::build(&grammar, diagnostics);
    // Every label, type and action makes sense, and everything has a name in Rust.
    let types = typed::analyse(&grammar, diagnostics);
    let names = Names::new(&grammar, diagnostics);
    if has_errors(diagnostics) {
        return None;
    }
    Some(Loaded { grammar, lexer: lexer?, types, names })
}

pub(crate) fn build_parser(
    loaded: &Loaded,
    warnings: &mut Vec<Diagnostic>,
) -> Result<(Table, Summary), Vec<Diagnostic>> {
    let grammar = &loaded.grammar;
    let (operators, mut resolved) = rewrite_grammar(grammar, lower_grammar(loaded))?;
    warnings.extend(conflict::idle_hints(grammar, &operators, &resolved));
    warnings.extend(advice::losses(loaded, &resolved));
    table::inline_helpers(&mut resolved.bnf);
    let table = table::build(grammar, &resolved.bnf, &resolved.sets, &resolved.decisions)
        .map_err(|excess| conflict::too_large(grammar, excess))?;
    let summary = Summary::new(&operators, &resolved);
    Ok((table, summary))
}

/// Plain productions. From here on their markers alone say what the tree looks like.
pub(crate) fn lower_grammar(loaded: &Loaded) -> Bnf {
    let mut bnf = lower::lower(&loaded.grammar);
    lower::add_aliases(&mut bnf, &loaded.lexer);
    bnf
}

pub(crate) fn rewrite_grammar(
    grammar: &Grammar,
    mut bnf: Bnf,
) -> Result<(Operators, Resolved), Vec<Diagnostic>> {
    // All left recursion stands at the very start of its production, and reads a token each time round.
    let sets = Sets::new(&bnf);
    conflict::refuse_cycles(grammar, &bnf, &rewrite::find_cycles(&bnf, &sets))?;
    // There is no left recursion, and precedence is part of the productions.
    let operators = Operators::new(grammar, &mut bnf, &sets);
    rewrite::remove_left_recursion(&mut bnf, &operators)
        .map_err(|excess| conflict::too_recursive(grammar, &bnf, excess))?;
    // Every nonterminal can choose its production.
    let resolved = rewrite::resolve(&bnf, Order::Matters);
    let ambiguities = conflict::explain(grammar, &bnf, &resolved);
    if !ambiguities.is_empty() {
        return Err(ambiguities);
    }
    Ok((operators, resolved))
}

pub(crate) fn generate(
    compiled: &Compiled,
    grammar_file: &str,
    backend: Backend,
    recovery: Recovery,
) -> Result<String, Diagnostic> {
    emit::file(compiled, grammar_file, backend, recovery)
}
