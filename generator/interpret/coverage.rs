//! Runs the driver without building a tree, to see which alternatives an input goes through.

use super::Interpreter;
use super::builder::Sink;
use super::driver::{Stack, drive};
use super::lookahead::Lookahead;
use super::plan::Plan;
use super::program::Instruction;
use super::token::Lexeme;
use crate::grammar::RuleId;

impl Interpreter<'_> {
    /// Sets the flag of each alternative that ends before the first error.
    pub(crate) fn cover(&self, source: &str, rule: RuleId, is_reached: &mut [bool]) {
        let Some((_, start)) = self.table.entries.iter().find(|(entry, _)| *entry == rule) else {
            return;
        };
        let input = self.input(source, start.index() as u16);
        let program = self.language.program;
        let mut stack = Stack::new(program, start.index() as u16);
        let mut lookahead = Lookahead::new(&input, Plan::exact(&input));
        drive(
            &program,
            &mut lookahead,
            &mut input.cursor(0),
            &mut stack,
            &mut Coverage { is_reached },
        );
    }
}

struct Coverage<'a> {
    is_reached: &'a mut [bool],
}

impl Sink for Coverage<'_> {
    fn token(&mut self, _: Lexeme) {}

    fn marker(&mut self, marker: Instruction) {
        if let Instruction::Close(alternative)
        | Instruction::Act(alternative)
        | Instruction::Wrap { alternative, .. } = marker
        {
            self.is_reached[usize::from(alternative)] = true;
        }
    }
}
