//! Turns rows into functions, with their helpers written out where they are used.
//!
//! ```text
//! list -> [ L ]      L -> x L | ε          expect([); loop { match { x => { bump; continue } _ => {} } }; expect(])
//! ```
//!
//! A helper that calls itself last is a loop. One that is used twice in any other way is a function.

use super::{Arm, Block, Statement, Variable};
use crate::hash::{HashMap, HashSet};
use crate::lower::{Mark, Role};
use crate::sorted::{SortedMap, SortedSet};
use crate::table::{Case, Op, Row, RowId, Table};

/// A helper that would be nested deeper is a function.
const MAX_NESTING: usize = 6;
/// An arm with this many tokens reads better as `_`.
const MANY_TOKENS: usize = 6;
/// A helper with no more ops than this reads better written out twice than as a function.
const TINY_OPS: usize = 3;

pub(super) fn functions(table: &Table) -> SortedMap<RowId, Block> {
    let is_named = |role| matches!(role, Role::Rule | Role::Operand(_) | Role::Alias(_));
    let functions = table.rows().filter(|(_, row)| is_named(row.role)).map(|(id, _)| id).collect();
    let mut builder = Builder {
        table,
        functions,
        written: HashSet::default(),
        pending: Vec::new(),
        promoted: SortedSet::new(),
        around: Vec::new(),
    };
    loop {
        let mut bodies = SortedMap::new();
        builder.written.clear();
        builder.pending = table.entries.iter().map(|&(_, row)| row).collect();
        while let Some(row) = builder.pending.pop() {
            bodies.entry(row).or_insert_with(|| builder.function(row));
        }

        if builder.promoted.is_empty() {
            return bodies;
        }
        builder.functions.extend(std::mem::take(&mut builder.promoted));
    }
}

struct Builder<'a> {
    table: &'a Table,
    functions: HashSet<RowId>,
    /// The helpers that have been written out.
    written: HashSet<RowId>,
    /// The functions that are called.
    pending: Vec<RowId>,
    /// The helpers that were written out and then needed again. Everything is built anew with them as functions.
    promoted: SortedSet<RowId>,
    /// The rows that are being written out, the outermost first.
    around: Vec<OpenRow>,
}

struct OpenRow {
    id: RowId,
    arguments: Vec<Variable>,
    /// It has turned out to call itself last.
    is_loop: bool,
}

/// Where in a function something is written.
#[derive(Clone, Copy)]
struct Place {
    /// How many variables are in scope.
    in_scope: usize,
    /// The rows of `around` from this one on have nothing left to do afterwards.
    first_ending: usize,
}

