//! Rewrites a function's loops and matches into the forms that a person would choose.
//!
//! ```text
//! loop { match { x => { …; continue } _ => {} } }          while x { … }
//! ```

use super::{Arm, Block, Leaf, Statement, Variable, visit};
use crate::analyse::TokenSet;
use crate::emit::vocabulary::is_huge;

/// Fewer alternatives of one token read better as arms of their own.
const FEWEST_LEAVES: usize = 8;

pub(super) fn polish(block: &mut Block) {
    for statement in block.iter_mut() {
        if let Statement::Loop(label, body) = statement {
            make_exits_explicit(body, *label);
        }
        for inner in statement.blocks_mut() {
            polish(inner);
        }
    }

    for statement in std::mem::take(block) {
        match statement {
            Statement::Match(mut arms, mut otherwise)
                if arms.len() > 1 && begin_with_mark(&arms, &otherwise) =>
            {
                block.push(arms[0].body[0].clone());
                for arm in &mut arms {
                    arm.body.remove(0);
                }
                if otherwise[0] != Statement::Fail {
                    otherwise.remove(0);
                }
                block.extend(polish_match(arms, otherwise));
            }
            Statement::Match(arms, otherwise) => block.extend(polish_match(arms, otherwise)),
            Statement::Loop(label, body) => block.extend(polish_loop(label, body)),
            _ => block.push(statement),
        }
    }

    remove_unused_marks(block);
}

/// A list of keywords becomes a look-up. With a copy of the same code for each, a thousand of them
/// would keep rustc busy for minutes.
fn polish_match(arms: Vec<Arm>, otherwise: Block) -> Block {
    let mut leaves = Vec::new();
    let mut mark = None;
    let mut others = Vec::new();
    let mut taken = TokenSet::default();
    for arm in &arms {
        let is_plain = arm.tests.is_empty() && arm.level.is_none() && !arm.on.intersects(&taken);
        match arm.body[..] {
            [Statement::Bump, Statement::Close(alternative, own)]
                if is_plain && !is_huge(&arm.on) && *mark.get_or_insert(own) == own =>
            {
                leaves.push(Leaf { on: arm.on.clone(), alternative });
            }
            _ => others.push(arm.clone()),
        }
        taken.add_all(&arm.on);
    }
    match mark.filter(|_| leaves.len() >= FEWEST_LEAVES) {
        Some(mark) => vec![Statement::Lookup(leaves, mark, plainest_match(others, otherwise))],
        None => plainest_match(arms, otherwise),
    }
}

fn plainest_match(mut arms: Vec<Arm>, otherwise: Block) -> Block {
    match arms.len() {
        0 => otherwise,
        1 => vec![Statement::If(arms.remove(0), otherwise)],
        _ => vec![Statement::Match(arms, otherwise)],
    }
}

/// Removes the marks that only an error production wanted.
fn remove_unused_marks(block: &mut Block) {
    for index in (0..block.len()).rev() {
        if let Statement::Mark(variable) = block[index]
            && !uses(&block[index..], variable)
        {
            block.remove(index);
        }
    }
}

fn uses(block: &[Statement], variable: Variable) -> bool {
    let mut is_used = false;
    visit(block, &mut |statement| is_used |= statement.variables().contains(&variable));
    is_used
}

/// Whether one mark before the match can serve all its arms.
fn begin_with_mark(arms: &[Arm], otherwise: &Block) -> bool {
    let begins = |block: &Block| matches!(block.first(), Some(Statement::Mark(_)));
    arms.iter().all(|arm| begins(&arm.body))
        && (begins(otherwise) || otherwise[..] == [Statement::Fail])
}

/// Makes reaching the end of the block go round again, as it does in Rust.
fn make_exits_explicit(block: &mut Block, label: usize) {
    match block.last_mut() {
        Some(Statement::Continue(target)) if *target == label => {
            block.pop();
        }
        Some(Statement::Continue(_) | Statement::Fail) => {}
        Some(last @ Statement::Match(..)) => {
            for inner in last.blocks_mut() {
                make_exits_explicit(inner, label);
            }
        }
        _ => block.push(Statement::Break),
    }
}

/// Makes a `while` of a loop that is one `if`, and that only the end of its `else` leaves.
fn polish_loop(label: usize, body: Block) -> Block {
    let mut has_continue = false;
    let mut breaks = 0;
    visit(&body, &mut |statement| match statement {
        Statement::Continue(_) => has_continue = true,
        Statement::Break => breaks += 1,
        _ => {}
    });

    if let [Statement::If(arm, otherwise)] = &body[..]
        && let [afterwards @ .., Statement::Break] = &otherwise[..]
        && breaks == 1
        && !has_continue
    {
        let mut block = vec![Statement::While(arm.clone())];
        block.extend_from_slice(afterwards);
        return block;
    }
    vec![Statement::Loop(label, body)]
}
