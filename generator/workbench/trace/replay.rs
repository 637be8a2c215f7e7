//! Replays the generated parser's tree as the steps of a parser for the grammar as it is written.

use super::record::{Action, Stop, Trace, Word};
use super::reparse::{Move, Visit, leftmost_moves};
use super::steered;
use crate::diagnostic::Diagnostic;
use crate::grammar::RuleId;
use crate::interpret::{Event, Interpreter};
use crate::options::Recovery;
use crate::workbench::plain::Plain;

/// What the generated parser made of an input.
pub(super) struct Parsed {
    /// As the parser took them: a soft keyword may be a name, and a split token its parts.
    pub words: Vec<Word>,
    visits: Vec<Visit>,
    errors: Vec<Diagnostic>,
}

impl Parsed {
    pub(super) fn new(parser: &Interpreter, text: &str, lexed: &[Word]) -> Option<Self> {
        let (tree, errors) = parser.parse(text, RuleId::START, Recovery::Synch)?;
        let mut lexed = lexed.iter().cloned().peekable();
        let mut words = Vec::new();
        let mut visits = Vec::new();
        for event in tree.root().walk() {
            visits.push(match event {
                Event::Enter(node) => Visit::Enter(node.id()),
                Event::Token(leaf) if leaf.is_missing() => Visit::Missing(leaf.kind().id()),
                Event::Token(leaf) => {
                    let token = leaf.kind().id();
                    let word = Word { token, span: leaf.span() };
                    // What recovery has skipped is not in the tree, but it stays in the input.
                    let is_skipped =
                        |other: &Word| other.span.end <= word.span.start && *other != word;
                    while let Some(skipped) = lexed.next_if(is_skipped) {
                        words.push(skipped);
                    }
                    // A split token is used up only with its last part.
                    lexed.next_if(|own| own.span.end <= word.span.end);
                    words.push(word);
                    Visit::Token(token)
                }
                Event::Leave(_) => Visit::Leave,
            });
        }
        words.extend(lexed);

        let errors =
            errors.iter().map(|error| Diagnostic::error(error.message()).at(error.span().into()));
        Some(Self { words, visits, errors: errors.collect() })
    }

    /// Records the steps of a predictive parser that goes this way at each conflict.
    pub(super) fn run(&self, plain: &Plain, trace: &mut Trace) -> Result<(), Stop> {
        trace.parser_errors = Some(self.errors.clone());
        let moves = leftmost_moves(plain, &self.visits).ok_or(Stop::Limit)?;
        steered::run(plain, &moves, trace)
    }

    /// The same tree as a bottom-up parser builds it.
    pub(super) fn bottom_up(&self, plain: &Plain) -> Vec<Action> {
        let mut actions = Vec::new();
        let mut unfinished: Vec<Unfinished> = Vec::new();
        for next in leftmost_moves(plain, &self.visits).unwrap_or_default() {
            if let Some(parent) = unfinished.last_mut() {
                parent.symbols_to_come -= 1;
            }
            match next {
                Move::Derive(production) => {
                    let symbols_to_come = plain.productions[production].body.len();
                    unfinished.push(Unfinished { production, symbols_to_come });
                }
                Move::Token => actions.push(Action::Shift),
            }
            while let Some(finished) = unfinished.pop_if(|last| last.symbols_to_come == 0) {
                actions.push(Action::Reduce(finished.production));
            }
        }
        actions
    }
}

struct Unfinished {
    production: usize,
    symbols_to_come: usize,
}
