//! The predictive table, as a program: the cases of all rows, one after another.
//!
//! ```text
//! Call(LIST), End,                     an entry point
//! Begin, Open, Shift, Call(ITEMS), …   a case, which lasts until the next `Begin`
//! ```
//!
//! A row is a nonterminal, and a case is one of its productions. A place is an index in the code.

use super::TokenKind;
use super::lookahead::Test;

#[derive(Clone, Copy)]
pub(crate) struct Program<'a> {
    pub code: &'a [Instruction],
    pub cases: &'a [Case<'a>],
    /// For each place, how many cases have begun before it.
    pub begun: &'a [u32],
    /// For each case, its first place.
    pub starts: &'a [u32],
    /// For each token, the place of each row's first case for it. Then the shortest case of each row.
    /// The parser calls many rows at one token, so their cells lie together.
    pub cells: &'a [u32],
    pub rows: usize,
    /// One more than there are kinds of token.
    pub width: usize,
    /// `width` bits for each case, which are set for the tokens that it is `on`.
    pub choosers: &'a [u8],
}

pub(crate) struct Case<'a> {
    pub row: u16,
    /// The tokens that choose it.
    pub on: &'a [TokenKind],
    /// What else must hold.
    pub tests: &'a [Test<'a>],
    /// It derives the empty string, comes last in its row, and is taken if no other case is.
    pub is_default: bool,
    /// It is what recovery invents.
    pub is_shortest: bool,
    /// The lexer's guide may go straight from an opener in it to the closer.
    pub has_whole_pairs: bool,
}

/// The tokens with which a case can go on after the current one. At any other, its far test fails.
///
/// The search asks it at most of its steps, so each set has a bit for each kind.
pub(crate) struct Hint<'a> {
    /// No later case can go on with these.
    pub sure: &'a [u8],
    /// These need a search.
    pub open: &'a [u8],
}

impl Hint<'_> {
    /// The answer, if the token after the current one settles it.
    #[inline(always)]
    pub fn answer(&self, second: TokenKind) -> Option<bool> {
        (!has_bit(self.open, second.index())).then(|| has_bit(self.sure, second.index()))
    }
}

/// Sets a bit for each kind, counting from the bit `first`.
pub(crate) const fn set_bits(mut kinds: &[TokenKind], first: usize, bits: &mut [u8]) {
    while let [kind, others @ ..] = kinds {
        let index = first + kind.index();
        bits[index / 8] |= 1 << (index % 8);
        kinds = others;
    }
}

#[inline(always)]
fn has_bit(bits: &[u8], index: usize) -> bool {
    bits[index / 8] & (1 << (index % 8)) != 0
}

/// What a case is unless it says otherwise.
pub(crate) const PLAIN: Case<'_> = Case {
    row: u16::MAX,
    on: &[],
    tests: &[],
    is_default: false,
    is_shortest: false,
    has_whole_pairs: false,
};

/// A mark is where a node may begin. A depth counts marks from the top of their stack.
///
/// The tags lie far apart, so that a `match` compiles to comparisons. A processor predicts those far
/// better than a jump through a table.
#[derive(Clone, Copy)]
#[repr(u8, align(8))]
pub(crate) enum Instruction {
    /// Ends one case, and so returns to its caller, and begins the next.
    Begin = 0,
    /// Comes first in a case that has tests.
    Ask = 14,

    /// Takes the token that chose the case.
    Shift = 28,
    Expect(TokenKind) = 42,
    Call(u16) = 56,
    /// A call at the end of its case. It needs no frame, so loops do not grow the stack.
    Jump(u16) = 70,
    /// Expects the end of the input.
    End = 84,

    /// Begins a stretch that can end at only one token, however it is read.
    Enclose = 98,
    /// Ends that stretch. Only the search heeds these two.
    Seal = 112,

    /// Pushes a mark. This and the rest are markers, which shape the tree.
    Open = 126,
    /// Pops a mark, and makes a node of this alternative from there.
    Close(u16) = 140,
    /// Makes a node from a mark, and keeps the mark.
    Wrap {
        alternative: u16,
        depth: u16,
    } = 154,
    /// Pops a mark, and ends an alternative that has a value and makes no node.
    Act(u16) = 168,
    /// Pops a mark. No action wants the children since then.
    Sweep = 182,
    /// Pushes a mark again.
    Repeat {
        depth: u16,
    } = 196,
    /// Removes a mark.
    Forget {
        depth: u16,
    } = 210,
    /// Makes one token of the last few.
    Merge {
        kind: TokenKind,
        count: u16,
    } = 224,
    /// Reports everything since a mark as an error.
    Report {
        message: u16,
        depth: u16,
    } = 238,
}

