//! Removes empty productions and cycles, behind which left recursion can hide.
//!
//! ```text
//! S -> O S x | y      O -> o | ε      becomes      S -> O S x | S x | y      O -> o
//! ```

use super::draft::{Draft, TooLarge, corner};
use crate::analyse::Sets;
use crate::analyse::graph::{self, Edges};
use crate::lower::{NonterminalId, Production, call, empty};

/// Afterwards only entries derive the empty string, and no production uses one that does.
pub(super) fn remove_empty_productions(draft: &mut Draft) -> Result<(), TooLarge> {
    let sets = Sets::new(&draft.rules.bnf);
    let order = draft.rules.order.clone();
    if !order.iter().any(|&id| sets.is_nullable(id)) {
        return Ok(());
    }
    let mut solid = Vec::from_iter((0..draft.rules.names.len()).map(NonterminalId::new));
    for entry in draft.rules.bnf.entries.clone() {
        if sets.is_nullable(entry) {
            solid[entry.index()] = draft.primed(entry)?;
        }
    }
    let mut changed = Vec::new();
    for id in order {
        let mut productions = Vec::new();
        for production in draft.productions(id).to_vec() {
            productions.extend(variants(draft, id, &production, &sets, &solid)?);
        }
        let (nonempty, nothing) = (solid[id.index()], empty(draft.rules.bnf[id].span));
        if nonempty != id {
            let something = (!productions.is_empty()).then(|| nothing.then(call(nonempty)));
            changed.push((id, something.into_iter().chain([nothing]).collect()));
        }
        changed.push((nonempty, productions));
    }
    draft.step("Remove empty productions, which hide left recursion".to_owned(), changed)
}

/// A production with and without each of its nullable symbols, but never with none left.
fn variants(
    draft: &mut Draft,
    id: NonterminalId,
    production: &Production,
    sets: &Sets,
    solid: &[NonterminalId],
) -> Result<Vec<Production>, TooLarge> {
    let mut variants = vec![empty(production.span)];
    for symbol in &production.symbols {
        let mut longer = Vec::new();
        for variant in variants {
            draft.spend(id, 1 + variant.symbols.len())?;
            match symbol.target() {
                Some(callee) => {
                    let has_tokens = !sets.first(callee).is_empty();
                    longer.extend(has_tokens.then(|| variant.then(call(solid[callee.index()]))));
                    longer.extend(sets.is_nullable(callee).then_some(variant));
                }
                None => longer.push(variant.then(symbol.kind.clone())),
            }
        }
        variants = longer;
    }
    variants.retain(|it| !it.symbols.is_empty());
    Ok(variants)
}

/// Nonterminals that derive each other have one language. The first gets all their productions.
pub(super) fn remove_cycles(draft: &mut Draft) -> Result<(), TooLarge> {
    let unit =
        |production: &Production| corner(production).filter(|_| production.symbols.len() == 1);
    let nonterminals = draft.rules.bnf.nonterminals.iter();
    let edges: Edges =
        nonterminals.map(|it| it.productions.iter().filter_map(unit).collect()).collect();
    for cycle in graph::components(&edges).into_iter().filter(|it: &Vec<_>| it.len() > 1) {
        let leaves = |it: &&Production| unit(it).is_none_or(|id| cycle.binary_search(&id).is_err());
        let productions = cycle.iter().flat_map(|&id| draft.productions(id)).filter(leaves);
        let mut changed = vec![(cycle[0], productions.cloned().collect())];
        let forward =
            |id: NonterminalId| (id, vec![empty(draft.rules.bnf[id].span).then(call(cycle[0]))]);
        changed.extend(cycle[1..].iter().copied().map(forward));
        let names = Vec::from_iter(cycle.iter().map(|&id| draft.name(id))).join(", ");
        draft.step(format!("Remove the cycle through {names}"), changed)?;
    }
    Ok(())
}
