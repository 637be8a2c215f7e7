//! Emits the recursive-descent back end: a function for each rule, made from the same table.

mod levels;
mod polish;
mod structure;
mod view;

use std::collections::{BTreeMap, HashMap};

use super::vocabulary::Vocabulary;
use crate::analyse::TokenSet;
use crate::grammar::{AlternativeId, TokenId};
use crate::table::{RowId, Test};
pub(super) use view::render;

/// A chain of calls checks the stack at least this often, even where it does not recurse.
const UNCHECKED_CALLS: usize = 32;

pub(super) struct Plan {
    functions: BTreeMap<RowId, Function>,
    /// The rows that share the function of another, and the least level of their operators.
    levels: HashMap<RowId, (RowId, u32)>,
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
    Call(RowId, Vec<Variable>),
    Close(AlternativeId, Variable),
    Merge(TokenId, u16),
    /// An error production, which is recovery's to report.
    Report(usize),
    Fail,
    Match(Vec<Arm>, Block),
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

pub(super) fn plan(words: &Vocabulary) -> Plan {
    let functions = structure::functions(words.table).into_iter();
    let functions =
        functions.map(|(row, body)| (row, Function { body, highest_min: 0, checks_depth: false }));
    let mut plan = Plan { functions: functions.collect(), levels: HashMap::new() };
    levels::merge(words.table, &mut plan);
    plan.functions.values_mut().for_each(|function| polish::polish(&mut function.body));
    plan.place_depth_checks();
    plan
}

impl Plan {
    pub(super) fn callee(&self, row: &RowId) -> Callee {
        let (row, min) = self.levels.get(row).copied().unwrap_or((*row, 0));
        let takes_min = self.functions[&row].highest_min > 0;
        Callee { row, min: if takes_min { Some(min) } else { None } }
    }

    /// Puts a check into each cycle of calls, and into each long chain.
    fn place_depth_checks(&mut self) {
        let callees = |function: &Function| {
            let mut callees = Vec::new();
            visit(&function.body, &mut |it| {
                if let Statement::Call(row, _) = it {
                    callees.push(self.callee(row).row)
                }
            });
            callees
        };
        let calls: BTreeMap<_, _> =
            self.functions.iter().map(|(&row, it)| (row, callees(it))).collect();
        // The longest unchecked chain from each function, once that is known.
        let mut chains: HashMap<RowId, Option<usize>> = HashMap::new();
        let mut pending = Vec::from_iter(calls.keys().rev().map(|&row| (row, false)));
        while let Some((row, is_leaving)) = pending.pop() {
            if is_leaving {
                // A callee that is still under way closes a cycle.
                let longest = calls[&row]
                    .iter()
                    .map(|it| chains[it].unwrap_or(UNCHECKED_CALLS))
                    .max()
                    .unwrap_or(0);
                let checks_depth = longest >= UNCHECKED_CALLS;
                chains.insert(row, Some(if checks_depth { 0 } else { longest + 1 }));
                self.functions.entry(row).and_modify(|it| it.checks_depth = checks_depth);
            } else if let std::collections::hash_map::Entry::Vacant(entry) = chains.entry(row) {
                entry.insert(None);
                pending.push((row, true));
                pending.extend(calls[&row].iter().map(|&it| (it, false)));
            }
        }
    }
}

impl Statement {
    fn blocks(&self) -> Vec<&Block> {
        match self {
            Self::Match(arms, otherwise) => {
                arms.iter().map(|arm| &arm.body).chain([otherwise]).collect()
            }
            Self::If(arm, otherwise) => vec![&arm.body, otherwise],
            Self::Loop(_, body) | Self::While(Arm { body, .. }) => vec![body],
            _ => Vec::new(),
        }
    }

    fn blocks_mut(&mut self) -> Vec<&mut Block> {
        match self {
            Self::Match(arms, otherwise) => {
                arms.iter_mut().map(|arm| &mut arm.body).chain([otherwise]).collect()
            }
            Self::If(arm, otherwise) => vec![&mut arm.body, otherwise],
            Self::Loop(_, body) | Self::While(Arm { body, .. }) => vec![body],
            _ => Vec::new(),
        }
    }
}

/// Calls `action` on each statement, nested ones too.
fn visit(block: &[Statement], action: &mut impl FnMut(&Statement)) {
    for statement in block {
        action(statement);
        statement.blocks().into_iter().for_each(|block| visit(block, action));
    }
}
