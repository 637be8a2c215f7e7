//! The tree while recovery builds it, and the moves by hand that the driver does not make.

use super::alloc::vec::Vec;
use super::builder::{Builder, Sink};
use super::driver::Stack;
use super::errors::SyntaxError;
use super::language::Language;
use super::program::{Instruction, Program, Read};
use super::records::{Bookmark, Records};
use super::token::Lexeme;

pub(crate) struct Growth {
    pub builder: Builder,
    /// The errors of error productions.
    pub reports: Vec<SyntaxError>,
    pub has_invented_report: bool,
}

/// How far a tree had grown.
pub(crate) struct Stage {
    bookmark: Bookmark,
    marks: Vec<u32>,
    reports: usize,
}

impl Growth {
    pub fn new(records: Records) -> Self {
        Self { builder: Builder::new(records), reports: Vec::new(), has_invented_report: false }
    }

    pub fn stage(&self) -> Stage {
        let Builder { output, marks } = &self.builder;
        Stage {
            bookmark: output.bookmark(marks),
            marks: marks.clone(),
            reports: self.reports.len(),
        }
    }

    pub fn go_back(&mut self, Stage { bookmark, marks, reports }: Stage) {
        self.builder.output.go_back(bookmark, &marks);
        self.builder.marks = marks;
        self.reports.truncate(reports);
    }

    /// Carries out a marker that stands before the token `next`.
    #[inline(never)]
    pub fn marker(&mut self, language: &Language<'_>, marker: Instruction, next: Lexeme) {
        match marker {
            Instruction::Open => self.builder.open(next),
            Instruction::Report { message, depth } => {
                let records = &self.builder.output;
                let mark = self.builder.mark(depth) as usize;
                let span = if mark < records.count() {
                    records.start(mark)..records.end(records.count() - 1)
                } else {
                    next.span()
                };
                let message = language.messages[usize::from(message)];
                self.reports.push(SyntaxError::new(span, message.into()));
            }
            _ => self.builder.marker(marker),
        }
    }

    /// Takes the token or the call on top as missing. Returns false if only the end is left to
    /// take.
    pub fn invent_top(&mut self, language: &Language<'_>, stack: &mut Stack, next: Lexeme) -> bool {
        let program = language.program;
        settle(program, stack, &mut |marker| self.marker(language, marker, next));
        if let Instruction::End = program.code[stack.next] {
            return false;
        }
        let depth = stack.callers.len();
        loop {
            let place = stack.next;
            stack.next += 1;
            match program.code[place] {
                Instruction::Begin => stack.next = stack.callers.pop().unwrap_or(0) as usize,
                Instruction::Call(row) | Instruction::Jump(row) => {
                    stack.callers.push(stack.next as u32);
                    stack.next = program.shortest(row);
                }
                // What is invented reports no error.
                Instruction::Report { .. } => self.has_invented_report = true,
                other => match program.token_at(place) {
                    Some(kind) => self.builder.output.push_missing(kind),
                    None => self.marker(language, other, next),
                },
            }
            if stack.callers.len() == depth {
                return true;
            }
        }
    }
}

/// Hands over the markers on top of a stack, and returns what it then asks of the input.
pub(crate) fn settle(
    program: Program<'_>,
    stack: &mut Stack,
    marker: &mut dyn FnMut(Instruction),
) -> Read {
    loop {
        let instruction = program.code[stack.next];
        if let Some(read) = instruction.read() {
            return read;
        }
        if instruction.returns() {
            stack.next = stack.callers.pop().unwrap_or(0) as usize;
        } else {
            marker(instruction);
            stack.next += 1;
        }
    }
}
