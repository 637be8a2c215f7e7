//! What the engine knows of a grammar.

use super::TokenKind;
use super::program::Program;
use super::states::{HAS_STATES, Stateful};

pub(crate) struct Language<'a> {
    /// By the index of the token's kind.
    pub terminals: &'a [Terminal<'a>],
    /// What the node of each alternative displays as.
    pub node_names: &'a [&'a str],
    pub program: Program<'a>,
    /// For each place, the next one from there on that a search must carry out. Empty without far tests.
    pub stops: &'a [u32],
    /// Each row's FOLLOW set, where recovery needs them.
    pub follows: &'a [&'a [TokenKind]],
    /// What `Instruction::Report` says.
    pub messages: &'a [&'a str],
    pub notes: &'a [Note<'a>],
    pub delimiters: &'a [Delimiter<'a>],
    pub faults: &'a [Fault<'a>],
    /// The token that ends a line under a layout.
    pub newline: Option<TokenKind>,
    pub blocks: Option<Blocks>,
    /// Some rule asks what is skipped before a token.
    pub has_spacing: bool,
    /// The user's code may ask for the skipped tokens.
    pub calls_hooks: bool,
    /// Set if some of it depends on how the input before it has been parsed.
    pub stateful: Option<Stateful>,
}

impl<'a> Language<'a> {
    #[inline(always)]
    pub fn is_stateful(&self) -> bool {
        HAS_STATES && self.stateful.is_some()
    }

    pub fn terminal(&self, kind: TokenKind) -> &'a Terminal<'a> {
        &self.terminals[kind.index()]
    }

    #[inline(never)]
    pub fn name(&self, kind: TokenKind) -> &'a str {
        self.terminal(kind).name
    }

    /// All kinds of token, with the end first.
    pub fn kinds(&self) -> impl Iterator<Item = TokenKind> {
        (0..self.terminals.len()).map(TokenKind::from_index)
    }

    /// The token that is always spelled so.
    #[inline(never)]
    pub fn literal(&self, text: &str) -> Option<TokenKind> {
        let is_spelled_so =
            |terminal: &Terminal<'_>| terminal.is_literal && terminal.example == text;
        self.terminals.iter().position(is_spelled_so).map(TokenKind::from_index)
    }

    /// What the lexer says with a token of this kind, if that tells of an error.
    #[inline(never)]
    pub fn fault(&self, kind: TokenKind) -> Option<&'a str> {
        Some(self.faults.iter().find(|fault| fault.kind == kind)?.message)
    }

    pub fn bracket(&self, kind: TokenKind) -> Option<Bracket> {
        self.terminal(kind).bracket
    }
}

/// A kind of token.
pub(crate) struct Terminal<'a> {
    /// What messages call it.
    pub name: &'a str,
    /// A text that a quick fix can insert.
    pub example: &'a str,
    pub bracket: Option<Bracket>,
    /// It always has the text of its example, but for the case of its letters.
    pub is_literal: bool,
    /// It changes how the lexer reads the text after it, as a token that leaves a mode does.
    pub steers_lexer: bool,
    /// It is false for a token that is declared, and matches nothing.
    pub can_occur: bool,
}

/// What a token is unless it says otherwise.
pub(crate) const ORDINARY: Terminal<'_> = Terminal {
    name: "",
    example: "",
    bracket: None,
    is_literal: false,
    steers_lexer: false,
    can_occur: true,
};

impl Terminal<'_> {
    pub fn is_keyword(&self) -> bool {
        self.is_literal && self.example.starts_with(char::is_alphabetic)
    }

    pub fn is_separator(&self) -> bool {
        self.is_literal && matches!(self.example, "," | ";")
    }

    pub fn is_closer(&self) -> bool {
        self.bracket == Some(Bracket::Closes)
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Bracket {
    /// With its closer.
    Opens(TokenKind),
    /// Lines up with its opener, as `else` does.
    Between,
    Closes,
}

/// The grammar's own words for an error.
pub(crate) struct Note<'a> {
    pub occasion: Occasion,
    pub rows: &'a [u16],
    /// The tokens that it is for. None stands for all.
    pub found: &'a [TokenKind],
    pub text: &'a str,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Occasion {
    /// One of the rows could begin here, and the text is its name.
    Describe,
    /// The same, where a message would else list too many tokens.
    Abridge,
    /// One of the rows could begin here, and the text is the message.
    Missing,
    /// One of the rows is under way, and the text is the message.
    Unexpected,
}

/// How a token begins that can be left unclosed.
pub(crate) struct Delimiter<'a> {
    pub opening: &'a str,
    pub kind: TokenKind,
}

/// A token by which the lexer reports an error.
pub(crate) struct Fault<'a> {
    pub kind: TokenKind,
    pub message: &'a str,
}

/// The tokens around an indented block.
#[derive(Clone, Copy)]
pub(crate) struct Blocks {
    pub indent: TokenKind,
    pub dedent: TokenKind,
}
