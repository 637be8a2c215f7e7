//! Removes empty productions and cycles, behind which left recursion can hide.
//!
//! ```text
//! S -> O S x | y      O -> o | ε      becomes      S -> O S x | S x | y      O -> o
//! ```

use super::Definition;
use super::draft::{Draft, TooLarge, unit};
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

    // For each nonterminal, the one that derives the same but for the empty string.
    let mut solid: Vec<_> = (0..draft.rules.names.len()).map(NonterminalId::new).collect();
    for entry in draft.rules.bnf.entries.clone() {
        if sets.is_nullable(entry) {
            solid[entry.index()] = draft.primed(entry)?;
        }
    }

    let mut definitions = Vec::new();
    for id in order {
        let mut productions = Vec::new();
        for production in draft.productions(id).to_vec() {
            productions.extend(variants(draft, id, &production, &sets, &solid)?);
        }
        let solid_id = solid[id.index()];
        if solid_id != id {
            let nothing = empty(draft.rules.bnf[id].span);
            let mut of_entry = Vec::new();
            if !productions.is_empty() {
                of_entry.push(nothing.then(call(solid_id)));
            }
            of_entry.push(nothing);
            definitions.push(Definition { id, productions: of_entry });
        }
        definitions.push(Definition { id: solid_id, productions });
    }
    draft.change("Remove empty productions, which hide left recursion".to_owned(), definitions)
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
            let Some(callee) = symbol.target() else {
                longer.push(variant.then(symbol.kind.clone()));
                continue;
            };
            if !sets.first(callee).is_empty() {
                longer.push(variant.then(call(solid[callee.index()])));
            }
            if sets.is_nullable(callee) {
                longer.push(variant);
            }
        }
        variants = longer;
    }
    variants.retain(|variant| !variant.symbols.is_empty());
    Ok(variants)
}

/// Nonterminals that derive each other have one language. The first gets all their productions.
pub(super) fn remove_cycles(draft: &mut Draft) -> Result<(), TooLarge> {
    let mut edges = Edges::new();
    for nonterminal in &draft.rules.bnf.nonterminals {
        edges.push(nonterminal.productions.iter().filter_map(unit).collect());
    }

    for cycle in graph::components(&edges) {
        if cycle.len() == 1 {
            continue;
        }
        let leaves_cycle = |production: &&Production| {
            unit(production).is_none_or(|callee| cycle.binary_search(&callee).is_err())
        };
        let exits = cycle.iter().flat_map(|&id| draft.productions(id)).filter(leaves_cycle);
        let first = cycle[0];
        let mut definitions = vec![Definition { id: first, productions: exits.cloned().collect() }];
        for &id in &cycle[1..] {
            let forward = empty(draft.rules.bnf[id].span).then(call(first));
            definitions.push(Definition { id, productions: vec![forward] });
        }
        draft.change(
            format!("Remove the cycle through {}", draft.list_names(&cycle)),
            definitions,
        )?;
    }
    Ok(())
}