/// What an instruction asks of the input.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Read {
    Shift,
    Token(TokenKind),
    Row(u16),
}

impl Instruction {
    #[inline(always)]
    pub fn read(self) -> Option<Read> {
        match self {
            Self::Shift => Some(Read::Shift),
            Self::Expect(kind) => Some(Read::Token(kind)),
            Self::End => Some(Read::Token(TokenKind::End)),
            Self::Call(row) | Self::Jump(row) => Some(Read::Row(row)),
            _ => None,
        }
    }

    #[inline(always)]
    pub const fn returns(self) -> bool {
        matches!(self, Self::Begin)
    }

    #[inline(always)]
    pub const fn seals(self) -> bool {
        matches!(self, Self::Seal)
    }

    #[inline(always)]
    pub const fn is_marker(self) -> bool {
        use Instruction::{Ask, Begin, Call, Enclose, End, Expect, Jump, Seal, Shift};
        !matches!(self, Begin | Ask | Shift | Expect(_) | Call(_) | Jump(_) | End | Enclose | Seal)
    }
}

/// A cell that has no case. It is no place in the code.
pub(crate) const NOWHERE: u32 = u32::MAX;

/// Gives each name its place in the list, so that adding one changes no other line.
macro_rules! numbered {
    ($($name:ident,)*) => {
        #[allow(non_camel_case_types)]
        enum Place {
            $($name,)*
        }

        $(pub const $name: u16 = Place::$name as u16;)*
    };
}

/// Defines `PROGRAM`, from the rows that are entry points and each case with its body.
macro_rules! cases {
    (
        rows: $rows:expr, kinds: $kinds:expr, entries: [$($entry:expr),*],
        $($case:expr => [$($instruction:expr),* $(,)?],)*
    ) => {
        static CODE: &[Instruction] = &[
            $(Instruction::Call($entry), Instruction::End,)*
            $(Instruction::Begin, $($instruction,)*)*
            Instruction::Begin,
        ];
        static CASES: &[Case<'_>] = &[$($case,)*];
        const WIDTH: usize = $kinds + 1;

        struct Index {
            begun: [u32; CODE.len()],
            starts: [u32; CASES.len()],
            cells: [u32; $rows * WIDTH],
            choosers: [u8; (CASES.len() * WIDTH).div_ceil(8)],
        }

        #[allow(long_running_const_eval)]
        static INDEX: Index = {
            let mut index = Index {
                begun: [0; CODE.len()],
                starts: [0; CASES.len()],
                cells: [program::NOWHERE; $rows * WIDTH],
                choosers: [0; (CASES.len() * WIDTH).div_ceil(8)],
            };
            program::find_cases(CODE, &mut index.begun, &mut index.starts);
            program::index_cases(CASES, &index.starts, WIDTH, &mut index.cells, &mut index.choosers);
            index
        };

        const PROGRAM: program::Program<'_> = program::Program {
            code: CODE,
            cases: CASES,
            begun: &INDEX.begun,
            starts: &INDEX.starts,
            cells: &INDEX.cells,
            rows: $rows,
            width: WIDTH,
            choosers: &INDEX.choosers,
        };
    };
}

/// Defines what far tests need beside `PROGRAM`: `STOPS`, and `bits` for the sets of a `Hint`.
macro_rules! far_tests {
    () => {
        #[allow(long_running_const_eval)]
        static STOPS: [u32; CODE.len()] = {
            let mut stops = [0; CODE.len()];
            program::find_stops(CODE, &mut stops);
            stops
        };

        pub(super) const fn bits(kinds: &[TokenKind]) -> [u8; WIDTH.div_ceil(8)] {
            let mut bits = [0; WIDTH.div_ceil(8)];
            program::set_bits(kinds, 0, &mut bits);
            bits
        }
    };
}

pub(crate) use {cases, far_tests, numbered};

/// Fills in `Program::begun` and `Program::starts`. Like the cells, these are numbers that would
/// change with every edit of the grammar if they were written out.
pub(crate) const fn find_cases(code: &[Instruction], begun: &mut [u32], starts: &mut [u32]) {
    let mut count = 0;
    let mut place = 1;
    while place < code.len() {
        if code[place - 1].returns() {
            starts[count] = place as u32;
            count += 1;
        }
        begun[place] = count as u32;
        place += 1;
    }
}

