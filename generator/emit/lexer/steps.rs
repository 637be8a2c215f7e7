//! The statements and expressions that scanning functions are made of.

use askama::Template;

use crate::lexer::CharSet;

#[derive(Template)]
#[template(path = "lexer/function.rs.j2", escape = "none")]
pub(super) struct Function {
    pub signature: Signature,
    pub docs: Vec<String>,
    pub moves: bool,
    pub assigns_longest: bool,
    pub is_small: bool,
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
}

#[derive(PartialEq, Template)]
#[template(path = "lexer/block.rs.j2", escape = "none")]
pub(super) struct Block(pub Vec<Step>);

#[derive(PartialEq, Template)]
#[template(path = "lexer/step.rs.j2", escape = "none")]
pub(super) enum Step {
    Skip(Run),
    /// Gives up at an offset where an earlier scan failed from the same state.
    Watch {
        number: usize,
        run: Option<Run>,
        exit: Value,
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
        arms: Vec<(Test, Block)>,
        otherwise: Block,
    },
    Loop {
        label: Option<usize>,
        body: Block,
    },
    Switch {
        cases: Vec<(usize, Block)>,
    },
    Repeat {
        count: usize,
        step: Box<Step>,
    },
    Advance(Offset),
    Goto(usize),
    Continue(Option<usize>),
    Return(Value),
    /// The value that a function ends in.
    Yield(Value),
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
#[template(path = "lexer/test.rs.j2", escape = "none")]
pub(super) struct Test {
    /// The literals at the ends of each range.
    pub ranges: Vec<(String, String)>,
}

/// A scan over the bytes of a set.
#[derive(PartialEq, Template)]
#[template(path = "lexer/run.rs.j2", escape = "none")]
pub(super) enum Run {
    Blanks(Test),
    /// The ranges are ASCII. If negated they end the run, which takes all other characters.
    Bytes {
        is_negated: bool,
        ranges: Vec<(String, String)>,
    },
}

impl Test {
    /// For [`Reader::Byte`], the characters up to U+00FF stand for bytes.
    pub(super) fn new(set: &CharSet, reader: Reader) -> Self {
        let literal = |c: char| match reader {
            Reader::Byte => byte_literal(c as u8),
            Reader::Char if c.is_alphanumeric() => format!("{c:?}"),
            _ if c.is_ascii() => format!("{c:?}"),
            _ => format!("'{}'", c.escape_unicode()),
        };
        let ranges = set.iter().flat_map(|&(low, high)| match high as u32 - low as u32 {
            1 => vec![(low, low), (high, high)],
            _ => vec![(low, high)],
        });
        Self { ranges: ranges.map(|(low, high)| (literal(low), literal(high))).collect() }
    }
}

impl Run {
    /// The characters up to U+00FF stand for bytes.
    pub(super) fn new(set: &CharSet) -> Self {
        let holds = |byte: &u8| set.iter().any(|it| (it.0..=it.1).contains(&char::from(*byte)));
        if holds(&b' ') && set.iter().all(|range| range.1 <= ' ') {
            return Self::Blanks(Test::new(set, Reader::Byte));
        }
        let is_negated = holds(&0x80);
        let tested: Vec<u8> = (0..0x80).filter(|byte| holds(byte) != is_negated).collect();
        let ends = |range: &[u8]| (byte_literal(range[0]), byte_literal(range[range.len() - 1]));
        Self::Bytes { is_negated, ranges: tested.chunk_by(|a, b| a + 1 == *b).map(ends).collect() }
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
    /// Makes a `for` loop of each row of equal steps, as a counted repetition leaves them.
    pub(super) fn fold_repeats(self) -> Self {
        let mut rows: Vec<(usize, Step)> = Vec::new();
        for step in self.0 {
            match rows.last_mut() {
                Some((count, last)) if step.can_repeat() && *last == step => *count += 1,
                _ => rows.push((1, step)),
            }
        }
        let fold = |(count, step)| {
            if count == 1 { step } else { Step::Repeat { count, step: Box::new(step) } }
        };
        Self(rows.into_iter().map(fold).collect())
    }

    /// Turns the `return`s that end a function into plain values.
    pub(super) fn end_function(&mut self) {
        let last = match self.0.pop() {
            Some(Step::Return(value)) => Some(Step::Yield(value)),
            last => last,
        };
        self.0.extend(last);
        if let Some(Step::Match { arms, otherwise, .. }) = self.0.last_mut() {
            arms.iter_mut().for_each(|arm| arm.1.end_function());
            otherwise.end_function();
        }
    }

    /// Drops each `continue` that would run last in the body of its loop.
    pub(super) fn end_loop(&mut self) {
        match self.0.last_mut() {
            Some(Step::Continue(None)) => drop(self.0.pop()),
            Some(Step::Match { arms, .. }) => arms.iter_mut().for_each(|arm| arm.1.end_loop()),
            _ => {}
        }
    }

    /// Whether it can stand in a `match` arm without braces.
    fn is_expression(&self) -> bool {
        self.0.len() == 1
    }
}

impl Step {
    /// A `continue` could not stand in a `for` loop.
    fn can_repeat(&self) -> bool {
        let is_plain =
            |arm: &(Test, Block)| matches!(arm.1.0[..], [Self::Advance(_) | Self::Return(_)]);
        matches!(self, Self::Match { arms, .. } if arms.iter().all(is_plain))
    }

    fn takes_semicolon(&self) -> bool {
        !matches!(
            self,
            Self::Watch { .. }
                | Self::Match { .. }
                | Self::Loop { .. }
                | Self::Repeat { .. }
                | Self::Switch { .. }
                | Self::Yield(_)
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
