//! What the engine knows of a grammar.

use super::lookahead::Test;
use super::{NodeKind, TokenKind};

pub(super) struct Language<'a> {
    /// By the index of the token's kind.
    pub terminals: &'a [Terminal<'a>],
    pub alternatives: &'a [Alternative<'a>],
    pub rows: &'a [Row<'a>],
    /// An index of the rows' cases by token. See `choice`.
    pub cells: &'a [u16],
    /// What `Instruction::Report` says.
    pub messages: &'a [&'a str],
    pub notes: &'a [Note<'a>],
    pub delimiters: &'a [Delimiter<'a>],
    pub faults: &'a [Fault<'a>],
    pub blocks: Option<Blocks>,
}

impl<'a> Language<'a> {
    #[inline(always)]
    pub fn row(&self, row: u16) -> &'a Row<'a> {
        &self.rows[usize::from(row)]
    }

    pub fn terminal(&self, kind: TokenKind) -> &'a Terminal<'a> {
        &self.terminals[kind.index()]
    }

    pub fn name(&self, kind: TokenKind) -> &'a str {
        self.terminal(kind).name
    }

    pub fn bracket(&self, kind: TokenKind) -> Option<Bracket> {
        self.terminal(kind).bracket
    }
}

/// A kind of token.
pub(super) struct Terminal<'a> {
    /// What messages call it.
    pub name: &'a str,
    /// A text that a quick fix can insert.
    pub example: &'a str,
    pub bracket: Option<Bracket>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Bracket {
    /// With its closer.
    Opens(TokenKind),
    /// Lines up with its opener, as `else` does.
    Between,
    Closes,
}

/// The node that an alternative of the grammar makes.
pub(super) struct Alternative<'a> {
    pub kind: NodeKind,
    pub name: &'a str,
}

/// A nonterminal of the predictive table.
pub(super) struct Row<'a> {
    pub cases: &'a [Case<'a>],
    /// The last case derives the empty string, and is taken if no other is.
    pub has_default: bool,
    /// The case that recovery invents.
    pub shortest: u16,
    /// Its FOLLOW set, where recovery needs it.
    pub follow: &'a [TokenKind],
}

/// A production.
pub(super) struct Case<'a> {
    /// The tokens that choose it.
    pub on: &'a [TokenKind],
    /// What else must hold.
    pub tests: &'a [Test<'a>],
    pub body: &'a [Instruction],
}

/// A part of a case. The first three read tokens. The others are markers, which shape the tree.
///
/// A mark is a place where a node may begin. A depth counts marks from the top of their stack.
#[derive(Clone, Copy, PartialEq)]
#[repr(u8)]
pub(super) enum Instruction {
    /// Takes the token that chose the case.
    Shift,
    Expect(TokenKind),
    Call(u16),
    /// Pushes a mark.
    Open,
    /// Pops a mark, and makes a node of this alternative from there.
    Close(u16),
    /// Makes a node from a mark, and keeps the mark.
    Wrap {
        alternative: u16,
        depth: u16,
    },
    /// Pushes a mark again.
    Repeat {
        depth: u16,
    },
    /// Removes a mark.
    Forget {
        depth: u16,
    },
    /// Makes one token of the last few.
    Merge {
        kind: TokenKind,
        count: u16,
    },
    /// Reports everything since a mark as an error.
    Report {
        message: u16,
        depth: u16,
    },
}

impl Instruction {
    pub const END: Self = Self::Expect(TokenKind::End);

    pub fn reads(self) -> bool {
        matches!(self, Self::Shift | Self::Expect(_) | Self::Call(_))
    }

    pub fn reports(self) -> bool {
        matches!(self, Self::Report { .. })
    }
}

/// The grammar's own words for an error.
pub(super) struct Note<'a> {
    pub occasion: Occasion,
    pub rows: &'a [u16],
    /// The tokens that it is for. None stands for all.
    pub found: &'a [TokenKind],
    pub text: &'a str,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Occasion {
    /// One of the rows could begin here, and the text is its name.
    Describe,
    /// One of the rows could begin here, and the text is the message.
    Missing,
    /// One of the rows is under way, and the text is the message.
    Unexpected,
}

/// How a token begins that can be left unclosed.
pub(super) struct Delimiter<'a> {
    pub opening: &'a str,
    pub kind: TokenKind,
}

/// A token by which the lexer reports an error.
pub(super) struct Fault<'a> {
    pub kind: TokenKind,
    pub message: &'a str,
}

/// The tokens around an indented block.
#[derive(Clone, Copy)]
pub(super) struct Blocks {
    pub indent: TokenKind,
    pub dedent: TokenKind,
}
