//! Builds a tree from a parse's tokens and markers.

use super::alloc::vec::Vec;
use super::program::{Case, Instruction};
use super::records::Records;
use super::token::Lexeme;

/// What is told of a parse as it goes.
pub(super) trait Sink {
    /// Whether `looked` is to be called.
    const WATCHES: bool = false;

    fn token(&mut self, lexeme: Lexeme);

    fn marker(&mut self, marker: Instruction);

    /// The tests of a case have looked this far past the current token.
    fn looked(&mut self, _case: &Case<'_>, _distance: usize) {}

    /// Whether the driver is to stop before this token.
    #[inline(always)]
    fn stops_at(&self, _next: Lexeme) -> bool {
        false
    }
}

pub(super) struct Builder {
    pub records: Records,
    marks: Vec<u32>,
}

impl Builder {
    pub fn new(records: Records) -> Self {
        Self { records, marks: Vec::new() }
    }

    #[inline(always)]
    pub fn mark(&self, depth: u16) -> usize {
        self.marks[self.index(depth)] as usize
    }

    #[inline(always)]
    fn index(&self, depth: u16) -> usize {
        self.marks.len() - 1 - usize::from(depth)
    }
}

impl Sink for Builder {
    #[inline(always)]
    fn token(&mut self, lexeme: Lexeme) {
        self.records.push_token(lexeme);
    }

    #[inline(always)]
    fn marker(&mut self, marker: Instruction) {
        match marker {
            Instruction::Open => self.marks.push(self.records.mark() as u32),
            Instruction::Close(alternative) => {
                if let Some(mark) = self.marks.pop() {
                    self.records.close(mark as usize, alternative);
                }
            }
            Instruction::Wrap { alternative, depth } => {
                self.records.close(self.mark(depth), alternative);
            }
            Instruction::Repeat { depth } => self.marks.push(self.mark(depth) as u32),
            Instruction::Forget { depth: 0 } => {
                self.marks.pop();
            }
            Instruction::Forget { depth } => {
                self.marks.remove(self.index(depth));
            }
            Instruction::Merge { kind, count } => self.records.merge(kind, count),
            _ => {}
        }
    }
}
