//! Resolves the lexer's modes, and the transitions between them.

use super::hooks::Hooks;
use super::misnamed::{defined_twice, undefined};
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::{HookRole, Lexicon, Mode, ModeId, Text, Transition};
use crate::graph;
use crate::read::{self, File, TransitionKind};

pub(super) const MAIN: ModeId = ModeId(0);

/// `main`, and then a mode for each block. None has patterns yet.
pub(super) fn declare(file: &File, diagnostics: &mut Vec<Diagnostic>) -> Vec<Mode> {
    let main = Text { text: "main".to_owned(), span: Span::default() };
    let mut modes = vec![Mode { name: main, patterns: Vec::new() }];
    for read::Mode { name, .. } in &file.modes {
        match find(&modes, name) {
            Some(MAIN) => diagnostics.push(
                Diagnostic::error("the mode `main` has no block")
                    .at(name.span)
                    .help("`main` holds all tokens that are declared outside a `mode` block"),
            ),
            Some(first) => {
                let first = &modes[first.index()].name;
                diagnostics.push(defined_twice(&name.text, name.span, first.span));
            }
            None => {}
        }
        modes.push(Mode { name: name.clone(), patterns: Vec::new() });
    }
    modes
}

/// The mode in which the lexer begins.
pub(super) fn start(file: &File, diagnostics: &mut Vec<Diagnostic>) -> ModeId {
    let mut starts = file.modes.iter().enumerate().filter(|(_, mode)| mode.is_start);
    let Some((block, first)) = starts.next() else { return MAIN };
    for (_, other) in starts {
        let error = Diagnostic::error("there can be only one start mode").at(other.name.span);
        diagnostics.push(error.label(first.name.span, "the first"));
    }
    mode_of_block(block)
}

pub(super) fn mode_of(token: &read::Token) -> ModeId {
    token.mode.map_or(MAIN, mode_of_block)
}

fn mode_of_block(block: usize) -> ModeId {
    ModeId::new(block + 1)
}

/// The declaration's transitions, but for those that lead to no known mode.
pub(super) fn transitions(
    token: &read::Token,
    modes: &[Mode],
    hooks: &mut Hooks,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Transition> {
    let target = |name, diagnostics: &mut Vec<Diagnostic>| {
        let mode = find(modes, name);
        if mode.is_none() {
            diagnostics.push(undefined("mode", name, modes.iter().map(|mode| &mode.name.text)));
        }
        mode
    };
    let resolved = token.transitions.iter().filter_map(|transition| match &transition.kind {
        TransitionKind::Push(name) => target(name, diagnostics).map(Transition::Push),
        TransitionKind::Switch(name) => target(name, diagnostics).map(Transition::Switch),
        TransitionKind::Pop => Some(Transition::Pop),
        TransitionKind::Do(name) => {
            Some(Transition::Do(hooks.resolve(name, HookRole::TokenAction, diagnostics)))
        }
    });
    resolved.collect()
}

fn find(modes: &[Mode], name: &Text) -> Option<ModeId> {
    modes.iter().position(|mode| mode.name.text == name.text).map(ModeId::new)
}

/// Reports modes that are empty or never entered, and a `pop` that has nothing to undo.
///
/// It goes by the declarations, since a bad pattern is missing from the lexicon.
pub(super) fn check_use(file: &File, lexicon: &Lexicon, diagnostics: &mut Vec<Diagnostic>) {
    // A hook may enter any mode.
    let has_hooks = lexicon.hidden.is_some();
    if !has_hooks {
        check_pops(file, diagnostics);
    }

    let mut has_tokens = vec![false; lexicon.modes.len()];
    for token in &file.tokens {
        has_tokens[mode_of(token).index()] = true;
    }
    let is_entered = entered_modes(file, lexicon);

    for (id, Mode { name, patterns }) in lexicon.modes() {
        if id != MAIN && !has_tokens[id.index()] {
            let message = format!("the mode `{}` has no tokens", name.text);
            diagnostics.push(Diagnostic::error(message).at(name.span));
        } else if !is_entered[id.index()]
            && !has_hooks
            && let Some(first) = patterns.first()
        {
            // The name `main` is written nowhere.
            let span = if id == MAIN { first.span } else { name.span };
            let message = format!("the mode `{}` is never entered", name.text);
            let help = match file.notation {
                #[cfg(feature = "antlr")]
                crate::grammar::Notation::Antlr => {
                    format!("end a lexer rule with `-> pushMode({})`", name.text)
                }
                _ => format!("end a token's declaration with `-> push {}`", name.text),
            };
            diagnostics.push(Diagnostic::warning(message).at(span).help(help));
        }
    }
}

fn check_pops(file: &File, diagnostics: &mut Vec<Diagnostic>) {
    let transitions = || file.tokens.iter().flat_map(|token| &token.transitions);
    if transitions().any(|transition| matches!(transition.kind, TransitionKind::Push(_))) {
        return;
    }
    if let Some(pop) =
        transitions().find(|transition| matches!(transition.kind, TransitionKind::Pop))
    {
        let message = "this `pop` has no effect: no token pushes a mode";
        diagnostics.push(Diagnostic::warning(message).at(pop.span));
    }
}

/// For each mode, whether transitions lead to it from the start mode.
fn entered_modes(file: &File, lexicon: &Lexicon) -> Vec<bool> {
    let mut targets = vec![Vec::new(); lexicon.modes.len()];
    for token in &file.tokens {
        for transition in &token.transitions {
            if let TransitionKind::Push(name) | TransitionKind::Switch(name) = &transition.kind
                && let Some(target) = find(&lexicon.modes, name)
            {
                targets[mode_of(token).index()].push(target.index());
            }
        }
    }

    let mut is_entered = vec![false; lexicon.modes.len()];
    graph::reach(&targets, lexicon.start_mode.index(), &mut is_entered);
    is_entered
}
