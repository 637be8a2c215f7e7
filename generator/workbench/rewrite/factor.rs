//! Left factoring.
//!
//! ```text
//! A -> a b | a c | d      becomes      A -> a A' | d      A' -> b | c
//! ```

use std::collections::HashMap;

use super::draft::{Draft, TooLarge};
use crate::lower::{Claim, Kind, NonterminalId, Production, call};
use crate::workbench::plain::Symbol;

pub(super) fn factor(draft: &mut Draft) -> Result<(), TooLarge> {
    let mut pending = Vec::from_iter(draft.rules.order.iter().rev().copied());
    while let Some(id) = pending.pop() {
        let groups = by_first_symbol(draft.productions(id));
        if groups.len() == draft.productions(id).len() {
            continue;
        }
        let mut changed = vec![(id, Vec::new())];
        for group in groups {
            let production = factor_group(draft, id, &group, &mut changed)?;
            changed[0].1.push(production);
        }
        pending.extend(changed[1..].iter().rev().map(|(tail, _)| *tail));
        draft.step(format!("Left factor {}", draft.name(id)), changed)?;
    }
    Ok(())
}

fn by_first_symbol(productions: &[Production]) -> Vec<Vec<Production>> {
    let (mut groups, mut places) = (Vec::<Vec<Production>>::new(), HashMap::new());
    for production in productions {
        let place =
            *places.entry(production.symbols.first().map(Symbol::of)).or_insert_with(|| {
                groups.push(Vec::new());
                groups.len() - 1
            });
        groups[place].push(production.clone());
    }
    groups
}

/// One production for a group that begins alike. What differs goes to a new nonterminal.
fn factor_group(
    draft: &mut Draft,
    id: NonterminalId,
    group: &[Production],
    changed: &mut Vec<(NonterminalId, Vec<Production>)>,
) -> Result<Production, TooLarge> {
    let symbol = |production: &Production, at: usize| production.symbols.get(at).map(Symbol::of);
    let is_shared = |&at: &usize| group.iter().all(|it| symbol(it, at) == symbol(&group[0], at));
    let length = (0..group[0].symbols.len()).take_while(is_shared).count();
    let mut prefix = group[0].clone();
    prefix.symbols.truncate(length);
    for production in group {
        for (kept, other) in prefix.symbols.iter_mut().zip(&production.symbols) {
            if matches!(other.kind, Kind::Token(_, Claim::Preferred(_))) {
                kept.clone_from(other);
            }
        }
    }
    let mut rests = Vec::from_iter(group.iter().map(|it| it.suffix(length, &[])));
    if rests.iter().all(|it| it.symbols.is_empty()) {
        return Ok(prefix);
    }
    rests.sort_by_key(|it| it.symbols.is_empty());
    let tail = draft.primed(id)?;
    changed.push((tail, rests));
    Ok(prefix.then(call(tail)))
}
