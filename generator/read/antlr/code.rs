//! Code in ANTLR's target language cannot run, so a hook stands for each distinct piece of it.
//! Without a hooks file, the parser's actions are dropped and all else is refused.

use super::assemble::Assembly;
use super::hook_names::HookNames;
use super::syntax::{Code, Command, Element, ElementKind, Rule, UnitKind};
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::{ForeignCode, Text, WATCHER};

/// Of a file's dropped code, a warning points at so many pieces.
const MOST_SHOWN: usize = 3;
const HELP: &str =
    "`ellone hooks` writes a Rust file for this code; fill it in, and pass it with `--hooks`";

/// Names the hooks, and moves the actions of lexer rules out of their bodies.
pub(super) fn bind(assembly: &mut Assembly, diagnostics: &mut Vec<Diagnostic>) -> Vec<ForeignCode> {
    if !assembly.has_hooks {
        refuse(assembly, diagnostics);
        drop_actions(assembly);
    }
    warn_of_dropped(assembly, diagnostics);

    let mut foreign = Vec::new();
    for unit in assembly.units.iter().filter(|unit| unit.kind != UnitKind::Parser) {
        if let Some(Text { text, span }) = &unit.super_class {
            let code = Text { text: format!("superClass = {text}"), span: *span };
            foreign.push(ForeignCode { hook: WATCHER.to_owned(), code });
        }
    }
    let mut names = HookNames::default();
    for rule in assembly.lexer_rules.iter_mut().chain(&mut assembly.parser_rules) {
        // ANTLR runs only the actions of the rule that wins, which is never a fragment.
        if rule.is_fragment {
            rule.remove_actions();
        }
        let is_lexical = rule.is_lexical();
        rule.change_sequences(|parts| {
            for Element { kind, span } in parts {
                let ElementKind::Code(code) = kind else { continue };
                names.name(code, is_lexical);
                let written = format!("{{{}}}{}", code.text, if code.is_action { "" } else { "?" });
                let written = Text { text: written, span: *span };
                foreign.push(ForeignCode { hook: code.hook.clone(), code: written });
            }
        });
    }
    for rule in std::mem::take(&mut assembly.lexer_rules) {
        assembly.lexer_rules.extend(move_actions(rule, diagnostics));
    }
    foreign
}

fn refuse(assembly: &Assembly, diagnostics: &mut Vec<Diagnostic>) {
    let mut refuse =
        |message, span| diagnostics.push(Diagnostic::error(message).at(span).help(HELP));
    for class in assembly.units.iter().filter_map(|unit| unit.super_class.as_ref()) {
        refuse(
            "this `superClass` cannot run, and it may change the tokens or the parse",
            class.span,
        );
    }
    for rule in assembly.parser_rules.iter().chain(&assembly.lexer_rules) {
        for (code, span) in rule.code() {
            let message = match (code.is_action, rule.is_lexical()) {
                (false, false) => {
                    "this predicate cannot run, and the parser would differ without it"
                }
                (false, true) => {
                    "this predicate cannot run, and the tokens would differ without it"
                }
                (true, true) if !rule.is_fragment => {
                    "this action cannot run, and it may change the tokens"
                }
                (true, _) => continue,
            };
            refuse(message, span);
        }
    }
}

fn drop_actions(assembly: &mut Assembly) {
    let Assembly { parser_rules, units, .. } = assembly;
    for span in parser_rules.iter_mut().flat_map(Rule::remove_actions) {
        let homes = units.iter_mut().filter(|unit| unit.name.span.start <= span.start);
        if let Some(unit) = homes.max_by_key(|unit| unit.name.span.start) {
            unit.dropped.push(span);
        }
    }
    for unit in units {
        unit.dropped.append(&mut unit.members);
        crate::sorted::sort(&mut unit.dropped);
    }
}

fn warn_of_dropped(assembly: &Assembly, diagnostics: &mut Vec<Diagnostic>) {
    for unit in assembly.units.iter().filter(|unit| !unit.dropped.is_empty()) {
        let message = match unit.dropped.len() {
            1 => "an action in this file is dropped, since it cannot run".to_owned(),
            count => format!("{count} actions in this file are dropped, since they cannot run"),
        };
        let mut warning = Diagnostic::warning(message);
        warning = if assembly.has_hooks {
            warning.note("hooks stand only for the code among a rule's symbols")
        } else {
            warning.help("do their work in a visitor, or write them in Rust with `ellone hooks`")
        };
        for &span in unit.dropped.iter().take(MOST_SHOWN) {
            warning = warning.at(span);
        }
        diagnostics.push(warning);
    }
}

/// A token has the same actions however it matches. So where those of a rule's alternatives differ,
/// each becomes a rule that gives the token, and the rule itself a fragment.
fn move_actions(mut rule: Rule, diagnostics: &mut Vec<Diagnostic>) -> Vec<Rule> {
    let bodies = rule.alternatives.iter().map(|alternative| &alternative.body);
    let choices = Vec::from_iter(bodies.flat_map(Element::choices).cloned());
    let lists = Vec::from_iter(choices.iter().map(|choice| actions_of(choice, diagnostics)));
    rule.remove_actions();
    let names = |actions: &[Text]| Vec::from_iter(actions.iter().map(|it| it.text.clone()));
    if lists.iter().all(|actions| names(actions) == names(&lists[0])) {
        rule.actions = lists.into_iter().next().unwrap_or_default();
        return vec![rule];
    }

    let mut rules = Vec::new();
    for (index, (choice, actions)) in choices.into_iter().zip(lists).enumerate() {
        let span = choice.span;
        let mut alternative = rule.alternatives[0].clone();
        alternative.body = Element { kind: ElementKind::Sequence(vec![choice]), span };
        // A later command wins over it.
        let name = Text { text: "type".to_owned(), span };
        alternative.commands.insert(0, Command { name, argument: Some(rule.name.clone()), span });
        let name = Text { text: format!("{}__{}", rule.name.text, index + 1), span };
        let mut own = Rule { name, actions, alternatives: vec![alternative], ..rule.clone() };
        own.remove_actions();
        rules.push(own);
    }
    rules.push(Rule { is_fragment: true, is_spare: true, ..rule });
    rules
}

/// The actions that run whenever this element of a lexer rule matches. Any other is an error.
fn actions_of(element: &Element, diagnostics: &mut Vec<Diagnostic>) -> Vec<Text> {
    let element = element.bare();
    match &element.kind {
        ElementKind::Code(Code { is_action: true, hook, .. }) => {
            vec![Text { text: hook.clone(), span: element.span }]
        }
        ElementKind::Sequence(parts) => {
            parts.iter().flat_map(|part| actions_of(part, diagnostics)).collect()
        }
        _ => {
            diagnostics.extend(
                element.descendants().filter(|it| it.is_action()).map(|it| conditional(it.span)),
            );
            Vec::new()
        }
    }
}

fn conditional(span: Span) -> Diagnostic {
    Diagnostic::error("an action of a token cannot stand in a loop, an option or an inner choice")
        .at(span)
        .help("move it to the end of the alternative; its hook can look at the token's text")
}
