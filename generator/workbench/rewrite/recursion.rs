//! Removes left recursion (Paull's method).
//!
//! ```text
//! S -> A a | b      substitute S:  A -> A a d | b d | c      then:  A  -> b d A' | c A'
//! A -> S d | c                                                      A' -> a d A' | ε
//! ```
//!
//! Only rules that are left-recursive together are substituted into each other.

use std::ops::Range;

use super::Definition;
use super::draft::{Draft, TooLarge, corner, unit};
use crate::analyse::{Sets, graph, left_corners};
use crate::hash::HashMap;
use crate::lower::{NonterminalId, call, empty};

pub(super) fn remove(draft: &mut Draft) -> Result<(), TooLarge> {
    for family in families(draft) {
        let ranks: HashMap<_, _> = family.iter().copied().zip(0..).collect();
        for (rank, &id) in family.iter().enumerate() {
            let mut to_substitute = 0..rank;
            while let Some(earlier) = lowest_corner(draft, id, &ranks, &to_substitute) {
                substitute(draft, id, family[earlier])?;
                to_substitute.start = earlier + 1;
            }
            remove_direct(draft, id)?;
        }
    }
    Ok(())
}

/// The lowest of the `wanted` ranks among the nonterminals that `id`'s productions begin with.
fn lowest_corner(
    draft: &Draft,
    id: NonterminalId,
    ranks: &HashMap<NonterminalId, usize>,
    wanted: &Range<usize>,
) -> Option<usize> {
    let corners = draft.productions(id).iter().filter_map(corner);
    let corner_ranks = corners.filter_map(|corner| ranks.get(&corner).copied());
    corner_ranks.filter(|rank| wanted.contains(rank)).min()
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
    let replacements = draft.productions(earlier).to_vec();
    let mut productions = Vec::new();
    for production in draft.productions(id).to_vec() {
        if corner(&production) != Some(earlier) {
            productions.push(production);
            continue;
        }
        for inner in &replacements {
            draft.spend(id, production.symbols.len() + inner.symbols.len())?;
            productions.push(production.splice(0, inner));
        }
    }

    let name = draft.name(id);
    let earlier = draft.name(earlier);
    let title = format!("Substitute {earlier} into {name}, to make indirect left recursion direct");
    draft.change(title, vec![Definition { id, productions }])
}

fn remove_direct(draft: &mut Draft, id: NonterminalId) -> Result<(), TooLarge> {
    let (mut recursive, others): (Vec<_>, Vec<_>) = draft
        .productions(id)
        .iter()
        .cloned()
        .partition(|production| corner(production) == Some(id));
    if recursive.is_empty() {
        return Ok(());
    }
    let title = format!("Remove direct left recursion from {}", draft.name(id));
    recursive.retain(|production| unit(production) != Some(id));
    if recursive.is_empty() {
        return draft.change(title, vec![Definition { id, productions: others }]);
    }

    let tail = draft.primed(id)?;
    let seeds = others.iter().map(|production| production.then(call(tail))).collect();
    let mut rounds: Vec<_> =
        recursive.iter().map(|production| production.suffix(1, &[]).then(call(tail))).collect();
    rounds.push(empty(draft.rules.bnf[id].span));
    let definitions =
        vec![Definition { id, productions: seeds }, Definition { id: tail, productions: rounds }];
    draft.change(title, definitions)
}
