//! Resolves the lexer's modes, and the transitions between them.

use super::scope::{defined_twice, undefined};
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::{Lexicon, Mode, ModeId, Text, Transition};
use crate::graph;
use crate::read::{self, File};

pub(super) const MAIN: ModeId = ModeId(0);

/// `main`, then a mode without patterns for each block; and the mode in which the lexer begins.
pub(super) fn declare(file: &File, d: &mut Vec<Diagnostic>) -> (Vec<Mode>, ModeId) {
    let main = Text { text: "main".to_owned(), span: Span::default() };
    let mut modes = vec![Mode { name: main, patterns: Vec::new() }];
    let mut start = MAIN;
    for read::Mode { name, is_start } in &file.modes {
        match find(&modes, name) {
            Some(MAIN) => d.push(
                Diagnostic::error("the mode `main` has no block")
                    .at(name.span)
                    .help("`main` holds all tokens that are declared outside a `mode` block"),
            ),
            Some(first) => {
                d.push(defined_twice(&name.text, name.span, modes[first.index()].name.span))
            }
            None => {}
        }
        if *is_start && start != MAIN {
            let error = Diagnostic::error("there can be only one start mode").at(name.span);
            d.push(error.label(modes[start.index()].name.span, "the first"));
        } else if *is_start {
            start = ModeId::new(modes.len());
        }
        modes.push(Mode { name: name.clone(), patterns: Vec::new() });
    }
    (modes, start)
}

pub(super) fn mode_of(token: &read::Token) -> ModeId {
    token.mode.map_or(MAIN, |block| ModeId::new(block + 1))
}

pub(super) fn transition(
    written: &read::Transition,
    modes: &[Mode],
    d: &mut Vec<Diagnostic>,
) -> Option<Transition> {
    let mut target = |name| {
        let mode = find(modes, name);
        if mode.is_none() {
            d.push(undefined("mode", name, modes.iter().map(|mode| &mode.name.text)));
        }
        mode
    };
    match written {
        read::Transition::Push(name) => target(name).map(Transition::Push),
        read::Transition::Switch(name) => target(name).map(Transition::Switch),
        read::Transition::Pop => Some(Transition::Pop),
    }
}

fn find(modes: &[Mode], name: &Text) -> Option<ModeId> {
    modes.iter().position(|mode| mode.name.text == name.text).map(ModeId::new)
}

/// Reports modes that are empty or never entered, and a `pop` that has nothing to undo.
pub(super) fn check_use(file: &File, lexicon: &Lexicon, d: &mut Vec<Diagnostic>) {
    let mut targets = vec![Vec::new(); lexicon.modes.len()];
    let mut has_tokens = vec![false; lexicon.modes.len()];
    let mut has_push = false;
    let mut pop = None;
    for token in &file.tokens {
        has_tokens[mode_of(token).index()] = true;
        match &token.transition {
            Some((read::Transition::Pop, span)) => pop = pop.or(Some(*span)),
            Some((
                written @ (read::Transition::Push(name) | read::Transition::Switch(name)),
                _,
            )) => {
                has_push |= matches!(written, read::Transition::Push(_));
                targets[mode_of(token).index()]
                    .extend(find(&lexicon.modes, name).map(ModeId::index));
            }
            None => {}
        }
    }
    if let Some(span) = pop.filter(|_| !has_push) {
        d.push(Diagnostic::warning("this `pop` has no effect: no token pushes a mode").at(span));
    }

    let mut is_entered = vec![false; lexicon.modes.len()];
    graph::reach(&targets, lexicon.start_mode.index(), &mut is_entered);
    for (id, Mode { name, patterns }) in lexicon.modes() {
        let never_entered = format!("the mode `{}` is never entered", name.text);
        let help = format!("end a token's declaration with `-> push {}`", name.text);
        if id != MAIN && !has_tokens[id.index()] {
            d.push(
                Diagnostic::error(format!("the mode `{}` has no tokens", name.text)).at(name.span),
            );
        } else if let Some(first) = patterns.first().filter(|_| !is_entered[id.index()]) {
            let span = if id == MAIN { first.span } else { name.span };
            d.push(Diagnostic::warning(never_entered).at(span).help(help));
        }
    }
}
