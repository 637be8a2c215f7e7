//! Guards, which parse ahead and build nothing. The positions of the tokens must count up by one.

use core::cell::RefCell;

use super::TokenKind;
use super::ahead::Ahead;
use super::alloc::vec::Vec;
use super::choice::Candidate;
use super::input::{Input, Tokens};
use super::lookahead::Test;
use super::map::Map;
use super::paths;
use super::program::{Instruction, Program};
use super::token::has_line_break;

/// A call that takes fewer steps is cheaper to repeat than to remember.
const COSTLY: usize = 48;
/// What is remembered of a call that has failed.
const FAILED: u32 = u32::MAX;

pub(crate) enum Guard {
    /// Whether the tokens ahead begin with this row is as expected.
    Derives {
        expected: bool,
        row: u16,
    },
    /// The user's function returns what is expected.
    Function {
        expected: bool,
        function: fn(Ahead<'_>) -> bool,
    },
    /// Nothing is skipped before the token.
    Adjacent,
    /// No line break is.
    SameLine,
    NewLine,
}

impl Guard {
    /// Whether it holds after this skipped text. None if it is no spacing.
    #[inline]
    pub fn allows(&self, gap: &str) -> Option<bool> {
        match self {
            Self::Adjacent => Some(gap.is_empty()),
            Self::SameLine => Some(!has_line_break(gap)),
            Self::NewLine => Some(has_line_break(gap)),
            Self::Derives { .. } | Self::Function { .. } => None,
        }
    }

    /// The row that it parses.
    pub fn body(&self) -> Option<u16> {
        match *self {
            Self::Derives { row, .. } => Some(row),
            _ => None,
        }
    }
}

pub(crate) struct Guards<'a> {
    input: &'a Input<'a>,
    program: Program<'a>,
    calls: Vec<Call>,
    /// The calls that are trying a guard or a case, before they know which case to take.
    choices: Vec<Choosing<'a>>,
    /// By position and row, how many tokens each costly call took.
    /// So guards, however nested, take linear time.
    memo: Map,
    /// No call in `memo` began at or after this position.
    horizon: usize,
    /// The steps that would have to be taken again, and those that `memo` saves.
    steps: usize,
    saved_steps: usize,
}

/// A call that a guard has made and not finished.
struct Call {
    row: u16,
    /// The distance of its first token.
    start: usize,
    steps_before: usize,
    /// Where its caller goes on. None if it is the body of a guard.
    caller: Option<usize>,
    /// It has the last of `Guards::choices`.
    is_choosing: bool,
}

#[derive(Clone, Copy)]
struct Choosing<'a> {
    candidate: Candidate<'a>,
    /// How many of the candidate's tests have held.
    held: usize,
}

/// The token that a guard has come to.
struct Spot {
    distance: usize,
    kind: TokenKind,
}

impl Spot {
    #[inline(always)]
    fn at(distance: usize, tokens: &mut impl Tokens) -> Self {
        Self { distance, kind: tokens.peek(distance).kind }
    }
}

/// What a guard does next.
enum Next {
    /// Carries out the instruction at this place.
    Read(usize),
    /// Calls a row, from this place or as the body of a guard.
    Call(u16, Option<usize>),
    /// Tells the last call whether what it was reading has matched.
    Tell(bool),
}

impl<'a> Guards<'a> {
    pub fn new(input: &'a Input<'a>) -> Self {
        Self {
            input,
            program: input.language.program,
            calls: Vec::new(),
            choices: Vec::new(),
            memo: Map::default(),
            horizon: 0,
            steps: 0,
            saved_steps: 0,
        }
    }

    #[inline(never)]
    pub fn holds(&mut self, guard: &Guard, distance: usize, tokens: &mut impl Tokens) -> bool {
        match *guard {
            Guard::Derives { expected, row } => self.recognise(row, distance, tokens) == expected,
            _ => self.holds_at_once(guard, distance, tokens),
        }
    }

    /// Answers a guard that parses nothing, for the token at `distance`.
    fn holds_at_once(&self, guard: &Guard, distance: usize, tokens: &mut impl Tokens) -> bool {
        match *guard {
            Guard::Function { expected, function } => {
                function(Ahead::new(self.input, &RefCell::new(tokens), distance)) == expected
            }
            _ => {
                let gap = self.input.source.get(tokens.gap(distance, self.input));
                guard.allows(gap.unwrap_or_default()) == Some(true)
            }
        }
    }

    pub fn forget(&mut self) {
        self.memo.clear();
        self.horizon = 0;
    }

    pub fn work(&self) -> usize {
        self.steps + self.saved_steps
    }

    /// Whether the tokens from `distance` on begin with `row`. A guard inside it goes on the same stack.
    fn recognise(&mut self, row: u16, distance: usize, tokens: &mut impl Tokens) -> bool {
        if tokens.position() >= self.horizon {
            self.forget();
        }
        let mut spot = Spot::at(distance, tokens);
        let mut next = Next::Call(row, None);
        loop {
            next = match next {
                Next::Read(place) => self.read(place, &mut spot, tokens),
                Next::Call(row, caller) => self.call(row, caller, &mut spot, tokens),
                Next::Tell(is_match) => match self.calls.last() {
                    None => return is_match,
                    Some(call) if call.is_choosing => {
                        self.go_on_choosing(is_match, &mut spot, tokens)
                    }
                    Some(_) => self.end_call(is_match, &spot, tokens),
                },
            };
        }
    }

