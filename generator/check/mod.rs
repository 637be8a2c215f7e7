//! Resolves the names of a [`File`], and reports all that is wrong with them in one run.
//!
//! An error does not stop the work: an undefined name becomes [`TokenId::UNKNOWN`], and a bad
//! pattern is left out.

mod folding;
mod layout;
mod lexicon;
mod modes;
mod patterns;
mod precedence;
mod rules;
mod scope;
mod usage;
mod uses;

use self::scope::Scope;
use crate::diagnostic::Diagnostic;
use crate::grammar::Grammar;
use crate::read::File;

const MAX_TOKENS: usize = 16_000;
const MAX_MODES: usize = 250;
const MAX_ALTERNATIVES: usize = 32_000;

pub(crate) fn check(file: File, d: &mut Vec<Diagnostic>) -> Option<Grammar> {
    if file.rules.is_empty() {
        let help = "write a rule such as `greeting = \"hello\" \"world\";`, or `S -> a S | ε`";
        d.push(Diagnostic::error("the grammar has no rules").help(help));
        return None;
    }
    let alternatives = file.rules.iter().map(|rule| rule.alternatives.len()).sum();
    within_limit("alternatives", alternatives, MAX_ALTERNATIVES, d)?;

    within_limit("modes", file.modes.len(), MAX_MODES, d)?;

    let mut scope = Scope::new();
    let declared = lexicon::declare_tokens(&file, &mut scope, d);
    let layout = layout::declare_tokens(&file, &mut scope, d);
    let (mut rules, alternatives) = rules::resolve(&file, &mut scope, d);
    rules::check_entries(&mut rules, d);
    let precedence = precedence::resolve(&file.precedence, &mut scope, d);
    let lexicon = lexicon::build(&file, &declared, layout, &mut scope, d);
    within_limit("tokens", scope.tokens.len(), MAX_TOKENS, d)?;

    let File { source, notation, uses, context, error, .. } = file;
    let tokens = scope.tokens;
    let grammar = Grammar {
        source,
        notation,
        tokens,
        rules,
        alternatives,
        precedence,
        lexicon,
        uses,
        context,
        error,
    };
    usage::unused(&grammar, d);
    usage::unproductive(&grammar, d);
    // Later stages expand inline rules, which would never end.
    usage::inline_cycles(&grammar, d).then_some(grammar)
}

fn within_limit(what: &str, count: usize, limit: usize, d: &mut Vec<Diagnostic>) -> Option<()> {
    if count > limit {
        d.push(Diagnostic::error(format!("the grammar has {count} {what}; the limit is {limit}")));
        return None;
    }
    Some(())
}