impl Builder<'_> {
    fn function(&mut self, row: RowId) -> Block {
        let parameters = Vec::from_iter(0..self.table[row].parameters);
        self.row(row, &parameters, Place { in_scope: parameters.len(), first_ending: 0 })
    }

    fn row(&mut self, id: RowId, arguments: &[Variable], place: Place) -> Block {
        let row = &self.table[id];
        let depth = self.around.len();
        self.around.push(OpenRow { id, arguments: arguments.to_vec(), is_loop: false });

        let body = match &row.cases[..] {
            [only] if matches!(row.role, Role::Spacing(_) | Role::Hook(_)) => {
                only.tests.iter().cloned().map(Statement::Require).collect()
            }
            [only] if checks_for_itself(only) => self.only_case(only, arguments, place),
            _ => vec![self.choose_case(row, arguments, place)],
        };

        let is_loop = self.around.pop().is_some_and(|open| open.is_loop);
        if is_loop { vec![Statement::Loop(depth, body)] } else { body }
    }

    /// Nothing has tested its first token, so that is expected, not just taken.
    fn only_case(&mut self, case: &Case, arguments: &[Variable], place: Place) -> Block {
        let mut body = self.case(case, arguments, place);
        if let Some(bump) = body.iter_mut().find(|statement| **statement == Statement::Bump)
            && let Some(token) = case.on.iter().next()
        {
            *bump = Statement::Expect(token);
        }
        body
    }

    fn choose_case(&mut self, row: &Row, arguments: &[Variable], place: Place) -> Statement {
        let (chosen, default) = row.cases.split_at(row.cases.len() - usize::from(row.has_default));

        let mut arms = Vec::new();
        for case in chosen.iter().filter(|case| !case.on.is_empty()) {
            arms.push(Arm {
                on: case.on.clone(),
                tests: case.tests.clone(),
                level: case.level,
                body: self.case(case, arguments, place),
            });
        }

        let otherwise = match default.first() {
            Some(case) => self.case(case, arguments, place),
            None => take_widest(&mut arms).unwrap_or(vec![Statement::Fail]),
        };
        Statement::Match(arms, otherwise)
    }

    fn case(&mut self, case: &Case, arguments: &[Variable], mut place: Place) -> Block {
        let marks: HashSet<Mark> = case.ops.iter().flat_map(Op::marks).copied().collect();
        let mut variables: HashMap<Mark, Variable> = HashMap::default();
        for (index, &argument) in arguments.iter().enumerate() {
            variables.insert(Mark::Parameter(index), argument);
        }

        let mut block = Vec::new();
        for (position, op) in case.ops.iter().enumerate() {
            if marks.contains(&Mark::Before(position)) {
                variables.insert(Mark::Before(position), place.in_scope);
                block.push(Statement::Mark(place.in_scope));
                place.in_scope += 1;
            }
            match op {
                Op::Shift => block.push(Statement::Bump),
                Op::Expect(token) => block.push(Statement::Expect(*token)),
                Op::Close(alternative, mark) => {
                    block.push(Statement::Close(*alternative, variables[mark]))
                }
                Op::Act(alternative, mark) => {
                    block.push(Statement::Act(*alternative, variables[mark]))
                }
                Op::Sweep(mark) => block.push(Statement::Sweep(variables[mark])),
                Op::Merge(token, count) => block.push(Statement::Merge(*token, *count)),
                Op::Report(message, _) => block.push(Statement::Report(*message)),
                Op::Call(row, marks) => {
                    let arguments = marks.iter().map(|mark| variables[mark]).collect();
                    let is_last = position + 1 == case.ops.len();
                    let first_ending = if is_last { place.first_ending } else { self.around.len() };
                    block.extend(self.call(*row, arguments, Place { first_ending, ..place }));
                }
            }
        }
        block
    }

    /// A jump back to the row if it is a loop here, or else its body written out, or else a call.
    fn call(&mut self, row: RowId, arguments: Vec<Variable>, place: Place) -> Block {
        for (depth, open) in self.around.iter_mut().enumerate().skip(place.first_ending) {
            if open.id == row && open.arguments == arguments {
                open.is_loop = true;
                return vec![Statement::Continue(depth)];
            }
        }

        if !self.functions.contains(&row) {
            if self.written.contains(&row) && !is_tiny(self.table, row) {
                self.promoted.insert(row);
                return Vec::new();
            }
            let is_recursive = self.around.iter().any(|open| open.id == row);
            if self.around.len() < MAX_NESTING && !is_recursive {
                self.written.insert(row);
                return self.row(row, &arguments, place);
            }
            self.functions.insert(row);
        }

        self.pending.push(row);
        vec![Statement::Call(row, arguments)]
    }
}

/// Whether a row's only case needs no `match`: a single token or a call refuses wrong input itself.
fn checks_for_itself(case: &Case) -> bool {
    case.tests.is_empty() && (case.on.iter().count() == 1 || !case.ops.contains(&Op::Shift))
}

/// An arm with many tokens can take all the others too, if it begins with a call that refuses them.
fn take_widest(arms: &mut Vec<Arm>) -> Option<Block> {
    let mut widest = None;
    let mut least_width = MANY_TOKENS;
    for (index, arm) in arms.iter().enumerate() {
        let width = arm.on.iter().count();
        let is_plain = arm.tests.is_empty() && arm.level.is_none();
        if width >= least_width && is_plain && begins_with_call(&arm.body) {
            widest = Some(index);
            least_width = width;
        }
    }
    widest.map(|index| arms.remove(index).body)
}

fn begins_with_call(block: &Block) -> bool {
    let first = block.iter().find(|statement| !matches!(statement, Statement::Mark(_)));
    matches!(first, Some(Statement::Call(..)))
}

/// Whether a helper is short, and calls no other helper.
fn is_tiny(table: &Table, row: RowId) -> bool {
    let calls_helper = |op: &Op| match op {
        Op::Call(callee, _) => *callee != row && table[*callee].role != Role::Rule,
        _ => false,
    };
    let mut ops = table[row].cases.iter().flat_map(|case| &case.ops);
    ops.clone().count() <= TINY_OPS && !ops.any(calls_helper)
}