/// Fills in `Program::cells` and `Program::choosers`.
pub(crate) const fn index_cases(
    cases: &[Case<'_>],
    starts: &[u32],
    width: usize,
    cells: &mut [u32],
    choosers: &mut [u8],
) {
    let rows = cells.len() / width;
    // Backwards, so that an earlier case takes a cell from a later one.
    let mut index = cases.len();
    while index > 0 {
        index -= 1;
        let case = &cases[index];
        let row = case.row as usize;
        let body = starts[index];

        let mut column = 0;
        while case.is_default && column < width - 1 {
            cells[column * rows + row] = body;
            column += 1;
        }
        let mut kinds = case.on;
        while let [kind, others @ ..] = kinds {
            cells[kind.index() * rows + row] = body;
            kinds = others;
        }
        set_bits(case.on, index * width, choosers);
        if case.is_shortest {
            cells[(width - 1) * rows + row] = body;
        }
    }
}

/// Fills in `Language::stops`. All ends of a case become one place, which is the last of the code.
pub(crate) const fn find_stops(code: &[Instruction], stops: &mut [u32]) {
    let mut place = code.len();
    while place > 0 {
        place -= 1;
        stops[place] = match code[place] {
            Instruction::Begin => code.len() as u32 - 1,
            marker if marker.is_marker() => stops[place + 1],
            _ => place as u32,
        };
    }
}

/// A set with more tokens is searched by halves.
const SMALL_SET: usize = 8;

/// Whether a set of the table has this token. All are in the order of `TokenKind`.
#[inline(always)]
pub(crate) fn is_among(kind: TokenKind, set: &[TokenKind]) -> bool {
    if set.len() <= SMALL_SET {
        return set.contains(&kind);
    }
    set.binary_search_by_key(&kind.index(), |member| member.index()).is_ok()
}

impl<'a> Program<'a> {
    /// The place of the first case that a row may take on a token.
    #[inline(always)]
    pub fn cell(self, row: u16, kind: TokenKind) -> usize {
        self.cells[kind.index() * self.rows + usize::from(row)] as usize
    }

    /// The place of the case that recovery invents.
    pub fn shortest(self, row: u16) -> usize {
        self.cells[(self.width - 1) * self.rows + usize::from(row)] as usize
    }

    /// The place where a parse of this row begins.
    #[inline(always)]
    pub fn entry(self, row: u16) -> usize {
        let calls_row = |instruction: &Instruction| instruction.read() == Some(Read::Row(row));
        self.code.iter().position(calls_row).unwrap_or(0)
    }

    /// A place where the driver stops.
    pub fn exit(self) -> usize {
        self.code
            .iter()
            .position(|instruction| matches!(instruction, Instruction::End))
            .unwrap_or(0)
    }

    /// The case that a place lies in or at the end of. An entry point has none.
    #[inline(always)]
    pub fn case_at(self, place: usize) -> Option<&'a Case<'a>> {
        let begun = *self.begun.get(place)? as usize;
        self.cases.get(begun.checked_sub(1)?)
    }

    /// Whether the case at this place has the token, and is not only taken by default.
    pub fn is_chosen_by(self, place: usize, kind: TokenKind) -> bool {
        let case = self.begun.get(place).and_then(|begun| begun.checked_sub(1));
        case.is_some_and(|case| self.is_on(case as usize, kind))
    }

    /// Whether the case with this index has the token.
    #[inline(always)]
    pub fn is_on(self, case: usize, kind: TokenKind) -> bool {
        has_bit(self.choosers, case * self.width + kind.index())
    }

    /// A token that the instruction at this place takes.
    #[inline]
    pub fn token_at(self, place: usize) -> Option<TokenKind> {
        match self.code[place].read()? {
            Read::Token(kind) => Some(kind),
            Read::Shift => self.case_at(place)?.on.first().copied(),
            Read::Row(_) => None,
        }
    }

    /// The first place, from this one to the end of its case, that asks for input.
    #[inline]
    pub fn next_read(self, mut place: usize) -> Option<usize> {
        while self.code[place].read().is_none() {
            if self.code[place].returns() {
                return None;
            }
            place += 1;
        }
        Some(place)
    }

    /// Whether the rest of a case is an error production.
    pub fn reports(self, place: usize) -> bool {
        let mut rest = self.code[place..].iter().take_while(|instruction| !instruction.returns());
        rest.any(|instruction| matches!(instruction, Instruction::Report { .. }))
    }
}
