//! Parses while the lexer reads. All tokens are stored only for input that has an error.

use core::cell::RefCell;

use super::alloc::vec::Vec;
use super::attempt::{self, Attempt, FastEngine};
use super::batches::Batches;
use super::cursor::{Cursor, Lexed};
use super::input::Input;
use super::language::Language;
use super::plan::Plan;
use super::token::Lexeme;

/// The tokens of this much text stay in the processor's nearest cache.
const BATCH_BYTES: usize = 4096;

/// A layout looks back at this many tokens.
const LOOK_BACK: usize = 2;

/// A lexer that reads the source from its start on, a batch of tokens at a time.
pub(crate) trait Batchwise {
    const HAS_LAYOUT: bool;

    /// Reads all tokens at once.
    fn lex(source: &str) -> Lexed;

    /// Appends a batch of tokens, as the parser takes them.
    fn hand_over(batch: &[Lexeme], source: &str, tokens: &mut Vec<Lexeme>);

    /// Reads the tokens that begin within the next `length` bytes. Returns false once it has added `End`.
    fn read_batch(&mut self, length: usize) -> bool;

    fn lexed(&mut self) -> &mut Lexed;

    fn needs_hindsight(&self) -> bool;
}

type NewReader<'src, R> = fn(&'src str, Lexed) -> R;

/// Lets `engine` build a tree. The input that comes with it has the tokens that the tree lacks.
pub(crate) fn attempt<'src, R: Batchwise>(
    new_reader: NewReader<'src, R>,
    source: &'src str,
    language: &'src Language<'src>,
    engine: FastEngine<'_>,
) -> (Input<'src>, Attempt) {
    if source.len() <= BATCH_BYTES {
        let input = Input::new(source, language, R::lex);
        let attempt = attempt::run(&input, engine);
        return (input, attempt);
    }
    let mut input = Input::new(source, language, |_| Lexed::default());
    let reading = RefCell::new(Reading::new(new_reader, input.source, Skipped::Keep));
    let read = |tokens: &mut Vec<Lexeme>| reading.borrow_mut().read(tokens);
    let attempt = engine(&input, Cursor::over(&Batches::new(&read)), Plan::guessing(&input));

    let Reading { mut reader, .. } = reading.into_inner();
    if attempt.stuck_at.is_none() && !reader.needs_hindsight() {
        let skipped = core::mem::take(&mut reader.lexed().skipped);
        input.lexed = Lexed { skipped, ..Lexed::default() }.finish(input.source);
        return (input, attempt);
    }
    drop((attempt.records, reader));
    input.lexed = R::lex(input.source);
    let attempt = if attempt.has_guessed {
        attempt::run_without_guessing(&input, attempt.start, engine)
    } else {
        attempt::run(&input, engine)
    };
    (input, attempt)
}

/// Gives the tokens to an engine that cannot start over, and keeps none.
#[inline(always)]
pub(crate) fn run<'src, R: Batchwise, T>(
    new_reader: NewReader<'src, R>,
    source: &'src str,
    language: &'src Language<'src>,
    engine: impl for<'a> FnOnce(&'a Input<'a>, Cursor<'a>) -> T,
) -> T {
    let is_stored = R::HAS_LAYOUT && needs_hindsight(new_reader, source);
    let lex = |source| if is_stored { R::lex(source) } else { Lexed::default() };
    let input = Input::new(source, language, lex);
    let reading = RefCell::new(Reading::new(new_reader, input.source, Skipped::Drop));
    let read = |tokens: &mut Vec<Lexeme>| reading.borrow_mut().read(tokens);
    let batches = Batches::new(&read);
    engine(&input, if is_stored { input.cursor(0) } else { Cursor::over(&batches) })
}

/// Whether the layout of a line depends on the text after it, as where a bracket never closes.
fn needs_hindsight<'src, R: Batchwise>(new_reader: NewReader<'src, R>, source: &'src str) -> bool {
    let mut reading = Reading::new(new_reader, source, Skipped::Drop);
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

struct Reading<'src, R> {
    source: &'src str,
    reader: R,
    skipped: Skipped,
}

impl<'src, R: Batchwise> Reading<'src, R> {
    fn new(new_reader: NewReader<'src, R>, source: &'src str, skipped: Skipped) -> Self {
        let first_batch = source.len().min(BATCH_BYTES);
        Self { source, reader: new_reader(source, Lexed::for_bytes(first_batch)), skipped }
    }

    /// A `ReadBatch`.
    fn read(&mut self, tokens: &mut Vec<Lexeme>) -> bool {
        let handed_over = self.reader.lexed().tokens.len();
        let has_more = self.reader.read_batch(BATCH_BYTES);
        let lexed = self.reader.lexed();
        R::hand_over(&lexed.tokens[handed_over..], self.source, tokens);
        lexed.tokens.drain(..lexed.tokens.len().saturating_sub(LOOK_BACK));
        if self.skipped == Skipped::Drop {
            lexed.skipped.clear();
        }
        has_more
    }
}
