//! Makes a tree of what a fast engine has done, through recovery if it is stuck.

use super::alloc::vec::Vec;
use super::attempt::{Attempt, Engine};
use super::errors::SyntaxError;
use super::input::{Input, Lexer, Limit};
use super::locate::locate;
use super::recovery::{Strategy, Stuck, give_up};
use super::shortcuts::Shortcuts;
use super::tree::{Syntax, Tree};

pub(crate) fn finish<'src>(
    mut input: Input<'src>,
    lexer: Option<Lexer<'_>>,
    attempt: Attempt,
    strategy: Strategy,
) -> (Tree<'src>, Vec<SyntaxError>) {
    let Attempt { mut engine, start, mut records, stuck_at, is_past_budget, .. } = attempt;
    let mut errors = Vec::new();
    let mut amended = Vec::new();
    let mut has_error_production = false;
    if let Some(position) = stuck_at {
        engine = Engine::Recovery;
        let strategy = if is_past_budget { give_up } else { strategy };
        let tokens = input.lexed.hand_over();
        let stuck = Stuck { input: &input, tokens, lexer, start, records, position, inquiry: None };
        let recovered = strategy(stuck);
        records = recovered.records;
        errors = recovered.errors;
        has_error_production = recovered.has_error_production;
        amended = recovered.lexemes;
    }
    errors.append(&mut input.lexed.errors);
    if let Some(Limit { at, message }) = input.limit() {
        errors.clear();
        errors.push(SyntaxError::new(at..at, message.into()));
    }
    if !errors.is_empty() {
        locate(&mut errors, input.source);
    }
    let shortcuts = Shortcuts::for_records(&records);
    let Input { source, language, lexed, .. } = input;
    let syntax =
        Syntax { language, records, shortcuts, lexed, amended, engine, has_error_production };
    (Tree { source, syntax }, errors)
}
