//! Writes the `match` on the next character, and the ways from one state into another.

use super::{Callee, Longest, Writer};
use crate::emit::lexer::shapes::Shape;
use crate::emit::lexer::statements::{Block, MatchArm, Offset, Ranges, Reader, Statement, Value};
use crate::lexer::{Dfa, Target};

/// A state whose edges have more ranges outside ASCII than this reads classes from a table.
const MAX_WIDE_RANGES: usize = 16;

impl Writer<'_> {
    /// Returns the state that the `match` falls through to.
    pub(super) fn dispatch(
        &mut self,
        from: usize,
        exit: Value,
        longest: Longest,
        block: &mut Block,
    ) -> Option<usize> {
        let edges = &self.machine.states[from].edges;
        let reader = self.reader(edges);
        let falls_through = self.heaviest_successor(from);

        let mut arms = Vec::new();
        for edge in edges {
            for classes in self.classes_by_arm(from, &edge.classes) {
                let offset = self.offset_after(classes);
                let block = if falls_through == Some(edge.state) {
                    self.advance(offset)
                } else {
                    self.jump(from, edge.state, offset, longest)
                };
                arms.push(MatchArm { ranges: self.ranges(classes, reader), block });
            }
        }
        block.push(Statement::Match { reader, arms, otherwise: Block::returning(exit) });
        falls_through
    }

    /// Of those whose code stands here. The start state has none, so that all tokens read alike.
    fn heaviest_successor(&self, from: usize) -> Option<usize> {
        if from == Dfa::START {
            return None;
        }
        let states = &self.machine.states;
        let inlined = states[from].successors().filter(|&to| self.stands_after(from, to));
        inlined.max_by_key(|&to| (self.machine.share_a_component(from, to), states[to].weight))
    }

    fn classes_by_arm<'a>(&self, from: usize, classes: &'a [usize]) -> Vec<&'a [usize]> {
        // The first character is the hottest path, so ASCII gets an arm of its own there.
        let ascii_count = classes.partition_point(|&class| self.alphabet.is_ascii(class));
        let (ascii, wide) = classes.split_at(ascii_count);
        if from == Dfa::START && !ascii.is_empty() && !wide.is_empty() {
            vec![ascii, wide]
        } else {
            vec![classes]
        }
    }

    fn offset_after(&mut self, classes: &[usize]) -> Offset {
        if classes.iter().all(|&class| self.alphabet.is_ascii(class)) {
            return Offset::NextByte;
        }
        self.uses.next_char = true;
        Offset::NextChar
    }

    fn reader(&mut self, edges: &[Target]) -> Reader {
        if edges.iter().all(|edge| self.alphabet.takes_wide_alike(&edge.classes)) {
            return Reader::Byte;
        }
        self.uses.chars = true;

        let ranges = edges.iter().flat_map(|edge| self.alphabet.union(&edge.classes));
        let wide_count = ranges.filter(|(_, high)| !high.is_ascii()).count();
        if wide_count <= MAX_WIDE_RANGES {
            return Reader::Char;
        }
        self.uses.classes = true;
        Reader::Class
    }

    /// What a reader returns for the characters of these classes.
    fn ranges(&self, classes: &[usize], reader: Reader) -> Ranges {
        let set = match reader {
            Reader::Byte => self.alphabet.bytes(classes),
            Reader::Char => self.alphabet.union(classes),
            Reader::Class => self.alphabet.stand_ins(classes),
        };
        Ranges::new(&set, reader)
    }

    /// Whether the code of `to` is written out where `from` leads to it.
    pub(super) fn stands_after(&self, from: usize, to: usize) -> bool {
        if self.machine.share_a_component(from, to) {
            self.machine.shape(to) != Shape::Switch && self.depth_of(to).is_none()
        } else {
            let state = &self.machine.states[to];
            !state.is_function && !state.is_leaf()
        }
    }

    /// Goes on at `offset` in the state `to`.
    pub(super) fn jump(
        &mut self,
        from: usize,
        to: usize,
        offset: Offset,
        longest: Longest,
    ) -> Block {
        if self.stands_after(from, to) {
            return self.inline(to, offset, longest);
        }
        let state = &self.machine.states[to];
        if state.is_leaf() {
            return Block::returning(self.success(state, offset));
        }
        if !self.machine.share_a_component(from, to)
            && let Some(callee) = &self.callees[to]
        {
            return Block::returning(self.call(callee, to, offset, longest));
        }

        let mut block = self.advance(offset);
        block.push(match self.depth_of(to) {
            Some(depth) => self.continue_loop(depth),
            None => Statement::Goto(to),
        });
        block
    }

    fn inline(&mut self, state: usize, offset: Offset, longest: Longest) -> Block {
        let mut code = self.block(state, longest);
        // A lone comparison can take the offset itself, so that `at` need not move.
        if let [Statement::Return(Value::Text { at, .. })] = &mut code.statements[..] {
            *at = offset;
            return code;
        }
        let mut block = self.advance(offset);
        block.append(code);
        block
    }

    fn call(&mut self, callee: &Callee, state: usize, at: Offset, longest: Longest) -> Value {
        let has_longest = longest != Longest::Absent;
        self.weight += callee.weight;
        self.function.signature.takes_start |= callee.signature.takes_start;
        self.function.signature.takes_trail |= callee.signature.takes_trail;
        self.uses.no_match |= callee.signature.takes_longest && !has_longest;
        Value::Call { callee: callee.signature.clone(), state, at, has_longest }
    }

    fn advance(&mut self, offset: Offset) -> Block {
        let mut block = Block::default();
        if offset != Offset::Here {
            self.function.moves = true;
            block.push(Statement::Advance(offset));
        }
        block
    }

    /// Where a state is on the path.
    fn depth_of(&self, state: usize) -> Option<usize> {
        self.path.iter().position(|open| open.state == state)
    }

    /// Jumps back to the state at this depth of the path, which makes it the head of a loop.
    fn continue_loop(&mut self, depth: usize) -> Statement {
        // Any state in between may turn out to head a loop.
        let between = &self.path[depth + 1..];
        let has_inner_loop = between.iter().any(|open| self.may_head_loop(open.state, depth));

        let head = &mut self.path[depth];
        head.is_head = true;
        if !has_inner_loop {
            return Statement::Continue(None);
        }
        head.needs_label = true;
        Statement::Continue(Some(head.state))
    }

    /// Whether a state lies on a cycle that avoids the path up to `depth`.
    fn may_head_loop(&self, head: usize, depth: usize) -> bool {
        let states = &self.machine.states;
        let mut seen = Vec::from_iter(self.path[..=depth].iter().map(|open| open.state));
        let mut pending = Vec::from_iter(states[head].successors());
        while let Some(state) = pending.pop() {
            if self.machine.share_a_component(state, head) && !seen.contains(&state) {
                seen.push(state);
                pending.extend(states[state].successors());
            }
        }
        seen.contains(&head)
    }
}
