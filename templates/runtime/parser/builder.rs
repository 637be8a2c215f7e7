//! Keeps the marks of the table engine, and hands a parse's tokens and markers on to its output.

use super::alloc::vec::Vec;
use super::output::Output;
use super::program::Instruction;
use super::records::Records;
use super::token::Lexeme;

/// A stack with this much room never grows for a short input.
pub(crate) const USUAL_DEPTH: usize = 32;

/// What is told of a parse as it goes.
pub(crate) trait Sink {
    fn token(&mut self, lexeme: Lexeme);

    /// `Instruction::Open`, before this token.
    fn open(&mut self, _next: Lexeme) {}

    /// Any other marker.
    fn marker(&mut self, _marker: Instruction) {}

    /// Whether the driver is to stop before this token.
    #[inline(always)]
    fn stops_at(&self, _next: Lexeme) -> bool {
        false
    }
}

pub(crate) struct Builder<O: Output = Records> {
    pub output: O,
    pub marks: Vec<O::Mark>,
}

impl<O: Output> Builder<O> {
    #[inline(always)]
    pub fn new(output: O) -> Self {
        Self { output, marks: Vec::with_capacity(USUAL_DEPTH) }
    }

    #[inline(always)]
    pub fn mark(&self, depth: u16) -> O::Mark {
        self.marks[self.index(depth)]
    }

    #[inline(always)]
    fn index(&self, depth: u16) -> usize {
        self.marks.len() - 1 - usize::from(depth)
    }
}

impl<O: Output> Sink for Builder<O> {
    #[inline(always)]
    fn token(&mut self, lexeme: Lexeme) {
        self.output.token(lexeme);
    }

    #[inline(always)]
    fn open(&mut self, next: Lexeme) {
        self.marks.push(self.output.mark(next));
    }

    #[inline(always)]
    fn marker(&mut self, marker: Instruction) {
        match marker {
            Instruction::Close(alternative) => {
                if let Some(mark) = self.marks.pop() {
                    self.output.close(mark, alternative);
                }
            }
            Instruction::Wrap { alternative, depth } => {
                self.output.close(self.mark(depth), alternative);
            }
            Instruction::Act(alternative) => {
                if let Some(mark) = self.marks.pop() {
                    self.output.act(mark, alternative);
                }
            }
            Instruction::Sweep => {
                if let Some(mark) = self.marks.pop() {
                    self.output.sweep(mark);
                }
            }
            Instruction::Repeat { depth } => self.marks.push(self.mark(depth)),
            Instruction::Forget { depth: 0 } => {
                self.marks.pop();
            }
            Instruction::Forget { depth } => {
                self.marks.remove(self.index(depth));
            }
            Instruction::Merge { kind, count } => self.output.merge(kind, count),
            _ => {}
        }
    }
}
