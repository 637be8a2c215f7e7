//! Turns rows into functions, with their helpers written out where they are used.
//!
//! ```text
//! list -> [ L ]      L -> x L | ε          expect([); loop { match { x => { bump; continue } _ => {} } }; expect(])
//! ```
//!
//! A helper that calls itself last is a loop. One that is used twice in any other way is a function.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use super::{Arm, Block, Statement, Variable};
use crate::lower::{Mark, Role};
use crate::table::{Case, Op, RowId, Table};

/// A helper that would be nested deeper is a function.
const MAX_NESTING: usize = 6;

pub(super) fn functions(table: &Table) -> BTreeMap<RowId, Block> {
    let is_named = |role| matches!(role, Role::Rule | Role::Operand(_) | Role::Alias(_));
    let functions = table.rows().filter(|(_, row)| is_named(row.role)).map(|(id, _)| id).collect();
    let mut builder = Builder {
        table,
        functions,
        written: HashSet::new(),
        pending: Vec::new(),
        promoted: BTreeSet::new(),
        around: Vec::new(),
    };
    loop {
        let mut bodies = BTreeMap::new();
        builder.written.clear();
        builder.pending = table.entries.iter().map(|entry| entry.1).collect();
        while let Some(row) = builder.pending.pop() {
            let parameters = Vec::from_iter(0..table[row].parameters);
            bodies.entry(row).or_insert_with(|| builder.row(row, &parameters, parameters.len(), 0));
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
    promoted: BTreeSet<RowId>,
    /// The rows that are being written out, with their arguments and whether they have turned out to be loops.
    around: Vec<(RowId, Vec<Variable>, bool)>,
}

impl Builder<'_> {
    /// The rows of `around` from `first_open` on have nothing left to do after this one.
    fn row(
        &mut self,
        id: RowId,
        arguments: &[Variable],
        in_scope: usize,
        first_open: usize,
    ) -> Block {
        let (row, depth) = (&self.table[id], self.around.len());
        self.around.push((id, arguments.to_vec(), false));
        let mut block = |case| self.case(case, arguments, in_scope, first_open);
        let body = match &row.cases[..] {
            // A token or a call checks for itself.
            [only]
                if only.tests.is_empty()
                    && (only.on.iter().count() == 1 || !only.ops.contains(&Op::Shift)) =>
            {
                let mut body = block(only);
                if let Some((bump, token)) =
                    body.iter_mut().find(|it| **it == Statement::Bump).zip(only.on.iter().next())
                {
                    *bump = Statement::Expect(token);
                }
                body
            }
            cases => {
                let chosen = cases[..cases.len() - usize::from(row.has_default)]
                    .iter()
                    .filter(|it| !it.on.is_empty());
                let mut arms = Vec::from_iter(chosen.map(|it| Arm {
                    on: it.on.clone(),
                    tests: it.tests.clone(),
                    level: it.level,
                    body: block(it),
                }));
                let otherwise = match cases.last().filter(|_| row.has_default) {
                    Some(default) => block(default),
                    None => take_widest(&mut arms).unwrap_or(vec![Statement::Fail]),
                };
                vec![Statement::Match(arms, otherwise)]
            }
        };
        if self.around.pop().is_some_and(|it| it.2) {
            vec![Statement::Loop(depth, body)]
        } else {
            body
        }
    }

    fn case(
        &mut self,
        case: &Case,
        arguments: &[Variable],
        mut in_scope: usize,
        first_open: usize,
    ) -> Block {
        let mut variables: HashMap<Mark, Variable> =
            (0..).map(Mark::Parameter).zip(arguments.iter().copied()).collect();
        let marks: HashSet<Mark> = case.ops.iter().flat_map(Op::marks).copied().collect();
        let mut block = Vec::new();
        for (position, op) in case.ops.iter().enumerate() {
            if marks.contains(&Mark::Before(position)) {
                variables.insert(Mark::Before(position), in_scope);
                block.push(Statement::Mark(in_scope));
                in_scope += 1;
            }
            match op {
                Op::Shift => block.push(Statement::Bump),
                Op::Expect(token) => block.push(Statement::Expect(*token)),
                Op::Close(alternative, mark) => {
                    block.push(Statement::Close(*alternative, variables[mark]))
                }
                Op::Merge(token, count) => block.push(Statement::Merge(*token, *count)),
                Op::Report(message, _) => block.push(Statement::Report(*message)),
                Op::Call(row, marks) => {
                    let first_open =
                        if position + 1 == case.ops.len() { first_open } else { self.around.len() };
                    block.extend(self.call(
                        *row,
                        marks.iter().map(|it| variables[it]).collect(),
                        in_scope,
                        first_open,
                    ));
                }
            }
        }
        block
    }

    fn call(
        &mut self,
        row: RowId,
        arguments: Vec<Variable>,
        in_scope: usize,
        first_open: usize,
    ) -> Block {
        if let Some(depth) = (first_open..self.around.len())
            .find(|&it| self.around[it].0 == row && self.around[it].1 == arguments)
        {
            self.around[depth].2 = true;
            return vec![Statement::Continue(depth)];
        }
        if !self.functions.contains(&row) {
            if self.written.contains(&row) && !is_tiny(self.table, row) {
                self.promoted.insert(row);
                return Vec::new();
            }
            if self.around.len() < MAX_NESTING && self.around.iter().all(|it| it.0 != row) {
                self.written.insert(row);
                return self.row(row, &arguments, in_scope, first_open);
            }
            self.functions.insert(row);
        }
        self.pending.push(row);
        vec![Statement::Call(row, arguments)]
    }
}

/// An arm with many tokens can take all the others too, if it begins with a call that refuses them.
fn take_widest(arms: &mut Vec<Arm>) -> Option<Block> {
    const MANY: usize = 6;
    let checks = |arm: &Arm| {
        matches!(
            arm.body.iter().find(|it| !matches!(it, Statement::Mark(_))),
            Some(Statement::Call(..))
        )
    };
    let candidates = arms
        .iter()
        .enumerate()
        .filter(|(_, arm)| arm.tests.is_empty() && arm.level.is_none() && checks(arm));
    let (width, index) = candidates.map(|(index, arm)| (arm.on.iter().count(), index)).max()?;
    (width >= MANY).then(|| arms.remove(index).body)
}

/// Whether a helper reads better written out twice than as a function.
fn is_tiny(table: &Table, row: RowId) -> bool {
    let mut ops = table[row].cases.iter().flat_map(|case| &case.ops);
    ops.clone().count() <= 3 && ops.all(|op| !matches!(op, Op::Call(other, _) if *other != row && table[*other].role != Role::Rule))
}
