//! Gives all precedence levels of a rule one function, as in a Pratt parser.
//!
//! ```text
//! fn e() { loop { + => e2(), * => e3() } }     fn e(min) { loop { + if min <= 1 => e(2), * => e(3) } }
//! fn e2() { loop { * => e3() } }
//! ```

use std::collections::HashMap;

use super::{Block, Plan, Statement};
use crate::lower::Role;
use crate::table::{RowId, Table};

pub(super) fn merge(table: &Table, plan: &mut Plan) {
    let least = |row: RowId| match table[row].role {
        Role::Rule => Some((0, row)),
        Role::Operand(level) => Some((level, row)),
        _ => None,
    };
    let mut rows = Vec::from_iter(plan.functions.keys().copied().filter_map(least));
    rows.sort();
    // The rows of each rule that have a function of their own.
    let mut bases: HashMap<_, Vec<RowId>> = HashMap::new();
    for (level, row) in rows {
        let bases = bases.entry(table[row].rule).or_default();
        let serves = |base: &&RowId| {
            level > 0
                && without_operators_below(&plan.functions[base].body, level)
                    == plan.functions[&row].body
        };
        match bases.iter().find(serves) {
            Some(&base) => {
                let differs = plan
                    .functions
                    .remove(&row)
                    .is_some_and(|it| it.body != plan.functions[&base].body);
                plan.functions
                    .entry(base)
                    .and_modify(|it| it.highest_min = if differs { level } else { it.highest_min });
                plan.levels.insert(row, (base, level));
            }
            None => bases.push(row),
        }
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
