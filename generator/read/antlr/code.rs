//! Code in ANTLR's target language cannot run, so a hook stands for each distinct piece of it.
//! Without a hooks file, the parser's actions are dropped and all else is refused.

use super::assemble::Assembly;
use super::hook_names::HookNames;
use super::syntax::{Element, ElementKind, Rule, UnitKind};
use super::token_actions;
use crate::diagnostic::Diagnostic;
use crate::grammar::{ForeignCode, Text, WATCHER};
use crate::hash::HashSet;

/// Of a file's dropped code, a warning points at so many pieces.
const MOST_SHOWN: usize = 3;
const UNSURE: &str = " runs once for each token of its rule here, so check the text";
const HELP: &str =
    "`ellone hooks` writes a Rust file for this code; fill it in, and pass it with `--hooks`";

/// Names the hooks, and moves the actions of lexer rules out of their bodies.
pub(super) fn bind(assembly: &mut Assembly, diagnostics: &mut Vec<Diagnostic>) -> Vec<ForeignCode> {
    assembly.parser_rules.iter_mut().for_each(place_init_and_after);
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
        let mut seen = HashSet::default();
        rule.change_sequences(|parts| {
            for Element { kind, span } in parts {
                let ElementKind::Code(code) = kind else { continue };
                names.name(code, is_lexical);
                let written = format!("{{{}}}{}", code.text, if code.is_action { "" } else { "?" });
                let written = Text { text: written, span: *span };
                if seen.insert(span.start) {
                    foreign.push(ForeignCode { hook: code.hook.clone(), code: written });
                }
            }
        });
    }
    let unsure = token_actions::move_out(&mut assembly.lexer_rules);
    for written in foreign.iter_mut().filter(|written| unsure.contains(&written.code.span)) {
        written.code.text += UNSURE;
    }
    foreign
}

/// They become the first and the last action of each alternative. In one that begins with a left
/// operand, `@init` comes after that. So the two always run in pairs, once for each node.
fn place_init_and_after(rule: &mut Rule) {
    let (init, after) = (rule.init.take(), rule.after.take());
    for alternative in &mut rule.alternatives {
        let ElementKind::Sequence(parts) = &mut alternative.body.kind else { continue };
        let first = parts.first().map(|first| match &first.kind {
            ElementKind::Labelled { item, .. } => &item.kind,
            kind => kind,
        });
        let is_operand = matches!(first, Some(ElementKind::Name(it)) if it.text == rule.name.text);
        let start = usize::from(is_operand);
        parts.splice(start..start, init.clone());
        parts.extend(after.clone());
    }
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
        unit.dropped.dedup();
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
            warning
                .note("hooks stand only for `@init`, `@after` and the code among a rule's symbols")
        } else {
            warning.help("do their work in a visitor, or write them in Rust with `ellone hooks`")
        };
        for &span in unit.dropped.iter().take(MOST_SHOWN) {
            warning = warning.at(span);
        }
        diagnostics.push(warning);
    }
}
