//! Writes the code of a state: its run, its match, and then the way on.

use super::{Longest, OpenState, Writer};
use crate::emit::lexer::shapes::Shape;
use crate::emit::lexer::statements::{Block, Offset, Run, Statement, SwitchArm, Value};
use crate::lexer::Dfa;

/// Two or more characters that are the only way on from a state.
struct OnlyText {
    text: String,
    /// The state after them.
    end: usize,
}

impl Writer<'_> {
    pub(super) fn switch(&mut self, members: &[usize], longest: Longest) -> Block {
        let mut arms = Vec::new();
        for &state in members {
            arms.push(SwitchArm { state, block: self.block(state, longest) });
        }

        let mut block = Block::default();
        if self.function.assigns_longest {
            block.push(Statement::DeclareLongest { has_longest: longest != Longest::Absent });
        }
        block.push(Statement::Switch { arms });
        block
    }

    /// The code of a state and of all that stands in it.
    pub(super) fn block(&mut self, first: usize, mut longest: Longest) -> Block {
        let outer_depth = self.path.len();
        let mut block = Block::default();
        let mut next = Some(first);
        while let Some(state) = next {
            if let Shape::Unfolded { carries_match } = self.machine.shape(state) {
                if carries_match {
                    self.make_mutable(&mut longest, &mut block);
                }
                let start = block.statements.len();
                self.path.push(OpenState { state, start, is_head: false, needs_label: false });
            }
            next = self.state(state, &mut longest, &mut block);
        }

        // Only now is it known which of those states are jumped back to.
        for open in self.path.drain(outer_depth..).rev() {
            if open.is_head {
                let label = if open.needs_label { Some(open.state) } else { None };
                block.wrap_in_loop(open.start, label);
            }
        }
        block.fold_repeats()
    }

    fn make_mutable(&mut self, longest: &mut Longest, block: &mut Block) {
        if *longest != Longest::Mutable {
            let has_longest = *longest != Longest::Absent;
            self.uses.no_match |= !has_longest;
            block.push(Statement::DeclareLongest { has_longest });
            *longest = Longest::Mutable;
        }
    }

    /// Writes one state. Returns the state that its code falls through to.
    fn state(&mut self, number: usize, longest: &mut Longest, block: &mut Block) -> Option<usize> {
        self.weight += 1;
        self.skip_run(number, *longest, block);
        if let Some(pattern) = self.machine.states[number].accepts_at_end {
            block.push(Statement::AtEnd { kind: self.accepts[pattern].kind.clone() });
        }
        let exit = self.exit(number, longest, block);

        if self.machine.states[number].edges.is_empty() && number != Dfa::START {
            block.push(Statement::Return(exit));
            return None;
        }
        match self.only_text(number) {
            Some(text) => self.expect(number, text, exit, *longest, block),
            None => self.dispatch(number, exit, *longest, block),
        }
    }

    fn skip_run(&mut self, number: usize, longest: Longest, block: &mut Block) {
        let state = &self.machine.states[number];
        let mut run = None;
        if !state.run.is_empty() {
            self.uses.runs = true;
            self.function.moves = true;
            run = Some(Run::new(&self.alphabet.bytes(&state.run)));
        }

        if state.is_watched && longest != Longest::Absent {
            let exit = self.failure(state, longest);
            block.push(Statement::Watch { number: self.watch_numbers[number], run, exit });
        } else if let Some(run) = run {
            block.push(Statement::Skip(run));
        }
    }

    /// What the scan returns if it ends in this state. A match that the scan could overrun is first
    /// put into `longest`.
    fn exit(&mut self, number: usize, longest: &mut Longest, block: &mut Block) -> Value {
        let states = &self.machine.states;
        let state = &states[number];
        let Some(pattern) = state.accepts else { return self.failure(state, *longest) };
        let may_overrun = state.successors().any(|to| states[to].accepts.is_none());
        if !may_overrun {
            return self.success(state, Offset::Here);
        }

        let is_declared = *longest == Longest::Mutable;
        if is_declared {
            self.function.assigns_longest = true;
        } else {
            *longest = Longest::Fixed;
        }
        block.push(Statement::Remember { value: self.matched(pattern, Offset::Here), is_declared });
        self.close(state, Value::Longest)
    }

    fn only_text(&self, first: usize) -> Option<OnlyText> {
        let mut text = String::new();
        let mut end = first;
        while self.machine.shape(end) == Shape::Straight
            && let Some((character, to)) = self.machine.states[end].only_ascii_edge(self.alphabet)
        {
            text.push(character);
            end = to;
            let state = &self.machine.states[end];
            let may_accept = state.accepts.or(state.accepts_at_end).is_some();
            if may_accept || !state.run.is_empty() || state.is_function {
                break;
            }
        }
        if text.len() > 1 { Some(OnlyText { text, end }) } else { None }
    }

    /// Compares the text at once. Returns the state that the code falls through to.
    fn expect(
        &mut self,
        from: usize,
        OnlyText { text, end }: OnlyText,
        exit: Value,
        longest: Longest,
        block: &mut Block,
    ) -> Option<usize> {
        self.uses.texts = true;
        // Where the text is all that is left of a token, one expression does it.
        let end_state = &self.machine.states[end];
        if exit == Value::Unknown
            && end_state.is_leaf()
            && let Value::Token { kind, end: Offset::Here } = self.success(end_state, Offset::Here)
        {
            self.uses.endings = true;
            block.push(Statement::Return(Value::Text { kind, text, at: Offset::Here }));
            return None;
        }

        self.function.moves = true;
        block.push(Statement::Expect { text, exit });
        if self.stands_after(from, end) {
            return Some(end);
        }
        block.append(self.jump(from, end, Offset::Here, longest));
        None
    }
}
