//! Gives all precedence levels of a rule one function, as in a Pratt parser.
//!
//! ```text
//! fn e() { loop { + => e2(), * => e3() } }     fn e(min) { loop { + if min <= 1 => e(2), * => e(3) } }
//! fn e2() { loop { * => e3() } }
//! ```

use super::{Block, Plan, SharedFunction, Statement};
use crate::hash::HashMap;
use crate::lower::Role;
use crate::sorted::sort;
use crate::table::{RowId, Table};

pub(super) fn merge(table: &Table, plan: &mut Plan) {
    let mut rows = Vec::new();
    for &row in plan.functions.keys() {
        match table[row].role {
            Role::Rule => rows.push((0, row)),
            Role::Operand(level) => rows.push((level, row)),
            _ => {}
        }
    }
    sort(&mut rows);

    // The rows of each rule that have a function of their own.
    let mut bases: HashMap<_, Vec<RowId>> = HashMap::default();
    for (level, row) in rows {
        let bases = bases.entry(table[row].rule).or_default();
        let body = &plan.functions[&row].body;
        let serves = |base: &RowId| {
            level > 0 && without_operators_below(&plan.functions[base].body, level) == *body
        };
        let Some(base) = bases.iter().copied().find(serves) else {
            bases.push(row);
            continue;
        };

        let leaves_operators_out = *body != plan.functions[&base].body;
        if leaves_operators_out && let Some(function) = plan.functions.get_mut(&base) {
            function.highest_min = level;
        }
        plan.functions.remove(&row);
        plan.shared.insert(row, SharedFunction { row: base, min: level });
    }
}

fn without_operators_below(block: &Block, least: u32) -> Block {
    let mut block = block.clone();
    let mut pending = vec![&mut block];
    while let Some(block) = pending.pop() {
        for statement in block {
            if let Statement::Match(arms, _) = statement {
                arms.retain(|arm| arm.level.is_none_or(|level| level >= least));
            }
            pending.extend(statement.blocks_mut());
        }
    }
    block
}
