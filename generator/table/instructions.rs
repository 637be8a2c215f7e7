//! Puts a case's marks on a stack, for the table engine.
//!
//! ```text
//! a B {close from 0}          Open, a, B, Close
//! ```
//!
//! A row finds its parameters on top of the stack, and has removed them when it ends.

use super::{Case, Op, Row, RowId};
use crate::grammar::{AlternativeId, TokenId};
use crate::hash::HashMap;
use crate::lower::Mark;

/// The engine's `Instruction`. A depth counts marks from the top of the stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Instruction {
    Ask,
    Shift,
    Expect(TokenId),
    Call(RowId),
    Jump(RowId),
    Enclose,
    Seal,
    Open,
    Close(AlternativeId),
    Wrap { alternative: AlternativeId, depth: u16 },
    Act(AlternativeId),
    Sweep,
    Repeat { depth: u16 },
    Forget { depth: u16 },
    Merge { token: TokenId, count: u16 },
    Report { message: usize, depth: u16 },
}

impl Case {
    pub(crate) fn instructions(&self, row: &Row) -> Vec<Instruction> {
        let mut instructions = instructions(self, row.parameters);
        if let Some(last) = instructions.last_mut()
            && let Instruction::Call(callee) = *last
        {
            *last = Instruction::Jump(callee);
        }
        if !self.tests.is_empty() {
            instructions.insert(0, Instruction::Ask);
        }
        instructions
    }
}

fn instructions(Case { ops, sealed, .. }: &Case, parameters: usize) -> Vec<Instruction> {
    let mut last_uses = HashMap::default();
    for (position, op) in ops.iter().enumerate() {
        for &mark in op.marks() {
            last_uses.insert(mark, position);
        }
    }
    let marks = (0..parameters).map(Mark::Parameter).collect();
    let mut writer = Writer { last_uses, marks, instructions: Vec::new() };
    for (position, op) in ops.iter().enumerate() {
        writer.forget_unneeded(position, 0);
        if writer.is_needed(Mark::Before(position), position) {
            writer.marks.push(Mark::Before(position));
            writer.instructions.push(Instruction::Open);
        }
        if sealed.iter().any(|stretch| stretch.start == position) {
            writer.instructions.push(Instruction::Enclose);
        }
        writer.write(op, position);
        if sealed.iter().any(|stretch| stretch.end == position + 1) {
            writer.instructions.push(Instruction::Seal);
        }
    }
    writer.forget_unneeded(ops.len(), 0);
    writer.instructions
}

struct Writer {
    /// The position of the last op that uses each mark.
    last_uses: HashMap<Mark, usize>,
    /// The stack, as the instructions so far leave it.
    marks: Vec<Mark>,
    instructions: Vec<Instruction>,
}

impl Writer {
    fn write(&mut self, op: &Op, position: usize) {
        let are_needed_later = op.marks().iter().any(|&mark| self.is_needed(mark, position + 1));
        let takes_its_marks = self.marks.ends_with(op.marks()) && !are_needed_later;
        let instruction = match *op {
            Op::Shift => Instruction::Shift,
            Op::Expect(token) => Instruction::Expect(token),
            Op::Merge(token, count) => Instruction::Merge { token, count },
            Op::Report(message, mark) => Instruction::Report { message, depth: self.depth(mark) },
            Op::Close(alternative, _) if takes_its_marks => {
                self.marks.pop();
                Instruction::Close(alternative)
            }
            Op::Close(alternative, mark) => {
                Instruction::Wrap { alternative, depth: self.depth(mark) }
            }
            Op::Act(alternative, _) => {
                self.hand_on(op.marks(), position, takes_its_marks);
                Instruction::Act(alternative)
            }
            Op::Sweep(_) => {
                self.hand_on(op.marks(), position, takes_its_marks);
                Instruction::Sweep
            }
            Op::Call(row, _) => {
                self.hand_on(op.marks(), position, takes_its_marks);
                Instruction::Call(row)
            }
        };
        self.instructions.push(instruction);
    }

    /// Leaves marks on top of the stack, for the next instruction to pop.
    fn hand_on(&mut self, marks: &[Mark], position: usize, are_on_top: bool) {
        if are_on_top {
            return self.marks.truncate(self.marks.len() - marks.len());
        }
        for (above, &mark) in (0..).zip(marks) {
            self.instructions.push(Instruction::Repeat { depth: self.depth(mark) + above });
        }
        // Before a call, so that a last call stays last.
        self.forget_unneeded(position + 1, marks.len());
    }

    /// Whether an op from `position` on uses the mark.
    fn is_needed(&self, mark: Mark, position: usize) -> bool {
        self.last_uses.get(&mark).is_some_and(|&last| last >= position)
    }

    fn depth(&self, mark: Mark) -> u16 {
        self.marks.iter().rev().position(|&other| other == mark).unwrap_or(0) as u16
    }

    /// Removes the marks that no op from `position` on uses, from under `above` others.
    fn forget_unneeded(&mut self, position: usize, above: usize) {
        for index in (0..self.marks.len()).rev() {
            if !self.is_needed(self.marks[index], position) {
                self.marks.remove(index);
                let depth = self.marks.len() - index + above;
                self.instructions.push(Instruction::Forget { depth: depth as u16 });
            }
        }
    }
}
