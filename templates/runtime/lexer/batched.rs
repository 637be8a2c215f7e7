//! Parses while the lexer reads. All tokens are stored only for input that has an error.

use core::cell::RefCell;

use super::alloc::vec::Vec;
use super::attempt::{self, Attempt, FastEngine};
use super::batches::Batches;
use super::cursor::{Cursor, Lexed};
use super::input::Input;
use super::language::Language;
use super::lexer::{self, Reader};
use super::plan::Plan;
use super::token::Lexeme;

/// The tokens of this much text stay in the processor's nearest cache.
const BATCH_BYTES: usize = 4096;

/// A layout looks back at this many tokens.
const LOOK_BACK: usize = 2;

/// Lets `engine` build a tree. The input that comes with it has the tokens that the tree lacks.
pub(super) fn attempt<'src>(
    source: &'src str,
    language: &'src Language<'src>,
    engine: FastEngine<'_>,
) -> (Input<'src>, Attempt) {
    let mut input = Input::new(source, language, |_| Lexed::default());
    let reading = RefCell::new(Reading::new(input.source, Skipped::Keep));
    let read = |tokens: &mut Vec<Lexeme>| reading.borrow_mut().read(tokens);
    let attempt = engine(&input, Cursor::over(&Batches::new(&read)), Plan::guessing(&input));

    let Reading { mut reader, .. } = reading.into_inner();
    if attempt.stuck_at.is_none() && !reader.needs_hindsight() {
        let skipped = core::mem::take(&mut reader.lexed().skipped);
        input.lexed = Lexed { skipped, ..Lexed::default() }.finish(input.source);
        return (input, attempt);
    }
    drop((attempt.records, reader));
    input.lexed = lexer::lex(input.source);
    let attempt = if attempt.has_guessed {
        attempt::run_without_guessing(&input, attempt.start, engine)
    } else {
        attempt::run(&input, engine)
    };
    (input, attempt)
}

/// Gives the tokens to an engine that cannot start over, and keeps none.
#[inline(always)]
pub(super) fn run<T>(
    source: &str,
    language: &Language<'_>,
    engine: impl for<'a> FnOnce(&'a Input<'a>, Cursor<'a>) -> T,
) -> T {
    let is_stored = Reader::HAS_LAYOUT && needs_hindsight(source);
    let lex = |source| if is_stored { lexer::lex(source) } else { Lexed::default() };
    let input = Input::new(source, language, lex);
    let reading = RefCell::new(Reading::new(input.source, Skipped::Drop));
    let read = |tokens: &mut Vec<Lexeme>| reading.borrow_mut().read(tokens);
    let batches = Batches::new(&read);
    engine(&input, if is_stored { input.cursor(0) } else { Cursor::over(&batches) })
}

/// Whether the layout of a line depends on the text after it, as where a bracket never closes.
fn needs_hindsight(source: &str) -> bool {
    let mut reading = Reading::new(source, Skipped::Drop);
    let mut tokens = Vec::new();
    while reading.read(&mut tokens) {
        tokens.clear();
    }
    reading.reader.needs_hindsight()
}

#[derive(PartialEq)]
enum Skipped {
    Keep,
    Drop,
}

struct Reading<'src> {
    source: &'src str,
    reader: Reader<'src>,
    skipped: Skipped,
}

impl<'src> Reading<'src> {
    fn new(source: &'src str, skipped: Skipped) -> Self {
        let first_batch = source.len().min(BATCH_BYTES);
        Self { source, reader: Reader::new(source, Lexed::for_bytes(first_batch)), skipped }
    }

    /// A `ReadBatch`.
    fn read(&mut self, tokens: &mut Vec<Lexeme>) -> bool {
        let handed_over = self.reader.lexed().tokens.len();
        let has_more = self.reader.read(BATCH_BYTES);
        if !has_more {
            self.reader.end();
        }
        let lexed = self.reader.lexed();
        lexer::hand_over(&lexed.tokens[handed_over..], self.source, tokens);
        lexed.tokens.drain(..lexed.tokens.len().saturating_sub(LOOK_BACK));
        if self.skipped == Skipped::Drop {
            lexed.skipped.clear();
        }
        has_more
    }
}
