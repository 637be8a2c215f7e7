//! The statements and expressions that scanning functions are made of.

use askama::Template;

use crate::lexer::CharSet;

#[derive(Default, Template)]
#[template(path = "lexer/function.rs.j2", escape = "none")]
pub(super) struct Function {
    pub signature: Signature,
    pub docs: Vec<String>,
    /// It assigns to `at`.
    pub moves: bool,
    pub assigns_longest: bool,
    pub is_inlined: bool,
    pub body: Block,
}

/// A function's name, and which parameters it has beside `source` and `at`.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Signature {
    pub name: String,
    /// It dispatches on a token's first character, where `at` is the token's start.
    pub is_first: bool,
    pub takes_start: bool,
    pub takes_longest: bool,
    pub takes_trail: bool,
    pub takes_state: bool,
    pub takes_ask: bool,
}

#[derive(Default, PartialEq, Template)]
#[template(path = "lexer/block.rs.j2", escape = "none")]
pub(super) struct Block {
    pub statements: Vec<Statement>,
}

#[derive(PartialEq, Template)]
#[template(path = "lexer/statement.rs.j2", escape = "none")]
pub(super) enum Statement {
    Skip(Run),
    /// Gives up at an offset where an earlier scan failed from the same state.
    Watch {
        number: usize,
        run: Option<Run>,
        exit: Value,
    },
    /// Returns a token of this kind if the input ends here.
    AtEnd {
        kind: String,
    },
    DeclareLongest {
        has_longest: bool,
    },
    Remember {
        value: Value,
        is_declared: bool,
    },
    Expect {
        text: String,
        exit: Value,
    },
    Match {
        reader: Reader,
        arms: Vec<MatchArm>,
        otherwise: Block,
    },
    Loop {
        label: Option<usize>,
        body: Block,
    },
    Switch {
        arms: Vec<SwitchArm>,
    },
    Repeat {
        count: usize,
        statement: Box<Statement>,
    },
    Advance(Offset),
    /// Goes on in another state of the switch.
    Goto(usize),
    /// With the label of its loop, where it needs one.
    Continue(Option<usize>),
    Return(Value),
    /// The value that a function ends in.
    Tail(Value),
}

#[derive(PartialEq)]
pub(super) struct MatchArm {
    pub ranges: Ranges,
    pub block: Block,
}

#[derive(PartialEq)]
pub(super) struct SwitchArm {
    pub state: usize,
    pub block: Block,
}

/// A token's kind and end.
#[derive(PartialEq, Template)]
#[template(path = "lexer/value.rs.j2", escape = "none")]
pub(super) enum Value {
    Token {
        kind: String,
        end: Offset,
    },
    Word {
        keywords: String,
        end: Offset,
    },
    Close {
        closer: String,
        opener: Box<Value>,
    },
    Call {
        callee: Signature,
        state: usize,
        at: Offset,
        has_longest: bool,
    },
    /// A token whose rest is this text.
    Text {
        kind: String,
        text: String,
        at: Offset,
    },
    Unknown,
    Longest,
    LongestOrUnknown,
    BackUp,
}

#[derive(Clone, Copy, PartialEq, Eq, Template)]
#[template(ext = "txt")]
pub(super) enum Offset {
    #[template(source = "at")]
    Here,
    #[template(source = "at + 1")]
    NextByte,
    #[template(source = "after_char(source, at)")]
    NextChar,
    #[template(source = "before_char(source, at)")]
    LastChar,
}

/// How a state reads: the cheapest way that tells its edges apart.
#[derive(Clone, Copy, PartialEq, Eq, Template)]
#[template(ext = "txt")]
pub(super) enum Reader {
    #[template(source = "byte_at")]
    Byte,
    #[template(source = "char_at")]
    Char,
    #[template(source = "class_at")]
    Class,
}

/// A pattern of bytes or characters.
#[derive(PartialEq, Template)]
#[template(path = "lexer/ranges.rs.j2", escape = "none")]
pub(super) struct Ranges {
    pub ranges: Vec<LiteralRange>,
}

/// The Rust literals at the two ends of a range.
#[derive(PartialEq)]
pub(super) struct LiteralRange {
    pub low: String,
    pub high: String,
}

/// A scan over the bytes of a set.
#[derive(PartialEq, Template)]
#[template(path = "lexer/run.rs.j2", escape = "none")]
pub(super) enum Run {
    Blanks(Ranges),
    /// The ranges are ASCII. If negated they end the run, which takes all other characters.
    Bytes {
        is_negated: bool,
        ranges: Vec<LiteralRange>,
    },
}

impl Ranges {
    /// For [`Reader::Byte`], the characters up to U+00FF stand for bytes.
    pub(super) fn new(set: &CharSet, reader: Reader) -> Self {
        let range =
            |low, high| LiteralRange { low: reader.literal(low), high: reader.literal(high) };
        let mut ranges = Vec::new();
        for &(low, high) in set {
            // Two neighbours, such as tab and line feed, read better each by itself.
            if high as u32 == low as u32 + 1 {
                ranges.push(range(low, low));
                ranges.push(range(high, high));
            } else {
                ranges.push(range(low, high));
            }
        }
        Self { ranges }
    }
}

