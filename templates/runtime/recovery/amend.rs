//! Goes on in a patched copy of the text, and in the end moves all results back to the source.
//!
//! A token that a patch has touched becomes a missing one, and its old text an unknown one that is
//! skipped. So a token that is there always matches its pattern.

use super::TokenKind;
use super::alloc::string::String;
use super::alloc::vec::Vec;
use super::builder::Builder;
use super::driver::Stack;
use super::errors::SyntaxError;
use super::input::{Input, Lexer};
use super::patch::Patch;
use super::records::Records;
use super::recovery::{Progress, Recovery, Strategy};
use super::relay::{self, Obstacle};
use super::token::Lexeme;

/// A patch that recovery has decided on.
pub(super) struct Amendment {
    pub patch: Patch,
    pub error: SyntaxError,
    /// The token of the window from which the patched text is parsed, and its position.
    pub cut: usize,
    pub position: usize,
}

pub(super) struct Recovered {
    pub records: Records,
    pub errors: Vec<SyntaxError>,
    /// All tokens, if they are not the lexer's own.
    pub lexemes: Vec<Lexeme>,
    pub has_error_production: bool,
}

/// Parses again after a fast engine has built `records`, and has got stuck at `position`.
#[cold]
pub(super) fn recover(
    input: &Input<'_>,
    lexer: Option<Lexer<'_>>,
    start: u16,
    mut records: Records,
    position: usize,
    strategy: Strategy,
) -> Recovered {
    let obstacle = Obstacle::after(&records, position);
    records.truncate(0);
    let mut stack = Stack::new(input.language.program, start);
    let mut recovery = Recovery::new(input, lexer, Progress::new(Builder::new(records)), strategy);
    relay::run(&mut recovery, 0, &mut stack, Some(obstacle));
    let mut progress = recovery.suspend();

    let mut text: Option<String> = None;
    let mut lexemes = Vec::new();
    let mut parsed_amendments = 0;
    while let (Some(amendment), Some(lex)) = (progress.amendments.get(parsed_amendments), lexer) {
        parsed_amendments += 1;
        let position = amendment.position;
        let patched = amendment.patch.apply(text.as_deref().unwrap_or(input.source));
        let patched = Input::new(text.insert(patched), input.language, lex);
        let obstacle = relay::scout(&patched, patched.cursor(position), stack.clone());
        let mut recovery = Recovery::new(&patched, lexer, progress, strategy);
        relay::run(&mut recovery, position, &mut stack, obstacle);
        progress = recovery.suspend();
        if progress.amendments.len() == parsed_amendments {
            lexemes.extend(patched.lexemes(0).filter(|lexeme| !lexeme.is_empty()));
        }
    }

    let Progress { builder, mut errors, mut reports, amendments, has_invented_report, .. } =
        progress;
    let has_error_production = has_invented_report || !reports.is_empty();
    errors.append(&mut reports);
    let mut recovered =
        Recovered { records: builder.output, errors, lexemes, has_error_production };
    for amendment in amendments.into_iter().rev() {
        recovered.undo(&amendment.patch);
        recovered.errors.insert(0, amendment.error);
    }
    if parsed_amendments > 0 {
        recovered.lexemes = without_holes(&recovered.lexemes, input.source.len());
    }
    strategy.conclude(&mut recovered.errors, input.source);
    recovered
}

impl Recovered {
    fn undo(&mut self, patch: &Patch) {
        let patched = core::mem::take(&mut self.records);
        for (index, record) in patched.all.iter().enumerate() {
            if !record.is_token() {
                let mark = if record.is_leaf() { index } else { record.start as usize };
                self.records.push_node(mark, record.alternative() as u16);
                continue;
            }
            match patch.span_before(patched.start(index)..patched.end(index)) {
                Some(span) if !record.is_missing() => {
                    self.records.push_token(Lexeme::new(record.kind(), span.start, span.end));
                }
                _ => self.records.push_missing(record.kind()),
            }
        }
        self.lexemes.retain_mut(|lexeme| {
            let Some(span) = patch.span_before(lexeme.span()) else { return false };
            *lexeme = Lexeme::new(lexeme.kind, span.start, span.end);
            true
        });
        for error in &mut self.errors {
            undo_in_error(error, patch);
        }
    }
}

fn undo_in_error(error: &mut SyntaxError, patch: &Patch) {
    let around = patch.offset_before(error.span.start)..patch.offset_before(error.span.end);
    error.span = patch.span_before(error.span()).unwrap_or(around);
    error.opener = error.opener().map(|opener| {
        let start = patch.offset_before(opener.start);
        patch.span_before(opener).unwrap_or(start..start)
    });
    let edits = error.edits.drain(..).map(|(range, text)| Some((patch.span_before(range)?, text)));
    error.edits = edits.collect::<Option<_>>().unwrap_or_default();
}

/// Makes an unknown token of each stretch of the source that no token covers.
fn without_holes(lexemes: &[Lexeme], length: usize) -> Vec<Lexeme> {
    let mut all = Vec::with_capacity(lexemes.len());
    let mut covered = 0;
    for &lexeme in lexemes {
        if covered < lexeme.span().start {
            all.push(Lexeme::new(TokenKind::Unknown, covered, lexeme.span().start));
        }
        all.push(lexeme);
        covered = lexeme.span().end;
    }
    if covered < length {
        all.push(Lexeme::new(TokenKind::Unknown, covered, length));
    }
    all
}
