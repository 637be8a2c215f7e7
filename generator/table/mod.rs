//! The finished parser: a predictive table that both back ends and the interpreter are made from.

mod brackets;
mod build;
mod enclosures;
mod endings;
mod examples;
mod extras;
mod instructions;
mod loops;
mod notes;
mod predecessors;
mod seals;
mod simplify;
mod sweeps;
mod terminals;

use std::ops::Range;

pub(crate) use brackets::Bracket;
pub(crate) use build::{MAX_INVENTION, MAX_ROWS, TooLarge, build};
pub(crate) use enclosures::{Enclosure, add_enclosures};
pub(crate) use endings::endings;
pub(crate) use examples::examples;
pub(crate) use instructions::Instruction;
pub(crate) use loops::remove_outer_loops;
#[cfg(feature = "unstable")]
pub(crate) use notes::Occasion;
pub(crate) use notes::{Fault, Note};
pub(crate) use predecessors::add_predecessors;
pub(crate) use seals::add_seals;
pub(crate) use simplify::inline_helpers;
pub(crate) use sweeps::add_sweeps;
use terminals::{Terminal, terminals};

use crate::analyse::TokenSet;
use crate::diagnostic::Span;
use crate::grammar::{AlternativeId, Grammar, HookCall, RuleId, Spacing, TokenId};
use crate::id::define_id;
use crate::lower::{Mark, Role};
use crate::sorted::SortedMap;

#[derive(Debug, Default)]
pub(crate) struct Table {
    pub rows: Vec<Row>,
    pub entries: Vec<(RuleId, RowId)>,
    /// What `Op::Report` says.
    pub messages: Vec<String>,
    pub notes: Vec<Note>,
    pub brackets: SortedMap<TokenId, Bracket>,
    /// Empty unless the lexer needs its guide.
    pub enclosures: Vec<Enclosure>,
    /// For some of the tokens that contextual ones compete with, all that can stand just before them.
    pub predecessors: SortedMap<TokenId, TokenSet>,
    pub faults: Vec<Fault>,
    /// By token.
    pub terminals: Vec<Terminal>,
}

define_id!(RowId => Table.rows: Row);

#[derive(Clone, Debug)]
pub(crate) struct Row {
    pub rule: RuleId,
    pub role: Role,
    /// The name of its rule, or the group that it came from.
    #[cfg(feature = "unstable")]
    pub span: Span,
    pub parameters: usize,
    /// The first that has the token, and whose tests hold, is taken.
    pub cases: Vec<Case>,
    /// The last case is taken on any token, if no other is. Only the row of a spacing or a hook tests it.
    pub has_default: bool,
    /// The case that recovery invents.
    pub shortest: usize,
    pub follow: TokenSet,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Case {
    pub on: TokenSet,
    pub tests: Vec<Test>,
    /// Its level, if it is an infix or postfix operator.
    pub level: Option<u32>,
    pub ops: Vec<Op>,
    /// It has the closer of an enclosure, and no call before that parts a pair.
    pub has_whole_pairs: bool,
    /// The stretches of its ops that can end at only one token.
    pub sealed: Vec<Range<usize>>,
    /// Where the choice that its tests make is written. Empty if it has none.
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Test {
    /// The tokens after the current one follow one of these paths.
    Peek(Vec<Vec<TokenSet>>),
    /// The case, which is in this row, leads to a whole parse.
    Far(RowId, Hint),
    /// Whether the tokens ahead begin with this row is as `expected`.
    Guard { expected: bool, row: RowId },
    /// A hook that looks only at tokens.
    Predicate(HookCall),
    /// One that is stateful, so that only the search can call it.
    Hook(HookCall),
    /// It holds of the gap before the current token.
    Spacing(Spacing),
}

/// The tokens with which a case can go on after the current one. At any other, its far test fails.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Hint {
    /// No later case can go on with these.
    pub sure: TokenSet,
    /// These need a search.
    pub open: TokenSet,
}

/// A part of a case, with its marks by name. `Mark::Before` counts the case's own ops.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Op {
    /// Takes the token that chose the case.
    Shift,
    Expect(TokenId),
    Call(RowId, Vec<Mark>),
    Close(AlternativeId, Mark),
    /// Ends an alternative of an inline rule that has a value.
    Act(AlternativeId, Mark),
    /// No action wants the children since the mark.
    Sweep(Mark),
    /// Reports everything since the mark, or else the next token, with this message.
    Report(usize, Mark),
    Merge(TokenId, u16),
}

impl Test {
    fn of_hook(grammar: &Grammar, call: HookCall) -> Self {
        if grammar.is_stateful(call.hook) { Self::Hook(call) } else { Self::Predicate(call) }
    }
}

impl Op {
    /// The alternative that it ends, and where that began.
    fn ending(&self) -> Option<(AlternativeId, Mark)> {
        match *self {
            Op::Close(alternative, mark) | Op::Act(alternative, mark) => Some((alternative, mark)),
            _ => None,
        }
    }

    pub(crate) fn marks(&self) -> &[Mark] {
        match self {
            Op::Call(_, marks) => marks,
            Op::Close(_, mark) | Op::Act(_, mark) | Op::Sweep(mark) | Op::Report(_, mark) => {
                std::slice::from_ref(mark)
            }
            _ => &[],
        }
    }
}

impl Table {
    fn cases(&self) -> impl Iterator<Item = (RowId, &Case)> {
        self.rows().flat_map(|(id, row)| row.cases.iter().map(move |case| (id, case)))
    }

    pub(crate) fn tests(&self) -> impl Iterator<Item = (&Row, &Test)> {
        self.rows.iter().flat_map(|row| {
            row.cases.iter().flat_map(|case| &case.tests).map(move |test| (row, test))
        })
    }

    pub(crate) fn peeks(&self) -> bool {
        self.tests().next().is_some()
    }

    /// The engine takes a spacing for a guard too.
    pub(crate) fn has_guards(&self) -> bool {
        self.tests().any(|(_, test)| !matches!(test, Test::Peek(_) | Test::Far(..)))
    }

    pub(crate) fn looks_far(&self) -> bool {
        self.tests().any(|(_, test)| matches!(test, Test::Far(..) | Test::Hook(_)))
    }

    pub(crate) fn is_stateful(&self) -> bool {
        self.tests().any(|(_, test)| matches!(test, Test::Hook(_)))
    }
}
