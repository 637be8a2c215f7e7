//! The parser that tries things out. It builds nothing, and keeps every stack that it has had, so
//! that it can go back to any token and try something else.

use super::alloc::vec::Vec;
use super::driver::Stack;
use super::input::Input;
use super::lookahead::Lookahead;
use super::plan::Plan;
use super::program::{Instruction, Program};
use super::states::Verdicts;
use super::ways::Round;

/// Two stacks that are alike for this many frames, and have not met, are taken to differ.
const DEEPEST_COMPARISON: usize = 256;

/// A stack as it once was: its top, and the numbers of some other frames in `Frames`.
///
/// It may stand for several stacks: any frame can have others beside it.
#[derive(Clone, Copy, Default)]
pub(crate) struct Snapshot {
    next: u32,
    /// Zero under the entry point.
    below: u32,
    /// The frames down to this one have only markers left, and report no error. Trials go
    /// straight there.
    solid: u32,
    /// How many frames a trial would return to.
    depth: u32,
    /// The next of the frames that may stand in the place of this one, or zero.
    beside: u32,
}

impl Snapshot {
    pub fn place(self) -> usize {
        self.next as usize
    }

    pub fn at(self, place: usize) -> Self {
        Self { next: place as u32, ..self }
    }

    pub fn solid(self) -> u32 {
        self.solid
    }

    pub fn depth(self) -> u32 {
        self.depth
    }

    pub fn with_beside(self, beside: u32) -> Self {
        Self { beside, ..self }
    }
}

/// The frames of all stacks, numbered from 1.
#[derive(Default)]
pub(crate) struct Frames(Vec<Snapshot>);

impl Frames {
    pub fn get(&self, number: u32) -> Snapshot {
        self.0[number as usize - 1]
    }

    /// Returns its number.
    pub fn push(&mut self, frame: Snapshot) -> u32 {
        self.0.push(frame);
        self.count() as u32
    }

    pub fn beside(&self, frame: Snapshot) -> Option<Snapshot> {
        (frame.beside != 0).then(|| self.get(frame.beside))
    }

    /// Puts `frame` beside one that has been made at the current token.
    pub fn add_beside(&mut self, number: u32, frame: Snapshot) {
        let beside = self.push(frame.with_beside(self.get(number).beside));
        self.0[number as usize - 1].beside = beside;
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }

    /// Forgets the frames that have been made since there were this many.
    pub fn truncate(&mut self, count: usize) {
        self.0.truncate(count);
    }
}

pub(crate) struct Machine<'a> {
    pub program: Program<'a>,
    pub lookahead: Lookahead<'a>,
    pub verdicts: &'a Verdicts,
    pub frames: Frames,
    /// The furthest token that a test has seen.
    pub looked: usize,
    /// The instructions so far, and all other work of like size.
    pub steps: usize,
    /// How many error productions it has passed.
    pub reports: usize,
    /// Whether the last token that it knows may choose an error production.
    pub allows_reports: bool,
    /// The rows that it has begun with the last token that it knew.
    pub entered: Vec<u16>,
    /// If it is set, the places that have asked for input are added to it.
    pub asked: Option<Vec<usize>>,
    pub round: Round<'a>,
}

impl<'a> Machine<'a> {
    pub fn new(input: &'a Input<'a>, verdicts: &'a Verdicts) -> Self {
        Self {
            program: input.language.program,
            lookahead: Lookahead::new(input, Plan::exact(input)),
            verdicts,
            frames: Frames::default(),
            looked: 0,
            steps: 0,
            reports: 0,
            allows_reports: false,
            entered: Vec::new(),
            asked: None,
            round: Round::default(),
        }
    }

    /// A snapshot of the driver's stack.
    #[inline(never)]
    pub fn load(&mut self, stack: &Stack) -> Snapshot {
        self.steps += stack.callers.len();
        let mut places = stack.callers.iter().map(|&place| place as usize).chain([stack.next]);
        let bottom = Snapshot::default().at(places.next().unwrap_or(0));
        places.fold(bottom, |caller, place| self.derive(caller, place))
    }

    pub fn below(&self, top: Snapshot) -> Snapshot {
        self.frames.get(top.below)
    }

    pub fn solid_below(&self, top: Snapshot) -> Snapshot {
        self.frames.get(top.solid)
    }

    /// Puts the case at `body` on top of `caller`.
    #[inline]
    pub fn derive(&mut self, caller: Snapshot, body: usize) -> Snapshot {
        if self.program.code[caller.place()].returns() {
            return caller.at(body);
        }
        let below = self.frames.push(caller);
        let is_solid = self.program.next_read(caller.place()).is_some()
            || self.program.reports(caller.place());
        let solid = if is_solid { below } else { caller.solid };
        let depth = caller.depth + u32::from(is_solid);
        Snapshot { next: body as u32, below, solid, depth, beside: 0 }
    }

    /// One top for two at the same place. The frames under it only return, each to the callers of one.
    pub fn join(&mut self, first: Snapshot, second: Snapshot) -> Snapshot {
        let end_of_case = self.program.code.len() - 1;
        let beside = self.frames.push(second.at(end_of_case));
        let below = self.frames.push(first.at(end_of_case).with_beside(beside));
        Snapshot { below, solid: below, depth: first.depth + 1, ..first }
    }

    /// Whether the same input lies ahead of both.
    pub fn is_same(&mut self, mut one: Snapshot, mut other: Snapshot) -> bool {
        let mut pending = Vec::new();
        for _ in 0..DEEPEST_COMPARISON {
            self.steps += 1;
            if one.depth != other.depth || !self.read_alike(one.place(), other.place()) {
                return false;
            }
            if one.beside != other.beside {
                let Some(pair) = self.frames.beside(one).zip(self.frames.beside(other)) else {
                    return false;
                };
                pending.push(pair);
            }
            (one, other) = if one.solid == other.solid {
                let Some(pair) = pending.pop() else { return true };
                pair
            } else {
                (self.solid_below(one), self.solid_below(other))
            };
        }
        false
    }

    /// Whether two cases ask for the same input from these places on.
    fn read_alike(&self, mut one: usize, mut other: usize) -> bool {
        let program = self.program;
        while one != other {
            let (one_read, other_read) = match (program.next_read(one), program.next_read(other)) {
                (Some(one), Some(other)) => (one, other),
                (one, other) => return one == other,
            };
            let instruction = program.code[one_read];
            if instruction.read() != program.code[other_read].read() {
                return false;
            }
            if let Instruction::End = instruction {
                break;
            }
            one = one_read + 1;
            other = other_read + 1;
        }
        true
    }
}
