//! Adds the rules that a grammar needs here, and that ANTLR does without.

use super::assemble::Assembly;
use super::commands::{Effects, Fate, uncapitalised};
use super::syntax::{Alternative, Command, EOF, Element, ElementKind, Rule, Times, UnitKind};
use crate::diagnostic::Span;
use crate::grammar::Text;

const START_RULE: &str = "all_tokens";
const AFTER_END: &str = "AFTER_EOF";

/// A lexer grammar gets the rule `all_tokens: .* EOF;`. `effects` has those of each lexer rule.
pub(super) fn add_start_rule(assembly: &mut Assembly, effects: &[Effects]) {
    let root = &assembly.units[0];
    if root.kind != UnitKind::Lexer {
        return;
    }
    let span = root.name.span;
    let is_seen = |(rule, effects): (&Rule, &Effects)| {
        !rule.is_fragment && matches!(effects.fate, Fate::Own | Fate::Type(_))
    };
    let end = Element { kind: ElementKind::Name(text(EOF, span)), span };
    let mut parts = vec![end];
    if assembly.lexer_rules.iter().zip(effects).any(is_seen) || !root.tokens.is_empty() {
        parts.insert(0, anything(Times::Any, span));
    }
    assembly.parser_rules.push(rule(text(START_RULE, span), parts, Vec::new()));
}

/// After a token with `type(EOF)`, ANTLR reads no further. So that token is skipped, and enters a mode
/// which skips the rest.
pub(super) fn add_mode_after_end(assembly: &mut Assembly) {
    let mut name = AFTER_END.to_owned();
    let rules = &mut assembly.lexer_rules;
    let has_name = |rule: &Rule, name: &str| {
        rule.name.text == name || rule.mode.as_ref().is_some_and(|mode| mode.text == name)
    };
    while rules.iter().any(|rule| has_name(rule, &name)) {
        name.push('_');
    }

    let command = |name: &str, argument, span| Command { name: text(name, span), argument, span };
    let gives_fate =
        |it: &Command| matches!(&*uncapitalised(&it.name.text), "type" | "skip" | "more");
    let is_end =
        |it: &Command| gives_fate(it) && it.argument.as_ref().is_some_and(|it| it.text == EOF);
    let mut first = None;
    for Alternative { commands, .. } in rules.iter_mut().flat_map(|rule| &mut rule.alternatives) {
        // The last of such commands wins.
        let end =
            commands.iter().rfind(|it| gives_fate(it)).filter(|it| is_end(it)).map(|it| it.span);
        commands.retain(|it| !is_end(it));
        if let Some(span) = end {
            commands.push(command("skip", None, span));
            commands.push(command("mode", Some(text(&name, span)), span));
            first.get_or_insert(span);
        }
    }
    if let Some(span) = first {
        let parts = vec![anything(Times::AtLeastOnce, span)];
        let rest = rule(text(&name, span), parts, vec![command("skip", None, span)]);
        rules.push(Rule { mode: Some(text(&name, span)), ..rest });
    }
}

fn rule(name: Text, parts: Vec<Element>, commands: Vec<Command>) -> Rule {
    let body = Element { kind: ElementKind::Sequence(parts), span: name.span };
    let alternatives = vec![Alternative { body, name: None, right: None, commands }];
    Rule { alternatives, ..Rule::new(name) }
}

fn anything(times: Times, span: Span) -> Element {
    let item = Box::new(Element { kind: ElementKind::Any, span });
    Element { kind: ElementKind::Repeat { item, times, is_lazy: false }, span }
}

fn text(text: &str, span: Span) -> Text {
    Text { text: text.to_owned(), span }
}
