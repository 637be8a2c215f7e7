//! Warns of a `@prefer` or a precedence line that decides nothing.

use crate::diagnostic::{Diagnostic, Edit};
use crate::grammar::Grammar;
use crate::lower::{Claim, Kind};
use crate::rewrite::{Operators, Resolved};
use crate::sorted::SortedSet;

pub(crate) fn idle_hints(
    grammar: &Grammar,
    operators: &Operators,
    resolved: &Resolved,
) -> Vec<Diagnostic> {
    let mut warnings = idle_preferences(grammar, resolved);
    warnings.extend(idle_levels(grammar, operators));
    warnings.extend(overruled_rights(grammar, operators));
    warnings
}

fn idle_preferences(grammar: &Grammar, resolved: &Resolved) -> Vec<Diagnostic> {
    let bnf = &resolved.bnf;
    // Rewriting copies symbols, so one `@prefer` can be met many times.
    let mut idle = SortedSet::new();
    for symbol in bnf.reachable().into_iter().flat_map(|id| bnf[id].symbols()) {
        if let Kind::Token(token, Claim::Preferred(span)) = symbol.kind
            && !resolved.preferences.contains(&span)
        {
            idle.insert((span, token));
        }
    }

    let mut warnings = Vec::new();
    for (span, token) in idle {
        let name = grammar[token].display_name();
        let warning = Diagnostic::warning("this `@prefer` decides nothing")
            .label(span, format!("nothing else can take {name} here"))
            .fix("remove it", [Edit::remove(&grammar.source, span)]);
        warnings.push(warning);
    }
    warnings
}

fn idle_levels(grammar: &Grammar, operators: &Operators) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    for (level, line) in (1..).zip(&grammar.precedence) {
        if operators.used.contains(&level) {
            continue;
        }
        let note =
            "an operator is an alternative that begins or ends with its own left-recursive rule";
        let warning = Diagnostic::warning("this precedence line decides nothing")
            .label(line.span, "no operator takes its level from these tokens")
            .note(note)
            .fix("remove it", [Edit::remove(&grammar.source, line.span)]);
        warnings.push(warning);
    }
    warnings
}

fn overruled_rights(grammar: &Grammar, operators: &Operators) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    for (&right, &line) in &operators.overruled {
        let warning = Diagnostic::warning("this `@right` is overruled by a precedence line")
            .at(right)
            .label(grammar.precedence[line as usize - 1].span, "the operator groups as this says");
        warnings.push(warning);
    }
    warnings
}
