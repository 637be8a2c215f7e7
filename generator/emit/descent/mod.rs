//! Emits the recursive-descent back end: a function for each rule, made from the same table.

mod depth;
mod levels;
mod polish;
mod structure;
mod view;

use super::vocabulary::Vocabulary;
use crate::analyse::TokenSet;
use crate::grammar::{AlternativeId, TokenId};
use crate::sorted::SortedMap;
use crate::table::{RowId, Test};
pub(super) use view::render;

pub(super) struct Plan {
    functions: SortedMap<RowId, Function>,
    /// The rows that share the function of another.
    shared: SortedMap<RowId, SharedFunction>,
}

#[derive(Clone, Copy)]
struct SharedFunction {
    /// The row whose function it is.
    row: RowId,
    /// The least level of the operators that it is to take.
    min: u32,
}

/// The function that parses a row, and what it is given for `min`.
pub(super) struct Callee {
    pub row: RowId,
    pub min: Option<u32>,
}

struct Function {
    body: Block,
    /// Operators below this level ask for the parameter `min`. Zero if it has none.
    highest_min: u32,
    checks_depth: bool,
}

type Block = Vec<Statement>;

/// A variable that holds a mark, numbered by how many others are in scope.
type Variable = usize;

#[derive(Clone, PartialEq)]
enum Statement {
    Mark(Variable),
    Bump,
    Expect(TokenId),
    /// Fails unless the test holds.
    Require(Test),
    Call(RowId, Vec<Variable>),
    Close(AlternativeId, Variable),
    Act(AlternativeId, Variable),
    Sweep(Variable),
    Merge(TokenId, u16),
    /// An error production, which is recovery's to report.
    Report(usize),
    Fail,
    Match(Vec<Arm>, Block),
    /// Takes the token and closes its alternative from this mark, or else runs the block.
    Lookup(Vec<Leaf>, Variable, Block),
    /// The number tells it from the loops around it. Reaching the end of the block leaves it, until `polish`.
    Loop(usize, Block),
    Continue(usize),
    Break,
    If(Arm, Block),
    While(Arm),
}

#[derive(Clone, PartialEq)]
struct Arm {
    on: TokenSet,
    tests: Vec<Test>,
    level: Option<u32>,
    body: Block,
}

/// An alternative that ends after one of these tokens.
#[derive(Clone, PartialEq)]
struct Leaf {
    on: TokenSet,
    alternative: AlternativeId,
}

pub(super) fn plan(words: &Vocabulary) -> Plan {
    let mut plan = Plan { functions: SortedMap::new(), shared: SortedMap::new() };
    for (row, body) in structure::functions(words.table) {
        plan.functions.insert(row, Function { body, highest_min: 0, checks_depth: false });
    }

    levels::merge(words.table, &mut plan);
    plan.functions.change_each(|function| polish::polish(&mut function.body));
    depth::place_checks(&mut plan);
    plan
}

impl Plan {
    /// The other rows that a function parses, by its `min`.
    fn levels(&self, function: &RowId) -> SortedMap<u32, RowId> {
        let takes_min = self.functions[function].highest_min > 0;
        let sharers = self.shared.iter().filter(|(_, shared)| takes_min && shared.row == *function);
        sharers.map(|(&row, shared)| (shared.min, row)).collect()
    }

    pub(super) fn callee(&self, row: &RowId) -> Callee {
        let own = SharedFunction { row: *row, min: 0 };
        let SharedFunction { row, min } = self.shared.get(row).copied().unwrap_or(own);
        let takes_min = self.functions[&row].highest_min > 0;
        Callee { row, min: if takes_min { Some(min) } else { None } }
    }
}

impl Statement {
    /// The marks that it reads.
    fn variables(&self) -> &[Variable] {
        match self {
            Self::Close(_, variable)
            | Self::Act(_, variable)
            | Self::Sweep(variable)
            | Self::Lookup(_, variable, _) => std::slice::from_ref(variable),
            Self::Call(_, variables) => variables,
            _ => &[],
        }
    }

    fn blocks(&self) -> Vec<&Block> {
        match self {
            Self::Match(arms, otherwise) => {
                arms.iter().map(|arm| &arm.body).chain([otherwise]).collect()
            }
            Self::If(arm, otherwise) => vec![&arm.body, otherwise],
            Self::Loop(_, body) | Self::While(Arm { body, .. }) | Self::Lookup(_, _, body) => {
                vec![body]
            }
            _ => Vec::new(),
        }
    }

    fn blocks_mut(&mut self) -> Vec<&mut Block> {
        match self {
            Self::Match(arms, otherwise) => {
                arms.iter_mut().map(|arm| &mut arm.body).chain([otherwise]).collect()
            }
            Self::If(arm, otherwise) => vec![&mut arm.body, otherwise],
            Self::Loop(_, body) | Self::While(Arm { body, .. }) | Self::Lookup(_, _, body) => {
                vec![body]
            }
            _ => Vec::new(),
        }
    }
}

/// Calls `action` on each statement, nested ones too.
fn visit(block: &[Statement], action: &mut impl FnMut(&Statement)) {
    for statement in block {
        action(statement);
        for inner in statement.blocks() {
            visit(inner, action);
        }
    }
}