    #[inline(always)]
    fn read(&mut self, mut place: usize, spot: &mut Spot, tokens: &mut impl Tokens) -> Next {
        loop {
            self.steps += 1;
            let instruction = self.program.code[place];
            place += 1;
            match instruction {
                Instruction::Begin => return Next::Tell(true),
                Instruction::Expect(kind) if kind != spot.kind => return Next::Tell(false),
                Instruction::Expect(_) | Instruction::Shift => {
                    *spot = Spot::at(spot.distance + 1, tokens);
                }
                Instruction::Call(row) | Instruction::Jump(row) => {
                    return Next::Call(row, Some(place));
                }
                _ => {}
            }
        }
    }

    #[inline(always)]
    fn call(
        &mut self,
        row: u16,
        caller: Option<usize>,
        spot: &mut Spot,
        tokens: &mut impl Tokens,
    ) -> Next {
        let position = tokens.position() + spot.distance;
        if position < self.horizon {
            match self.memo.get([u32::from(row), 0, position as u32]) {
                Some(FAILED) => return Next::Tell(false),
                Some(length) => {
                    *spot = Spot::at(spot.distance + length as usize, tokens);
                    return caller.map_or(Next::Tell(true), Next::Read);
                }
                None => {}
            }
        }

        let place = self.program.cell(row, spot.kind);
        let Some(first) = self.program.code.get(place) else { return Next::Tell(false) };
        let start = spot.distance;
        self.calls.push(Call { row, start, steps_before: self.steps, caller, is_choosing: false });
        if !matches!(first, Instruction::Ask) {
            return Next::Read(place);
        }
        let candidate = Candidate::first(self.program, row, spot.kind);
        self.choose(candidate.map(Choosing::new), spot, tokens)
    }

    #[inline(always)]
    fn end_call(&mut self, is_match: bool, spot: &Spot, tokens: &impl Tokens) -> Next {
        let Some(call) = self.calls.pop() else { return Next::Tell(is_match) };
        let steps = self.steps - call.steps_before;
        if steps > COSTLY {
            let position = tokens.position() + call.start;
            let length = if is_match { (spot.distance - call.start) as u32 } else { FAILED };
            *self.memo.entry([u32::from(call.row), 0, position as u32]) = length;
            self.horizon = self.horizon.max(position + 1);
            // From now on this call costs its callers one step.
            self.steps -= steps - 1;
            self.saved_steps += steps - 1;
        }
        match call.caller {
            Some(place) if is_match => Next::Read(place),
            _ => Next::Tell(is_match),
        }
    }

    /// Goes through the tests of the last call's cases, until one needs parsing or a case is found.
    #[inline(always)]
    fn choose(
        &mut self,
        mut choosing: Option<Choosing<'a>>,
        spot: &Spot,
        tokens: &mut impl Tokens,
    ) -> Next {
        while let Some(current) = choosing {
            let holds = match current.test() {
                None => return Next::Read(current.candidate.body),
                Some(Test::Peek(paths)) => paths::follows_any(paths, spot.distance, tokens),
                Some(&Test::Guard(Guard::Derives { row, .. })) => {
                    self.wait(current);
                    return Next::Call(row, None);
                }
                Some(Test::Guard(guard)) => self.holds_at_once(guard, spot.distance, tokens),
                // It is an action, since the generator lets no guard come to such a predicate.
                Some(Test::Hook(_)) => true,
                // Anything may follow a guard, so a case leads on if it parses by itself.
                Some(Test::Far(_)) => {
                    self.wait(current);
                    return Next::Read(current.candidate.body);
                }
            };
            choosing = current.after_test(holds, self.program, spot.kind);
        }
        Next::Tell(false)
    }

    fn wait(&mut self, choosing: Choosing<'a>) {
        self.choices.push(choosing);
        if let Some(call) = self.calls.last_mut() {
            call.is_choosing = true;
        }
    }

    /// What the last call was waiting for has matched, or has not.
    fn go_on_choosing(
        &mut self,
        is_match: bool,
        spot: &mut Spot,
        tokens: &mut impl Tokens,
    ) -> Next {
        let (Some(call), Some(choosing)) = (self.calls.last_mut(), self.choices.pop()) else {
            return Next::Tell(false);
        };
        call.is_choosing = false;
        let holds = match choosing.test() {
            Some(&Test::Guard(Guard::Derives { expected, .. })) => is_match == expected,
            // The case itself was tried, and need not be read again.
            _ if is_match => return Next::Tell(true),
            _ => false,
        };
        *spot = Spot::at(call.start, tokens);
        self.choose(choosing.after_test(holds, self.program, spot.kind), spot, tokens)
    }
}

impl<'a> Choosing<'a> {
    fn new(candidate: Candidate<'a>) -> Self {
        Self { candidate, held: 0 }
    }

    /// The test that is next to be answered.
    fn test(&self) -> Option<&'a Test<'a>> {
        self.candidate.case.tests.get(self.held)
    }

    fn after_test(self, holds: bool, program: Program<'a>, kind: TokenKind) -> Option<Self> {
        if holds {
            Some(Self { held: self.held + 1, ..self })
        } else {
            self.candidate.next(program, kind).map(Self::new)
        }
    }
}
