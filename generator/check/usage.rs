//! Checks on how the rules use each other: what is never used, and what never ends.

use super::uses::uses;
use crate::diagnostic::{Diagnostic, Sources, Span};
use crate::grammar::{
    ExprKind, Grammar, Notation, Origin, RuleId, TokenId, Transition, Versions, printable,
};
use crate::graph;
use crate::hash::HashSet;
use crate::names::camel_case;

/// Of a long cycle, a message points at this many rules after the first.
const MAX_CYCLE_LABELS: usize = 8;
/// Each token that a `.` or `~` stands for becomes a production.
const MAX_SET_MEMBERS: usize = 200_000;

/// An imported `.ll1` file may offer more than its importer needs.
pub(super) fn warn_outside_imports(
    unused: Vec<Diagnostic>,
    sources: &Sources,
    notation: Notation,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let is_own = |warning: &Diagnostic| sources.index_at(warning.span().start) == 0;
    diagnostics
        .extend(unused.into_iter().filter(|warning| notation != Notation::Ll1 || is_own(warning)));
}

pub(super) fn report_unused_rules(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) {
    let edges = uses(grammar, |_| true);
    let mut is_reached = vec![false; grammar.rules.len()];
    for entry in grammar.entries() {
        graph::reach(&edges, entry.index(), &mut is_reached);
    }

    let start = printable(&grammar[RuleId::START].name.text);
    for (id, rule) in grammar.rules() {
        if !is_reached[id.index()] {
            let message = format!("the rule `{}` is never used", printable(&rule.name.text));
            let label = format!("the start rule `{start}` does not lead here");
            diagnostics.push(Diagnostic::warning(message).label(rule.name.span, label));
        }
    }
}

pub(super) fn report_unused_tokens(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) {
    // A `.` or `~` uses every token: it matches it, or names it as an exception.
    if token_sets(grammar).next().is_some() {
        return;
    }

    let mut is_used = grammar.named_tokens();
    let phrases = grammar.rules.iter().flat_map(|rule| &rule.phrases);
    for token in phrases.flat_map(|phrase| &phrase.found) {
        is_used[token.index()] = true;
    }
    // A hook may hide a token or change its kind, if it is the token's action or if it names it.
    for pattern in grammar.lexicon.modes.iter().flat_map(|mode| &mode.patterns) {
        is_used[pattern.token.index()] |=
            pattern.transitions.iter().any(|transition| matches!(transition, Transition::Do(_)));
    }
    let hooks = grammar.source.hooks().filter(|_| grammar.watcher().is_some());
    let words =
        hooks.into_iter().flat_map(|file| file.text.split(|it: char| !it.is_alphanumeric()));
    let words = HashSet::from_iter(words);

    for (id, token) in grammar.tokens() {
        let is_unused = !is_used[id.index()] && !words.contains(&*camel_case(&token.name.text));
        if token.origin == Origin::Declared && token.is_seen_by_rules() && is_unused {
            let message = format!("the token `{}` is never used", token.name.text);
            let help = "use it in a rule, or declare it with `skip` if the parser should ignore it";
            diagnostics.push(Diagnostic::warning(message).at(token.name.span).help(help));
        }
    }
}

/// Each `.` and `~( … )`, with the tokens that it leaves out.
fn token_sets(grammar: &Grammar) -> impl Iterator<Item = (Span, &[TokenId])> {
    grammar.expressions().filter_map(|expr| match &expr.kind {
        ExprKind::AnyToken { except } => Some((expr.span, &except[..])),
        _ => None,
    })
}

/// An error for each `.` or `~( … )` that matches no token, or for the one that passes the limit.
pub(super) fn unusable_token_sets(grammar: &Grammar) -> Vec<Diagnostic> {
    let mut errors = Vec::new();
    let mut members = 0;
    for (span, except) in token_sets(grammar) {
        let count = grammar.tokens_except(except).len();
        members += count;
        if count == 0 {
            errors.push(Diagnostic::error("this matches no token").at(span));
        } else if members > MAX_SET_MEMBERS {
            let message =
                format!("`.` and `~` stand for more than the limit of {MAX_SET_MEMBERS} tokens");
            let help = "give the set a rule of its own, and use that";
            errors.push(Diagnostic::error(message).at(span).help(help));
            break;
        }
    }
    errors
}

/// Reports the rules that derive no sentence through their own recursion. Those that merely use
/// one are mended along with it.
pub(super) fn report_unproductive(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) {
    let is_productive = productive_rules(grammar);
    if is_productive.iter().all(|&is_productive| is_productive) {
        return report_ruled_out(grammar, diagnostics);
    }
    let edges = uses(grammar, |rule| !is_productive[rule.index()]);
    for rule in graph::cycles(&edges).into_iter().flatten() {
        let name = &grammar.rules[rule].name;
        let message =
            format!("the rule `{}` is unproductive: it derives no sentence", printable(&name.text));
        diagnostics.push(
            Diagnostic::error(message)
                .label(name.span, "each alternative needs a rule that never ends")
                .help("add an alternative that does not recurse"),
        );
    }
}

/// Flags may leave nothing of a rule that has them. A rule without any must keep a sentence.
fn report_ruled_out(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) {
    let versions = Versions::of(grammar);
    for (id, rule) in grammar.rules() {
        if rule.flags.is_empty() && !versions.is_productive[id.index()] {
            let message = format!("the rule `{}` derives no sentence", rule.name.text);
            let label = "each alternative needs a rule of which its flags leave nothing";
            diagnostics.push(Diagnostic::error(message).label(rule.name.span, label));
        }
    }
}

/// For each rule, whether it derives a sentence.
fn productive_rules(grammar: &Grammar) -> Vec<bool> {
    graph::least_fixed_point(&uses(grammar, |_| true), |rule, is_productive| {
        let leaf_derives = |leaf: &ExprKind| match leaf {
            ExprKind::Rule(used, _) => is_productive[used.index()],
            _ => true,
        };
        grammar.rules[rule].alternatives.iter().any(|&id| grammar[id].body.derives(&leaf_derives))
    })
}

/// An error for each cycle of inline rules.
pub(super) fn inline_cycles(grammar: &Grammar) -> Vec<Diagnostic> {
    let edges = uses(grammar, |rule| grammar[rule].is_inline);
    let mut errors = Vec::new();
    for cycle in graph::cycles(&edges) {
        let first = &grammar.rules[cycle[0]].name;
        let mut error =
            Diagnostic::error(format!("the inline rule `{}` contains itself", first.text))
                .at(first.span)
                .help("one rule of the cycle must make a node: remove its `inline`");
        for &rule in cycle[1..].iter().take(MAX_CYCLE_LABELS) {
            error = error.label(grammar.rules[rule].name.span, "by way of this rule");
        }
        errors.push(error);
    }
    errors
}