impl Reader {
    /// How a pattern spells what this reader returns.
    fn literal(self, character: char) -> String {
        match self {
            Self::Byte => byte_literal(character as u8),
            Self::Char if character.is_alphanumeric() => format!("{character:?}"),
            _ if character.is_ascii() => format!("{character:?}"),
            _ => format!("'{}'", character.escape_unicode()),
        }
    }
}

impl Run {
    /// The characters up to U+00FF stand for bytes, of which those outside ASCII are all in or all out.
    pub(super) fn new(set: &CharSet) -> Self {
        let holds = |byte: u8| set.iter().any(|&(low, high)| (low..=high).contains(&byte.into()));
        if holds(b' ') && set.iter().all(|&(_, high)| high <= ' ') {
            return Self::Blanks(Ranges::new(set, Reader::Byte));
        }

        let is_negated = holds(u8::MAX);
        let ascii = (0..=u8::MAX).filter(u8::is_ascii);
        let tested = Vec::from_iter(ascii.filter(|&byte| holds(byte) != is_negated));
        let mut ranges = Vec::new();
        for bytes in tested.chunk_by(|byte, next| byte + 1 == *next) {
            let low = byte_literal(bytes[0]);
            let high = byte_literal(bytes[bytes.len() - 1]);
            ranges.push(LiteralRange { low, high });
        }
        Self::Bytes { is_negated, ranges }
    }
}

pub(super) fn byte_literal(byte: u8) -> String {
    match byte {
        b'"' => "b'\"'".to_owned(),
        b' '..=b'~' | b'\t' | b'\n' | b'\r' => format!("b'{}'", byte.escape_ascii()),
        _ => format!("{byte:#04x}"),
    }
}

impl Block {
    pub(super) fn returning(value: Value) -> Self {
        Self { statements: vec![Statement::Return(value)] }
    }

    pub(super) fn push(&mut self, statement: Statement) {
        self.statements.push(statement);
    }

    pub(super) fn append(&mut self, other: Self) {
        self.statements.extend(other.statements);
    }

    /// Makes a `loop` of the statements from `start` on.
    pub(super) fn wrap_in_loop(&mut self, start: usize, label: Option<usize>) {
        let mut body = Self { statements: self.statements.split_off(start) };
        body.end_loop();
        self.push(Statement::Loop { label, body: body.fold_repeats() });
    }

    /// Makes a `for` loop of each row of equal statements, as a counted repetition leaves them.
    pub(super) fn fold_repeats(self) -> Self {
        let mut folded = Self::default();
        let mut rest = self.statements.into_iter().peekable();
        while let Some(statement) = rest.next() {
            let mut count = 1;
            while statement.can_repeat() && rest.next_if_eq(&statement).is_some() {
                count += 1;
            }
            folded.push(match count {
                1 => statement,
                _ => Statement::Repeat { count, statement: Box::new(statement) },
            });
        }
        folded
    }

    /// Turns the `return`s that end a function into plain values.
    pub(super) fn end_function(&mut self) {
        let Some(mut last) = self.statements.pop() else { return };
        match last {
            Statement::Return(value) => last = Statement::Tail(value),
            Statement::Match { ref mut arms, ref mut otherwise, .. } => {
                for arm in arms {
                    arm.block.end_function();
                }
                otherwise.end_function();
            }
            _ => {}
        }
        self.push(last);
    }

    /// Drops each `continue` that would run last in the body of its loop.
    fn end_loop(&mut self) {
        match self.statements.last_mut() {
            Some(Statement::Continue(None)) => {
                self.statements.pop();
            }
            Some(Statement::Match { arms, .. }) => {
                for arm in arms {
                    arm.block.end_loop();
                }
            }
            _ => {}
        }
    }

    /// Whether it can stand in a `match` arm without braces.
    fn is_expression(&self) -> bool {
        self.statements.len() == 1
    }
}

impl Statement {
    /// A `continue` could not stand in a `for` loop.
    fn can_repeat(&self) -> bool {
        let Self::Match { arms, .. } = self else { return false };
        arms.iter()
            .all(|arm| matches!(arm.block.statements[..], [Self::Advance(_) | Self::Return(_)]))
    }

    fn takes_semicolon(&self) -> bool {
        !matches!(
            self,
            Self::Watch { .. }
                | Self::AtEnd { .. }
                | Self::Match { .. }
                | Self::Loop { .. }
                | Self::Repeat { .. }
                | Self::Switch { .. }
                | Self::Tail(_)
        )
    }
}

impl Value {
    fn uses_offset(&self) -> bool {
        match self {
            Self::Close { opener, .. } => opener.uses_offset(),
            value => !matches!(value, Self::Longest),
        }
    }
}
