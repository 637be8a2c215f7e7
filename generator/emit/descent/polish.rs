//! Rewrites a function's loops and matches into the forms that a person would choose.
//!
//! ```text
//! loop { match { x => { …; continue } _ => {} } }          while x { … }
//! ```

use super::{Arm, Block, Statement, visit};

pub(super) fn polish(block: &mut Block) {
    for statement in block.iter_mut() {
        if let Statement::Loop(label, body) = statement {
            make_exits_explicit(body, *label);
        }
        statement.blocks_mut().into_iter().for_each(polish);
    }
    for statement in std::mem::take(block) {
        match statement {
            Statement::Match(mut arms, mut otherwise)
                if arms.len() > 1 && begin_with_mark(&arms, &otherwise) =>
            {
                block.push(arms[0].body[0].clone());
                arms.iter_mut().for_each(|arm| _ = arm.body.remove(0));
                otherwise.drain(..usize::from(otherwise[0] != Statement::Fail));
                block.push(Statement::Match(arms, otherwise));
            }
            Statement::Match(arms, otherwise) if arms.is_empty() => block.extend(otherwise),
            Statement::Match(mut arms, otherwise) if arms.len() == 1 => {
                block.push(Statement::If(arms.remove(0), otherwise))
            }
            Statement::Loop(label, body) => block.extend(polish_loop(label, body)),
            _ => block.push(statement),
        }
    }
    // A mark that only an error production wanted.
    let uses = |block: &[Statement], variable| {
        let mut is_used = false;
        visit(block, &mut |it| match it {
            Statement::Close(_, used) => is_used |= *used == variable,
            Statement::Call(_, used) => is_used |= used.contains(&variable),
            _ => {}
        });
        is_used
    };
    for index in (0..block.len()).rev() {
        if matches!(block[index], Statement::Mark(variable) if !uses(&block[index..], variable)) {
            block.remove(index);
        }
    }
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
        Some(Statement::Continue(target)) if *target == label => _ = block.pop(),
        Some(Statement::Continue(_) | Statement::Fail) => {}
        Some(last @ Statement::Match(..)) => {
            last.blocks_mut().into_iter().for_each(|it| make_exits_explicit(it, label))
        }
        _ => block.push(Statement::Break),
    }
}

fn polish_loop(label: usize, body: Block) -> Block {
    let (mut jumps, mut breaks) = (false, 0);
    visit(&body, &mut |it| {
        jumps |= matches!(it, Statement::Continue(_));
        breaks += usize::from(*it == Statement::Break);
    });
    match &body[..] {
        [Statement::If(arm, otherwise)]
            if !jumps && breaks == 1 && otherwise.last() == Some(&Statement::Break) =>
        {
            [&[Statement::While(arm.clone())], &otherwise[..otherwise.len() - 1]].concat()
        }
        _ => vec![Statement::Loop(label, body)],
    }
}
