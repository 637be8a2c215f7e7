//! The passes, in running order.

use crate::analyse::Sets;
use crate::analyse::lr::Proof;
use crate::compiled::{Compiled, Loaded};
use crate::conflict::{Rewritten, Trial, Verdict};
use crate::diagnostic::{Diagnostic, Severity, Sources, has_errors};
use crate::grammar::Grammar;
use crate::lexer::Lexer;
use crate::lower::{Bnf, Closing};
use crate::names::Names;
use crate::options::Settings;
use crate::rewrite::{Findings, Operators, Order, Resolved};
use crate::table::Table;
use crate::{advice, check, conflict, emit, lexer, lower, read, rewrite, table, typed};

pub(crate) fn compile(
    sources: &Sources,
    options: read::Options,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Compiled> {
    let loaded = load_for_parser(sources, options, diagnostics)?;
    let (table, _) = or_report(build_parser(&loaded, diagnostics), diagnostics)?;
    Some(Compiled { loaded, table })
}

/// Adds the errors of a pass that has failed to the other diagnostics.
pub(crate) fn or_report<T>(
    result: Result<T, Vec<Diagnostic>>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<T> {
    result.map_err(|errors| diagnostics.extend(errors)).ok()
}

/// Like `load`, but where that fails it goes on to report the conflicts too.
pub(crate) fn load_for_parser(
    sources: &Sources,
    options: read::Options,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Loaded> {
    let grammar = read_grammar(sources, options, diagnostics)?;
    match load_grammar(grammar, options, diagnostics) {
        Ok(loaded) => Some(loaded),
        Err(grammar) => {
            // A level that is in error would show as an operator without one.
            let is_in_a_level = |diagnostic: &Diagnostic| {
                let start = diagnostic.span().start;
                grammar.precedence.iter().any(|level| level.span.range().contains(&start))
            };
            if !diagnostics.iter().any(is_in_a_level) {
                diagnostics.extend(remaining_ambiguities(&grammar, lower::lower(&grammar)));
            }
            None
        }
    }
}

/// Each pass goes on after the errors of those before it, so that one run reports them all.
pub(crate) fn load(
    sources: &Sources,
    options: read::Options,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Loaded> {
    let grammar = read_grammar(sources, options, diagnostics)?;
    load_grammar(grammar, options, diagnostics).ok()
}

pub(crate) fn read_grammar(
    sources: &Sources,
    options: read::Options,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Grammar> {
    let file = read::read(sources, options, diagnostics)?;
    // Every name is resolved, and every rule derives a sentence.
    let first = diagnostics.len();
    let grammar = check::check(file, diagnostics)?;
    grammar.show_uses(diagnostics, first);
    Some(grammar)
}

/// Hands the grammar back if there are errors.
fn load_grammar(
    grammar: Grammar,
    options: read::Options,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<Loaded, Box<Grammar>> {
    let first = diagnostics.len();
    if grammar.hooks_file.is_some() {
        diagnostics.extend(check::unwritten_hooks(&grammar));
    }
    // Every token can win, and none matches the empty string.
    let lexer = lexer::build(&grammar, diagnostics);
    // Every label, type and action makes sense, and everything has a name in Rust.
    let merged_tokens = Vec::from_iter(lexer.iter().flat_map(Lexer::merged_tokens));
    let types = typed::analyse(&grammar, &merged_tokens, diagnostics);
    let names = Names::new(&grammar, diagnostics);
    grammar.show_uses(diagnostics, first);
    match lexer {
        Some(lexer) if !has_errors(diagnostics) => {
            Ok(Loaded { options, grammar, lexer, types, names })
        }
        _ => Err(Box::new(grammar)),
    }
}

/// The table, and the rewritten grammar that it was made from.
pub(crate) fn build_parser(
    loaded: &Loaded,
    warnings: &mut Vec<Diagnostic>,
) -> Result<(Table, Rewritten), Vec<Diagnostic>> {
    finish_parser(loaded, judge(loaded), warnings)
}

/// The first half of `build_parser`, which finds the conflicts.
pub(crate) fn judge(loaded: &Loaded) -> Result<Rewritten, Vec<Diagnostic>> {
    rewrite_grammar(&loaded.grammar, lower_grammar(loaded))
}

/// The second half, which gives advice and makes the table.
pub(crate) fn finish_parser(
    loaded: &Loaded,
    judged: Result<Rewritten, Vec<Diagnostic>>,
    warnings: &mut Vec<Diagnostic>,
) -> Result<(Table, Rewritten), Vec<Diagnostic>> {
    let first = warnings.len();
    let mut result = judged.and_then(|rewritten| build_table(loaded, rewritten, warnings));
    loaded.grammar.show_uses(warnings, first);
    if let Err(errors) = &mut result {
        loaded.grammar.show_uses(errors, 0);
    }
    result
}

fn build_table(
    loaded: &Loaded,
    mut rewritten: Rewritten,
    warnings: &mut Vec<Diagnostic>,
) -> Result<(Table, Rewritten), Vec<Diagnostic>> {
    let grammar = &loaded.grammar;
    review(loaded, &rewritten, warnings)?;
    // The table must also show where the action of an inline rule is due. The markers for that can
    // hinder a rewrite, and an action must not change a grammar's conflicts or advice. So the verdict
    // is on the grammar without them, and one that has them is rewritten a second time.
    if grammar.rules().any(|(id, _)| grammar.has_inline_value(id)) {
        let with_values = lower_closing(loaded, Closing::NodesAndValues);
        rewritten.resolved = rewrite_grammar(grammar, with_values)?.resolved;
    }
    let table = tabulate(loaded, &mut rewritten.resolved)?;
    Ok((table, rewritten))
}

fn review(
    loaded: &Loaded,
    rewritten: &Rewritten,
    warnings: &mut Vec<Diagnostic>,
) -> Result<(), Vec<Diagnostic>> {
    // No sentence is known to have two trees, but where an ordered rule chooses.
    let messages = advice::review(loaded, rewritten, &|text| try_text(text, loaded.options));
    if has_errors(&messages) {
        return Err(messages);
    }
    warnings.extend(messages);
    warnings.extend(conflict::idle_hints(
        &loaded.grammar,
        &rewritten.operators,
        &rewritten.resolved,
    ));
    Ok(())
}

fn tabulate(loaded: &Loaded, resolved: &mut Resolved) -> Result<Table, Vec<Diagnostic>> {
    let grammar = &loaded.grammar;
    table::remove_outer_loops(resolved);
    table::inline_helpers(&mut resolved.bnf);
    let mut table = table::build(grammar, &resolved.bnf, &resolved.sets, &resolved.decisions)
        .map_err(|excess| conflict::too_large(grammar, excess))?;
    // A hook finds its open node by the marks, and a sweep would add some.
    if let Some(evaluator) =
        loaded.types.evaluator.as_ref().filter(|_| !grammar.hooks_see_children())
    {
        table::add_sweeps(&mut table, &evaluator.eager);
    }
    table::add_seals(&mut table, grammar);
    if loaded.lexer.is_guided() {
        let lowered = lower_grammar(loaded);
        table::add_enclosures(&mut table, &loaded.lexer, &lowered);
        table::add_predecessors(&mut table, grammar, &loaded.lexer, lowered);
    }
    Ok(table)
}

/// A table that also shows where each alternative of an inline rule ends.
#[cfg(feature = "cli")]
pub(crate) fn table_for_coverage(loaded: &Loaded) -> Result<Table, Vec<Diagnostic>> {
    let mut rewritten = rewrite_grammar(&loaded.grammar, lower_closing(loaded, Closing::All))?;
    tabulate(loaded, &mut rewritten.resolved)
}

/// The passes up to the verdict, for a text that advice has edited.
fn try_text(text: &Sources, options: read::Options) -> Option<(Loaded, Rewritten)> {
    let loaded = load(text, options, &mut Vec::new())?;
    let rewritten = judge(&loaded).ok()?;
    Some((loaded, rewritten))
}

/// Plain productions. From here on their markers alone say what the tree looks like.
pub(crate) fn lower_grammar(loaded: &Loaded) -> Bnf {
    lower_closing(loaded, Closing::Nodes)
}

fn lower_closing(loaded: &Loaded, closing: Closing) -> Bnf {
    let mut bnf = lower::lower_closing(&loaded.grammar, closing);
    lower::add_aliases(&mut bnf, &loaded.lexer);
    bnf
}

pub(crate) fn rewrite_grammar(grammar: &Grammar, bnf: Bnf) -> Result<Rewritten, Vec<Diagnostic>> {
    // All left recursion stands at the very start of its production, and reads a token each time round.
    let cycles = rewrite::find_cycles(&bnf);
    if let Err(mut errors) = conflict::refuse_cycles(grammar, &bnf, &cycles) {
        errors.extend(remaining_ambiguities(grammar, bnf));
        return Err(errors);
    }
    rewrite_and_judge(grammar, bnf)
}

fn rewrite_and_judge(grammar: &Grammar, mut bnf: Bnf) -> Result<Rewritten, Vec<Diagnostic>> {
    // Precedence is part of the productions.
    let sets = Sets::new(&bnf);
    let operators = Operators::new(grammar, &mut bnf, &sets);
    let written = bnf.clone();
    // There is no left recursion.
    rewrite::remove_left_recursion(&mut bnf, &operators)
        .map_err(|excess| conflict::too_recursive(grammar, &bnf, excess))?;
    // Every nonterminal can choose its production, if only by their order.
    let mut findings = Findings::default();
    let mut resolved = rewrite::resolve(&bnf, Order::Matters, &mut findings);
    if resolved.ties.is_empty() {
        return Ok(Rewritten { operators, resolved, verdict: Verdict::default() });
    }

    // Removing left recursion can make an LR(1) grammar one that is not, so the proof is from before.
    let proof = Proof::new(&written, &operators.bounds()).ok();
    if grammar.has_ordered_rule() && proof.as_ref().is_some_and(Proof::holds) {
        resolved = rewrite::resolve(&bnf, Order::Irrelevant, &mut findings);
    }
    let verdict = conflict::judge(&Trial {
        grammar,
        operators: &operators,
        proof: proof.as_ref(),
        start: &bnf,
        findings: &findings,
        rewritten: &resolved.bnf,
        ties: &resolved.ties,
    });
    Ok(Rewritten { operators, resolved, verdict })
}

/// Those that a grammar with other errors has, whatever is done about these.
fn remaining_ambiguities(grammar: &Grammar, mut bnf: Bnf) -> Vec<Diagnostic> {
    if !rewrite::prune(&mut bnf) {
        return Vec::new();
    }
    let Ok(rewritten) = rewrite_and_judge(grammar, bnf) else { return Vec::new() };
    let mut errors = rewritten.verdict.diagnostics(grammar);
    errors.retain(|diagnostic| diagnostic.severity == Severity::Error);
    errors
}

/// A grammar can be checked without its hooks file, but not run.
pub(crate) fn demand_hooks(grammar: &Grammar) -> Result<(), Diagnostic> {
    check::unwritten_hooks(grammar).into_iter().next().map_or(Ok(()), Err)
}

pub(crate) fn generate(
    compiled: &Compiled,
    sources: &Sources,
    grammar_file: &str,
    settings: Settings,
    engine_module: Option<&str>,
) -> Result<String, Diagnostic> {
    demand_hooks(&compiled.loaded.grammar)?;
    emit::file(compiled, sources, grammar_file, settings, engine_module)
}
