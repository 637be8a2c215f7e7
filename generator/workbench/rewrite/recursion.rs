//! Removes left recursion (Paull's method).
//!
//! ```text
//! S -> A a | b      substitute S:  A -> A a d | b d | c      then:  A  -> b d A' | c A'
//! A -> S d | c                                                      A' -> a d A' | ε
//! ```
//!
//! Only rules that are left-recursive together are substituted into each other.

use std::collections::HashMap;

use super::draft::{Draft, TooLarge, corner, is_only};
use crate::analyse::{Sets, graph, left_corners};
use crate::lower::{NonterminalId, call, empty};

pub(super) fn remove(draft: &mut Draft) -> Result<(), TooLarge> {
    for family in families(draft) {
        let ranks: HashMap<_, _> = family.iter().zip(0..).collect();
        for (rank, &id) in family.iter().enumerate() {
            let mut done = 0..0;
            while let Some(earlier) = (draft.productions(id).iter())
                .filter_map(|it| ranks.get(&corner(it)?).copied())
                .filter(|it| !done.contains(it) && *it < rank)
                .min()
            {
                substitute(draft, id, family[earlier])?;
                done.end = earlier + 1;
            }
            remove_direct(draft, id)?;
        }
    }
    Ok(())
}

/// The sets of nonterminals that can begin with each other.
pub(super) fn families(draft: &Draft) -> Vec<Vec<NonterminalId>> {
    let bnf = &draft.rules.bnf;
    let edges = left_corners(bnf, &Sets::new(bnf));
    let mut families = graph::components(&edges);
    families.retain(|family| graph::is_cycle(family, &edges));
    families.sort();
    families
}

fn substitute(
    draft: &mut Draft,
    id: NonterminalId,
    earlier: NonterminalId,
) -> Result<(), TooLarge> {
    let (mut productions, inner) = (Vec::new(), draft.productions(earlier).to_vec());
    for production in draft.productions(id).to_vec() {
        if corner(&production) != Some(earlier) {
            productions.push(production);
            continue;
        }
        for inner in &inner {
            draft.spend(id, production.symbols.len() + inner.symbols.len())?;
            productions.push(production.splice(0, inner));
        }
    }
    let (name, earlier) = (draft.name(id), draft.name(earlier));
    let title = format!("Substitute {earlier} into {name}, to make indirect left recursion direct");
    draft.step(title, vec![(id, productions)])
}

fn remove_direct(draft: &mut Draft, id: NonterminalId) -> Result<(), TooLarge> {
    let (mut recursive, others): (Vec<_>, Vec<_>) =
        draft.productions(id).iter().cloned().partition(|it| corner(it) == Some(id));
    if recursive.is_empty() {
        return Ok(());
    }
    let title = format!("Remove direct left recursion from {}", draft.name(id));
    recursive.retain(|it| !is_only(it, id));
    if recursive.is_empty() {
        return draft.step(title, vec![(id, others)]);
    }
    let tail = draft.primed(id)?;
    let seeds = others.iter().map(|it| it.then(call(tail))).collect();
    let rounds = recursive.iter().map(|it| it.suffix(1, &[]).then(call(tail)));
    let rounds = rounds.chain([empty(draft.rules.bnf[id].span)]).collect();
    draft.step(title, vec![(id, seeds), (tail, rounds)])
}
