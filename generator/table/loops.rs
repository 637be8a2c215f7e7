//! Removes a greedy loop that stands right after the same loop.
//!
//! ```text
//! E -> x L       L -> op E L | ε          E -> x L       L -> op E | ε
//! ```
//!
//! Whatever the outer `L` could take, the inner one takes first. So the outer one is empty in every
//! first tree, and the trees stay the same. But far look-ahead would try each way to divide a chain
//! of operators among all the loops that are open, which is cubic.

use crate::analyse::{Decision, Sets};
use crate::hash::HashSet;
use crate::lower::{Bnf, Item, Kind, NonterminalId, Production, Role, Symbol};
use crate::rewrite::Resolved;
use crate::sorted::SortedSet;

const SPARE_SYMBOLS: usize = 1_000;

/// Two calls in a production, with nothing to read between them. The second is a greedy loop.
struct Site {
    first: Item,
    callee: NonterminalId,
    loop_position: usize,
    loop_id: NonterminalId,
    /// The loop's empty production.
    exit: usize,
}

pub(crate) fn remove_outer_loops(resolved: &mut Resolved) {
    let Resolved { bnf, decisions, sets, .. } = resolved;
    let before = bnf.clone();
    // The copies may double the grammar, and no more.
    let size = |id: NonterminalId| before[id].symbols().count();
    let mut room = SPARE_SYMBOLS + before.reachable().into_iter().map(size).sum::<usize>();
    for site in sites(&before, decisions) {
        if size(site.callee) > room {
            continue;
        }
        if let Some(copy) = move_into_callee(bnf, &before, &site) {
            debug_assert_eq!(copy.index(), decisions.len());
            room -= size(site.callee);
            decisions.push(decisions[site.callee.index()].clone());
        }
    }
    let mut has_changed = bnf.nonterminals.len() > before.nonterminals.len();

    let before = bnf.clone();
    // From the end, so that the positions of the others stay.
    for site in sites(&before, decisions).into_iter().rev() {
        if ends_in(&before, site.callee, site.loop_id) {
            let exit = &before[site.loop_id].productions[site.exit];
            let production = &mut bnf[site.first.nonterminal].productions[site.first.production];
            *production = production.splice(site.loop_position, exit);
            has_changed = true;
        }
    }
    if has_changed {
        *sets = Sets::new(bnf);
    }
}

fn sites(bnf: &Bnf, decisions: &[Option<Decision>]) -> Vec<Site> {
    let exit = |(id, _): (NonterminalId, _)| greedy_exit(bnf, id, decisions[id.index()].as_ref()?);
    let exits = Vec::from_iter(bnf.nonterminals().map(exit));

    let mut sites = Vec::new();
    for (first, callee) in bnf.reachable().into_iter().flat_map(|id| bnf.calls(id)) {
        let rest = bnf.rest(first.next());
        let Some(offset) = rest.iter().position(|symbol| !is_passive(symbol)) else { continue };
        let Some(loop_id) = rest[offset].target() else { continue };
        if let Some(exit) = exits[loop_id.index()] {
            sites.push(Site {
                first,
                callee,
                loop_position: first.position + 1 + offset,
                loop_id,
                exit,
            });
        }
    }
    sites
}

/// The empty production of a loop that looks far ahead, and takes that one only as a last resort.
fn greedy_exit(bnf: &Bnf, id: NonterminalId, decision: &Decision) -> Option<usize> {
    let exit = decision.default?;
    if !decision.choices.iter().any(|choice| choice.looks_far()) {
        return None;
    }
    let mut exits = decision.choices.iter().filter(|choice| choice.production == exit);
    let is_greedy = exits.all(|choice| choice.lookahead.is_none() && choice.spacing.is_none());
    let is_loop = bnf[id].productions.iter().enumerate().all(|(index, production)| {
        if index == exit {
            return production.symbols.iter().all(is_passive);
        }
        last_call(production).is_some_and(|callee| ends_in(bnf, callee, id))
    });
    (is_greedy && is_loop).then_some(exit)
}

/// Where only some productions of a helper end in the loop, puts the loop after each in a copy.
/// Returns that copy.
fn move_into_callee(bnf: &mut Bnf, before: &Bnf, site: &Site) -> Option<NonterminalId> {
    let callee = &before[site.callee];
    let production = &before[site.first.nonterminal].productions[site.first.production];
    let ends_in_loop = |own| last_call(own).is_some_and(|last| ends_in(before, last, site.loop_id));
    let is_mixed =
        callee.productions.iter().any(ends_in_loop) && !ends_in(before, site.callee, site.loop_id);
    let is_last = production.symbols[site.loop_position + 1..].iter().all(is_passive);
    if !is_mixed || !is_last || !matches!(callee.role, Role::Group | Role::Seed | Role::Tail) {
        return None;
    }

    let position = site.first.position;
    let marks = Vec::from_iter(SortedSet::from_iter(production.marks_across(position)));
    let rest = production.suffix(position, &marks);
    let productions = callee.productions.iter().map(|own| rest.splice(0, own)).collect();
    let copy = bnf.add(callee.derived(callee.role, marks.len(), productions));
    bnf[site.first.nonterminal].productions[site.first.production] =
        production.prefix_then(position, Kind::Call(copy, marks));
    Some(copy)
}

/// Whether the last thing in every derivation of `id` is the end of the loop.
fn ends_in(bnf: &Bnf, id: NonterminalId, loop_id: NonterminalId) -> bool {
    let mut seen = HashSet::from_iter([loop_id]);
    let mut pending = vec![id];
    while let Some(id) = pending.pop() {
        if !seen.insert(id) {
            continue;
        }
        for production in &bnf[id].productions {
            let Some(callee) = last_call(production) else { return false };
            pending.push(callee);
        }
    }
    true
}

fn last_call(production: &Production) -> Option<NonterminalId> {
    production.symbols.iter().rfind(|symbol| !is_passive(symbol))?.target()
}

/// Whether it neither reads nor tests anything.
fn is_passive(symbol: &Symbol) -> bool {
    symbol.builds() || matches!(symbol.kind, Kind::Yield(..))
}
