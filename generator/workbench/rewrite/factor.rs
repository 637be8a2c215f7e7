//! Left factoring.
//!
//! ```text
//! A -> a b | a c | d      becomes      A -> a A' | d      A' -> b | c
//! ```

use super::Definition;
use super::draft::{Draft, TooLarge};
use crate::hash::HashMap;
use crate::lower::{Production, call};
use crate::workbench::plain::{PlainSymbol, has_prefer};

pub(super) fn factor(draft: &mut Draft) -> Result<(), TooLarge> {
    let mut pending: Vec<_> = draft.rules.order.iter().rev().copied().collect();
    while let Some(id) = pending.pop() {
        let groups = by_first_symbol(draft.productions(id));
        if groups.len() == draft.productions(id).len() {
            continue;
        }

        // Each group becomes one production. What differs in it goes to a new nonterminal.
        let mut productions = Vec::new();
        let mut tails = Vec::new();
        for group in groups {
            let prefix = common_prefix(&group);
            let rest = |production: &Production| production.suffix(prefix.symbols.len(), &[]);
            let mut rests: Vec<_> = group.iter().map(rest).collect();
            if rests.iter().all(|rest| rest.symbols.is_empty()) {
                productions.push(prefix);
                continue;
            }
            rests.sort_by_key(|rest| rest.symbols.is_empty());
            let tail = draft.primed(id)?;
            productions.push(prefix.then(call(tail)));
            tails.push(Definition { id: tail, productions: rests });
        }

        pending.extend(tails.iter().rev().map(|tail| tail.id));
        let mut definitions = vec![Definition { id, productions }];
        definitions.extend(tails);
        draft.change(format!("Left factor {}", draft.name(id)), definitions)?;
    }
    Ok(())
}

fn by_first_symbol(productions: &[Production]) -> Vec<Vec<Production>> {
    let mut groups: Vec<Vec<Production>> = Vec::new();
    let mut places = HashMap::default();
    for production in productions {
        let place = *places.entry(symbol_at(production, 0)).or_insert(groups.len());
        if place == groups.len() {
            groups.push(Vec::new());
        }
        groups[place].push(production.clone());
    }
    groups
}

/// A token in it has a `@prefer` if it has one in any of the productions.
fn common_prefix(group: &[Production]) -> Production {
    let mut prefix = group[0].clone();
    let is_shared = |&position: &usize| {
        let symbol = symbol_at(&prefix, position);
        group.iter().all(|production| symbol_at(production, position) == symbol)
    };
    let length = (0..prefix.symbols.len()).take_while(is_shared).count();
    prefix.symbols.truncate(length);

    for production in group {
        for (kept, other) in prefix.symbols.iter_mut().zip(&production.symbols) {
            if has_prefer(other) {
                kept.clone_from(other);
            }
        }
    }
    prefix
}

fn symbol_at(production: &Production, position: usize) -> Option<PlainSymbol> {
    production.symbols.get(position).map(PlainSymbol::of)
}
