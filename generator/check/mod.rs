//! Resolves the names of a [`File`], and reports all that is wrong with them in one run.
//!
//! An error does not stop the work: an undefined name becomes [`TokenId::UNKNOWN`], and a bad
//! pattern is left out.
//!
//! [`TokenId::UNKNOWN`]: crate::grammar::TokenId::UNKNOWN

mod arguments;
mod expressions;
mod hooks;
mod instance_types;
mod instances;
mod layout;
mod lexicon;
mod misnamed;
mod modes;
mod patterns;
mod precedence;
mod rules;
mod scope;
mod tokens;
mod usage;
mod uses;

use self::hooks::Hooks;
pub(crate) use self::hooks::unwritten_hooks;
use self::scope::Scope;
use crate::diagnostic::Diagnostic;
use crate::grammar::Grammar;
use crate::read::File;

/// A record of the tree has 14 bits for its token.
const MAX_TOKENS: usize = 16_000;
/// Each mode has a DFA of its own, so this bounds the work and the code of the lexer.
const MAX_MODES: usize = 250;
/// A record of the tree has 15 bits for its alternative.
const MAX_ALTERNATIVES: usize = 32_000;

pub(crate) fn check(file: File, diagnostics: &mut Vec<Diagnostic>) -> Option<Grammar> {
    if file.rules.is_empty() {
        let help = "write a rule such as `greeting = \"hello\" \"world\";`, or `S -> a S | ε`";
        diagnostics.push(Diagnostic::error("the grammar has no rules").help(help));
        return None;
    }
    if file.rules.iter().all(|rule| !rule.parameters.is_empty()) {
        let error =
            Diagnostic::error("the grammar has no start rule: all its rules have parameters");
        diagnostics.push(error.help("add a rule that gives one its arguments"));
        return None;
    }
    let alternative_count = file.rules.iter().map(|rule| rule.alternatives.len()).sum();
    within_limit("alternatives", alternative_count, MAX_ALTERNATIVES, diagnostics)?;
    within_limit("modes", file.modes.len(), MAX_MODES, diagnostics)?;

    let grammar = resolve(file, diagnostics)?;
    within_limit("alternatives", grammar.alternatives.len(), MAX_ALTERNATIVES, diagnostics)?;
    within_limit("tokens", grammar.tokens.len(), MAX_TOKENS, diagnostics)?;

    within_limit("hooks", grammar.hooks.len(), hooks::MAX_HOOKS, diagnostics)?;
    hooks::check_guards(&grammar, diagnostics);
    let unusable = usage::unusable_token_sets(&grammar);
    if !unusable.is_empty() {
        diagnostics.extend(unusable);
        return None;
    }

    let mut unused = Vec::new();
    usage::report_unused_rules(&grammar, &mut unused);
    usage::report_unused_tokens(&grammar, &mut unused);
    usage::warn_outside_imports(unused, &grammar.source, grammar.notation, diagnostics);
    usage::report_unproductive(&grammar, diagnostics);

    // Later stages expand inline rules, which would never end.
    let cycles = usage::inline_cycles(&grammar);
    if !cycles.is_empty() {
        diagnostics.extend(cycles);
        return None;
    }
    Some(grammar)
}

/// Tokens are declared before the rules that use them, and get their patterns after, since the
/// rules bring literals of their own.
fn resolve(mut file: File, diagnostics: &mut Vec<Diagnostic>) -> Option<Grammar> {
    let mut scope = Scope::new();
    scope.hooks = Hooks::new(file.hooks.take(), diagnostics);
    let declared = tokens::declare(&file, &mut scope, diagnostics);
    let layout = layout::declare_tokens(&file, &mut scope, diagnostics);
    let (rules, alternatives) = rules::resolve(&file, &mut scope, diagnostics)?;
    let precedence =
        precedence::resolve(&file.precedence, &rules, &alternatives, &mut scope, diagnostics);
    let lexicon = lexicon::build(&file, &declared, layout, &mut scope, diagnostics);
    let hooks = std::mem::take(&mut scope.hooks);
    hooks.warn_of_dropped(diagnostics);
    Some(Grammar {
        source: file.source,
        notation: file.notation,
        #[cfg(feature = "unstable")]
        is_in_doubt: file.is_in_doubt,
        tokens: scope.into_tokens(),
        rules,
        alternatives,
        precedence,
        lexicon,
        uses: file.uses,
        context: file.context,
        error: file.error,
        hooks: hooks.all,
        hooks_file: hooks.file,
        foreign_code: file.foreign_code,
    })
}

fn within_limit(
    what: &str,
    count: usize,
    limit: usize,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<()> {
    if count > limit {
        let message = format!("the grammar has {count} {what}; the limit is {limit}");
        diagnostics.push(Diagnostic::error(message));
        return None;
    }
    Some(())
}
