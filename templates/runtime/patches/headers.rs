//! Invents the line that opens a block, such as `while x do`.

use super::TokenKind;
use super::alloc::format;
use super::alloc::vec::Vec;
use super::costs;
use super::language::Bracket;
use super::lines::{lines_after, margin, width};
use super::machine::{Pass, Snapshot};
use super::patch::Patch;
use super::program::Instruction;
use super::proposals::Proposal;
use super::recovery::Recovery;
use super::window::{Change, Edit};

/// In tokens.
const LONGEST_HEADER: usize = 8;
const MOST_HEADERS: usize = 10;
/// The most instructions that are read for one header.
const MOST_STEPS: usize = 400;

impl Recovery<'_> {
    /// Each header that could stand before the token `body`, on a line that begins with `blanks`.
    pub(super) fn lost_headers(
        &mut self,
        body: usize,
        blanks: &str,
        message: &str,
    ) -> Vec<Proposal> {
        if body > self.window.next() {
            return Vec::new();
        }
        let language = self.input.language;
        let frames = self.machine.frames.count();
        let mut headers =
            Vec::from_iter(language.kinds().filter_map(|kind| self.header(body, kind)));
        self.machine.frames.truncate(frames);
        headers.sort_by_key(Vec::len);
        headers.truncate(MOST_HEADERS);

        let margin = margin(self.input.source, self.block_start(body, blanks));
        Vec::from_iter(headers.into_iter().map(|header| {
            let words =
                Vec::from_iter(header.into_iter().map(|kind| language.terminal(kind).example));
            let patch = Patch::inserting(margin.start, &format!("{blanks}{}\n", words.join(" ")));
            let proposal =
                Proposal::new(patch, costs::POSSIBLE, margin.end..margin.end, message.into());
            Proposal { is_safe: false, ..proposal }
        }))
    }

    /// An offset in the first line of a block, which may be a comment before its first token.
    fn block_start(&self, body: usize, blanks: &str) -> usize {
        let source = self.input.source;
        let start = self.window.token(body).span().start;
        let before =
            (0..body).rev().map(|index| self.window.token(index)).find(|token| !token.is_empty());
        let Some(before) = before else { return start };
        let mut lines = lines_after(
            source,
            before.span().end
                - self.input.text(before).chars().next_back().map_or(0, char::len_utf8),
        );
        let is_deeper = |start: usize| width(&source[margin(source, start)]) > width(blanks);
        lines
            .find(|line| line.start > start || is_deeper(line.start))
            .map_or(start, |line| line.start.min(start))
    }

    /// The shortest tokens that begin with `first` and open a block.
    fn header(&mut self, at: usize, first: TokenKind) -> Option<Vec<TokenKind>> {
        let language = self.input.language;
        let closer = match language.bracket(first) {
            _ if language.blocks.is_some() && language.terminal(first).is_keyword() => None,
            Some(Bracket::Opens(closer)) if language.blocks.is_none() => Some(closer),
            _ => return None,
        };
        let mut stack = self.suppose(self.ways_before(at), at, &[first])?;
        let mut header = Vec::from([first]);
        while header.len() < LONGEST_HEADER {
            let next = self.next_invented(stack)?;
            if Some(next) == closer || self.awaits_block(stack, at) {
                return Some(header);
            }
            if Some(next) == language.newline {
                return None;
            }
            stack = self.suppose(stack, at, &[next])?;
            header.push(next);
        }
        None
    }

    fn awaits_block(&mut self, stack: Snapshot, at: usize) -> bool {
        let language = self.input.language;
        let Some((newline, blocks)) = language.newline.zip(language.blocks) else { return false };
        self.suppose(stack, at, &[newline, blocks.indent]).is_some()
    }

    /// The stack after a few tokens that are supposed to stand at `at`, whatever follows them.
    fn suppose(&mut self, mut stack: Snapshot, at: usize, kinds: &[TokenKind]) -> Option<Snapshot> {
        for &kind in kinds {
            self.machine.forget_lookahead();
            let edit = Edit::inserting(at, kind);
            stack = self.shift(stack, at, Change::Edit(&edit), Pass::Probe(at))?;
        }
        Some(stack)
    }

    /// The first token of the shortest input that a stack asks for.
    fn next_invented(&mut self, mut top: Snapshot) -> Option<TokenKind> {
        let program = self.input.language.program;
        for _ in 0..MOST_STEPS {
            self.machine.overhead += 1;
            let place = top.place();
            top = top.at(place + 1);
            match program.code[place] {
                Instruction::Begin => top = self.machine.below(top),
                Instruction::Call(row) | Instruction::Jump(row) => {
                    top = self.machine.derive(top, program.shortest(row))
                }
                Instruction::End => return None,
                Instruction::Shift | Instruction::Expect(_) => return program.token_at(place),
                _ => {}
            }
        }
        None
    }
}
